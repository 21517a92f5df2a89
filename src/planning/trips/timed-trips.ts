/** Times and prices trips as they are given, and says why any of them cannot be driven. */
import { cumsum, max } from 'd3-array'
import type { Week } from '../../model/calendar'
import { crewsOn } from '../../model/crew-calendar'
import type { TripFault } from '../../model/edits'
import { msg, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import { InputError } from '../../model/problems'
import { crewDaysOf, type Trip } from '../../model/trips'
import { TIME_TOLERANCE, type CrewDay } from '../../solver/trips/crew-day'
import { dayOfTrips, inOrderOfTime, tripsOfDay, type TripOutline } from '../../solver/trips/trip-list'
import { TripProblem } from '../../solver/trips/trip-problem'
import type { Stock } from '../../solver/window'
import { indexOfSite } from '../earlier-plan'

export interface TimedTrips {
  /** In order of time. A day that is out of time is timed as if no hub had access hours. */
  readonly trips: Trip[]
  readonly faults: TripFault[]
}

/** A crew drives its trips of a date in the order given. `before` is the stock that the week starts from. */
export function timeTrips(network: Network, week: Week, before: Stock, outlines: readonly TripOutline[]): TimedTrips {
  const days = crewDaysOf(outlines).map((day) => timeDay(network, week, day))
  const trips = inOrderOfTime(days.flatMap((day) => day.trips))
  const faults = days.flatMap((day) => day.faults)
  const short = firstShortage(network, before, trips)
  if (!short) return { trips, faults }
  const { date, crew } = trips[short.trip]
  const site = network.sites[indexOfSite(network, short.site)].name
  const message = msg('trip-edit.short', { day: nameOfDay(network, date, crew), site, modules: short.modules })
  return { trips, faults: [...faults, { date, crew, message }] }
}

/** One crew's trips of a date. It does not look at any site's stock. */
export function timeDay(network: Network, week: Week, outlines: readonly TripOutline[]): TimedTrips {
  const [{ date, crew }] = outlines
  const sites = new Set(outlines.flatMap(({ stops }) => stops.map(({ site }) => indexOfSite(network, site))))
  const hubs = [...sites].filter((site) => site < network.hubs.length)
  const problem = new TripProblem(network, [week], hubs)
  const day = dayOfTrips(problem, 0, outlines, true)
  if (!day || problem.dates[day.date].date !== date) throw new InputError(msg('trip-edit.no-crew-day', { date, week }))

  const name = nameOfDay(network, date, crew)
  const { dayMinutes, vanModules } = problem.crew
  const messages: Message[] = []
  let timed = day
  if (!day.isInTime) {
    const alwaysOpen = { ...network, hubs: network.hubs.map((each) => ({ ...each, access_hours: undefined })) }
    timed = dayOfTrips(new TripProblem(alwaysOpen, [week], hubs), 0, outlines, true)!
    if (timed.isInTime) {
      const hub = network.hubs[problem.sites[day.sites[lastWait(day)]]]
      messages.push(msg('trip-edit.shut', { day: name, hub: hub.name, hours: hub.access_hours! }))
    } else {
      const hours = { needed: Math.ceil(timed.minutes / 6) / 10, hours: dayMinutes / 60 }
      messages.push(msg('trip-edit.too-long', { day: name, ...hours }))
    }
  }
  const trips = tripsOfDay(timed, crew)
  const modules = max(trips, ({ stops }) => max(cumsum(stops, ({ loads }) => loads)))!
  if (modules > vanModules) messages.push(msg('trip-edit.overloaded', { day: name, modules, van: vanModules }))
  return { trips, faults: messages.map((message) => ({ date, crew, message })) }
}

/** The stop at which a day first finds its hub shut for good, or else last waits for one to open: that wait sets its end. */
function lastWait(day: CrewDay): number {
  const arrivals = day.arrivals()
  if (arrivals.includes(Infinity)) return arrivals.indexOf(Infinity)
  const { open } = day.problem.dates[day.date]
  return arrivals.findLastIndex((minute, stop) =>
    open[day.sites[stop]]?.some(([opens]) => Math.abs(minute - opens) < TIME_TOLERANCE),
  )
}

function nameOfDay({ settings }: Network, date: string, crew: number): Message {
  return msg('trip-edit.day', { date, crew, hasCrews: Math.max(crew, settings.crews) > 1 })
}

/** The first stop that loads modules that are not there. What a crew brings to a depot serves others from the next date. */
export function firstShortage(
  network: Network,
  before: Stock,
  trips: readonly Trip[],
): { trip: number; site: string; modules: number } | undefined {
  const stops = trips
    .flatMap(({ date, crew, stops }, trip) => stops.map((stop) => ({ ...stop, date, crew, trip })))
    .sort((a, b) => a.date.localeCompare(b.date) || a.arrives.localeCompare(b.arrives))
  const stock = before.slice()
  const broughtToday = new Map<string, { site: number; modules: number }>()
  for (const [at, { site: id, loads, date, crew, trip }] of stops.entries()) {
    if (date !== stops[at - 1]?.date) {
      for (const { site, modules } of broughtToday.values()) stock[site] += modules
      broughtToday.clear()
    }
    const site = indexOfSite(network, id)
    if (site < network.hubs.length) stock[site] -= loads
    else {
      const own = (broughtToday.get(`${crew} ${site}`)?.modules ?? 0) - loads
      broughtToday.set(`${crew} ${site}`, { site, modules: Math.max(0, own) })
      stock[site] += Math.min(0, own)
    }
    if (stock[site] < 0) return { trip, site: id, modules: -stock[site] }
  }
  return undefined
}

export function afterTrips(network: Network, before: Stock, trips: readonly TripOutline[]): Stock {
  const stock = before.slice()
  for (const { site, loads } of trips.flatMap(({ stops }) => stops)) stock[indexOfSite(network, site)] -= loads
  return stock
}

/** The crew days beyond those of the network's own crews. */
export function furtherDays({ settings }: Network, trips: readonly TripOutline[]): number {
  return crewDaysOf(trips.filter(({ crew, date }) => crew > crewsOn(settings, date))).length
}
