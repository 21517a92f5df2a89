/** The stock on record and the stock still coming. Every change of the record goes through `addEntries`. */
import { group, sum } from 'd3-array'
import { msg, type Message } from '../../model/message'
import { isOpen } from '../../model/order-totals'
import { addModules, projectStock, VAN, type SiteModules, type StockMovement } from '../../model/stock'
import type { NetworkTables } from '../../model/tables'
import { digestOfText } from '../../store/documents'
import { BROKEN, type NewEntry } from '../../store/ledger'
import type { StoredOrder } from '../../store/orders'
import { networkOf, recordOf, siteOf, tablesOf, withStock } from '../networks/current'
import type { Context } from '../service/context'
import { conflict } from '../service/failures'
import { preferencesOf } from '../service/session-calls'

export interface OpenOrder extends StoredOrder {
  /** The part of it that its site will not have, and that the expected stock therefore leaves out. */
  readonly short: number
  /** What is left to do of it, without that part. */
  readonly legs: readonly StockMovement[]
}

interface StockPosition {
  readonly isKnown: boolean
  readonly actual: SiteModules
  readonly broken: number
  readonly onVans: number
  /** Once the open orders are done. Plans start from this. */
  readonly expected: SiteModules
  readonly open: readonly OpenOrder[]
}

/** The modules that an order has yet to deliver. */
export function comingOf({ modules, moved, status }: StoredOrder): number {
  return isOpen(status) ? modules - moved : 0
}

/**
 * What is left to do of open orders, in sequence. Modules that were picked up already go on from the van or the depot
 * that has them. Where a stop was served with another order's modules, its own take their place before anything else.
 */
export function legsOf(orders: readonly StoredOrder[]): (StockMovement & { order: StoredOrder })[] {
  const byTrip = group(orders, (order) => order.onTrip?.trip ?? order)
  return [...byTrip.values()].flatMap((own) => [
    ...own.flatMap((order) =>
      order.held < 0 ? { order, from: order.from, to: order.heldAt!, modules: -order.held } : [],
    ),
    ...own.flatMap((order) => {
      const { from, to, held, heldAt } = order
      const direct = { order, from, to, modules: comingOf(order) - Math.max(0, held) }
      return held > 0 ? [{ order, from: heldAt!, to, modules: held }, direct] : direct
    }),
  ])
}

export function stockPositionOf(context: Context, networkId: number): StockPosition {
  const { isStockKnown } = recordOf(context, networkId)
  const actual = context.store.ledger.balances(networkId)
  const orders = context.store.orders.open(networkId)
  const legs = legsOf(orders)
  const { expected, carried } = projectStock(actual, legs)
  const byOrder = group(legs.keys(), (at) => legs[at].order)
  const open = orders.map((order) => {
    const own = byOrder.get(order)!
    const short = sum(own, (at) => legs[at].modules - carried[at])
    return { ...order, short, legs: own.map((at) => ({ from: legs[at].from, to: legs[at].to, modules: carried[at] })) }
  })
  const [broken, onVans] = [BROKEN, VAN].map((place) => actual.get(place) ?? 0)
  for (const stock of [actual, expected]) for (const place of [BROKEN, VAN]) stock.delete(place)
  return { isKnown: isStockKnown, actual, broken, onVans, expected, open }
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
  if (site === VAN) return msg('trip-mark.van-short')
  if (site === BROKEN) return msg('stock.too-few-broken', { holds, short })
  const order = context.store.orders.open(networkId).find(({ to }) => to === site)?.number
  return msg('stock.too-few', { name: siteOf(networkOf(context, networkId), site).name, holds, short, order })
}
