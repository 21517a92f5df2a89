import type { StudyResult } from '../../model/study'
import { worded } from '../../text/say'
import { studyReport } from './report'
import { studyWorkbook } from './study-workbook'

/** A study's outputs by file name, ready for `writeOutputs`. */
export async function studyFiles(found: StudyResult): Promise<Record<string, string | Uint8Array>> {
  const result = worded(found)
  return {
    'results.json': `${JSON.stringify(result, null, 2)}\n`,
    'study.xlsx': await studyWorkbook(result),
    'report.html': studyReport(result),
  }
}
