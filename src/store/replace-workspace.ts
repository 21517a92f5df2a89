import { constants, existsSync, rmSync } from 'node:fs'
import { chmod, copyFile, open, stat } from 'node:fs/promises'
import type { Backup } from '../model/backups'
import { journalOf, moveIntoPlace, type BackupFolder } from './backup-folder'
import { checkNotInUse } from './copies'

const OWNER_READS_AND_WRITES = 0o600

/** Copies a file that nobody has open to a draft among the backups. */
export async function draftFrom(backups: BackupFolder, path: string): Promise<string> {
  const draft = backups.newDraft()
  await copyFile(path, draft, constants.COPYFILE_FICLONE)
  // Backups that came back from other media may be read-only, and others may share the workspace.
  const { mode } = await stat(backups.workspace).catch(() => stat(path))
  await chmod(draft, mode | OWNER_READS_AND_WRITES)
  const file = await open(draft, 'r+')
  await file.sync().finally(() => file.close())
  return draft
}

/**
 * Puts a draft in the place of a closed workspace, which is first kept as a backup, byte for byte, if it is there.
 * The workspace changes in one rename, so a crash leaves the old one or the new.
 */
export async function replaceWorkspace(
  backups: BackupFolder,
  draft: string,
  keptAs: 'before-restore' | 'damaged',
): Promise<Backup | undefined> {
  const { workspace } = backups
  checkNotInUse(workspace)
  const kept = existsSync(workspace) ? backups.keep(await draftFrom(backups, workspace), keptAs) : undefined
  const journal = journalOf(workspace)
  if (kept && keptAs === 'damaged' && existsSync(journal)) await copyFile(journal, journalOf(backups.pathOf(kept)))
  checkNotInUse(workspace)
  // SQLite would play the old file's journal into the new one.
  rmSync(journal, { force: true })
  moveIntoPlace(draft, workspace)
  return kept
}
