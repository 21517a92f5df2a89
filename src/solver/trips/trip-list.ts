/** Between the router's days and a plan's trips. */
import { range, sum } from 'd3-array'
import { dayOf, daysSinceMonday } from '../../model/calendar'
import { clockOf, crewDaysOf, type Trip } from '../../model/trips'
import type { Stock } from '../window'
import { CrewDay } from './crew-day'
import type { Schedule } from './schedule'
import type { TripProblem } from './trip-problem'

/** What a trip is made from. Its times, its costs and what it takes from its depot follow. */
export interface TripOutline extends Pick<Trip, 'crew' | 'date'> {
  readonly stops: readonly { readonly site: string; readonly loads: number }[]
}

export function tripsOfDay(day: CrewDay, crew: number): Trip[] {
  const { problem, sites, loads } = day
  const { costPerKm, costPerMinute, dayCost } = problem.crew
  const arrivals = day.arrivals()
  return day.trips().map(([first, last], at) => {
    let load = 0
    const running = range(first + 1, last).map((stop) => (load += loads[stop]))
    const taken = loads[first] - Math.min(0, ...running)
    const stops = range(first, last + 1).map((stop) => ({
      site: problem.network.sites[problem.sites[sites[stop]]].id,
      arrives: clockOf(arrivals[stop]),
      loads: stop === first ? taken : stop === last ? 0 - (taken + load) : loads[stop],
    }))
    const km = sum(range(first, last), (stop) => problem.km(sites[stop], sites[stop + 1]))
    const minutes = arrivals[last] - arrivals[first]
    const cost = (at === 0 ? dayCost : 0) + costPerMinute * minutes + costPerKm * km
    return { crew, date: problem.dates[day.date].date, km, minutes, cost, stops }
  })
}

export function inOrderOfTime(trips: readonly Trip[]): Trip[] {
  const keyOf = ({ date, stops }: Trip): string => `${date} ${stops[0].arrives}`
  return trips.toSorted((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)) || a.crew - b.crew)
}

/** A day keeps the crew of the one in `earlier` that has most of its hubs. Otherwise the longest day is crew 1's. */
export function tripsIn(schedule: Schedule, week: number, earlier: readonly TripOutline[] = []): Trip[] {
  const { problem, crews } = schedule
  const days = schedule.allDays().sort((a, b) => b.minutes - a.minutes)
  const trips = problem.datesIn(week).flatMap((date) => {
    const left = days.filter((day) => day.date === date).map((day) => tripsOfDay(day, 0))
    const numbered = new Map<number, Trip[]>()
    for (const old of crewDaysOf(
      earlier.filter((trip) => trip.date === problem.dates[date].date && trip.crew <= crews[date]),
    )) {
      const hubs = new Set(old.flatMap(({ stops }) => stops.slice(1, -1).map(({ site }) => site)))
      const shared = left.map((day) => sum(day, ({ stops }) => sum(stops, ({ site }) => Number(hubs.has(site)))))
      const most = Math.max(0, ...shared)
      if (most > 0) numbered.set(old[0].crew, left.splice(shared.indexOf(most), 1)[0])
    }
    for (let crew = 1; left.length > 0; crew++) if (!numbered.has(crew)) numbered.set(crew, left.shift()!)
    return [...numbered].flatMap(([crew, day]) => day.map((trip) => ({ ...trip, crew })))
  })
  return inOrderOfTime(trips)
}

/**
 * One crew's trips of a date as a day, which ends at the depot where it began. Stops at hubs that the problem lacks are
 * left out, and so are hauls unless `keepsHauls`. Undefined on a day that the crews do not work.
 */
export function dayOfTrips(
  problem: TripProblem,
  week: number,
  trips: readonly TripOutline[],
  keepsHauls = false,
): CrewDay | undefined {
  const { network, hubCount } = problem
  const weekday = daysSinceMonday(dayOf(trips[0].date))
  const date = problem.datesIn(week).find((each) => problem.dates[each].weekday === weekday)
  const placeOf = (id: string): number => problem.sites.findIndex((site) => network.sites[site].id === id)
  const stops = trips.flatMap((trip) => {
    const [first, ...rest] = trip.stops.map(({ site, loads }) => ({ site: placeOf(site), loads }))
    let load = first.loads
    const hauled = Math.min(load, ...rest.slice(0, -1).map(({ loads }) => (load += loads)))
    const isHaul = keepsHauls && first.site !== rest.at(-1)!.site
    return [
      { ...first, loads: isHaul ? Math.max(0, hauled) : 0 },
      ...rest.map((stop) => (stop.site >= hubCount ? { ...stop, loads: 0 } : stop)),
    ]
  })
  if (date === undefined || stops[0].site < hubCount) return undefined
  const known = [...stops.filter(({ site }) => site >= 0), { site: stops[0].site, loads: 0 }]
  return new CrewDay(
    problem,
    date,
    known.map(({ site }) => site),
    known.map(({ loads }) => loads),
  )
}

export function daysOfTrips(problem: TripProblem, week: number, trips: readonly TripOutline[]): CrewDay[] {
  return crewDaysOf(trips).flatMap((day) => dayOfTrips(problem, week, day) ?? [])
}

/** Every site's stock after each week. Hubs outside the problem keep theirs. */
export function stocksOf(schedule: Schedule, start: Stock): Stock[] {
  const { problem, weekCount } = schedule
  let stock = start
  return range(weekCount).map((week) => {
    stock = stock.slice()
    problem.sites.forEach((site, at) => {
      if (at < problem.hubCount) stock[site] = schedule.stocks[at * weekCount + week]
      else stock[site] += schedule.returnedIn(week, at - problem.hubCount)
    })
    return stock
  })
}
