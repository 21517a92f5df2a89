import { addWeeks, dateOf, dayOf, mondayOf, type Week } from '../model/calendar'
import type { DemandHistory } from '../model/demand-history'
import type { Network } from '../model/network'
import { InputError } from '../model/problems'
import { emptyScenarioWeek, type Scenarios } from '../model/scenarios'
import { openingsOf } from './openings'
import { Random } from './random'

export interface ForecastOptions {
  /** The first week to forecast. History from this date on is not looked at. */
  readonly from: Week
  readonly weeks: number
  readonly seed: number
}

export interface Forecast {
  readonly scenarios: Scenarios
  readonly warnings: string[]
}

/** The week after the last that the history has a reading for. */
export function weekAfter({ firstDay, periodHours, hubCount, volumeM3 }: DemandHistory): Week {
  const last = volumeM3.findLastIndex((volume) => !Number.isNaN(volume))
  if (last < 0) throw new InputError('The history has no readings. Add a carrier export.')
  return dateOf(mondayOf(firstDay + Math.floor((last * periodHours) / hubCount / 24)) + 7)
}

/** Resamples whole days from the last eight weeks, the same day for all hubs at once, weekday for weekday. */
export function forecast(network: Network, history: DemandHistory, { from, weeks, seed }: ForecastOptions): Forecast {
  const { firstDay, hubCount, periodHours, volumeM3 } = history
  const { isOpen, receiver } = openingsOf(network)
  const periods = 24 / periodHours
  const dayValues = (day: number): Float64Array =>
    volumeM3.subarray((day - firstDay) * periods * hubCount, (day + 1 - firstDay) * periods * hubCount)
  const known = Array.from({ length: history.days }, (_, index) => firstDay + index).filter(
    (day) => day < dayOf(from) && dayValues(day).some((volume) => !Number.isNaN(volume)),
  )
  if (known.length === 0) throw new InputError(`There is no history before ${from} to forecast from.`)
  const recent = known.filter((day) => day > known[known.length - 1] - 56)
  const sources = Array.from({ length: 7 }, (_, weekday) => {
    const alike = recent.filter((day) => day - mondayOf(day) === weekday)
    return alike.length > 0 ? alike : recent
  })
  const hasDemand = (day: number, period: number): boolean =>
    dayValues(day)
      .subarray(period * hubCount, (period + 1) * hubCount)
      .some((volume) => volume > 0)
  const listed = Array.from({ length: 7 * periods }, (_, index) => index).filter((index) =>
    sources[Math.floor(index / periods)].some((day) => hasDemand(day, index % periods)),
  )
  const count = network.settings.scenario_count
  const starts = listed.map((index) => index * periodHours)
  const scenarioWeeks = Array.from({ length: weeks }, (_, ahead) => {
    const week = emptyScenarioWeek(addWeeks(from, ahead), starts, count, hubCount)
    const monday = dayOf(week.week)
    for (let scenario = 0; scenario < count; scenario++) {
      const random = new Random(seed, monday, scenario)
      const drawn = sources.map((days) => random.pick(days))
      for (let hub = 0; hub < hubCount; hub++) {
        const own = drawn.map((day, weekday) => {
          if (isOpen(hub, day) || receiver(hub, monday + weekday) !== hub) return day
          const open = sources[weekday].filter((other) => isOpen(hub, other))
          return open.length > 0 ? random.pick(open) : day
        })
        listed.forEach((index, position) => {
          const weekday = Math.floor(index / periods)
          const to = receiver(hub, monday + weekday)
          if (to === undefined || !isOpen(hub, own[weekday])) return
          const source = ((own[weekday] - firstDay) * periods + (index % periods)) * hubCount + hub
          const target = (scenario * listed.length + position) * hubCount + to
          week.volumeM3[target] += volumeM3[source] || 0
          week.pickups[target] += history.pickups[source] || 0
          week.deliveries[target] += history.deliveries[source] || 0
        })
      }
    }
    return week
  })
  const names = Array.from({ length: count }, (_, index) => String(index + 1))
  return { scenarios: { names, weeks: scenarioWeeks }, warnings: [] }
}
