// `node inspect.mjs FILE...`, on Node 22 or later: prints, as JSON, SQLite's verdict on each workspace and a digest of
// each of its tables. Two workspaces in which the same work was finished get the same digests.
import { createHash } from 'node:crypto'
import Sqlite from 'better-sqlite3'

const TIMESTAMPS = /\d{4}-\d\d-\d\dT[\d:.]+Z/g
const WITH_PLAN = 'SELECT run_id FROM run_details WHERE plan IS NOT NULL'

/** Staged blocks, and a run that was cut short, are unfinished work. A plan's timings differ from one solve to the next. */
const FINISHED_WORK = {
  sqlite_schema: 'SELECT name, sql FROM sqlite_schema ORDER BY name',
  blocks: 'SELECT id, hex(data) FROM blocks WHERE id IN (SELECT block_id FROM import_blocks)',
  // Opening a workspace sweeps away the versions of tables that nothing refers to.
  documents: `SELECT * FROM documents WHERE digest IN (
    SELECT digest FROM network_tables UNION SELECT digest FROM run_tables WHERE run_id IN (${WITH_PLAN})
    UNION SELECT table_before FROM imports UNION SELECT table_after FROM imports) ORDER BY digest`,
  runs: `SELECT id, name, status, inputs FROM runs WHERE status NOT IN ('running', 'failed') OR id IN (${WITH_PLAN})`,
  run_tables: `SELECT * FROM run_tables WHERE run_id IN (${WITH_PLAN})`,
  run_details: `SELECT run_id, starting_stock, plan ->> 'total_cost' FROM run_details WHERE plan IS NOT NULL`,
}

function inspect(path) {
  const db = new Sqlite(path, { fileMustExist: true })
  const first = (sql) => db.prepare(sql).pluck().get()
  const integrity = first('PRAGMA foreign_key_check') ? 'a reference is broken' : first('PRAGMA integrity_check')
  const names = db.prepare(`SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'sqlite_sequence'`)
  const digestOf = (table) => {
    const rows = JSON.stringify(db.prepare(FINISHED_WORK[table] ?? `SELECT * FROM ${table}`).all())
    return createHash('sha256').update(rows.replace(TIMESTAMPS, '')).digest('base64')
  }
  const tables = Object.fromEntries(['sqlite_schema', ...names.pluck().all()].map((table) => [table, digestOf(table)]))
  const running = first(`SELECT count(*) FROM runs WHERE status = 'running'`)
  db.close()
  return { integrity, tables, running }
}

console.log(JSON.stringify(process.argv.slice(2).map(inspect)))
