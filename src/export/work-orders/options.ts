export const WORK_ORDER_FORMATS = ['csv', 'xlsx', 'pdf'] as const
export const PAPERS = ['A4', 'Letter'] as const
export type WorkOrderFormat = (typeof WORK_ORDER_FORMATS)[number]
export type Paper = (typeof PAPERS)[number]

export interface ExportOptions {
  readonly paper: Paper
  /** The folder of the built entry files, where the build puts the PDF's fonts. */
  readonly buildFolder: string
}
