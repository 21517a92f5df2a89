import type { Week } from '../model/calendar'
import type { NetworkTables } from '../model/tables'
import { timestamp, type Database } from './database'
import { digestsIn, type Documents, type TableDigests } from './documents'

export interface NetworkRecord {
  readonly id: number
  readonly name: string
  readonly isSample: boolean
  readonly isStockKnown: boolean
  readonly changedAt: string
  readonly hubCount: number
}

const SELECT = `
  SELECT id, networks.name, is_sample AS isSample, is_stock_known AS isStockKnown, changed_at AS changedAt,
         row_count AS hubCount
  FROM networks JOIN network_tables ON network_id = id AND network_tables.name = 'hubs' JOIN documents USING (digest)`

function toRecord(row: NetworkRecord): NetworkRecord {
  return { ...row, isSample: Boolean(row.isSample), isStockKnown: Boolean(row.isStockKnown) }
}

/** Networks and their current tables. Stock is the ledger's business, so the tables are stored without it. */
export class Networks {
  constructor(
    private readonly db: Database,
    private readonly documents: Documents,
  ) {}

  list(): NetworkRecord[] {
    return this.db.all<NetworkRecord>(`${SELECT} ORDER BY changed_at DESC, id DESC`).map(toRecord)
  }

  get(id: number): NetworkRecord | undefined {
    return this.db.all<NetworkRecord>(`${SELECT} WHERE id = ?`, id).map(toRecord)[0]
  }

  add(name: string, isSample: boolean, tables: NetworkTables): number {
    const id = this.db.run(
      'INSERT INTO networks (name, is_sample, changed_at) VALUES (?, ?, ?)',
      name,
      +isSample,
      timestamp(),
    )
    this.saveTables(id, tables)
    return id
  }

  rename(id: number, name: string): void {
    this.db.run('UPDATE networks SET name = ? WHERE id = ?', name, id)
  }

  touch(id: number): void {
    this.db.run('UPDATE networks SET changed_at = ? WHERE id = ?', timestamp(), id)
  }

  setStockKnown(id: number, isKnown: boolean): void {
    this.db.run('UPDATE networks SET is_stock_known = ? WHERE id = ?', +isKnown, id)
  }

  /** The week that the stock of an imported case was for. */
  firstWeek(id: number): Week | null {
    return this.db.get<{ week: Week | null }>('SELECT first_week AS week FROM networks WHERE id = ?', id)?.week ?? null
  }

  setFirstWeek(id: number, week: Week): void {
    this.db.run('UPDATE networks SET first_week = ? WHERE id = ?', week, id)
  }

  delete(id: number): void {
    this.db.run('DELETE FROM networks WHERE id = ?', id)
    this.documents.sweep()
  }

  digests(id: number): TableDigests {
    return digestsIn(this.db.all('SELECT name, digest FROM network_tables WHERE network_id = ? ORDER BY name', id))
  }

  tables(id: number): NetworkTables {
    return this.documents.tables(this.digests(id))
  }

  saveTables(id: number, tables: Partial<NetworkTables>): void {
    for (const table of Object.entries(this.putTables(tables))) {
      this.db.run('REPLACE INTO network_tables VALUES (?, ?, ?)', id, ...table)
    }
  }

  /** Keeps versions of tables, until the next sweep if no network or run refers to them by then. */
  putTables(tables: Partial<NetworkTables>): Partial<TableDigests> {
    const stockless: Partial<NetworkTables> = {
      ...tables,
      hubs: tables.hubs?.map((hub) => ({ ...hub, modules: undefined })),
      depots: tables.depots?.map((depot) => ({ ...depot, modules: 0 })),
    }
    return Object.fromEntries(
      Object.entries(stockless).flatMap(([name, table]) => (table ? [[name, this.documents.put(table)]] : [])),
    )
  }

  baseMap(id: number): { name: string; json: string } | undefined {
    return this.db.get('SELECT name, json FROM base_maps WHERE network_id = ?', id)
  }

  setBaseMap(id: number, map: { name: string; json: string } | undefined): void {
    if (map) this.db.run('REPLACE INTO base_maps VALUES (?, ?, ?)', id, map.name, map.json)
    else this.db.run('DELETE FROM base_maps WHERE network_id = ?', id)
  }
}
