/** Work orders as files. The XLSX and PDF libraries are loaded only when their format is asked for. */
import type { Message } from '../../model/message'
import type { Paper, WorkOrders, WorkOrderFormat } from '../../model/work-orders'
import { workOrdersCsv } from './csv'

interface ExportOptions {
  readonly paper: Paper
  /** The folder of the built entry files, where the build puts the PDF's fonts. */
  readonly buildFolder: string
}

interface WorkOrderFile {
  readonly bytes: Uint8Array
  /** For the planner: what could not be printed as it is written. */
  readonly warnings: readonly Message[]
}

interface WorkOrderFiles {
  readonly files: Readonly<Record<string, Uint8Array>>
  readonly warnings: readonly Message[]
}

export async function workOrderFile(
  orders: WorkOrders,
  format: WorkOrderFormat,
  options: ExportOptions,
): Promise<WorkOrderFile> {
  switch (format) {
    case 'csv':
      return { bytes: workOrdersCsv(orders), warnings: [] }
    case 'xlsx':
      return { bytes: await (await import('./xlsx')).workOrdersXlsx(orders, options.paper), warnings: [] }
    default:
      return (await import('./pdf/document')).workOrdersPdf(orders, options.paper, options.buildFolder)
  }
}

/** All three formats, by file name. */
export async function workOrderFiles(orders: WorkOrders, options: ExportOptions): Promise<WorkOrderFiles> {
  const csv = await workOrderFile(orders, 'csv', options)
  const xlsx = await workOrderFile(orders, 'xlsx', options)
  const pdf = await workOrderFile(orders, 'pdf', options)
  return {
    files: { 'work-orders.csv': csv.bytes, 'work-orders.xlsx': xlsx.bytes, 'work-orders.pdf': pdf.bytes },
    warnings: pdf.warnings,
  }
}
