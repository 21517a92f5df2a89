/** Telling a workspace from other files, and bringing its schema up to date. */
import type Sqlite from 'better-sqlite3'
import { APPLICATION_ID } from '../model/workspace-mark'
import { MIGRATIONS } from './migrations'
import { WorkspaceRefusal } from './refusals'

/** How many steps the file has had: 0 for an empty one. Refuses any whose steps are not the start of ours. */
export function schemaVersion(connection: Sqlite.Database): number {
  const tables = connection.prepare('SELECT name FROM sqlite_schema').pluck().all()
  if (tables.length === 0) return 0
  if (connection.pragma('application_id', { simple: true }) !== APPLICATION_ID || !tables.includes('migrations')) {
    throw new WorkspaceRefusal('foreign', connection.name)
  }
  const applied = connection.prepare('SELECT name FROM migrations ORDER BY rowid').pluck().all()
  if (applied.some((name, index) => name !== MIGRATIONS[index]?.name)) {
    throw new WorkspaceRefusal('newer', connection.name)
  }
  return applied.length
}

/** Applies the steps after `version`. The caller holds a transaction. */
export function migrate(connection: Sqlite.Database, version: number): void {
  if (version === 0) {
    connection.pragma(`application_id = ${APPLICATION_ID}`)
    connection.exec('CREATE TABLE migrations (name TEXT PRIMARY KEY, applied_at TEXT NOT NULL) STRICT')
  }
  for (const { name, sql, rewrite } of MIGRATIONS.slice(version)) {
    connection.exec(sql)
    rewrite?.(connection)
    connection.prepare('INSERT INTO migrations VALUES (?, ?)').run(name, new Date().toISOString())
  }
}
