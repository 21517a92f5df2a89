import { randomBytes } from 'node:crypto'
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs'
import { rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { BACKUP_KINDS, outdatedBackups, type Backup, type BackupKind } from '../model/backups'

const NAME = new RegExp(String.raw`^(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d\.\d{3}Z)-(${BACKUP_KINDS.join('|')})\.backup$`)
const DRAFT = /^[\da-f]{16}\.draft(?:-journal)?$/

export const journalOf = (path: string): string => `${path}-journal`

/** Renames a finished file so that, after a power cut too, the name has either all of it or what it had before. */
export function moveIntoPlace(from: string, to: string): void {
  syncToDisk(from, 'r+')
  renameSync(from, to)
  try {
    syncToDisk(dirname(to), 'r')
  } catch {
    // Windows, and some network drives, cannot sync a folder.
  }
}

function syncToDisk(path: string, flags: string): void {
  const file = openSync(path, flags)
  try {
    fsyncSync(file)
  } finally {
    closeSync(file)
  }
}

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
    mkdirSync(this.path, { recursive: true })
    return join(this.path, `${randomBytes(8).toString('hex')}.draft`)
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
      for (const name of this.names()) if (DRAFT.test(name)) rmSync(join(this.path, name), { force: true })
    } catch {
      // The next backup tries again.
    }
  }

  /** Call it only with a backup that has passed its check. That one stays, even if the clock has been put back. */
  async dropOutdated(checked: Backup): Promise<void> {
    for (const backup of outdatedBackups(this.list(), new Date())) {
      if (backup.backupId === checked.backupId) continue
      for (const path of [this.pathOf(backup), journalOf(this.pathOf(backup))]) await rm(path, { force: true })
    }
  }

  private names(): string[] {
    return existsSync(this.path) && statSync(this.path).isDirectory() ? readdirSync(this.path) : []
  }
}
