/** These use cases are handed the workspace file, open or not, and not a `Context`. */
import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import type { BackupSummary, Safety } from '../../api/backups'
import type { CheckedRequest } from '../../api/contract'
import type { Download } from '../../api/session'
import { describeWorkspace, WORKSPACE_EXTENSION } from '../../jobs/home'
import { safeFileName } from '../../jobs/job-files'
import { runJob } from '../../jobs/run-job'
import type { Backup } from '../../model/backups'
import { localToday } from '../../model/calendar'
import { explainFileError } from '../../model/file-errors'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import { contentsOf, orderKeysOf, ordersMissingFrom } from '../../store/copies'
import { replaceWorkspace } from '../../store/replace-workspace'
import { t } from '../../text/say'
import { found } from '../service/failures'
import type { Workspace } from '../service/workspace'
import { makeCheckedCopy } from './checked-copy'

export async function getSafety(workspace: Workspace): Promise<Safety> {
  return {
    folderWarning: await workspace.folderWarning,
    workspace: describeWorkspace(workspace.path),
    backupFolder: workspace.backups.path,
    damage: workspace.damage,
    backupFailure: workspace.backupFailure,
    restored: workspace.restored,
  }
}

export async function listBackups(workspace: Workspace): Promise<BackupSummary[]> {
  const { backups } = workspace
  const issued = issuedOrders(workspace)
  const summaries: BackupSummary[] = []
  for (const backup of backups.list()) {
    const path = backups.pathOf(backup)
    const file = await stat(path).catch(() => undefined)
    if (file) {
      const contents = backup.kind === 'damaged' ? null : contentsOf(path)
      const ordersSince = contents && issued && ordersMissingFrom(path, issued)
      summaries.push({ ...backup, bytes: file.size, contents, ordersSince })
    }
    await setImmediate()
  }
  return summaries
}

/** Null while the workspace cannot be read, which is when its backups are needed most. */
function issuedOrders(workspace: Workspace): string[] | null {
  try {
    return workspace.damage ? null : orderKeysOf(workspace.opened().context.store.db)
  } catch {
    return null
  }
}

export function backUpNow(workspace: Workspace): Promise<Backup> {
  return workspace.opened().keeper.backUpNow()
}

export async function restoreBackup(workspace: Workspace, request: CheckedRequest<'restoreBackup'>): Promise<void> {
  const { backups, options } = workspace
  const listed = backups.list().find(({ backupId }) => backupId === request.backupId)
  const backup = found(listed, msg('missing.backup'))
  try {
    // Checked first, so that a bad backup stops no running plan.
    const flaw = await runJob(options.launcher, 'checkCopy', { path: backups.pathOf(backup) })
    if (flaw) throw new InputError(msg(`backup.flaw.${flaw}`))
    const isUndo = backup.backupId === workspace.restored?.undo
    await workspace.replaceFile(async (wasDamaged) => {
      const kept = await replaceWorkspace(backups, backup, wasDamaged ? 'damaged' : 'before-restore')
      return { madeAt: backup.madeAt, isUndo, undo: kept && !wasDamaged ? kept.backupId : null }
    })
  } catch (error) {
    throw explainFileError(error, 'write', workspace.path)
  }
}

export function exportWorkspace(workspace: Workspace): Promise<Download> {
  const { context } = workspace.opened()
  const title = t('backup.copy-name', { name: describeWorkspace(workspace.path).name, today: localToday() })
  const name = safeFileName(`${title}.${WORKSPACE_EXTENSION}`)
  return context.jobs.track({ kind: 'backup', label: msg('backup.copying') }, (tracking) =>
    context.transfers.offer(async (folder) => {
      const path = join(folder, name)
      await makeCheckedCopy(context, { ...tracking, path, isForColleague: true })
      return { files: [{ name, bytes: (await stat(path)).size }], warnings: [] }
    }),
  )
}
