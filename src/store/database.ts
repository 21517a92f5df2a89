import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import Sqlite from 'better-sqlite3'
import { InputError } from '../model/problems'
import { MIGRATIONS } from './migrations'

/** "HUBS", in the file's header, so that another program's database is never taken for a workspace. */
const APPLICATION_ID = 0x48554253
const LOCK_WAIT_MS = 1000

const DAMAGED = 'it is not a hubshift workspace, or it is damaged'
const NOT_ALLOWED = 'the file or its folder cannot be written. Check that you may use it'

/** What SQLite's result codes mean to a planner. */
const CAUSES = new Map([
  ['BUSY', 'another hubshift has it open. Close that one first'],
  ['NOTADB', DAMAGED],
  ['CORRUPT', DAMAGED],
  ['FULL', 'the disk is full. Free some space and try again'],
  ['READONLY', NOT_ALLOWED],
  ['CANTOPEN', NOT_ALLOWED],
  ['IOERR', 'the disk reports a fault'],
])

type Value = string | number | Uint8Array | null

/** A statement's parameters, singly or in lists. */
type Values = (Value | Value[])[]

/** The one connection to a workspace. It holds the file's lock until it is closed. */
export class Database {
  private readonly connection: Sqlite.Database
  private readonly statements = new Map<string, Sqlite.Statement>()

  /** Creates the file if need be, and brings its schema up to date. */
  constructor(readonly path: string) {
    try {
      mkdirSync(dirname(path), { recursive: true })
    } catch {
      throw this.refusal(NOT_ALLOWED)
    }
    this.connection = this.explained(() => new Sqlite(path, { timeout: LOCK_WAIT_MS }))
    try {
      // A rollback journal, not WAL: a workspace is then one file, which can be copied whole.
      this.explained(() =>
        this.connection.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON'),
      )
      this.connection.pragma('journal_size_limit = 1000000')
      this.transaction(() => this.migrate())
    } catch (error) {
      this.connection.close()
      throw error
    }
  }

  /** All of `work`'s writes or none. Transactions may nest. */
  transaction<Result>(work: () => Result): Result {
    return this.explained(() => this.connection.transaction(work).exclusive())
  }

  /** Returns the id of the row inserted, if any. */
  run(sql: string, ...values: Values): number {
    return Number(this.explained(() => this.statement(sql).run(...values)).lastInsertRowid)
  }

  all<Row>(sql: string, ...values: Values): Row[] {
    return this.explained(() => this.statement(sql).all(...values)) as Row[]
  }

  get<Row>(sql: string, ...values: Values): Row | undefined {
    return this.explained(() => this.statement(sql).get(...values)) as Row | undefined
  }

  get isOpen(): boolean {
    return this.connection.open
  }

  close(): void {
    this.connection.close()
  }

  private statement(sql: string): Sqlite.Statement {
    const statement = this.statements.get(sql) ?? this.connection.prepare(sql)
    this.statements.set(sql, statement)
    return statement
  }

  private migrate(): void {
    if (!this.get('SELECT 1 FROM sqlite_schema')) {
      this.connection.pragma(`application_id = ${APPLICATION_ID}`)
      this.run('CREATE TABLE migrations (name TEXT PRIMARY KEY, applied_at TEXT NOT NULL) STRICT')
    }
    if (this.connection.pragma('application_id', { simple: true }) !== APPLICATION_ID) throw this.refusal(DAMAGED)
    const applied = this.all<{ name: string }>('SELECT name FROM migrations ORDER BY rowid')
    if (applied.some(({ name }, index) => name !== MIGRATIONS[index]?.name)) {
      throw this.refusal('a newer or different version of hubshift saved it. Open it with that version')
    }
    for (const { name, sql } of MIGRATIONS.slice(applied.length)) {
      this.connection.exec(sql)
      this.run('INSERT INTO migrations VALUES (?, ?)', name, now())
    }
  }

  private explained<Result>(work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      const cause = error instanceof Sqlite.SqliteError && CAUSES.get(error.code.split('_')[1])
      throw cause ? this.refusal(cause) : error
    }
  }

  private refusal(cause: string): InputError {
    return new InputError(`Cannot use the workspace ${this.path}: ${cause}.`)
  }
}

export function now(): string {
  return new Date().toISOString()
}
