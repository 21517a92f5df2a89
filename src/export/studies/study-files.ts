import type { StudyResult } from '../../model/study'
import { worded } from '../../text/say'
import { studyReport } from './report'
import { studyWorkbook } from './study-workbook'

/** A study's outputs by file name, ready for `writeOutputs`. With `onScreen`, the workbook and the report read as that does. */
export async function studyFiles(
  found: StudyResult,
  onScreen?: StudyResult,
): Promise<Record<string, string | Uint8Array>> {
  const result = worded(found)
  const shown = onScreen ? worded(onScreen, 'screen') : result
  return {
    'results.json': `${JSON.stringify(result, null, 2)}\n`,
    'study.xlsx': await studyWorkbook(shown),
    'report.html': studyReport(shown),
  }
}
