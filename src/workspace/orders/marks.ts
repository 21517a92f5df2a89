/** Recording what the crew did, and what that does to the stock. */
import type { Mark } from '../../api/orders'
import { msg } from '../../model/message'
import { addModules, type SiteModules } from '../../model/stock'
import { timestamp } from '../../store/database'
import type { NewEntry } from '../../store/ledger'
import type { StoredOrder } from '../../store/orders'
import { networkOf } from '../networks/current'
import type { Context } from '../service/context'
import { badField, conflict, found } from '../service/failures'
import { addEntries, isOpen, restOf } from '../stock/ledger'

/**
 * Within the caller's transaction. The marks count together, so a chain of orders may be marked in any sequence.
 * A site that is `beingCounted` cannot be short of modules, since the count is about to replace its record.
 */
export function makeMarks(
  context: Context,
  networkId: number,
  marks: readonly Mark[],
  { beingCounted = new Map(), importId }: { beingCounted?: SiteModules; importId?: number } = {},
): void {
  const { orders, ledger } = context.store
  if (new Set(marks.map(({ number }) => number)).size < marks.length) throw badField('marks', msg('mark.twice'))
  const before = marks.map(({ number }) => found(orders.get(networkId, number), msg('missing.order', { number })))
  const entries = marks.flatMap((mark, index) => {
    const order = before[index]
    const moved = movedAfter(order, mark)
    const isOnlyNote = !isOpen(mark.status) && mark.status === order.status && moved === order.moved
    orders.mark(networkId, order.number, {
      status: mark.status,
      moved,
      note: mark.note === undefined ? order.note : mark.note || null,
      closedAtEntry: isOpen(mark.status) ? null : (order.closedAtEntry ?? ledger.lastEntry()),
      beforeDone: order.status === 'done' ? order.beforeDone : { status: order.status, moved: order.moved },
      markedAt: isOnlyNote ? order.markedAt : timestamp(),
    })
    const entryAt = (site: string, sign: number): NewEntry => {
      const change = sign * effectAt(context, networkId, site, order, moved - order.moved)
      return { kind: 'moved', site, change, orderNumber: order.number }
    }
    return [entryAt(order.from, -1), entryAt(order.to, 1)].filter(({ change }) => change !== 0)
  })
  for (const order of before) refuseRepeat(context, networkId, order)
  const after = ledger.balances(networkId)
  for (const { site, change } of entries) addModules(after, site, change)
  const unrecorded = [...after]
    .filter(([site, modules]) => modules < 0 && beingCounted.has(site))
    .map(([site, modules]): NewEntry => ({ kind: 'counted', site, change: -modules }))
  addEntries(context, networkId, ...[...unrecorded, ...entries].map((entry) => ({ ...entry, importId })))
}

/** Later plans replace what an order dropped. Reviving the order beside its replacement would move the modules twice. */
function refuseRepeat(context: Context, networkId: number, before: StoredOrder): void {
  const { orders } = context.store
  const { number, from, to, markedAt } = before
  const after = orders.get(networkId, number)!
  const carried = (order: StoredOrder): number => order.moved + restOf(order).modules
  if (markedAt === null || carried(after) <= carried(before)) return
  const hubs = new Set(networkOf(context, networkId).hubs.map(({ id }) => id))
  const servesSameHub = (later: StoredOrder): boolean =>
    (later.from === from && hubs.has(from)) || (later.to === to && hubs.has(to))
  // Two orders that were both carried out are a fact, and can be recorded.
  const repeat = orders
    .approvedSince(networkId, markedAt)
    .find((later) => servesSameHub(later) && (isOpen(later.status) || (isOpen(after.status) && later.moved > 0)))
  if (repeat) throw conflict(msg('mark.replaced', { number, later: repeat.number, isOpen: isOpen(repeat.status) }))
}

/** Within the caller's transaction. Takes these entries' modules off their orders, which are then open again. */
export function unmark({ store }: Context, networkId: number, entries: readonly NewEntry[]): void {
  for (const { orderNumber, change } of entries) {
    if (!orderNumber || change < 0) continue
    const order = store.orders.get(networkId, orderNumber)!
    const moved = Math.max(0, order.moved - change)
    // An order that has been called off since stays so.
    const isCalledOff = order.status === 'cancelled' || order.status === 'partly-done'
    const [none, some] = isCalledOff ? (['cancelled', 'partly-done'] as const) : (['issued', 'still-coming'] as const)
    const closedAtEntry = isCalledOff ? order.closedAtEntry : null
    store.orders.mark(networkId, orderNumber, { ...order, status: moved > 0 ? some : none, moved, closedAtEntry })
  }
}

function movedAfter({ number, modules, moved: before, beforeDone }: StoredOrder, { status, moved }: Mark): number {
  const between = (least: number, figure: number | undefined): number => {
    if (figure !== undefined && figure >= least && figure < modules) return figure
    if (least >= modules) throw badField('moved', msg('mark.single-module', { number }))
    throw badField('moved', msg('mark.enter-moved', { number, least, most: modules - 1 }))
  }
  switch (status) {
    case 'done':
      return modules
    case 'issued':
    case 'cancelled':
      return 0
    case 'partly-done':
      return between(1, moved)
    case 'still-coming':
      return between(0, moved ?? (before < modules ? before : (beforeDone?.moved ?? 0)))
  }
}

/** The part of a change in an order's moved modules that this site's record lacks. A count includes all earlier moves. */
function effectAt({ store }: Context, networkId: number, site: string, order: StoredOrder, change: number): number {
  const count = store.ledger.lastCount(networkId, site)
  if (change < 0) return -Math.min(-change, store.ledger.movedSince(networkId, site, order.number, count))
  return order.closedAtEntry !== null && count > order.closedAtEntry ? 0 : change
}
