/** A week's trips as the crews' papers show them: day by day, with the load and the stock after each stop. */
import { group, sum } from 'd3-array'
import { dateOf, dayOf, MINUTES_PER_DAY, type IsoDate, type Minute, type Week } from './calendar'
import type { Position } from './geography'
import type { Message } from './message'
import { crewTotals } from './order-totals'
import { carriagesOf, crewDaysOf, type Trip, type TripStop } from './trips'

export interface OrderSite extends Position {
  readonly id: string
  readonly name: string
  readonly address?: string
  /** Depots have none. */
  readonly cell?: string
  readonly isDepot: boolean
  readonly accessHours?: string
  readonly accessNote?: string
  readonly contact?: string
}

type OrderNumber = number | string

/** `loads` is what is to be handled there or, once the stop is done, what was. A cancelled stop handles nothing. */
export interface IssuedStop extends TripStop {
  /** The numbers of the orders whose modules go on or come off here. A plan's are found from its moves. */
  readonly orders?: readonly OrderNumber[]
  /** None while the stop is open. */
  readonly status?: 'done' | 'cancelled'
  /** `loads` as it was issued, if that was another figure. */
  readonly ordered?: number
  readonly note?: Message
}

/** A plan's trip, or one that has been approved. */
export interface IssuedTrip extends Trip {
  /** By default, its place in the week. */
  readonly number?: number | string
  /** The week that it was issued for, if that was an earlier one. */
  readonly issuedFor?: Week
  /** What is in the van already, if these stops are the rest of a trip that was broken off. */
  readonly onBoard?: number
  readonly note?: Message
  readonly stops: readonly IssuedStop[]
}

export interface DayStop extends Omit<IssuedStop, 'site' | 'arrives'> {
  readonly site: OrderSite
  /** Stops at hubs are counted through the day, from 1. Those at depots have none. */
  readonly number?: number
  /** On a night shift, this lies in the date after the day's. */
  readonly at: Minute
  readonly orders: readonly OrderNumber[]
  /** In the van, once the stop is done. */
  readonly onBoard: number
  /** The site's modules, if every crew keeps to its times. */
  readonly before: number
  readonly after: number
  /** The other crews that call at this site on the same day. */
  readonly otherCrews: readonly number[]
}

export interface DayTrip extends Omit<IssuedTrip, 'stops'> {
  readonly number: number | string
  readonly stops: readonly DayStop[]
}

export interface DayOfTrips extends Pick<IssuedTrip, 'crew' | 'date' | 'issuedFor'> {
  readonly trips: readonly DayTrip[]
}

interface WeekOfTrips {
  readonly trips: readonly IssuedTrip[]
  /** Before any of the stops. */
  readonly stock: ReadonlyMap<string, number>
  readonly siteOf: (id: string) => OrderSite
  readonly ordersBetween: (from: string, to: string) => readonly OrderNumber[]
}

/** In order of date, and then of crew. */
export function daysOfWeek({ trips, stock, siteOf, ordersBetween }: WeekOfTrips): DayOfTrips[] {
  const numbered = trips.map((trip, at) => ({
    ...trip,
    number: trip.number ?? at + 1,
    stops: withOrders(trip, ordersBetween).map(({ arrives, ...stop }) => ({
      ...stop,
      ...(stop.status === 'cancelled' && { loads: 0, ordered: stop.ordered ?? stop.loads }),
      at: minuteOf(trip.date, arrives),
    })),
  }))
  const calls = numbered.flatMap(({ crew, date, stops }) => stops.map((stop) => ({ crew, date, stop })))
  const callsAt = group(calls, ({ date, stop }) => `${date} ${stop.site}`)

  // What has been done comes first, even if it was done out of turn.
  const rank = ({ status }: Pick<IssuedStop, 'status'>): number => Number(status !== 'done')
  const held = new Map(stock)
  const stockAt = new Map<object, { before: number; after: number }>()
  for (const { stop } of calls.toSorted(({ stop: a }, { stop: b }) => rank(a) - rank(b) || a.at - b.at)) {
    const before = held.get(stop.site) ?? 0
    held.set(stop.site, before - stop.loads)
    stockAt.set(stop, { before, after: before - stop.loads })
  }

  const days = crewDaysOf(numbered).map((day): DayOfTrips => {
    const [{ crew, date, issuedFor }] = day
    let hubStops = 0
    const dayTrips = day
      .toSorted((a, b) => a.stops[0].at - b.stops[0].at)
      .map((trip): DayTrip => {
        let onBoard = trip.onBoard ?? 0
        const stops = trip.stops.map((stop): DayStop => {
          const site = siteOf(stop.site)
          const others = callsAt.get(`${date} ${site.id}`)!.filter((call) => call.crew !== crew && call.stop.loads)
          return {
            ...stop,
            ...stockAt.get(stop)!,
            site,
            number: site.isDepot ? undefined : ++hubStops,
            onBoard: (onBoard += stop.loads),
            otherCrews: [...new Set(others.map((call) => call.crew))],
          }
        })
        return { ...trip, stops }
      })
    return { crew, date, issuedFor, trips: dayTrips }
  })
  return days.sort((a, b) => dayOf(a.date) - dayOf(b.date) || a.crew - b.crew)
}

function withOrders(
  trip: IssuedTrip,
  ordersBetween: WeekOfTrips['ordersBetween'],
): (IssuedStop & Pick<DayStop, 'orders'>)[] {
  const { stops } = trip
  const carriages = trip.onBoard || stops.some(({ orders }) => orders) ? [] : carriagesOf(trip)
  return stops.map((stop, at) => {
    const own = carriages.filter(({ from, to }) => from === at || to === at)
    const found = own.flatMap(({ from, to }) => ordersBetween(stops[from].site, stops[to].site))
    return { ...stop, orders: stop.orders ?? [...new Set(found)] }
  })
}

function minuteOf(date: IsoDate, clock: string): Minute {
  const [hours, minutes] = clock.split(':').map(Number)
  return MINUTES_PER_DAY * dayOf(date) + 60 * hours + minutes
}

export function dateAt(minute: Minute): IsoDate {
  return dateOf(Math.floor(minute / MINUTES_PER_DAY))
}

export function stopsIn({ trips }: Pick<DayOfTrips, 'trips'>): DayStop[] {
  return trips.flatMap(({ stops }) => stops)
}

export function isCancelled({ stops }: DayTrip): boolean {
  return stops.every(({ status }) => status === 'cancelled')
}

/** Whatever was cancelled is left out. `fitted` and `removed` are modules at hubs. */
export function tripTotals(
  all: readonly DayTrip[],
): Record<'days' | 'trips' | 'stops' | 'km' | 'cost' | 'fitted' | 'removed', number> {
  const trips = all.filter((trip) => !isCancelled(trip))
  const stops = stopsIn({ trips }).filter(({ site, status }) => !site.isDepot && status !== 'cancelled')
  return {
    ...crewTotals(trips),
    stops: stops.length,
    cost: sum(trips, ({ cost }) => cost),
    fitted: sum(stops, ({ loads }) => Math.max(0, -loads)),
    removed: sum(stops, ({ loads }) => Math.max(0, loads)),
  }
}

/** By an order's number, the trips that carry its modules. An order of a plan can be spread over several. */
export function tripsByOrder(days: readonly DayOfTrips[] = []): Map<string, DayTrip[]> {
  const carriers = new Map<string, DayTrip[]>()
  for (const trip of days.flatMap(({ trips }) => trips)) {
    for (const order of new Set(trip.stops.flatMap(({ orders }) => orders.map(String)))) {
      carriers.set(order, [...(carriers.get(order) ?? []), trip])
    }
  }
  return carriers
}
