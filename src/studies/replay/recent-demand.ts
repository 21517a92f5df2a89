/** The last weeks of a history as scenarios of the coming one, changed only by what is known ahead. */
import { least, range, sum } from 'd3-array'
import { eventFactors } from '../../demand/forecast/events'
import { openingsOf } from '../../demand/forecast/openings'
import { isKnown } from '../../demand/forecast/statistics'
import { dayOf, type Week } from '../../model/calendar'
import type { DemandHistory } from '../../demand/history/demand-history'
import { isOpenIn, type Network } from '../../model/network'
import { demandColumns, emptyScenarioWeek, withSizes, type ScenarioWeek } from '../../model/scenarios'
import { successorIn } from './simple-rules'

export interface RecentDemand {
  /** A scenario for each week. A day with no reading at any hub has no volume. */
  readonly demand: ScenarioWeek
  /** Each scenario's: 7 ÷ the days with a reading, so that together they weigh as much as one week. */
  readonly weight: number
  /** By hub: whether it has readings, of its own or inherited. If not, it has a stand-in's volumes, or none. */
  readonly isRead: readonly boolean[]
  readonly hasStandIn: readonly boolean[]
}

/** One hub's demand, by period since the first Monday. */
interface Readings {
  /** NaN is no reading. */
  readonly volumeM3: Float64Array
  /** In the order of `demandColumns`, which begins with the volume. */
  readonly columns: readonly Float64Array[]
}

export function recentDemand(network: Network, past: DemandHistory, week: Week, weeks: number): RecentDemand {
  const { hubs } = network
  const perDay = 24 / past.periodHours
  const readings = withoutEvents(network, past, dayOf(week) - 7 * weeks, 7 * weeks)
  hubs.forEach((_, hub) => {
    const successor = successorIn(network, hub, week)
    if (successor !== undefined) inherit(readings[successor], readings[hub])
  })
  const isDayRead = range(7 * weeks).map((day) =>
    readings.some(({ volumeM3 }) => volumeM3.subarray(day * perDay, (day + 1) * perDay).some(isKnown)),
  )
  const isRead = readings.map(({ volumeM3 }) => volumeM3.some(isKnown))
  const filled = readings.map((own) => withGapsFilled(own, isDayRead, perDay))
  const sources = hubs.map((_, hub) => (isRead[hub] ? hub : standIn(network, hub, filled, isRead)))

  const coming = eventFactors(network, dayOf(week), 7)
  const shown = sources.map((source, hub) =>
    source !== undefined && isOpenIn(hubs[hub], week) ? filled[source] : undefined,
  )
  const firsts = range(weeks).map((scenario) => 7 * scenario * perDay)
  const busy = range(7 * perDay).filter((period) =>
    shown.some((own) => own && firsts.some((first) => own.volumeM3[first + period] > 0)),
  )
  const starts = busy.map((period) => period * past.periodHours)
  const demand = withSizes(emptyScenarioWeek(week, starts, weeks, hubs.length, ArrayBuffer), past.sizes)
  for (const [column, to] of demandColumns(demand).entries()) {
    shown.forEach((own, hub) => {
      if (!own) return
      const from = own.columns[column]
      let at = hub
      for (const first of firsts) {
        for (const period of busy) {
          to[at] = from[first + period] * coming[hub][Math.floor(period / perDay)]
          at += hubs.length
        }
      }
    })
  }
  return {
    demand,
    weight: 7 / Math.max(1, isDayRead.filter(Boolean).length),
    isRead,
    hasStandIn: sources.map((source, hub) => source !== undefined && source !== hub),
  }
}

function unread(periods: number, columnCount: number): Readings {
  const columns = range(columnCount).map(() => new Float64Array(periods))
  return { volumeM3: columns[0].fill(NaN), columns }
}

/** By hub, with events divided out. A day on which it was not open, or had a factor of 0, has no reading. */
function withoutEvents(network: Network, past: DemandHistory, firstDay: number, days: number): Readings[] {
  const perDay = 24 / past.periodHours
  const { isOpen } = openingsOf(network)
  const columns = demandColumns(past)
  return eventFactors(network, firstDay, days).map((factors, hub) => {
    const own = unread(days * perDay, columns.length)
    factors.forEach((factor, day) => {
      const sinceFirst = firstDay + day - past.firstDay
      if (sinceFirst < 0 || sinceFirst >= past.days || factor === 0 || !isOpen(hub, firstDay + day)) return
      for (let period = 0; period < perDay; period++) {
        const [from, to] = [(sinceFirst * perDay + period) * past.hubCount + hub, day * perDay + period]
        own.volumeM3[to] = past.volumeM3[from] / factor
        for (let column = 1; column < columns.length; column++)
          own.columns[column][to] = (columns[column][from] || 0) / factor
      }
    })
    return own
  })
}

function inherit(successor: Readings, closed: Readings): void {
  closed.volumeM3.forEach((volume, at) => {
    if (!isKnown(volume)) return
    successor.columns.forEach((values, column) => (values[at] = (values[at] || 0) + closed.columns[column][at]))
  })
}

/**
 * A gap left empty would make a hub look quiet, and look like room to its neighbours. So on days that other hubs were
 * read, it takes the hub's own readings of that time of the week, each in turn, or failing those of that time of day.
 */
function withGapsFilled(own: Readings, isDayRead: readonly boolean[], perDay: number): Readings {
  const { volumeM3 } = own
  if (volumeM3.every(isKnown)) return own
  const filled = unread(volumeM3.length, own.columns.length)
  const readEvery = (step: number): number[][] =>
    range(step).map((first) =>
      range(volumeM3.length / step)
        .map((nth) => first + nth * step)
        .filter((at) => isKnown(volumeM3[at])),
    )
  const [byTimeOfWeek, byTimeOfDay] = [readEvery(7 * perDay), readEvery(perDay)]
  volumeM3.forEach((volume, at) => {
    const day = Math.floor(at / perDay)
    const [weekly, daily] = [byTimeOfWeek[at % (7 * perDay)], byTimeOfDay[at % perDay]]
    const substitute: number | undefined = weekly[Math.floor(day / 7) % weekly.length] ?? daily[day % daily.length]
    const from = isKnown(volume) ? at : isDayRead[day] ? substitute : undefined
    filled.columns.forEach((values, column) => (values[at] = from === undefined ? 0 : own.columns[column][from]))
  })
  return filled
}

/** For a hub with no reading: its `like`, or else its cell's quietest hub. */
function standIn(
  { hubs }: Network,
  hub: number,
  readings: readonly Readings[],
  isRead: readonly boolean[],
): number | undefined {
  const like = hubs.findIndex(({ id }) => id === hubs[hub].like)
  if (isRead[like]) return like
  const neighbours = range(hubs.length).filter((other) => isRead[other] && hubs[other].cell === hubs[hub].cell)
  return least(neighbours, (other) => sum(readings[other].volumeM3))
}
