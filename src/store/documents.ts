import { createHash } from 'node:crypto'
import type { NetworkTables } from '../model/tables'
import type { Database } from './database'

export type DocumentName = keyof NetworkTables

/** One version of each of a network's tables. */
export type TableDigests = Readonly<Record<DocumentName, string>>

const MAX_KEPT_PARSED = 32

export function digestOfText(text: string): string {
  return createHash('sha256').update(text).digest('base64url')
}

export function digestsIn(rows: readonly { name: string; digest: string }[]): TableDigests {
  return Object.fromEntries(rows.map(({ name, digest }) => [name, digest])) as TableDigests
}

/** Tables and settings, kept by their content. What `get` returns is shared, and must not be changed. */
export class Documents {
  private readonly parsed = new Map<string, unknown>()

  constructor(private readonly db: Database) {}

  /** The order of a row's keys makes no difference to the digest. */
  put(table: NetworkTables[DocumentName]): string {
    const sorted = (row: object): object => Object.fromEntries(Object.entries(row).sort(([a], [b]) => (a < b ? -1 : 1)))
    const json = JSON.stringify(Array.isArray(table) ? table.map(sorted) : sorted(table))
    const digest = digestOfText(json)
    this.db.run('INSERT OR IGNORE INTO documents VALUES (?, ?, ?)', digest, Object.keys(table).length, json)
    return digest
  }

  get<Name extends DocumentName>(digest: string): NetworkTables[Name] {
    const table =
      this.parsed.get(digest) ??
      JSON.parse(this.db.get<{ json: string }>('SELECT json FROM documents WHERE digest = ?', digest)!.json)
    this.parsed.delete(digest)
    this.parsed.set(digest, table)
    if (this.parsed.size > MAX_KEPT_PARSED) this.parsed.delete(this.parsed.keys().next().value!)
    return table as NetworkTables[Name]
  }

  tables(digests: TableDigests): NetworkTables {
    return Object.fromEntries(
      Object.entries(digests).map(([name, digest]) => [name, this.get(digest)]),
    ) as NetworkTables
  }

  /** Deletes the versions that nothing refers to any more. */
  sweep(): void {
    this.db.run(`
      DELETE FROM documents WHERE digest NOT IN (
        SELECT digest FROM network_tables UNION SELECT digest FROM run_tables
        UNION SELECT table_before FROM imports WHERE table_before IS NOT NULL
        UNION SELECT table_after FROM imports WHERE table_after IS NOT NULL)`)
  }
}
