import type { Download } from '../../api/session'
import type { StudyFormat } from '../../api/studies'
import { msg } from '../../model/message'
import type { StudyResult } from '../../model/study'
import type { Context } from '../service/context'

export function offerStudy(
  context: Context,
  networkId: number,
  result: StudyResult,
  formats: readonly StudyFormat[],
  onScreen?: StudyResult,
): Promise<Download> {
  const label = { kind: 'export', label: msg('workspace.study.writing'), networkId } as const
  // Several files go into a folder of their own, under the names that `hubshift study` gives them.
  const name = `${result.study}-${result.from}`
  const [prefix, folderName] = new Set(formats).size > 1 ? ['', name] : [`${name}-`, undefined]
  return context.transfers.offer(
    (folder) => context.jobs.run(label, 'exportStudy', { result, onScreen, formats, folder, prefix }),
    folderName,
  )
}
