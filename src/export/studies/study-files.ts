import type { StudyResult } from '../../model/study'
import { studyReport } from './report'
import { studyWorkbook } from './study-workbook'

/** A study's outputs by file name, ready for `writeOutputs`. */
export async function studyFiles(result: StudyResult): Promise<Record<string, string | Uint8Array>> {
  return {
    'results.json': `${JSON.stringify(result, null, 2)}\n`,
    'study.xlsx': await studyWorkbook(result),
    'report.html': studyReport(result),
  }
}
