import type { StockChangeKind } from '../model/stock'
import { timestamp, type Database } from './database'

/** Broken modules are kept like a site's, under an id that no site can have. */
export const BROKEN = ''

export interface NewEntry {
  readonly kind: StockChangeKind
  readonly site: string
  readonly change: number
  readonly orderNumber?: number | null
  readonly importId?: number | null
  readonly note?: string | null
}

interface StoredEntry extends Required<NewEntry> {
  readonly id: number
  readonly at: string
  readonly by: string
}

const SELECT = `
  SELECT id, at, kind, site, change, order_number AS orderNumber, import_id AS importId, planner AS by, note
  FROM stock_entries`

/** Every change of stock, and the sums. Entries are only ever added, and a sum cannot go below 0. */
export class Ledger {
  constructor(private readonly db: Database) {}

  /** Every site that has had an entry, and `BROKEN`. */
  balances(networkId: number): Map<string, number> {
    const rows = this.db.all<{ site: string; modules: number }>(
      'SELECT site, modules FROM stock WHERE network_id = ?',
      networkId,
    )
    return new Map(rows.map(({ site, modules }) => [site, modules]))
  }

  add(networkId: number, by: string, { kind, site, change, orderNumber, importId, note }: NewEntry): void {
    const id = this.db.run(
      `INSERT INTO stock_entries (network_id, at, kind, site, change, order_number, import_id, planner, note)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      [networkId, timestamp(), kind, site, change, orderNumber ?? null, importId ?? null, by, note || null],
    )
    this.db.run('INSERT OR IGNORE INTO stock (network_id, site, modules) VALUES (?, ?, 0)', networkId, site)
    this.db.run(
      `UPDATE stock SET modules = modules + ?, last_count_entry = max(last_count_entry, ?)
       WHERE network_id = ? AND site = ?`,
      [change, kind === 'counted' ? id : 0, networkId, site],
    )
  }

  lastEntry(): number {
    return this.db.get<{ id: number | null }>('SELECT max(id) AS id FROM stock_entries')!.id ?? 0
  }

  /** The entry of a site's last count, or 0. */
  lastCount(networkId: number, site: string): number {
    const sql = 'SELECT last_count_entry AS id FROM stock WHERE network_id = ? AND site = ?'
    return this.db.get<{ id: number }>(sql, networkId, site)?.id ?? 0
  }

  /** Once an import is undone, the sites that it counted go back to their last count that still stands. */
  forgetCountsOf(networkId: number, importId: number): void {
    this.db.run(
      `UPDATE stock SET last_count_entry = (
         SELECT coalesce(max(id), 0) FROM stock_entries
         WHERE network_id = stock.network_id AND site = stock.site AND kind = 'counted'
         AND coalesce(import_id, 0) NOT IN (SELECT id FROM imports WHERE is_undone))
       WHERE network_id = ? AND last_count_entry IN (SELECT id FROM stock_entries WHERE import_id = ?)`,
      [networkId, importId],
    )
  }

  /** The modules that an order has brought to a site or taken from it since an entry. */
  movedSince(networkId: number, site: string, orderNumber: number, entry: number): number {
    return this.db.get<{ modules: number }>(
      `SELECT abs(coalesce(sum(change), 0)) AS modules FROM stock_entries
       WHERE network_id = ? AND site = ? AND id > ? AND order_number = ?`,
      [networkId, site, entry, orderNumber],
    )!.modules
  }

  /** The latest first, without the counts that found nothing amiss. */
  entries(networkId: number, page: { site?: string; before?: number; limit: number }): StoredEntry[] {
    return this.db.all(
      `${SELECT} WHERE +network_id = ? AND change <> 0 AND site = coalesce(?, site) AND id < ? ORDER BY id DESC LIMIT ?`,
      [networkId, page.site ?? null, page.before ?? Number.MAX_SAFE_INTEGER, page.limit],
    )
  }

  entriesOfImport(networkId: number, importId: number): StoredEntry[] {
    return this.db.all(`${SELECT} WHERE network_id = ? AND import_id = ? ORDER BY id`, networkId, importId)
  }

  hasEntryAfter(networkId: number, entry: number): boolean {
    const sql = `SELECT 1 FROM stock_entries WHERE +network_id = ? AND id > ?`
    return this.db.get(sql, networkId, entry) !== undefined
  }
}
