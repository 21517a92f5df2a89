import { mean, range } from 'd3-array'
import { dayOf, weeksBetween, type Week } from '../../model/calendar'
import type { RestoredHistory } from '../full-hubs/turned-away'
import { fullHubWarnings } from '../full-hubs/warnings'
import type { DemandHistory } from '../history/demand-history'
import type { Network } from '../../model/network'
import { msg, someOf, type Message } from '../../model/message'
import { InputError } from '../../model/problems'
import type { LaterDemand, Scenarios, ScenarioWeek } from '../../model/scenarios'
import { shiftWarnings } from '../shift-demand'
import { assumeDemand } from './assumptions'
import { dailyPeaks } from './daily-peaks'
import { DayShapes } from './day-shapes'
import { fitDemand } from './demand-model'
import { drawPeaks } from './draw-peaks'
import { eventFactors } from './events'
import type { FreakDay } from './freak-days'
import { scenarioCount } from './scenario-count'
import { fitShifted, type ScenarioSampler } from './shifted-forecast'
import { SizeMix } from './size-mix'
import { forecastWarnings } from './warnings'

export interface ForecastOptions {
  /** The first week to forecast. History from this date on is not looked at. */
  readonly from: Week
  readonly weeks: number
  readonly seed: number
}

export interface Forecast {
  readonly scenarios: Scenarios
  readonly warnings: Message[]
  /** What the history was taken to mean: silences, full hubs, and sites that are not open. */
  readonly assumed: readonly Message[]
  readonly freakDays: readonly FreakDay[]
  readonly fullDays: RestoredHistory['fullDays']
}

/** At 16 bytes each, this many hub-periods take 6.4 GB. */
const MAX_HUB_PERIODS = 400_000_000

/** A forecast that is fitted, but not yet drawn. Its `network` is the one to plan: it knows which sites are not open. */
export interface Forecaster extends ScenarioSampler {
  readonly warnings: Message[]
  readonly assumed: readonly Message[]
  readonly fullDays: RestoredHistory['fullDays']
  readonly weeks: number
  /** In a week. */
  readonly periods: number
  /** How many scenarios a plan takes: `scenario_count`, or else as many as its prices call for. */
  readonly count: number
}

export function fitForecast(
  listed: Network,
  recorded: DemandHistory,
  { from, weeks }: Omit<ForecastOptions, 'seed'>,
): Forecaster {
  const { network, history, assumed } = assumeDemand(listed, recorded, dayOf(from))
  const fitted = fitShifted(network, history, from, (basis, past) => fitUnshifted(basis, past, from, weeks))
  const warnings = [...fullHubWarnings(network, history), ...fitted.warnings, ...shiftWarnings(network)]
  return withSizeMix({ ...fitted, assumed, fullDays: history.fullDays, warnings }, history, from)
}

/** With doors, the scenarios' parcels get sizes. */
function withSizeMix(fitted: Forecaster, history: DemandHistory, from: Week): Forecaster {
  const { network } = fitted
  const { tooLarge: count = 0, tooLargeNames: names = [] } = history.findings.sizes ?? {}
  const warnings = [...fitted.warnings]
  if (count > 0) warnings.push(msg('doors.too-large', { count, hasNames: names.length > 0, sizes: someOf(names) }))
  if (!history.sizes) return { ...fitted, warnings }
  const mix = new SizeMix(network, history, dayOf(from))
  const full = [...mix.fullHubs].map((hub) => network.hubs[hub].name)
  const assumed = full.length > 0 ? [msg('doors.full-hubs', { hubs: someOf(full) })] : []
  return {
    ...fitted,
    network: { ...network, assumed: [...network.assumed, ...assumed] },
    assumed: [...fitted.assumed, ...assumed],
    warnings,
    *draw(scenarios, seed, memory, only) {
      for (const week of fitted.draw(scenarios, seed, memory, only)) yield mix.addTo(week, seed)
    },
  }
}

function fitUnshifted(
  network: Network,
  history: DemandHistory,
  from: Week,
  weeks: number,
): Omit<Forecaster, 'assumed' | 'fullDays'> {
  const model = fitDemand(network, dailyPeaks(network, history, dayOf(from)), dayOf(from), weeks)
  const shapes = new DayShapes(model, history)
  return {
    network,
    weeks,
    periods: shapes.periodStarts.length,
    count: scenarioCount(network, shapes.periodStarts.length),
    warnings: forecastWarnings(model, history.findings),
    freakDays: model.cleaned.freakDays,
    *draw(count, seed, memory, only) {
      const drawn = only ? [weeksBetween(from, only)] : range(weeks)
      let at = 0
      for (const peaks of drawPeaks(model, count, seed, drawn))
        yield shapes.fill(model.from + 7 * drawn[at++], peaks, seed, memory)
    },
  }
}

/** Joint scenarios "1" … `count`. A week's do not depend on how many weeks are asked for. */
export function drawScenarios(forecaster: Forecaster, seed: number): Scenarios {
  const { network, weeks, periods, count, draw } = forecaster
  if (weeks * count * periods * network.hubs.length > MAX_HUB_PERIODS) {
    throw new InputError(msg('forecast-error.too-large', { scenarios: count, weeks, hubs: network.hubs.length }))
  }
  const drawn = [...draw(count, seed)]
  return {
    names: range(count).map((index) => String(index + 1)),
    weeks: drawn,
    isSample: true,
    later: laterDemand(forecaster, seed, drawn),
  }
}

/** Draws a later week when it is asked for, and keeps it for as long as the solver does. A `known` week brings its cuts with it. */
export function laterDemand(
  { network, count, draw }: Forecaster,
  seed: number,
  known: readonly ScenarioWeek[] = [],
): LaterDemand {
  const drawn = new Map(known.map((demand) => [demand.week, new WeakRef(demand)]))
  return {
    hasEvents: true,
    demandIn(week) {
      const demand = drawn.get(week)?.deref() ?? [...draw(count, seed, undefined, week)][0]
      drawn.set(week, new WeakRef(demand))
      return demand
    },
    levelsIn: (week) => Float64Array.from(eventFactors(network, dayOf(week), 7), (factors) => mean(factors)!),
  }
}

export function forecast(network: Network, history: DemandHistory, options: ForecastOptions): Forecast {
  const fitted = fitForecast(network, history, options)
  const { warnings, assumed, freakDays, fullDays } = fitted
  return { scenarios: drawScenarios(fitted, options.seed), warnings, assumed, freakDays, fullDays }
}
