import type { Paper } from '../../model/work-orders'

export interface ExportOptions {
  readonly paper: Paper
  /** The folder of the built entry files, where the build puts the PDF's fonts. */
  readonly buildFolder: string
}
