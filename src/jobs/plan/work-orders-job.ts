import { workOrderFile } from '../../export/work-orders'
import { writeOutputs } from '../../export/write-outputs'
import type { Paper, WorkOrderFormat } from '../../model/work-orders'
import type { WorkOrders } from '../../model/work-orders'
import type { Exported } from '../job-files'
import type { JobContext } from '../protocol'

interface ExportRequest {
  readonly orders: WorkOrders
  readonly formats: readonly WorkOrderFormat[]
  readonly paper: Paper
  readonly folder: string
  /** Of each file, before its extension. */
  readonly name: string
}

export async function exportOrdersJob(request: ExportRequest, { installation }: JobContext): Promise<Exported> {
  const { orders, formats, paper, folder, name } = request
  const written = await Promise.all(
    [...new Set(formats)].map(async (format) => ({
      name: `${name}.${format}`,
      ...(await workOrderFile(orders, format, { paper, buildFolder: installation.buildFolder })),
    })),
  )
  await writeOutputs(folder, Object.fromEntries(written.map((file) => [file.name, file.bytes])))
  return {
    files: written.map((file) => ({ name: file.name, bytes: file.bytes.length })),
    warnings: written.flatMap(({ warnings }) => warnings),
  }
}
