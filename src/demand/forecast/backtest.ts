import { range } from 'd3-array'
import { dateOf, dayOf, type Day, type Week } from '../../model/calendar'
import type { DemandHistory } from '../history/demand-history'
import type { BacktestScore } from '../../model/forecast-figures'
import type { Network } from '../../model/network'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import { sum } from '../../model/statistics'
import { lastWeekAgain, resampledDays } from './baselines'
import { dailyPeaks, peaksBefore, type DailyPeaks } from './daily-peaks'
import { fitDemand } from './demand-model'
import { drawPeaks, type WeekOfPeaks } from './draw-peaks'
import { Random } from './random'
import { scenarioCount } from './scenario-count'
import { countKnown, isKnown, quantile } from './statistics'

const BACKTEST_METHODS = ['ours', 'last_week', 'resampled_days'] as const
export type BacktestMethod = (typeof BACKTEST_METHODS)[number]

export interface BacktestRow extends BacktestScore {
  readonly method: BacktestMethod
}

export interface BacktestWeek {
  readonly week: Week
  readonly hubs: number
  readonly rows: readonly BacktestRow[]
}

/** The scores of forecasts made so many weeks before. */
export interface BacktestHorizon {
  readonly weeks_ahead: number
  readonly hub_weeks: number
  readonly rows: readonly BacktestRow[]
}

export interface Backtest {
  /** One week ahead. */
  readonly rows: readonly BacktestRow[]
  readonly hub_weeks: number
  readonly scenarios: number
  readonly weeks: readonly BacktestWeek[]
  /** From one to six weeks ahead, as far as the history goes. A plan's window and tail weigh about so many. */
  readonly horizons: readonly BacktestHorizon[]
}

export interface BacktestOptions {
  readonly seed: number
  /** History from this week on is not looked at. */
  readonly before?: Week
  /** The first week to test. By default, as early as `MAX_HUB_WEEKS` allows once there are four weeks to go on. */
  readonly since?: Week
  readonly onProgress?: (weeksDone: number, weekCount: number) => void
}

const WARM_UP_WEEKS = 4
/** Bounds the time that a large network takes, while leaving far more peaks than the shares need. */
const MAX_HUB_WEEKS = 20_000
const WEEKS_TESTED = { least: 8, most: 156 }
/** A week with fewer days known says little about its peak. */
const MIN_DAYS = 4
/** The later weeks are scored more lightly: on fewer scenarios, and on a large network from only some Mondays. */
const LATER = { weeks: 6, scenarios: 100, hubWeeks: 4000 }
const QUANTILES = [0.5, 0.8, 0.95]
const FIGURES = ['held_80', 'held_95', 'pinball', 'peak', 'line_50', 'line_80', 'line_95'] as const

/** Forecasts each past week from what came before it, by our method and by the baselines. */
export function backtest(network: Network, history: DemandHistory, options: BacktestOptions): Backtest {
  const { seed, before, onProgress } = options
  const scenarios = scenarioCount(network, (7 * 24) / history.periodHours)
  const peaks = dailyPeaks(network, history, before === undefined ? undefined : dayOf(before))
  const mondays = weeksToTest(peaks, options.since)
  const stride = Math.ceil((mondays.length * network.hubs.length) / LATER.hubWeeks)
  const byMonday = mondays.map((monday, done) => {
    onProgress?.(done, mondays.length)
    const model = fitDemand(network, peaks, monday, done % stride === 0 ? LATER.weeks : 1)
    const [first] = drawPeaks({ ...model, weeks: 1 }, scenarios, seed)
    const later = model.weeks > 1 ? [...drawPeaks(model, LATER.scenarios, seed)].slice(1) : []
    return [first, ...later].map((ours, ahead) => scoreWeek({ network, peaks, seed }, monday, ahead, ours.peaks))
  })
  onProgress?.(mondays.length, mondays.length)
  const horizons = range(LATER.weeks)
    .map((ahead) => byMonday.flatMap((weeks) => (weeks[ahead]?.hubs > 0 ? weeks[ahead] : [])))
    .flatMap((weeks, ahead) => (weeks.length > 0 ? { weeks_ahead: ahead + 1, ...meanOver(weeks) } : []))
  const weeks = byMonday.map(([first]) => first)
  return { ...meanOver(weeks), scenarios, weeks, horizons }
}

/** Scores the week that lies so many after the Monday `from`, as each method forecast it then. */
function scoreWeek(
  { network, peaks, seed }: { network: Network; peaks: DailyPeaks; seed: number },
  from: Day,
  ahead: number,
  ours: WeekOfPeaks,
): BacktestWeek {
  const monday = from + 7 * ahead
  const hubs = hubsToScore(peaks, from, monday)
  if (hubs.length === 0) return { week: dateOf(monday), hubs: 0, rows: [] }
  const scenarios = ours.length / 7 / network.hubs.length
  const known = peaksBefore(peaks, from, peaks.weeks)
  const drawn: Record<BacktestMethod, WeekOfPeaks> = {
    ours,
    last_week: lastWeekAgain(network, known, monday),
    resampled_days: resampledDays(network, known, monday, scenarios, seed),
  }
  const rows = BACKTEST_METHODS.map((method) => {
    // Every method breaks its ties with the same draws.
    const ties = new Random(seed, monday, -1)
    const scores = hubs.map((hub) => score(method, drawn[method], scenarios, peaks, monday, hub, ties.uniform()))
    return meanOf(scores, () => 1)
  })
  return { week: dateOf(monday), hubs: hubs.length, rows }
}

function meanOver(weeks: readonly BacktestWeek[]): Pick<Backtest, 'rows' | 'hub_weeks'> {
  const rowsOf = (method: number): BacktestRow[] => weeks.map((week) => week.rows[method])
  const rows = BACKTEST_METHODS.map((_, method) => meanOf(rowsOf(method), (week) => weeks[week].hubs))
  return { rows, hub_weeks: sum(weeks.map(({ hubs }) => hubs)) }
}

/** Hubs that are known on most days of the week of `monday`, and on some day of the four weeks before `from`. */
function hubsToScore({ firstDay, parcels }: DailyPeaks, from: Day, monday = from): number[] {
  const [origin, at] = [from - firstDay, monday - firstDay]
  return range(parcels.length).filter(
    (hub) =>
      countKnown(parcels[hub].subarray(at, at + 7)) >= MIN_DAYS &&
      parcels[hub].subarray(Math.max(0, origin - 28), origin).some(isKnown),
  )
}

function weeksToTest(peaks: DailyPeaks, since: Week | undefined): Day[] {
  const hasParcelsBefore = (monday: Day): boolean => {
    const at = monday - peaks.firstDay
    return peaks.parcels.some((days) => days.subarray(Math.max(0, at - 56), at).some((count) => count > 0))
  }
  const possible = range(peaks.weeks)
    .map((week) => peaks.firstDay + 7 * week)
    .filter((monday) => hasParcelsBefore(monday) && hubsToScore(peaks, monday).length > 0)
  if (possible.length === 0) throw new InputError(msg('forecast-error.backtest-too-short'))
  if (since === undefined) {
    const affordable = Math.floor(MAX_HUB_WEEKS / peaks.parcels.length)
    const warmUp = Math.min(WARM_UP_WEEKS - 1, Math.floor(possible.length / 2))
    return possible.slice(warmUp).slice(-Math.max(WEEKS_TESTED.least, Math.min(WEEKS_TESTED.most, affordable)))
  }
  const last = possible[possible.length - 1]
  if (dayOf(since) <= last) return possible.filter((monday) => monday >= dayOf(since))
  throw new InputError(msg('forecast-error.no-week-to-test', { since, last: dateOf(last) }))
}

/** Scores one hub's week, on the days that are known. A method with one scenario stands for `scenarios` alike. */
function score(
  method: BacktestMethod,
  drawn: WeekOfPeaks,
  scenarios: number,
  { firstDay, parcels }: DailyPeaks,
  monday: Day,
  hub: number,
  tieBreak: number,
): BacktestRow {
  const observed = parcels[hub].subarray(monday - firstDay, monday - firstDay + 7)
  const peak = Math.max(...observed.filter(isKnown))
  const sorted = new Float64Array(scenarios)
  for (let scenario = 0; scenario < scenarios; scenario++) {
    for (let day = 0; day < 7; day++) {
      const count = drawn[((scenario * 7 + day) * parcels.length + hub) % drawn.length]
      if (isKnown(observed[day]) && count > sorted[scenario]) sorted[scenario] = count
    }
  }
  sorted.sort()
  const lines = QUANTILES.map((share) => quantile(sorted, share))
  const rank = rankAmong(sorted, peak, tieBreak)
  return {
    method,
    held_80: rank <= 0.8 ? 1 : 0,
    held_95: rank <= 0.95 ? 1 : 0,
    pinball: sum(QUANTILES.map((share, at) => pinballLoss(peak, lines[at], share))) / QUANTILES.length,
    peak,
    line_50: lines[0],
    line_80: lines[1],
    line_95: lines[2],
  }
}

/** The randomised rank (below + U·(equal + 1)) ÷ (scenarios + 1): uniform on 0–1 for a true forecast, even with ties. */
export function rankAmong(scenarios: Float64Array, peak: number, tieBreak: number): number {
  const below = scenarios.filter((value) => value < peak).length
  const equal = scenarios.filter((value) => value === peak).length
  return (below + tieBreak * (equal + 1)) / (scenarios.length + 1)
}

export function pinballLoss(actual: number, line: number, share: number): number {
  return actual > line ? share * (actual - line) : (1 - share) * (line - actual)
}

function meanOf(rows: readonly BacktestRow[], weightOf: (index: number) => number): BacktestRow {
  const total = sum(rows.map((_, index) => weightOf(index)))
  const means = FIGURES.map((name) => [name, sum(rows.map((row, index) => weightOf(index) * row[name])) / total])
  return { ...rows[0], ...Object.fromEntries(means) }
}
