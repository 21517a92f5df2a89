import { randomBytes } from 'node:crypto'
import { existsSync, readdirSync, statSync, utimesSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { followLinks, moveIntoPlace, PATIENT_REMOVAL, remove } from '../disk/files'
import { makeFolder } from '../disk/folders'
import { BACKUP_KINDS, outdatedBackups, type Backup, type BackupKind } from '../model/backups'

const NAME = new RegExp(String.raw`^(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d\.\d{3}Z)-(${BACKUP_KINDS.join('|')})\.backup$`)
const DRAFT = /^[\da-f]{16}\.draft(?:-journal)?$/

export const journalOf = (path: string): string => `${path}-journal`

/** A workspace's backups, in a folder beside it. Each is a whole workspace, written as a draft and then renamed. */
export class BackupFolder {
  readonly path: string

  constructor(readonly workspace: string) {
    this.path = `${workspace}-backups`
  }

  /** The latest first. Files with other names are not ours, and are never touched. */
  list(): Backup[] {
    return this.names()
      .sort()
      .reverse()
      .flatMap((backupId) => {
        const [, hour, minute, second, kind] = NAME.exec(backupId) ?? []
        const madeAt = `${hour}:${minute}:${second}`
        return Number.isNaN(Date.parse(madeAt)) || !kind ? [] : [{ backupId, madeAt, kind: kind as BackupKind }]
      })
  }

  pathOf({ backupId }: Backup): string {
    return join(this.path, backupId)
  }

  /** When the workspace was last written, in ms. */
  writtenAt(): number | undefined {
    return statSync(this.workspace, { throwIfNoEntry: false })?.mtimeMs
  }

  /** Whether a backup of this kind has the workspace as it is. Each is dated as the workspace was when it was copied. */
  holdsWorkspace(kind: BackupKind): boolean {
    const writtenAt = this.writtenAt() ?? NaN
    return this.list().some(
      (backup) => backup.kind === kind && Math.abs(statSync(this.pathOf(backup)).mtimeMs - writtenAt) < 1,
    )
  }

  newDraft(): string {
    makeFolder(this.path)
    return join(this.path, `${randomBytes(8).toString('hex')}.draft`)
  }

  /** Where a restore is prepared: beside the workspace's real file, as a link may put the backups on another disk. */
  replacementDraft(): string {
    const file = followLinks(this.workspace)
    return join(dirname(file), `.${basename(file)}.draft`)
  }

  keep(draft: string, kind: BackupKind, writtenAt = this.writtenAt()): Backup {
    const madeAt = new Date().toISOString()
    const backup = { backupId: `${madeAt.replaceAll(':', '')}-${kind}.backup`, kind, madeAt }
    if (writtenAt !== undefined) utimesSync(draft, new Date(), writtenAt / 1000)
    moveIntoPlace(draft, this.pathOf(backup))
    return backup
  }

  /** What a failure or a crash left half written. */
  dropDrafts(): void {
    try {
      for (const name of this.names()) if (DRAFT.test(name)) remove(join(this.path, name))
      remove(this.replacementDraft())
    } catch {
      // The next backup tries again.
    }
  }

  /** Call it only with a backup that has passed its check. That one stays, even if the clock has been put back. */
  async dropOutdated(checked: Backup): Promise<void> {
    for (const backup of outdatedBackups(this.list(), new Date())) {
      if (backup.backupId === checked.backupId) continue
      for (const path of [this.pathOf(backup), journalOf(this.pathOf(backup))]) await rm(path, PATIENT_REMOVAL)
    }
  }

  private names(): string[] {
    return existsSync(this.path) && statSync(this.path).isDirectory() ? readdirSync(this.path) : []
  }
}
