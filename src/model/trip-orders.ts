/** Orders as they are read off a week's trips, and a trip's progress as it is read off its orders. */
import { sum } from 'd3-array'
import { isOpen, type OrderStatus } from './order-totals'
import type { Move } from './plan'
import { VAN } from './stock'
import { carriagesOf, crewDaysOf, type Trip, type TripStop } from './trips'

/** The trip that carries an order, and the places among its stops at which the modules go on and come off. */
export interface TripPlace {
  readonly trip: number
  readonly on: number
  readonly off: number
}

/**
 * Modules that have left an order's site and not reached the other. They are on the van (`VAN`) or were taken to a
 * depot. Modules are all alike, so the figure is negative where a stop was served with those of another of the trip's orders.
 */
export interface Held {
  readonly held: number
  readonly heldAt?: string
}

interface OrderOnTrip extends Held {
  readonly number: number
  readonly modules: number
  readonly status: OrderStatus
  readonly moved: number
  readonly onTrip?: TripPlace
}

/**
 * An order for each lot of modules that goes from one stop to another, with `trip` as a place in `trips`. A trip's
 * orders share its cost, and that of the day's empty drives. Each has the distance and the reason of the plan's move.
 */
export function ordersOfTrips(trips: readonly Trip[], moves: readonly Move[]): (Move & { onTrip: TripPlace })[] {
  const carriedOn = (trip: Trip): number => sum(trip.stops, ({ loads }) => Math.max(0, loads))
  const dayOf = new Map(crewDaysOf(trips).flatMap((day) => day.map((trip) => [trip, day])))
  const moveBetween = new Map(moves.map((move) => [JSON.stringify([move.from, move.to]), move]))
  return trips.flatMap((trip, index) => {
    const day = dayOf.get(trip)!
    const emptyDrives = sum(day, (other) => (carriedOn(other) === 0 ? other.cost : 0))
    const perModule = trip.cost / carriedOn(trip) + emptyDrives / sum(day, carriedOn)
    return carriagesOf(trip).map(({ from: on, to: off, modules }) => {
      const [from, to] = [trip.stops[on].site, trip.stops[off].site]
      const { km = 0, reason, edit } = moveBetween.get(JSON.stringify([from, to])) ?? {}
      return { from, to, modules, km, cost: perModule * modules, reason, edit, onTrip: { trip: index, on, off } }
    })
  })
}

export function ordersAt<Each extends Pick<OrderOnTrip, 'onTrip'>>(orders: readonly Each[], stop: number): Each[] {
  return orders.filter(({ onTrip }) => onTrip!.on === stop || onTrip!.off === stop)
}

/** The modules that have gone onto the van at a stop, or come off it. */
export function handledAt(orders: readonly OrderOnTrip[], stop: number): number {
  return sum(ordersAt(orders, stop), ({ onTrip, moved, held }) => (onTrip!.on === stop ? moved + held : moved))
}

export function statusOfStop(orders: readonly OrderOnTrip[], stop: number): OrderStatus {
  const own = ordersAt(orders, stop)
  const handled = handledAt(orders, stop)
  if (handled === sum(own, ({ modules }) => modules)) return 'done'
  const left = own.filter((order) => isOpen(order.status) && handledAt([order], stop) < order.modules)
  if (left.length === 0) return handled > 0 ? 'partly-done' : 'cancelled'
  return handled > 0 || left.every(({ status }) => status === 'still-coming') ? 'still-coming' : 'issued'
}

/** What several orders, or trips, amount to. They are unmarked for as long as one of them is. */
export function statusOfAll(all: readonly { readonly status: OrderStatus }[]): OrderStatus {
  const statuses = new Set(all.map(({ status }) => status))
  if (statuses.has('issued')) return 'issued'
  if (statuses.has('still-coming')) return 'still-coming'
  return statuses.size === 1 ? all[0].status : 'partly-done'
}

/** What a trip's crew has done. */
export interface TripWork {
  /** For each stop, the modules handled there. The last stop's are ignored: `leftAt` says where the rest are. */
  readonly handled: readonly number[]
  /** `VAN`, or a depot. */
  readonly leftAt: string
}

/** What is in the van after these stops, before it is unloaded. */
export function onBoardAfter(stops: readonly Pick<TripStop, 'loads'>[], handled: readonly number[]): number {
  return sum(stops.slice(0, -1), ({ loads }, stop) => Math.sign(loads) * handled[stop])
}

/** Each order's `moved` and `held` for that work. As many modules as can count as having gone where they were meant to. */
export function progressAfter(
  orders: readonly OrderOnTrip[],
  work: readonly number[],
): { moved: number; held: number }[] {
  const left = [...work.slice(0, -1), 0]
  const take = (stop: number, most: number): number => {
    const taken = Math.min(most, left[stop])
    left[stop] -= taken
    return taken
  }
  // A cancelled order is the last to be taken as carried out.
  const inTurn = orders.toSorted((a, b) => Number(a.status === 'cancelled') - Number(b.status === 'cancelled'))
  const direct = inTurn.map(({ onTrip, modules }) =>
    take(onTrip!.off, take(onTrip!.on, Math.min(modules, left[onTrip!.off]))),
  )
  const progress = inTurn.map(({ onTrip, modules }, at) => {
    const [loaded, fitted] = [onTrip!.on, onTrip!.off].map((stop) => take(stop, modules - direct[at]))
    return { moved: direct[at] + fitted, held: loaded - fitted }
  })
  return orders.map((order) => progress[inTurn.indexOf(order)])
}

interface TripUnderWay {
  readonly stops: readonly { readonly site: { readonly id: string }; readonly loads: number }[]
  readonly orders: readonly (OrderOnTrip & { readonly short: number })[]
}

/** What a stop has to handle, without what has been called off or is not there to be taken. */
export function dueAt(orders: TripUnderWay['orders'], stop: number): number {
  return sum(ordersAt(orders, stop), (order) => {
    const handled = handledAt([order], stop)
    return isOpen(order.status) ? Math.max(handled, order.modules - order.short) : handled
  })
}

/** The work so far, with the hubs' figures in `atHubs`. A van that has served a hub has been loaded at its depot. */
export function withHubsServed({ stops, orders }: TripUnderWay, atHubs: ReadonlyMap<number, number>): number[] {
  const handled = stops.map((_, stop) => atHubs.get(stop) ?? handledAt(orders, stop))
  const hasSetOut = handled.slice(1, -1).some((modules) => modules > 0)
  const needed = -onBoardAfter(stops, handled.with(0, 0))
  return handled.with(0, hasSetOut ? Math.min(stops[0].loads, Math.max(dueAt(orders, 0), needed)) : 0)
}

/**
 * The work once a stop at a hub is ticked, or its tick is taken off. Modules that were fitted must have been removed
 * somewhere, so a tick may take in earlier stops, and taking it off later ones. After its last hub a van is at the depot.
 */
export function withStopTicked(trip: TripUnderWay, stop: number, isDone: boolean): TripWork {
  const { stops, orders } = trip
  const whole = (at: number): number => dueAt(orders, at) || Math.abs(stops[at].loads)
  const atHubs = new Map([[stop, isDone ? whole(stop) : 0]])
  const linked = ordersAt(orders, stop).map(({ onTrip }) => (isDone ? onTrip!.on : onTrip!.off))
  const others = [...stops.keys()].filter((at) => (isDone ? stops[at].loads > 0 : stops[at].loads < 0))
  for (const other of [...linked, ...others].filter((at) => at !== stop && at > 0 && at < stops.length - 1)) {
    if (onBoardAfter(stops, withHubsServed(trip, atHubs)) < 0) atHubs.set(other, isDone ? whole(other) : 0)
  }
  const handled = withHubsServed(trip, atHubs)
  const wasUnloaded = isDone && handledAt(orders, stops.length - 1) > 0
  const isBack = stops
    .slice(0, -1)
    .every((_, at) => at <= lastServed(handled) || (at !== stop && dueAt(orders, at) === 0))
  const atDepot = orders.find(({ heldAt = VAN }) => heldAt !== VAN)?.heldAt
  return { handled, leftAt: atDepot ?? (isBack || wasUnloaded ? stops.at(-1)!.site.id : VAN) }
}

function lastServed(handled: readonly number[]): number {
  return handled.slice(0, -1).findLastIndex((modules) => modules > 0)
}
