/** The stock on record and the stock still coming. Every change of the record goes through `addEntries`. */
import { msg, type Message } from '../../model/message'
import { addModules, projectStock, type SiteModules, type StockMovement } from '../../model/stock'
import type { NetworkTables } from '../../model/tables'
import type { OrderStatus } from '../../model/work-orders'
import { digestOfText } from '../../store/documents'
import { BROKEN, type NewEntry } from '../../store/ledger'
import type { StoredOrder } from '../../store/orders'
import { networkOf, recordOf, siteOf, tablesOf, withStock } from '../networks/current'
import type { Context } from '../service/context'
import { conflict } from '../service/failures'
import { preferencesOf } from '../service/session-calls'

interface StockPosition {
  readonly isKnown: boolean
  readonly actual: SiteModules
  readonly broken: number
  /** Once the open orders are done. Plans start from this. */
  readonly expected: SiteModules
  /** `short` is the part of an order that its site will not have, and that `expected` therefore leaves out. */
  readonly open: readonly (StoredOrder & { readonly short: number })[]
}

export function isOpen(status: OrderStatus): boolean {
  return status === 'issued' || status === 'still-coming'
}

export function restOf({ from, to, modules, moved, status }: StoredOrder): StockMovement {
  return { from, to, modules: isOpen(status) ? modules - moved : 0 }
}

export function stockPositionOf(context: Context, networkId: number): StockPosition {
  const { isStockKnown } = recordOf(context, networkId)
  const actual = context.store.ledger.balances(networkId)
  const broken = actual.get(BROKEN) ?? 0
  actual.delete(BROKEN)
  const orders = context.store.orders.open(networkId)
  const { expected, carried } = projectStock(actual, orders.map(restOf))
  const open = orders.map((order, index) => ({ ...order, short: restOf(order).modules - carried[index] }))
  return { isKnown: isStockKnown, actual, broken, expected, open }
}

/** Equal for equal stocks, whatever empty sites they list. */
export function stockDigest(stock: Iterable<readonly [string, number]>, isKnown = true): string {
  const held = [...stock].filter(([, modules]) => modules > 0).sort(([a], [b]) => (a < b ? -1 : 1))
  return digestOfText(JSON.stringify([isKnown, held]))
}

/** The network's tables, with the stock that the next plan starts from. */
export function startingTables(context: Context, networkId: number): NetworkTables {
  const { expected, isKnown } = stockPositionOf(context, networkId)
  return withStock(tablesOf(context, networkId), expected, isKnown)
}

/** A digest of that stock. */
export function startingDigest(context: Context, networkId: number): string {
  const { expected, isKnown } = stockPositionOf(context, networkId)
  return stockDigest(expected, isKnown)
}

/** The change that would bring each site of `wanted` there from `recorded`. */
export function differences(wanted: SiteModules, recorded: SiteModules): { site: string; change: number }[] {
  return [...wanted].map(([site, modules]) => ({ site, change: modules - (recorded.get(site) ?? 0) }))
}

/** The name that goes on what the planner does. */
export function plannerName(context: Context): string {
  return preferencesOf(context).plannerName
}

/** Adds entries to the ledger, within the caller's transaction. Refuses if they would leave any site below 0. */
export function addEntries(context: Context, networkId: number, ...entries: readonly NewEntry[]): void {
  const { ledger } = context.store
  const before = ledger.balances(networkId)
  const after = new Map(before)
  for (const { site, change } of entries) addModules(after, site, change)
  for (const [site, modules] of after) {
    if (modules < 0) throw conflict(describeShortage(context, networkId, site, before.get(site) ?? 0, -modules))
  }
  const by = plannerName(context)
  // Arrivals first, so that no sum dips below 0 on the way.
  const ordered = [...entries.filter(({ change }) => change >= 0), ...entries.filter(({ change }) => change < 0)]
  for (const entry of ordered) ledger.add(networkId, by, entry)
}

function describeShortage(context: Context, networkId: number, site: string, holds: number, short: number): Message {
  if (site === BROKEN) return msg('stock.too-few-broken', { holds, short })
  const order = context.store.orders.open(networkId).find(({ to }) => to === site)?.number
  return msg('stock.too-few', { name: siteOf(networkOf(context, networkId), site).name, holds, short, order })
}
