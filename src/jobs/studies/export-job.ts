import type { StudyFormat } from '../../api/studies'
import { studyFiles } from '../../export/studies/study-files'
import { writeOutputs } from '../../export/write-outputs'
import type { StudyResult } from '../../model/study'
import type { Exported } from '../job-files'

interface ExportRequest {
  readonly result: StudyResult
  readonly formats: readonly StudyFormat[]
  readonly folder: string
  /** Of each file's name. */
  readonly prefix: string
}

export async function exportStudyJob({ result, formats, folder, prefix }: ExportRequest): Promise<Exported> {
  const chosen = Object.entries(await studyFiles(result))
    .filter(([name]) => formats.some((format) => name.endsWith(`.${format}`)))
    .map(([name, content]) => [prefix + name, content] as const)
  await writeOutputs(folder, Object.fromEntries(chosen))
  return { files: chosen.map(([name, content]) => ({ name, bytes: Buffer.byteLength(content) })), warnings: [] }
}
