/** What a planner should know of the peaks ahead: those that last year shows, or that the history is too short to show. */
import { greatest, range, sum } from 'd3-array'
import { addWeeks, dateOf, dayOf, type Week } from '../../model/calendar'
import type { ComingPeaks, SuggestedPeak } from '../../model/forecast-figures'
import type { Network } from '../../model/network'
import { addYears, isEverywhere, occurrencesIn, overlaps, yearOf, type DateSpan } from '../../model/yearly-events'
import type { DemandHistory } from '../history/demand-history'
import { cleanPeaks, type HubSeries } from './cleaning'
import { dailyPeaks, lastKnownDay } from './daily-peaks'
import { weeklyIndex } from './levels'
import { countKnown, isKnown, knownMedian, robustDeviation } from './statistics'
import { fitWeekdays } from './weekdays'

/** A peak's weeks stand this far above the weeks on both sides: as a ratio, and in deviations of a week. */
const PEAK = { ratio: 1.2, score: 3, mostWeeks: 10 }
/** The usual level on one side is the median of so many weeks, of which so many must be known. */
const SIDE = { weeks: 8, known: 3 }
/** With less history, the weeks that are a year before the next half year are not in it. */
const MIN_HISTORY_DAYS = 182
/** The end-of-year peak, as month and day: when to start asking, where it may lie, and the days that would show it. */
const YEAR_END = { askFrom: '09-01', from: '11-01', to: '12-24', shownBy: ['12-01', '12-20'] }

type Run = readonly [first: number, end: number]

/** `from` is the week to plan. A peak that has an event already is left out. */
export function comingPeaks(network: Network, history: DemandHistory, from: Week): ComingPeaks {
  const isEntered = (span: DateSpan): boolean =>
    occurrencesIn(network.events, span).some(
      (event) => isEverywhere(event) && event.factor > 1 && 2 * daysIn(event) >= Math.min(daysIn(span), 14),
    )
  const suggested = peaksOfLastYear(network, history, from).filter((peak) => !isEntered(peak))
  const inYear = (day: string, back = 0): string => `${yearOf(from) - back}-${day}`
  const yearEnd = { from: inYear(YEAR_END.from), to: inYear(YEAR_END.to) }
  const isShown = dateOf(history.firstDay) <= inYear(YEAR_END.shownBy[0], 1)
  const isDue = inYear(YEAR_END.askFrom) <= from && from <= inYear(YEAR_END.shownBy[1])
  const isOpen = isDue && !isShown && !isEntered(yearEnd) && !suggested.some((peak) => overlaps(peak, yearEnd))
  return { suggested, unseen: isOpen ? yearEnd : null }
}

const daysIn = ({ from, to }: DateSpan): number => dayOf(to) - dayOf(from) + 1

function peaksOfLastYear(given: Network, history: DemandHistory, from: Week): SuggestedPeak[] {
  if (dayOf(from) - history.firstDay < MIN_HISTORY_DAYS) return []
  // A peak that was entered for last year alone is not in this year's forecast, so it must show here.
  const events = given.events.filter((event) => event.repeats || event.factor <= 1 || !isEverywhere(event))
  const network = { ...given, events }
  const peaks = dailyPeaks(network, history, dayOf(from))
  if (lastKnownDay(peaks) < peaks.firstDay) return []
  const { hubs } = cleanPeaks(network, peaks, dayOf(from), dayOf(from))
  const year = { from, to: addWeeks(from, 48) }
  return peakRuns(weeklyIndex(hubs, fitWeekdays(network, hubs)))
    .flatMap((run) => {
      const { first, last, factor } = peakDays(hubs, run)
      const seen = { from: dateOf(peaks.firstDay + first), to: dateOf(peaks.firstDay + last) }
      return factor >= PEAK.ratio ? { from: addYears(seen.from, 1), to: addYears(seen.to, 1), factor, seen } : []
    })
    .filter((peak) => overlaps(peak, year))
}

/** The runs of weeks that stand out on both sides, or at the history's start on the one side that it has. */
function peakRuns(levels: Float64Array): Run[] {
  const logs = levels.map(Math.log)
  const steps = logs.map((log, week) => log - (logs[week - 1] ?? NaN))
  const least = Math.max(Math.log(PEAK.ratio), (PEAK.score * robustDeviation(steps)) / Math.SQRT2 || 0)
  const side = (first: number, end: number): number => {
    const weeks = logs.subarray(Math.max(0, first), end)
    return countKnown(weeks) >= SIDE.known ? knownMedian(weeks) : NaN
  }
  const candidates = range(logs.length).flatMap((first) =>
    range(first + 1, Math.min(logs.length, first + PEAK.mostWeeks + 1)).flatMap((end) => {
      const usual = Math.max(side(first - SIDE.weeks, first) || -Infinity, side(end, end + SIDE.weeks))
      const rises = logs.subarray(first, end).map((log) => log - usual)
      const standsOut = rises[0] > least && rises.at(-1)! > least && !rises.some((rise) => rise <= least / 2)
      return standsOut ? { run: [first, end] as const, weight: sum(rises) } : []
    }),
  )
  const runs: Run[] = []
  for (const { run } of candidates.sort((a, b) => b.weight - a.weight)) {
    if (runs.every(([first, end]) => run[0] > end || run[1] < first)) runs.push(run)
  }
  return runs.sort(([a], [b]) => a - b)
}

/**
 * The days, within a week of the run, that one factor fits best by least squares: those with the greatest
 * (Σ (came − usual))² ÷ Σ usual. A hub's usual day is its median on that weekday in the weeks on both sides.
 */
function peakDays(hubs: readonly HubSeries[], [first, end]: Run): { first: number; last: number; factor: number } {
  const around = [...range(first - SIDE.weeks, first - 1), ...range(end + 1, end + SIDE.weeks)]
  const days = range(Math.max(0, 7 * (first - 1)), 7 * (end + 1)).map((day) => ({ day, came: 0, usual: 0 }))
  for (const { parcels, factors } of hubs) {
    const on = (day: number): number => parcels[day] / factors[day]
    const usual = range(7).map((weekday) => knownMedian(Float64Array.from(around, (week) => on(7 * week + weekday))))
    for (const total of days.filter(({ day }) => isKnown(on(day) + usual[day % 7]))) {
      total.came += on(total.day)
      total.usual += usual[total.day % 7]
    }
  }
  const known = days.filter(({ usual }) => usual > 0)
  const spans = known.flatMap(({ day: start }, at) => {
    let [came, usual] = [0, 0]
    return known.slice(at).map((total) => {
      came += total.came
      usual += total.usual
      const factor = Math.round((20 * came) / usual) / 20
      return { first: start, last: total.day, factor, fit: (came - usual) / Math.sqrt(usual) }
    })
  })
  return greatest(spans, ({ fit }) => fit) ?? { first: 0, last: 0, factor: 1 }
}
