/** A study's output folder, and the words of a study, for the command line. */
import { writeOutputs } from '../../export/write-outputs'
import type { StudyResult } from '../../model/study'

export { StepFile } from './step-file'
export { formatValue, headingOf } from '../../model/study'
export type { StudyDescription, StudyProgress, StudyResult } from '../../model/study'

/** Writes the results, the workbook and the report, all or none, and returns their names. */
export async function writeStudy(folder: string, result: StudyResult): Promise<string[]> {
  const { studyFiles } = await import('../../export/studies/study-files')
  const files = await studyFiles(result)
  await writeOutputs(folder, files)
  return Object.keys(files)
}
