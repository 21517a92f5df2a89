/** Approved trips. A trip has no marks of its own: marking it, or a stop of it, marks its orders. */
import { group } from 'd3-array'
import type { CheckedRequest } from '../../api/contract'
import type { ApprovedTrip, Mark, NamedTrip, TripMark } from '../../api/orders'
import { msg } from '../../model/message'
import type { Network } from '../../model/network'
import { isOpen } from '../../model/order-totals'
import { VAN } from '../../model/stock'
import { handledAt, onBoardAfter, progressAfter, statusOfAll } from '../../model/trip-orders'
import { crewDaysOf, type Trip } from '../../model/trips'
import type { StoredOrder } from '../../store/orders'
import type { StoredTrip } from '../../store/trips'
import { networkOf, recordOf } from '../networks/current'
import { write, type Context } from '../service/context'
import { badField, found } from '../service/failures'
import { makeMarks } from './marks'
import { describeOrders, siteNamer } from './order-calls'

export function tripNamer(network: Network): (trip: Trip) => NamedTrip {
  const named = siteNamer(network)
  return (trip) => ({ ...trip, stops: trip.stops.map((stop) => ({ ...stop, site: named(stop.site) })) })
}

/** The trips that carry any of these orders. */
export function tripsCarrying({ store }: Context, networkId: number, orders: readonly StoredOrder[]): StoredTrip[] {
  return store.orders.trips.numbered(networkId, [...new Set(orders.flatMap(({ onTrip }) => onTrip?.trip ?? []))])
}

export function describeTrips(context: Context, networkId: number, trips: readonly StoredTrip[]): ApprovedTrip[] {
  if (trips.length === 0) return []
  const name = tripNamer(networkOf(context, networkId))
  const carried = context.store.orders.onTrips(networkId, trips)
  const byTrip = group(describeOrders(context, networkId, carried), ({ onTrip }) => onTrip!.trip)
  const ordersOf = ({ number }: StoredTrip): ApprovedTrip['orders'] => byTrip.get(number) ?? []
  const dayOf = new Map(crewDaysOf(trips).flatMap((day) => day.map((trip) => [trip, day])))
  return trips.map((trip) => {
    const orders = ordersOf(trip)
    const status = statusOfAll(orders.length > 0 ? orders : dayOf.get(trip)!.flatMap(ordersOf))
    return { ...name(trip), number: trip.number, week: trip.week, status, orders }
  })
}

export function listTrips(context: Context, { networkId, week }: CheckedRequest<'listTrips'>): ApprovedTrip[] {
  const { orders } = context.store
  const { id } = recordOf(context, networkId)
  return describeTrips(context, id, week ? orders.trips.ofWeek(id, week) : tripsCarrying(context, id, orders.open(id)))
}

export function markTrips(context: Context, { networkId, marks }: CheckedRequest<'markTrips'>): void {
  write(context, networkId, () => {
    const { id } = recordOf(context, networkId)
    makeMarks(
      context,
      id,
      marks.flatMap((mark) => orderMarksFor(context, id, mark)),
    )
  })
}

function orderMarksFor({ store }: Context, networkId: number, mark: TripMark): Mark[] {
  const { number, handled, leftAt, rest, note } = mark
  const trip = found(store.orders.trips.numbered(networkId, [number]).at(0), msg('trip-mark.missing', { number }))
  const orders = store.orders.onTrips(networkId, [trip])
  if (handled) checkWork(trip, handled)
  const progress = handled ? progressAfter(orders, handled) : orders
  const isUnderWay = orders.some(({ status }) => isOpen(status))
  const last = trip.stops.length - 1
  const unloadedAt = handled && handledAt(orders, last) > 0 ? trip.stops[last].site : VAN
  return orders.map((order, index): Mark => {
    const { moved, held } = progress[index]
    // A stop that was called off stays so when the rest of its trip is done, or is still coming.
    const staysOff = isUnderWay && rest !== 'issued' && (order.status === 'cancelled' || order.status === 'partly-done')
    const status = staysOff ? 'cancelled' : (rest ?? restAsBefore(order))
    const isComplete = moved === order.modules && held === 0
    if (status === 'done' || isComplete) return { number: order.number, status: 'done', note }
    const isBegun = moved > 0 || held !== 0
    const [none, some] =
      status === 'cancelled' ? (['cancelled', 'partly-done'] as const) : [status, 'still-coming' as const]
    const heldAt = leftAt ?? order.heldAt ?? unloadedAt
    return { number: order.number, status: isBegun ? some : none, moved, held, heldAt, note }
  })
}

/** An order that was still coming only because it had been begun is unmarked again once that is taken back. */
function restAsBefore({ status, moved, held, beforeDone }: StoredOrder): NonNullable<TripMark['rest']> {
  if (!isOpen(status === 'done' ? (beforeDone?.status ?? 'issued') : status)) return 'cancelled'
  return status === 'still-coming' && moved === 0 && held === 0 ? 'still-coming' : 'issued'
}

function checkWork({ number, stops }: StoredTrip, handled: readonly number[]): void {
  if (handled.length !== stops.length)
    throw badField('handled', msg('trip-mark.stop-count', { number, count: stops.length }))
  const stop = stops.findIndex(({ loads }, at) => handled[at] > Math.abs(loads))
  if (stop >= 0) {
    const { site, loads } = stops[stop]
    throw badField('handled', msg('trip-mark.too-many', { number, site, most: Math.abs(loads) }))
  }
  const short = -onBoardAfter(stops, handled)
  if (short > 0) throw badField('handled', msg('trip-mark.never-loaded', { number, count: short }))
}
