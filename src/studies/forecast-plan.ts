/**
 * The plan that the fleet and validation studies examine. Unlike `makePlan`, it holds only one window's scenarios in
 * memory, and keeps only what is needed to price it again.
 */
import { range, sum } from 'd3-array'
import { fitForecast, laterDemand, type Forecaster } from '../demand/forecast/forecast'
import { inParcels } from '../demand/forecast/daily-peaks'
import { bandOf } from '../demand/forecast/place-peaks'
import type { Band } from '../model/forecast-figures'
import { crewDaysOf, movesOfTrips } from '../model/trips'
import type { Week } from '../model/calendar'
import { msg } from '../model/message'
import type { Network } from '../model/network'
import type { LaterDemand, ScenarioWeek } from '../model/scenarios'
import { PAPER_SCENARIO_COUNT } from '../model/settings'
import type { StudyParameter } from '../model/study'
import type { StockSequence, Sampler } from '../planning/check/fresh'
import { rollHorizon, slidingWindows } from '../planning/rolling-horizon'
import { loadEngine } from '../solver/engine/load-engine'
import { buildInstance } from '../solver/horizon'
import { MoveCosts } from '../solver/moves/move-costs'
import { givenStock, holdingCost, type Stock } from '../solver/window'
import { numbered, sampleOf, spanOf, type StudySpan } from './sample'
import { gapOf, solveOptionsOf, solveWindow, withSolver, type SolveOptions } from './solving'
import type { ResolvedOptions, StudyCase, StudyContext, ReportDetail } from './study-interface'
import { deployed, withStartingStock } from './variants'

type ScenarioSource = Pick<Forecaster, 'periods' | 'count' | 'draw' | 'warnings'> & { readonly later?: LaterDemand }

/** A case with its starting stock and its forecast. Plans are made from it, and priced on its fresh scenarios. */
export interface ForecastCase extends Sampler {
  readonly forecaster: ScenarioSource
  readonly span: StudySpan
  readonly solving: SolveOptions
}

/** One week's solve, as plain JSON. */
export interface WeekDecision {
  /** For each week of the window. Only the first is carried out. */
  readonly stocks: readonly (readonly number[])[]
  readonly gap: number
  /** The first week's, on the scenarios that it was planned for. */
  readonly relocation: number
  readonly recourse: number
  readonly overflowDays: number
  readonly moved: number
  readonly crewDays: number
  /** Each hub's highest load of the week, added up, in parcels. */
  readonly demand: Band
}

export function samplesParameter(byDefault: number): StudyParameter {
  const label = msg('study.parameter.samples')
  return { name: 'samples', label, unit: 'number', least: 10, most: 100_000, isWhole: true, default: byDefault }
}

export async function forecastCaseOf(
  subject: StudyCase,
  options: ResolvedOptions,
  context: StudyContext,
): Promise<ForecastCase> {
  const span = spanOf(subject, options)
  const solving = solveOptionsOf(options, context)
  const network = withStartingStock(subject.network, await stockBefore(subject, span, options, context))
  const forecaster = scenarioSource(subject, span.from, span.weeks + solving.lookahead, solving.seed)
  const scenarios = numbered(firstWindow({ forecaster, solving }), forecaster.count)
  const instance = buildInstance(network, { ...scenarios, isSample: true })
  const { engine } = await loadEngine(context.paths)
  return { instance, forecaster, engine, seed: solving.seed, span, solving }
}

/** The scenarios that `hubshift plan` would draw for its first window. */
export function firstWindow({ forecaster, solving }: Pick<ForecastCase, 'forecaster' | 'solving'>): ScenarioWeek[] {
  const [first] = slidingWindows(forecaster.draw(forecaster.count, solving.seed), 1 + solving.lookahead)
  return first
}

/** Plans the weeks from `start`, or carries on after those already `decided`. */
export function decideWeeks(
  { instance, forecaster, span: { weeks }, solving }: ForecastCase,
  start: Stock,
  report: ReportDetail,
  decided: readonly WeekDecision[] = [],
): Promise<WeekDecision[]> {
  const network = withStartingStock(instance.network, start)
  const moveCosts = new MoveCosts(network, true)
  const horizon = {
    network,
    weeks,
    lookahead: solving.lookahead,
    demand: forecaster.draw(forecaster.count, solving.seed),
    later: forecaster.later,
  }
  const first = { week: decided.length, stock: Int32Array.from(decided.at(-1)?.stocks[0] ?? start) }
  return withSolver({ ...instance, network }, solving, async (solver) => {
    const decisions = [...decided]
    await rollHorizon(horizon, first, async (window, week) => {
      await report(msg('study.progress.week', { week: week + 1, weeks }))
      const solved = await solveWindow(solver, window, solving)
      const { stocks, firstTransfers, firstRecourse, trips } = solved.best
      decisions.push({
        stocks: stocks.map((stock) => [...stock]),
        gap: gapOf(solved),
        relocation: trips
          ? sum(trips.first, ({ cost }) => cost)
          : sum(firstTransfers, ({ from, to, modules }) => modules * moveCosts.between(from, to)),
        recourse: firstRecourse.pooling + firstRecourse.consignment,
        overflowDays: sum(firstRecourse.overflowDays),
        moved: sum<{ modules: number }>(trips ? movesOfTrips(trips.first) : firstTransfers, ({ modules }) => modules),
        crewDays: crewDaysOf(trips?.first ?? []).length,
        demand: addedPeaks(network, window.weeks[0].demand, forecaster.count),
      })
      return stocks[0].slice()
    })
    return decisions
  })
}

function addedPeaks(network: Network, { volumeM3, periodStarts }: ScenarioWeek, scenarios: number): Band {
  const hubs = network.hubs.length
  const totals = Float64Array.from(range(scenarios), (scenario) => {
    const peaks = new Float64Array(hubs)
    const size = periodStarts.length * hubs
    for (let at = scenario * size; at < (scenario + 1) * size; at++)
      peaks[at % hubs] = Math.max(peaks[at % hubs], volumeM3[at])
    return inParcels(sum(peaks), network)
  })
  return bandOf([totals])
}

export function decidedStocks(network: Network, decisions: readonly WeekDecision[]): StockSequence {
  const stocks = decisions.map((decision) => Int32Array.from(decision.stocks[0]))
  return { stocks, fixedCost: sum(decisions, ({ relocation }, at) => relocation + holdingCost(network, stocks[at])) }
}

/** The case's own stock, or else the best for the week before. */
async function stockBefore(
  subject: StudyCase,
  { from }: StudySpan,
  options: ResolvedOptions,
  context: StudyContext,
): Promise<ArrayLike<number>> {
  if (subject.network.isStockKnown) return givenStock(subject.network)
  context.expectSteps(1)
  return context.step(msg('study.step.starting-stock'), {}, async () => {
    const sample = sampleOf(subject, { from, weeks: 1 }, { lookahead: 0, seed: options.seed })
    return [...givenStock(await deployed(subject.network, sample, options, context))]
  })
}

function scenarioSource({ network, demand }: StudyCase, from: Week, weeks: number, seed: number): ScenarioSource {
  if (demand.kind === 'scenarios') throw new Error("A case's own scenarios cannot be drawn afresh.")
  if (demand.kind === 'history') {
    const forecaster = fitForecast(network, demand.history(from), { from, weeks })
    return { ...forecaster, later: laterDemand(forecaster, seed) }
  }
  return {
    periods: demand.draw({ from, weeks: 1, count: 1, seed: 0 }).weeks[0].periodStarts.length,
    count: network.settings.scenario_count ?? PAPER_SCENARIO_COUNT,
    warnings: [],
    *draw(count, own) {
      yield* demand.draw({ from, weeks, count, seed: own }).weeks
    },
  }
}
