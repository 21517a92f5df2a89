// The workspaces that each schema version wrote. scripts/workspaces/make-fixture.mjs makes the current version's.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { brotliDecompressSync } from 'node:zlib'
import Sqlite from 'better-sqlite3'
import { root, scratchFolder } from './product'

export const FIXTURES = join(root, 'test/store/fixtures')

const unpacked = (name) => brotliDecompressSync(readFileSync(join(FIXTURES, `${name}.br`)))

export const recordedAnswers = (step) => JSON.parse(unpacked(`${step}.answers.json`).toString())

/** The path of a fresh copy. */
export function fixtureWorkspace(step) {
  const path = join(scratchFolder(), 'depot.hubshift')
  writeFileSync(path, unpacked(`${step}.hubshift`))
  return path
}

/** Every row of a closed workspace, by table. */
export function rowsOf(path) {
  const db = new Sqlite(path, { readonly: true })
  try {
    const tables = db.prepare(`SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'`)
    const rows = (table) => db.prepare(`SELECT * FROM ${table} ORDER BY rowid`).all()
    const plain = (row) => (row.data ? { ...row, data: row.data.toString('base64') } : row)
    return Object.fromEntries(tables.all().map(({ name }) => [name, rows(name).map(plain)]))
  } finally {
    db.close()
  }
}
