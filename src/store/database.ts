import { accessSync, constants, existsSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import Sqlite from 'better-sqlite3'
import { makeFolder } from '../disk/folders'
import { BackupFolder } from './backup-folder'
import { copyAtOnce, copyInSteps, type CopyControl } from './copies'
import { MIGRATIONS } from './migrations'
import { causeOf, explainRefusal, WorkspaceRefusal } from './refusals'
import { migrate, schemaVersion } from './schema'

const LOCK_WAIT_MS = 1000

const PRAGMAS = [
  // With a rollback journal, not WAL: a workspace is then one file, which can be copied whole.
  'locking_mode = EXCLUSIVE',
  'journal_size_limit = 1000000',
  'synchronous = FULL',
  // On macOS a plain fsync leaves the data in the drive's cache.
  'fullfsync = ON',
  'foreign_keys = ON',
  // The file may be damaged, or come from someone else.
  'cell_size_check = ON',
  'trusted_schema = OFF',
]

type Value = string | number | Uint8Array | null

/** A statement's parameters, singly or in lists. */
type Values = (Value | Value[])[]

/**
 * The one connection to a workspace. It holds the file's lock until it is closed. Nothing else in this process may
 * open the file meanwhile: on macOS and Linux, closing any handle on it gives up the lock.
 */
export class Database {
  /** Once SQLite has met damage, nothing more is written, since each write could spread it. */
  isDamaged = false
  private readonly connection: Sqlite.Database
  private readonly statements = new Map<string, Sqlite.Statement>()
  private readonly inode: bigint | undefined
  private depth = 0
  /** SQLite's count of changes includes these. */
  private rolledBack = 0

  /** Creates the file if need be, and brings its schema up to date, after a backup. */
  constructor(readonly path: string) {
    this.connection = this.explained(() => connect(path))
    this.inode = inodeOf(path)
    try {
      this.explained(() => this.connection.exec(PRAGMAS.map((pragma) => `PRAGMA ${pragma};`).join('')))
      const version = this.transaction(() => schemaVersion(this.connection))
      // A database browser may have switched the file to WAL, whose log a restore would leave to be played into the backup.
      this.explained(() => this.connection.pragma('journal_mode = DELETE'))
      if (version < MIGRATIONS.length) this.upgrade(version)
    } catch (error) {
      this.connection.close()
      throw error
    }
  }

  /** All of `work`'s writes or none. Transactions may nest. */
  transaction<Result>(work: () => Result): Result {
    this.checkWritable()
    const before = this.changes
    this.depth++
    try {
      return this.explained(() => this.connection.transaction(work).exclusive())
    } catch (error) {
      this.forgetChangesSince(before)
      throw error
    } finally {
      this.depth--
    }
  }

  /** Makes `work`'s writes and takes them back. */
  rehearse<Result>(work: () => Result): Result {
    return this.transaction(() => {
      const before = this.changes
      this.run('SAVEPOINT rehearsal')
      const result = work()
      this.run('ROLLBACK TO rehearsal')
      this.forgetChangesSince(before)
      return result
    })
  }

  /** Returns the id of the row inserted, if any. */
  run(sql: string, ...values: Values): number {
    this.checkWritable()
    return Number(this.explained(() => this.statement(sql).run(...values)).lastInsertRowid)
  }

  all<Row>(sql: string, ...values: Values): Row[] {
    return this.explained(() => this.statement(sql).all(...values)) as Row[]
  }

  get<Row>(sql: string, ...values: Values): Row | undefined {
    return this.explained(() => this.statement(sql).get(...values)) as Row | undefined
  }

  /** The rows written since it was opened, but for those of previews and refusals, which were rolled back. */
  get changes(): number {
    return this.get<{ changes: number }>('SELECT total_changes() AS changes')!.changes - this.rolledBack
  }

  /** Copies the workspace while it stays in use. The copy has every write that is made before it resolves. */
  copyTo(path: string, control?: CopyControl): Promise<void> {
    return copyInSteps(this.connection, path, control)
  }

  get isOpen(): boolean {
    return this.connection.open
  }

  close(): void {
    this.connection.close()
  }

  private forgetChangesSince(before: number): void {
    const undone = this.changes - before
    this.rolledBack += undone
  }

  private statement(sql: string): Sqlite.Statement {
    const statement = this.statements.get(sql) ?? this.connection.prepare(sql)
    this.statements.set(sql, statement)
    return statement
  }

  private upgrade(version: number): void {
    const backups = new BackupFolder(this.path)
    try {
      if (version > 0 && !backups.holdsWorkspace('before-upgrade')) {
        const draft = backups.newDraft()
        copyAtOnce(this.connection, draft)
        backups.keep(draft, 'before-upgrade')
      }
    } catch (error) {
      backups.dropDrafts()
      throw explainRefusal(error, this.path, 'upgrade')
    }
    this.transaction(() => migrate(this.connection, version))
  }

  private checkWritable(): void {
    if (this.isDamaged) throw new WorkspaceRefusal('damaged', this.path)
    if (this.depth > 0) {
      // A full disk can make SQLite roll the whole transaction back. Later writes would then each commit alone.
      if (!this.connection.inTransaction) throw new WorkspaceRefusal('write-refused', this.path)
    } else if (this.inode !== inodeOf(this.path)) {
      // SQLite looks for this only on opening its journal, which stays open for as long as the lock is held.
      throw new WorkspaceRefusal('moved', this.path)
    }
  }

  private explained<Result>(work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      if (causeOf(error) === 'damaged') this.isDamaged = true
      throw explainRefusal(error, this.path)
    }
  }
}

function connect(path: string): Sqlite.Database {
  makeFolder(dirname(path))
  // SQLite opens what it cannot write all the same, and would fail only at the planner's first change.
  for (const needed of [dirname(path), path].filter((place) => existsSync(place))) accessSync(needed, constants.W_OK)
  const file = statSync(path, { throwIfNoEntry: false })
  if (file?.isDirectory()) throw new WorkspaceRefusal('folder', path)
  // SQLite takes an empty file for a new database, though this one has had data.
  if (file?.size === 0 && new BackupFolder(path).list().length > 0) {
    throw new WorkspaceRefusal('damaged', path)
  }
  return new Sqlite(path, { timeout: LOCK_WAIT_MS })
}

/** Windows lets nobody move an open database, so there is nothing to watch for. */
function inodeOf(path: string): bigint | undefined {
  return process.platform === 'win32' ? undefined : statSync(path, { bigint: true, throwIfNoEntry: false })?.ino
}

export function timestamp(): string {
  return new Date().toISOString()
}
