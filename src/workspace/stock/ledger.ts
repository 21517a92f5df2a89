/** What is really there, what is still coming, and the one way to change the first. */
import { counted } from '../../model/problems'
import { projectStock, type SiteModules, type StockMovement } from '../../model/stock'
import type { OrderStatus } from '../../model/work-orders'
import { digestOf } from '../../store/documents'
import { BROKEN, type NewEntry } from '../../store/ledger'
import type { StoredOrder } from '../../store/orders'
import { networkOf, recordOf, siteOf } from '../networks/current'
import type { Context } from '../service/context'
import { conflict } from '../service/failures'
import { preferencesOf } from '../service/session-calls'

export interface StockPosition {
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

export function positionOf(context: Context, networkId: number): StockPosition {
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
  return digestOf(JSON.stringify([isKnown, held]))
}

/** The name that goes on what the planner does. */
export function signature(context: Context): string {
  return preferencesOf(context).plannerName
}

/** Adds entries to the ledger, within the caller's transaction. Refuses if they would leave any site below 0. */
export function enter(context: Context, networkId: number, ...entries: readonly NewEntry[]): void {
  const { ledger } = context.store
  const before = ledger.balances(networkId)
  const after = new Map(before)
  for (const { site, change } of entries) after.set(site, (after.get(site) ?? 0) + change)
  for (const [site, modules] of after) {
    if (modules < 0) throw conflict(describeShortage(context, networkId, site, before.get(site) ?? 0, -modules))
  }
  const by = signature(context)
  // Arrivals first, so that no sum dips below 0 on the way.
  const ordered = [...entries.filter(({ change }) => change >= 0), ...entries.filter(({ change }) => change < 0)]
  for (const entry of ordered) ledger.add(networkId, by, entry)
}

function describeShortage(context: Context, networkId: number, site: string, holds: number, short: number): string {
  if (site === BROKEN) return `Only ${counted(holds, 'broken module')} on record, so that is ${short} too many.`
  const supply = context.store.orders.open(networkId).find(({ to }) => to === site)
  const remedy = supply ? `If order ${supply.number} has brought them, mark it as done too` : 'Count the site first'
  const { name } = siteOf(networkOf(context, networkId), site)
  return `${name} holds ${counted(holds, 'module')} on record, which is ${short} too few for that. ${remedy}.`
}
