import type { IsoDate } from '../model/calendar'
import type { SavedMapping, TableName } from '../model/import-mapping'
import type { Message } from '../model/message'
import { timestamp, type Database } from './database'
import { pack, unpack } from './packing'

interface NewImport {
  readonly networkId: number
  readonly file: string
  readonly kind: TableName
  readonly summary: Message
  readonly firstDay?: IsoDate | null
  readonly lastDay?: IsoDate | null
  /** A digest of a history file's records, by which the same file is known again. */
  readonly exportId?: string | null
  readonly tableBefore?: string | null
  readonly tableAfter?: string | null
  /** Whether the hubs' stock was unknown until this import. */
  readonly isFirstCount?: boolean
}

export interface StoredImport extends Required<NewImport> {
  readonly id: number
  readonly importedAt: string
  readonly isUndone: boolean
}

const SELECT = `
  SELECT id, network_id AS networkId, file, kind, imported_at AS importedAt, summary, is_undone AS isUndone,
         first_day AS firstDay, last_day AS lastDay, export_id AS exportId,
         table_before AS tableBefore, table_after AS tableAfter, is_first_count AS isFirstCount
  FROM imports`

type Row = Omit<StoredImport, 'summary'> & { summary: string }

const toRecord = (row: Row): StoredImport => ({
  ...row,
  summary: JSON.parse(row.summary) as Message,
  isUndone: Boolean(row.isUndone),
  isFirstCount: Boolean(row.isFirstCount),
})

/**
 * Imports, their blocks and their mappings. Years of history would hold up the process if written at once, so blocks
 * are staged one at a time, and the one small transaction that adds their import makes them all count.
 */
export class Imports {
  private readonly staged = new Set<number>()

  constructor(private readonly db: Database) {}

  stageBlock(block: object): number {
    const id = this.db.run('INSERT INTO blocks (data) VALUES (?)', pack(block))
    this.staged.add(id)
    return id
  }

  /** Ends the staging. Blocks that no import has listed by now are left to be swept. */
  release(blockIds: readonly number[]): void {
    for (const id of blockIds) this.staged.delete(id)
  }

  /** Deletes one block that belongs to no import, and says whether there was one. */
  sweepBlock(): boolean {
    const loose = this.db.all<{ id: number }>('SELECT id FROM blocks EXCEPT SELECT block_id FROM import_blocks')
    const block = loose.find(({ id }) => !this.staged.has(id))
    if (block) this.db.run('DELETE FROM blocks WHERE id = ?', block.id)
    return block !== undefined
  }

  add(record: NewImport, blockIds: readonly number[] = []): number {
    const { networkId, file, kind, summary, firstDay, lastDay, exportId, tableBefore, tableAfter } = record
    const id = this.db.run(
      `INSERT INTO imports (network_id, file, kind, imported_at, summary, first_day, last_day, export_id, table_before,
                            table_after, is_first_count) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      [
        networkId,
        file,
        kind,
        timestamp(),
        JSON.stringify(summary),
        firstDay,
        lastDay,
        exportId,
        tableBefore,
        tableAfter,
      ].map((value) => value ?? null),
      record.isFirstCount ? 1 : 0,
    )
    for (const block of blockIds) this.db.run('INSERT INTO import_blocks VALUES (?, ?)', block, id)
    return id
  }

  /** The earliest first. */
  list(networkId: number): StoredImport[] {
    return this.db.all<Row>(`${SELECT} WHERE network_id = ? ORDER BY id`, networkId).map(toRecord)
  }

  get(id: number): StoredImport | undefined {
    return this.db.all<Row>(`${SELECT} WHERE id = ?`, id).map(toRecord)[0]
  }

  /** Its blocks stay, since runs may have been made from them. */
  undo(id: number): void {
    this.db.run('UPDATE imports SET is_undone = 1 WHERE id = ?', id)
  }

  /** Each block is read only when it is asked for. */
  *blocks<Block>(importId: number): Generator<Block> {
    const listed = 'SELECT block_id AS id FROM import_blocks WHERE import_id = ? ORDER BY block_id'
    for (const { id } of this.db.all<{ id: number }>(listed, importId)) {
      yield unpack<Block>(this.db.get<{ data: Buffer }>('SELECT data FROM blocks WHERE id = ?', id)!.data)
    }
  }

  /** The latest saved comes last. */
  mappings(networkId: number): SavedMapping[] {
    return this.db
      .all<{ json: string }>('SELECT json FROM mappings WHERE network_id = ? ORDER BY rowid', networkId)
      .map(({ json }) => JSON.parse(json) as SavedMapping)
  }

  saveMapping(networkId: number, saved: SavedMapping): void {
    const headings = JSON.stringify([saved.table, saved.headings])
    this.db.run('REPLACE INTO mappings VALUES (?, ?, ?)', networkId, headings, JSON.stringify(saved))
  }
}
