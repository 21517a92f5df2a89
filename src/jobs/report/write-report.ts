import { reportPdf } from '../../export/studies/period-pdf'
import { reportWorkbook } from '../../export/studies/period-workbook'
import { writeOutputs } from '../../export/write-outputs'
import type { PeriodReport, ReportFormat } from '../../model/period-report'
import type { Paper } from '../../model/work-orders'
import { worded } from '../../text/say'
import type { Exported } from '../job-files'
import type { JobContext } from '../protocol'

interface ExportRequest {
  readonly report: PeriodReport
  readonly format: ReportFormat
  readonly paper: Paper
  readonly folder: string
}

export async function writeReport(
  { report, format, paper, folder }: ExportRequest,
  { installation: { buildFolder } }: JobContext,
): Promise<Exported> {
  const shown = worded(report, 'screen')
  const { bytes, warnings } =
    format === 'pdf'
      ? await reportPdf(shown, { paper, buildFolder })
      : { bytes: await reportWorkbook(shown, paper), warnings: [] }
  const name = `report-${report.from}-to-${report.to}.${format}`
  await writeOutputs(folder, { [name]: bytes })
  return { files: [{ name, bytes: bytes.length }], warnings }
}
