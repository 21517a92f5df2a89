import type { IsoDate } from '../model/calendar'
import type { ExportFacts, HistoryBlock } from '../model/history-blocks'
import type { TableName } from '../model/import-mapping'
import type { Message } from '../model/message'
import { timestamp, type Database } from './database'
import { pack, unpack } from './packing'

export interface StoredExport extends ExportFacts {
  readonly exportId: string
}

interface NewImport {
  readonly networkId: number
  readonly file: string
  readonly kind: TableName
  readonly summary: Message
  /** The whole days that it covers. A list of refusals has none, as it makes the history no longer. */
  readonly firstDay?: IsoDate | null
  readonly lastDay?: IsoDate | null
  /** A digest of a history file's records, by which the same file is known again. */
  readonly exportId?: string | null
  readonly exports?: readonly StoredExport[]
  /** The earlier exports that were given their source along with this import. */
  readonly namedExports?: readonly StoredExport[]
  readonly tableBefore?: string | null
  readonly tableAfter?: string | null
  /** Whether the hubs' stock was unknown until this import. */
  readonly isFirstCount?: boolean
}

export interface StoredImport extends Required<NewImport> {
  /** Of this version. Correcting an export makes another, so whatever goes by ids sees that the history has changed. */
  readonly id: number
  /** The id of its first version, by which the screens know it. */
  readonly originId: number
  readonly importedAt: string
  readonly isUndone: boolean
}

const SELECT = `
  SELECT id, network_id AS networkId, file, kind, imported_at AS importedAt, summary, is_undone AS isUndone,
         first_day AS firstDay, last_day AS lastDay, export_id AS exportId, exports, named_exports AS namedExports,
         coalesce(origin_id, id) AS originId,
         table_before AS tableBefore, table_after AS tableAfter, is_first_count AS isFirstCount
  FROM imports`

type JsonColumn = 'summary' | 'exports' | 'namedExports'
type Row = Omit<StoredImport, JsonColumn> & Record<JsonColumn, string>

const toRecord = (row: Row): StoredImport => ({
  ...row,
  summary: JSON.parse(row.summary) as Message,
  exports: JSON.parse(row.exports) as StoredExport[],
  namedExports: JSON.parse(row.namedExports) as StoredExport[],
  isUndone: Boolean(row.isUndone),
  isFirstCount: Boolean(row.isFirstCount),
})

/** Lays its export's facts over a block. */
export function withFacts(block: HistoryBlock, exports: readonly StoredExport[]): HistoryBlock {
  const facts = exports.find(({ exportId }) => exportId === block.exportId)
  return facts ? { ...block, carrier: facts.carrier, coversFrom: facts.coversFrom, coversTo: facts.coversTo } : block
}

const factsKey = (exports: readonly StoredExport[]): string =>
  JSON.stringify(exports.map(({ carrier = '', coversFrom, coversTo }) => [carrier, coversFrom, coversTo]))

/**
 * Imports and their blocks. Years of history would hold up the process if written at once, so blocks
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
                            table_after, is_first_count, exports, named_exports)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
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
      JSON.stringify(record.exports ?? []),
      JSON.stringify(record.namedExports ?? []),
    )
    for (const block of blockIds) this.db.run('INSERT INTO import_blocks VALUES (?, ?)', block, id)
    return id
  }

  /** Makes a version with these facts the current one. An earlier version that had them is used again. */
  correct(record: StoredImport, change: Pick<StoredImport, 'exports' | 'summary' | 'firstDay' | 'lastDay'>): void {
    const { exports, summary, firstDay, lastDay } = change
    const versions = this.db.all<Row>(`${SELECT} WHERE coalesce(origin_id, id) = ?`, record.originId).map(toRecord)
    const id =
      versions.find((version) => factsKey(version.exports) === factsKey(exports))?.id ??
      this.db.run(
        `INSERT INTO imports (network_id, file, kind, imported_at, export_id, named_exports, origin_id, exports, summary,
                              first_day, last_day)
         SELECT network_id, file, kind, imported_at, export_id, named_exports, id, ?, ?, ?, ? FROM imports WHERE id = ?`,
        [JSON.stringify(exports), JSON.stringify(summary), firstDay, lastDay, record.originId],
      )
    this.db.run('UPDATE imports SET is_replaced = (id <> ?) WHERE coalesce(origin_id, id) = ?', id, record.originId)
  }

  setLastDay(id: number, lastDay: IsoDate): void {
    this.db.run('UPDATE imports SET last_day = ? WHERE id = ?', lastDay, id)
  }

  /** The current version of each, the earliest import first. */
  list(networkId: number): StoredImport[] {
    const current = `${SELECT} WHERE network_id = ? AND NOT is_replaced ORDER BY originId`
    return this.db.all<Row>(current, networkId).map(toRecord)
  }

  /** Any version. */
  get(id: number): StoredImport | undefined {
    return this.db.all<Row>(`${SELECT} WHERE id = ?`, id).map(toRecord)[0]
  }

  /** Its blocks stay, since runs may have been made from them. */
  undo(originId: number): void {
    this.db.run('UPDATE imports SET is_undone = 1 WHERE coalesce(origin_id, id) = ?', originId)
  }

  /** Each block is read only when it is asked for, and has the facts of this version. */
  *blocks<Block>(importId: number): Generator<Block> {
    const { originId, exports } = this.get(importId)!
    const listed = 'SELECT block_id AS id FROM import_blocks WHERE import_id = ? ORDER BY block_id'
    for (const { id } of this.db.all<{ id: number }>(listed, originId)) {
      const block = unpack<Block>(this.db.get<{ data: Buffer }>('SELECT data FROM blocks WHERE id = ?', id)!.data)
      yield exports.length > 0 ? (withFacts(block as HistoryBlock, exports) as Block) : block
    }
  }
}
