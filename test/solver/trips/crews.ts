// Random networks with a van, and a check of their trips that shares no code with the router.
import { group, sum } from 'd3-array'
import { expect } from 'vitest'
import { roadKm } from '../../../src/model/distances'
import { completeNetwork } from '../../../src/model/network'
import { NO_TABLES } from '../../../src/model/tables'
import { dice, randomCase } from '../../support/networks'

const everyDay = (...spans) => Array.from({ length: 7 }, () => spans)

/** The spans in hours, by weekday from Monday. */
const HOURS = {
  '10:00-16:00': everyDay([10, 16]),
  '09:00-11:30, 13:00-18:00': everyDay([9, 11.5], [13, 18]),
  'Mo-Tu 08:00-12:00; We-Su 12:00-20:00': everyDay([12, 20]).fill([[8, 12]], 0, 2),
  'We 09:00-15:00': everyDay().fill([[9, 15]], 2, 3),
}
const DAYS = { 'Mo-Fr': [0, 1, 2, 3, 4], 'Mo, We': [0, 2], We: [2] }

export function caseWithVan(seed, trait, size) {
  const { whole, chance, pick } = dice(seed + 77)
  const { tables, scenarios } = randomCase(seed, trait, size)
  const hasHours = chance(0.5)
  const hubs = tables.hubs.map((hub) => ({
    ...hub,
    access_hours: hasHours && chance(0.5) ? pick(...Object.keys(HOURS)) : undefined,
  }))
  const crew = {
    van_modules: whole(1, 4),
    crews: whole(1, 2),
    crew_days: pick(...Object.keys(DAYS)),
    crew_hours: pick(7, 8),
    module_min: pick(0, 20, 45),
    crew_day_cost: pick(0, 150),
    crew_cost_per_hour: pick(0, 20, 50),
  }
  const distances = tables.distances.map((row) => ({ ...row, km: Math.min(row.km, 20) }))
  return {
    tables: { ...tables, hubs, distances, settings: { ...tables.settings, ...crew, ...size?.settings } },
    scenarios,
  }
}

const minutesOf = (clock) => 60 * Number(clock.slice(0, 2)) + Number(clock.slice(3))

/** Checks one week's trips from the stock `before`, and gives the stock that they leave and their cost. */
export function checkTrips(tables, before, week, trips, label = '') {
  const network = completeNetwork({ ...NO_TABLES, ...tables })
  const { settings, sites, hubs } = network
  const place = (id) => sites.findIndex((site) => site.id === id)
  const km = (from, to) => (from === to ? 0 : roadKm(network)(place(from), place(to)))
  const work = ({ site, loads }) =>
    place(site) < hubs.length ? settings.visit_min + settings.module_min * Math.abs(loads) : 0
  const starts = trips.map(({ date, stops }) => `${date} ${stops[0].arrives}`)
  expect(starts, label).toEqual(starts.toSorted())

  let cost = 0
  for (const day of group(trips, ({ crew, date }) => `${crew} ${date}`).values()) {
    const weekday = (Date.parse(day[0].date) - Date.parse(week)) / 86_400_000
    expect(DAYS[settings.crew_days], label).toContain(weekday)
    const stops = day.flatMap((trip) => trip.stops)
    const [first, last] = [stops[0], stops.at(-1)]
    expect(last.site, label).toBe(first.site)
    expect(minutesOf(first.arrives), label).toBeGreaterThanOrEqual(minutesOf(settings.crew_start))
    expect(minutesOf(last.arrives), label).toBeLessThanOrEqual(
      minutesOf(settings.crew_start) + 60 * settings.crew_hours,
    )
    stops.forEach((stop, at) => {
      const [minute, previous] = [minutesOf(stop.arrives), stops[at - 1]]
      // Times are cut to the minute.
      const ready =
        previous &&
        minutesOf(previous.arrives) + work(previous) + (60 * km(previous.site, stop.site)) / settings.van_kmh
      if (previous) expect(minute, label).toBeGreaterThan(ready - 1)
      const spans = HOURS[hubs[place(stop.site)]?.access_hours]?.[weekday] ?? [[0, 48]]
      expect(
        spans.some(([opens, closes]) => minute >= 60 * opens && minute + work(stop) <= 60 * closes),
        label,
      ).toBe(true)
    })
    for (const trip of day) {
      expect(Math.min(place(trip.stops[0].site), place(trip.stops.at(-1).site)), label).toBeGreaterThanOrEqual(
        hubs.length,
      )
      const loads = trip.stops.map((_, at) => sum(trip.stops.slice(0, at + 1), (stop) => stop.loads))
      expect([Math.min(...loads), loads.at(-1)], label).toEqual([0, 0])
      expect(Math.max(...loads), label).toBeLessThanOrEqual(settings.van_modules)
      expect(trip.km, label).toBeCloseTo(
        sum(trip.stops.slice(1), ({ site }, at) => km(trip.stops[at].site, site)),
        9,
      )
    }
    const minutes = sum(day, (trip) => trip.minutes)
    expect(Math.abs(minutesOf(last.arrives) - minutesOf(first.arrives) - minutes), label).toBeLessThan(1.001)
    cost +=
      settings.crew_day_cost +
      (settings.crew_cost_per_hour * minutes) / 60 +
      settings.van_cost_per_km * sum(day, (trip) => trip.km)
  }

  const stock = { ...before }
  const events = trips.flatMap(({ date, stops }) => stops.map((stop) => ({ ...stop, time: `${date} ${stop.arrives}` })))
  for (const { site, loads } of events.sort((a, b) => Number(a.time > b.time) - Number(a.time < b.time))) {
    stock[site] -= loads
    expect(stock[site], label).toBeGreaterThanOrEqual(0)
  }
  return { stock, cost }
}
