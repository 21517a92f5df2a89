/** Recording what the crew did, and what that does to the stock. */
import { group, sum } from 'd3-array'
import type { Mark } from '../../api/orders'
import { msg } from '../../model/message'
import { isOpen, type OrderProgress } from '../../model/order-totals'
import { addModules, VAN, type SiteModules } from '../../model/stock'
import type { Held } from '../../model/trip-orders'
import { timestamp } from '../../store/database'
import type { NewEntry } from '../../store/ledger'
import type { StoredOrder } from '../../store/orders'
import { networkOf } from '../networks/current'
import type { Context } from '../service/context'
import { badField, conflict, found } from '../service/failures'
import { addEntries, comingOf } from '../stock/ledger'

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
    const { status, moved, held, heldAt } = stateAfter(context, networkId, order, mark)
    const isOnlyNote = !isOpen(status) && status === order.status && moved === order.moved && held === order.held
    orders.mark(networkId, order.number, {
      status,
      moved,
      held,
      heldAt,
      note: mark.note === undefined ? order.note : mark.note || null,
      closedAtEntry: isOpen(status) ? null : (order.closedAtEntry ?? ledger.lastEntry()),
      beforeDone: order.status === 'done' ? order.beforeDone : { status: order.status, moved: order.moved },
      markedAt: isOnlyNote ? order.markedAt : timestamp(),
    })
    return entriesFor(context, networkId, order, { moved, held, heldAt })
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
  const carried = (order: StoredOrder): number => order.moved + comingOf(order)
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
  const own = entries.filter(({ orderNumber }) => orderNumber)
  for (const [number, changes] of group(own, ({ orderNumber }) => orderNumber!)) {
    const order = store.orders.get(networkId, number)!
    const moved = Math.max(0, order.moved - sum(changes, ({ site, change }) => (site === order.to ? change : 0)))
    const onTheWay = changes.filter(({ site }) => site !== order.from && site !== order.to)
    const held = order.held - sum(onTheWay, ({ change }) => change)
    const heldAt = onTheWay.find(({ change }) => change * held < 0)?.site ?? order.heldAt
    // An order that has been called off since stays so.
    const isCalledOff = (order.status === 'cancelled' || order.status === 'partly-done') && heldAt !== VAN
    const [none, some] = isCalledOff ? (['cancelled', 'partly-done'] as const) : (['issued', 'still-coming'] as const)
    const closedAtEntry = isCalledOff ? order.closedAtEntry : null
    const status = moved > 0 || held !== 0 ? some : none
    store.orders.mark(networkId, number, { ...order, status, moved, held, heldAt, closedAtEntry })
  }
}

type Progress = Held & { readonly moved: number }

/** What a mark makes of an order. */
function stateAfter(context: Context, networkId: number, order: StoredOrder, mark: Mark): Progress & OrderProgress {
  const { number, modules, onTrip } = order
  const { status } = mark
  if (mark.held && !onTrip) throw badField('held', msg('trip-mark.not-on-trip', { number }))
  if (status === 'done' || status === 'issued' || !(mark.held ?? order.held))
    return { status, moved: movedAfter(order, mark), held: 0 }

  const moved = status === 'cancelled' ? 0 : (mark.moved ?? order.moved)
  const takenBefore = order.moved + order.held
  const held = mark.held ?? (moved > order.moved ? Math.max(moved, takenBefore) - moved : Math.max(-moved, order.held))
  if (moved > modules || moved + held > modules || moved + held < 0)
    throw badField('held', msg('trip-mark.held-range', { number, modules }))
  let heldAt = mark.heldAt ?? order.heldAt ?? VAN
  if (heldAt === VAN && !isOpen(status)) {
    const [{ stops }] = context.store.orders.trips.numbered(networkId, [onTrip!.trip])
    heldAt = order.heldAt === undefined || order.heldAt === VAN ? stops[0].site : order.heldAt
  }
  if (heldAt !== VAN && !networkOf(context, networkId).depots.some(({ id }) => id === heldAt))
    throw badField('heldAt', msg('trip-mark.not-a-depot', { id: heldAt }))

  // At the depot that they came from, modules have not been moved. At the one that they were meant for, they have.
  const progress =
    heldAt === order.to
      ? { moved: moved + held, held: 0 }
      : heldAt === order.from
        ? { moved, held: 0 }
        : { moved, held, heldAt }
  if (progress.moved === modules && progress.held === 0) return { ...progress, status: 'done' }
  if (isOpen(status)) return { ...progress, status }
  return { ...progress, status: progress.moved > 0 || progress.held !== 0 ? 'partly-done' : 'cancelled' }
}

/** The changes of stock by which an order comes to this progress. */
function entriesFor(context: Context, networkId: number, order: StoredOrder, progress: Progress): NewEntry[] {
  const { moved, held, heldAt = VAN } = progress
  const changes = new Map<string, number>()
  const addUnlessCounted = (site: string, change: number): void => {
    if (change !== 0 && !isCountedSinceClosing(context, networkId, site, order)) addModules(changes, site, change)
  }
  // A trip may borrow modules from a hub and bring them back.
  if (order.from === order.to) addUnlessCounted(order.from, order.held - held)
  else {
    changes.set(order.from, -effectAt(context, networkId, order.from, order, moved + held - order.moved - order.held))
    changes.set(order.to, effectAt(context, networkId, order.to, order, moved - order.moved))
  }
  addUnlessCounted(order.heldAt ?? VAN, -order.held)
  addUnlessCounted(heldAt, held)
  return [...changes].flatMap(([site, change]) =>
    change === 0 ? [] : { kind: 'moved', site, change, orderNumber: order.number },
  )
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
function effectAt(context: Context, networkId: number, site: string, order: StoredOrder, change: number): number {
  const { store } = context
  const count = store.ledger.lastCount(networkId, site)
  if (change < 0) return -Math.min(-change, store.ledger.movedSince(networkId, site, order.number, count))
  return isCountedSinceClosing(context, networkId, site, order) ? 0 : change
}

function isCountedSinceClosing({ store }: Context, networkId: number, site: string, order: StoredOrder): boolean {
  return order.closedAtEntry !== null && store.ledger.lastCount(networkId, site) > order.closedAtEntry
}
