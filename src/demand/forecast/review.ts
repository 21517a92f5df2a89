/** A past forecast against what then came. Plain data that survives JSON, in parcels held at once. */
import { range } from 'd3-array'
import { dateOf, dayOf, mondayOf, type IsoDate, type Week } from '../../model/calendar'
import type { DemandHistory } from '../history/demand-history'
import type { Band } from '../../model/forecast-figures'
import type { Network } from '../../model/network'
import { msg, type Message } from '../../model/message'
import { InputError } from '../../model/problems'
import type { Scenarios } from '../../model/scenarios'
import { dailyPeaks, lastKnownDay } from './daily-peaks'
import { forecast } from './forecast'
import { bandOf, PastPlaces, scenarioPeaks, toTenth } from './place-peaks'
import { isKnown } from './statistics'

/** What a forecast said of one week, small enough to keep. */
export interface WeekExpected {
  readonly week: Week
  /** For each hub, its peak up to Monday night, up to Tuesday night, and so on. */
  readonly hubs: readonly { readonly hubId: string; readonly peakSoFar: readonly Band[] }[]
  /** The whole network's peak on each day. */
  readonly daily: readonly Band[]
}

export interface WeekReview {
  readonly week: Week
  /** A Friday export leaves the week unfinished; both sides then cover only these days. */
  readonly days: number
  readonly sentence: Message
  /** Each hub's peak, those furthest above their forecast first. */
  readonly hubs: readonly { hubId: string; name: string; came: number; forecast: Band }[]
  /** The whole network's peak on each day. */
  readonly daily: readonly { date: IsoDate; came: number | null; forecast: Band }[]
}

export function weekExpected(network: Network, { names, weeks }: Scenarios, index = 0): WeekExpected {
  const peaksOf = (hubs: number[]): Float64Array[] => scenarioPeaks(network, weeks[index], names.length, hubs)
  return {
    week: weeks[index].week,
    hubs: network.hubs.map(({ id }, hub) => ({
      hubId: id,
      peakSoFar: peaksOf([hub]).map((_, day, days) => bandOf(days.slice(0, day + 1))),
    })),
    daily: peaksOf(range(network.hubs.length)).map((day) => bandOf([day])),
  }
}

/** Hubs are matched by id, so the network may have changed since. Undefined while nothing of that week is known. */
export function reviewWeek(network: Network, expected: WeekExpected, history: DemandHistory): WeekReview | undefined {
  const { week } = expected
  const peaks = dailyPeaks(network, history, dayOf(week) + 7)
  const monday = dayOf(week) - peaks.firstDay
  if (monday < 0) return undefined
  const bands = new Map(expected.hubs.map(({ hubId, peakSoFar }) => [hubId, peakSoFar]))
  const hubs = network.hubs.flatMap(({ id, name }, hub) => {
    const came = peaks.parcels[hub].subarray(monday, monday + 7)
    const band = bands.get(id)?.[came.findLastIndex(isKnown)]
    return band ? [{ hubId: id, name, came: toTenth(Math.max(...came.filter(isKnown))), forecast: band }] : []
  })
  if (hubs.length === 0) return undefined
  hubs.sort((a, b) => b.came - b.forecast.p95 - (a.came - a.forecast.p95))
  const days = lastKnownDay(peaks) - dayOf(week) + 1
  const places = new PastPlaces(network, history, peaks)
  const daily = expected.daily.map((band, day) => ({
    date: dateOf(dayOf(week) + day),
    came: places.peakOn(range(network.hubs.length), monday + day),
    forecast: band,
  }))
  const held = hubs.filter((hub) => hub.came <= hub.forecast.p95).length
  const sentence = msg('verdict.week', { days, held, hubs: hubs.length })
  return { week, days, sentence, hubs, daily }
}

/** The history's latest week against the forecast that the weeks before it give. Undefined if there are none. */
export function reviewLastWeek(network: Network, history: DemandHistory, seed: number): WeekReview | undefined {
  const lastDay = lastKnownDay(dailyPeaks(network, history))
  if (lastDay === -Infinity) return undefined
  try {
    const { scenarios } = forecast(network, history, { from: dateOf(mondayOf(lastDay)), weeks: 1, seed })
    return reviewWeek(network, weekExpected(network, scenarios), history)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}
