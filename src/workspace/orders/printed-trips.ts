/** Approved trips as the papers show them, so that the loads and the stock on them are what a crew will find. */
import { group, rollup, sum } from 'd3-array'
import type { Week } from '../../model/calendar'
import type { IssuedStop, IssuedTrip } from '../../model/crew-days'
import { msg, sentences } from '../../model/message'
import { costOfOrder, isOpen } from '../../model/order-totals'
import { VAN, type StockMovement } from '../../model/stock'
import { handledAt, ordersAt } from '../../model/trip-orders'
import type { StoredOrder } from '../../store/orders'
import type { StoredTrip } from '../../store/trips'
import type { Context } from '../service/context'
import type { OpenOrder } from '../stock/ledger'
import { tripsCarrying } from './trip-calls'

type Order = StoredOrder & Pick<OpenOrder, 'short' | 'legs'>

/** The week's own trips, after what is left of those that carry the `earlier` orders. */
export function printedTrips(
  context: Context,
  networkId: number,
  { week, earlier, open }: { week: Week; earlier: readonly StoredOrder[]; open: readonly OpenOrder[] },
): IssuedTrip[] {
  const { orders } = context.store
  const trips = [...tripsCarrying(context, networkId, earlier), ...orders.trips.ofWeek(networkId, week)]
  const openByNumber = new Map(open.map((order) => [order.number, order]))
  const byTrip = group(
    orders.onTrips(networkId, trips).map((order) => openByNumber.get(order.number) ?? { ...order, short: 0, legs: [] }),
    ({ onTrip }) => onTrip!.trip,
  )
  return trips.map((trip) => {
    const own = byTrip.get(trip.number)
    if (own) return printedTrip(trip, own, week)
    const ofDay = trips.filter(({ crew, date }) => crew === trip.crew && date === trip.date)
    const status = closedAs(ofDay.flatMap(({ number }) => byTrip.get(number) ?? []))
    return { ...trip, stops: trip.stops.map((stop) => ({ ...stop, status })) }
  })
}

/** Undefined while any of the orders is open. */
function closedAs(orders: readonly Order[]): IssuedStop['status'] {
  if (orders.some(({ status }) => isOpen(status))) return undefined
  return orders.every(({ status }) => status === 'cancelled') ? 'cancelled' : 'done'
}

function printedTrip(trip: StoredTrip, orders: readonly Order[], week: Week): IssuedTrip {
  const notes = [...new Set(orders.flatMap(({ note }) => note ?? []))]
  const share = sum(orders, costOfOrder) / sum(orders, ({ cost }) => cost)
  const heading = { ...trip, cost: trip.cost * (share || 0), note: notes.length > 0 ? sentences(...notes) : undefined }
  const onBoard = sum(orders, ({ held, heldAt }) => (heldAt === VAN ? held : 0))
  const rest = inLoadingOrder(openStops(trip, orders), onBoard)
  if (trip.week < week) {
    return { ...heading, issuedFor: trip.week, onBoard: onBoard > 0 ? onBoard : undefined, stops: rest }
  }
  const closed = closedStops(trip, orders)
  if (closedAs(orders)) return { ...heading, stops: closed }
  const [start, ...later] = rest
  if (closed.some(({ status }) => status === 'done'))
    return { ...heading, stops: [...closed, ...(start.loads === 0 ? later : rest)] }
  const isLeftOut = ({ arrives, site }: IssuedStop): boolean =>
    !rest.some((s) => s.arrives === arrives && s.site === site)
  const hubs = [...later.slice(0, -1), ...closed.slice(1).filter(isLeftOut)]
  return { ...heading, stops: [start, ...hubs.sort((a, b) => a.arrives.localeCompare(b.arrives)), rest.at(-1)!] }
}

function stopOf({ stops }: StoredTrip, orders: readonly Order[], at: number, loads: number): IssuedStop {
  const ordered = loads === stops[at].loads ? undefined : stops[at].loads
  return { ...stops[at], loads, ordered, orders: ordersAt(orders, at).map(({ number }) => number) }
}

/** The modules of a trip's orders that were taken to a depot, by depot. */
function heldAtDepots(orders: readonly Order[]): [string, number][] {
  const atDepots = orders.filter(({ heldAt = VAN }) => heldAt !== VAN)
  const held = rollup(
    atDepots,
    (own) => sum(own, (order) => order.held),
    ({ heldAt }) => heldAt!,
  )
  return [...held].filter(([, modules]) => modules !== 0)
}

/** What has been done or called off, in the sequence in which it was issued. */
function closedStops(trip: StoredTrip, orders: readonly Order[]): IssuedStop[] {
  const last = trip.stops.length - 1
  const isBegun = orders.some(({ moved, held }) => moved > 0 || held !== 0)
  const stops = trip.stops.flatMap((stop, at): IssuedStop[] => {
    const handled = handledAt(orders, at)
    const isDue = ordersAt(orders, at).some(({ status }) => isOpen(status))
    const isPassed = isBegun && (at === 0 || (at === last && closedAs(orders) !== undefined))
    if (handled > 0 || isPassed)
      return [{ ...stopOf(trip, orders, at, Math.sign(stop.loads) * handled), status: 'done' }]
    const isCancelled = at === 0 || (at === last ? closedAs(orders) !== undefined : !isDue)
    return isCancelled ? [{ ...stopOf(trip, orders, at, 0), status: 'cancelled' }] : []
  })
  const { arrives } = stops.at(-1)!
  for (const [site, modules] of heldAtDepots(orders)) {
    const brought = { site, arrives, loads: -modules, status: 'done', note: msg('trip-mark.brought-back') } as const
    const end = stops.at(-1)!
    if (stops.length > 1 && end.site === site)
      stops[stops.length - 1] = { ...end, ...brought, loads: end.loads - modules }
    else stops.push(brought)
  }
  return stops
}

/** What is still to do, from a depot and back to one. Modules that were brought back are loaded again first. */
function openStops(trip: StoredTrip, orders: readonly Order[]): IssuedStop[] {
  const last = trip.stops.length - 1
  const carried = (order: Order, end: keyof Omit<StockMovement, 'modules'>): number =>
    sum(order.legs, (leg) => (leg[end] === order[end] ? leg.modules : 0))
  const stops = trip.stops.flatMap((_, at) => {
    const loads = sum(ordersAt(orders, at), (order) =>
      order.onTrip!.on === at ? carried(order, 'from') : -carried(order, 'to'),
    )
    return loads !== 0 || at === 0 || at === last ? [stopOf(trip, orders, at, loads)] : []
  })
  for (const [site] of heldAtDepots(orders)) {
    const legs = orders.flatMap((order) => (order.heldAt === site ? order.legs : []))
    const loads = sum(legs, ({ from, to, modules }) => (from === site ? modules : to === site ? -modules : 0))
    const [start] = stops
    if (site === start.site) stops[0] = { ...start, loads: start.loads + loads, ordered: trip.stops[0].loads }
    else if (loads !== 0) stops.unshift({ site, arrives: start.arrives, loads })
  }
  return stops
}

/** A stop whose modules were fitted elsewhere waits until the van has picked up others. */
function inLoadingOrder(stops: readonly IssuedStop[], onBoard: number): IssuedStop[] {
  const left = stops.slice(1, -1)
  const ordered = [stops[0]]
  while (left.length > 0) {
    const load = onBoard + sum(ordered, ({ loads }) => loads)
    const next = left.findIndex(({ loads }) => load + loads >= 0)
    ordered.push(...left.splice(Math.max(0, next), 1))
  }
  return [...ordered, stops.at(-1)!]
}
