import { JobStopped } from '../../jobs/run-job'
import type { Backup } from '../../model/backups'
import { explainFileError } from '../../model/file-errors'
import { msg, type Message } from '../../model/message'
import type { BackupFolder } from '../../store/backup-folder'
import type { Context } from '../service/context'
import { failureOf } from '../service/failures'
import type { Tracking } from '../service/job-board'
import { makeCheckedCopy } from './checked-copy'

export interface BackupTimes {
  /** From opening to the first check, so that a backup never slows the start. */
  readonly firstMs: number
  readonly everyMs: number
  /** The longest that closing waits for a last backup. */
  readonly closingMs: number
}

export const BACKUP_TIMES: BackupTimes = { firstMs: 20_000, everyMs: 30 * 60_000, closingMs: 15_000 }

/** Backs up one open workspace, one backup at a time: when asked, and by itself whenever it has changed. */
export class BackupKeeper {
  /** Why the last automatic backup failed, until any succeeds. */
  failure: Message | null = null
  private queue: Promise<unknown> = Promise.resolve()
  private timer?: NodeJS.Timeout
  private readonly stopper = new AbortController()
  /** The connection's count of changes at the last backup. */
  private backedUpAt?: number

  /** Without `times`, it backs up only when asked. */
  constructor(
    private readonly context: Context,
    private readonly folder: BackupFolder,
    private readonly times?: BackupTimes,
  ) {
    if (times) this.checkAgainIn(times.firstMs, times.everyMs)
  }

  backUpNow(): Promise<Backup> {
    return this.context.jobs.track({ kind: 'backup', label: msg('backup.backing-up') }, (tracking) =>
      this.enqueue(() => this.backUp('manual', tracking)),
    )
  }

  /** Backs up the session's last changes, if there is time, and stops. */
  async finish(): Promise<void> {
    if (this.times) {
      const limit = setTimeout(() => this.stopper.abort(), this.times.closingMs)
      await this.backUpIfChanged()
      clearTimeout(limit)
    }
    await this.stop()
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer)
    this.stopper.abort()
    await this.queue
  }

  private checkAgainIn(ms: number, everyMs: number): void {
    const check = async (): Promise<void> => {
      await this.backUpIfChanged()
      if (!this.stopper.signal.aborted) this.checkAgainIn(everyMs, everyMs)
    }
    this.timer = setTimeout(() => void check(), ms).unref()
  }

  private enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work)
    this.queue = result.catch(() => {})
    return result
  }

  private async backUpIfChanged(): Promise<void> {
    try {
      await this.enqueue(async () => this.isDue() && this.backUp('automatic', { signal: this.stopper.signal }))
    } catch (error) {
      if (error instanceof JobStopped) return
      this.failure = failureOf(error).message
      this.context.logFault(error)
      this.context.emit({ type: 'backups' })
    }
  }

  private isDue(): boolean {
    const { db, networks } = this.context.store
    // Backups of an empty workspace would only push out those that hold something.
    if (this.stopper.signal.aborted || db.isDamaged || networks.list().length === 0) return false
    if (this.backedUpAt !== undefined) return db.changes !== this.backedUpAt
    return db.changes > 0 || !this.folder.holdsWorkspace('automatic')
  }

  private async backUp(kind: 'automatic' | 'manual', tracking: Partial<Tracking>): Promise<Backup> {
    const { context, folder } = this
    try {
      folder.dropDrafts()
      const path = folder.newDraft()
      let [changes, writtenAt]: (number | undefined)[] = []
      const onCopied = (): void => void ([changes, writtenAt] = [context.store.db.changes, folder.writtenAt()])
      await makeCheckedCopy(context, { ...tracking, path, onCopied })
      const backup = folder.keep(path, kind, writtenAt)
      if (kind === 'automatic') this.backedUpAt = changes
      this.failure = null
      await folder.dropOutdated(backup).catch(context.logFault)
      return backup
    } catch (error) {
      throw explainFileError(error, 'write', folder.path)
    } finally {
      context.emit({ type: 'backups' })
    }
  }
}
