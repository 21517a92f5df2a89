import { range } from 'd3-array'
import { countAt, factorAt } from '../demand/forecast/distributions'
import { Random } from '../demand/forecast/random'
import { addWeeks, dayOf, HOURS_PER_WEEK, type Week } from '../model/calendar'
import type { DemandHistory } from '../demand/history/demand-history'
import { NO_FINDINGS } from '../model/history-findings'
import { emptyScenarioWeek, type Scenarios, type ScenarioWeek } from '../model/scenarios'
import { DEFAULT_SETTINGS } from '../model/settings'
import { CITY_FIRST_WEEK, type City } from './city'
import { HOURS_OPEN, OPENING_HOUR, parcelsPerHourOn } from './seasons'

/** Daily noise around the seasons: standard deviations of its logarithm, and its correlation from day to day. */
const NOISE = { city: 0.04, cell: 0.05, hub: 0.07, correlation: 0.5 }

/** The random stream of the demand that really comes. Scenarios count from 0. */
const ACTUAL_STREAM = -1

export const PERIOD_STARTS = range(7 * HOURS_OPEN).map(
  (period) => 24 * Math.floor(period / HOURS_OPEN) + OPENING_HOUR + (period % HOURS_OPEN),
)

/** Scenarios "1" … `count` for any weeks. Each depends on nothing but the city, the seed, its week and its number. */
export function cityScenarios(
  city: City,
  { from, weeks, count, seed }: { from: Week; weeks: number; count: number; seed: number },
): Scenarios {
  return {
    names: range(count).map((scenario) => String(scenario + 1)),
    weeks: range(weeks).map((ahead) => cityScenarioWeek(city, { week: addWeeks(from, ahead), count, seed })),
  }
}

/** One week of `cityScenarios`. It overwrites the arrays of `spare`, an earlier week of as many scenarios, if given. */
export function cityScenarioWeek(
  city: City,
  { week, count, seed }: { week: Week; count: number; seed: number },
  spare?: ScenarioWeek,
): ScenarioWeek {
  return drawWeek(city, week, range(count), seed, spare)
}

/** What came in one week: one more draw from the process behind the scenarios, laid out as a single scenario. */
export function cityWeek(city: City, week: Week, seed: number): ScenarioWeek {
  return drawWeek(city, week, [ACTUAL_STREAM], seed)
}

/** What came in the `weeks` weeks before a Monday, hour by hour. */
export function cityHistory(
  city: City,
  { before = CITY_FIRST_WEEK, weeks, seed }: { before?: Week; weeks: number; seed: number },
): DemandHistory {
  const hubCount = city.seasons.length
  const size = weeks * HOURS_PER_WEEK * hubCount
  const demand = {
    volumeM3: new Float64Array(size),
    pickups: new Float32Array(size),
    deliveries: new Float32Array(size),
  }
  for (let index = 0; index < weeks; index++) {
    const week = cityWeek(city, addWeeks(before, index - weeks), seed)
    PERIOD_STARTS.forEach((hour, period) => {
      for (const name of ['volumeM3', 'pickups', 'deliveries'] as const) {
        const values = week[name].subarray(period * hubCount, (period + 1) * hubCount)
        demand[name].set(values, (index * HOURS_PER_WEEK + hour) * hubCount)
      }
    })
  }
  return {
    firstDay: dayOf(before) - 7 * weeks,
    days: 7 * weeks,
    periodHours: 1,
    hubCount,
    ...demand,
    findings: NO_FINDINGS,
  }
}

/**
 * Parcels in an hour are Poisson, around the hub's seasons times the day's noise of the city, the cell and the hub.
 * Each parcel is one stop, and is held for its hour.
 */
function drawWeek(
  { seasons, tables }: City,
  week: Week,
  streams: readonly number[],
  seed: number,
  spare?: ScenarioWeek,
): ScenarioWeek {
  const hubCount = seasons.length
  const monday = dayOf(week)
  const drawn = spare ? { ...spare, week } : emptyScenarioWeek(week, PERIOD_STARTS, streams.length, hubCount)
  const cellOf = tables.hubs.map((hub) => tables.cells.findIndex(({ cell }) => cell === hub.cell))
  const expected = range(7).map((day) => seasons.map((hub) => parcelsPerHourOn(hub, monday + day)))
  let at = 0
  for (const stream of streams) {
    const random = new Random(seed, monday, stream)
    const cityNoise = dailyNoise(NOISE.city, random)
    const cellNoise = tables.cells.map(() => dailyNoise(NOISE.cell, random))
    const hubNoise = seasons.map(() => dailyNoise(NOISE.hub, random))
    for (let day = 0; day < 7; day++) {
      const rates = expected[day].map(
        (rate, hub) => rate * cityNoise[day] * cellNoise[cellOf[hub]][day] * hubNoise[hub][day],
      )
      for (let hour = 0; hour < HOURS_OPEN; hour++) {
        for (let hub = 0; hub < hubCount; hub++, at++) {
          const mean = rates[hub] * seasons[hub].hourly[hour]
          const parcels = countAt(random.normal(), mean, mean)
          const pickups = Math.floor(parcels * seasons[hub].pickupShare + random.uniform())
          drawn.volumeM3[at] = Math.round(parcels * DEFAULT_SETTINGS.parcel_m3 * 1000) / 1000
          drawn.pickups[at] = pickups
          drawn.deliveries[at] = parcels - pickups
        }
      }
    }
  }
  return drawn
}

/** A factor for each day of a week, from an AR(1) process, so that busy days come in runs. */
function dailyNoise(deviation: number, random: Random): number[] {
  const factors: number[] = []
  let score = random.normal()
  for (let day = 0; day < 7; day++) {
    factors.push(factorAt(score, deviation))
    score = NOISE.correlation * score + Math.sqrt(1 - NOISE.correlation ** 2) * random.normal()
  }
  return factors
}
