import { constants, existsSync } from 'node:fs'
import { chmod, copyFile, open, stat } from 'node:fs/promises'
import { followLinks, moveIntoPlace, remove } from '../disk/files'
import type { Backup } from '../model/backups'
import { journalOf, type BackupFolder } from './backup-folder'
import { checkNotInUse } from './copies'

const OWNER_READS_AND_WRITES = 0o600

/** Copies a file that nobody has open. */
async function draftFrom(backups: BackupFolder, path: string, draft = backups.newDraft()): Promise<string> {
  await copyFile(path, draft, constants.COPYFILE_FICLONE)
  // Backups that came back from other media may be read-only, and others may share the workspace.
  const { mode } = await stat(backups.workspace).catch(() => stat(path))
  await chmod(draft, mode | OWNER_READS_AND_WRITES)
  const file = await open(draft, 'r+')
  await file.sync().finally(() => file.close())
  return draft
}

/**
 * Puts a backup in the place of a closed workspace, which is first kept as a backup, byte for byte, if it is there.
 * The workspace changes in one rename, so a crash leaves the old one or the new. A symbolic link to it stays one.
 */
export async function replaceWorkspace(
  backups: BackupFolder,
  backup: Backup,
  keptAs: 'before-restore' | 'damaged',
): Promise<Backup | undefined> {
  const workspace = followLinks(backups.workspace)
  checkNotInUse(workspace)
  const draft = await draftFrom(backups, backups.pathOf(backup), backups.replacementDraft())
  const kept = existsSync(workspace) ? backups.keep(await draftFrom(backups, workspace), keptAs) : undefined
  // SQLite keeps the journal beside a link on Windows, and beside its target elsewhere.
  const journals = [workspace, backups.workspace].map(journalOf)
  const journal = journals.find((path) => existsSync(path))
  if (kept && keptAs === 'damaged' && journal) await copyFile(journal, journalOf(backups.pathOf(kept)))
  checkNotInUse(workspace)
  // SQLite would play the old file's journal into the new one.
  journals.forEach(remove)
  moveIntoPlace(draft, workspace)
  return kept
}
