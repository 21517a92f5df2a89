/** What the three studies of a plan's worth share: their options, their source of scenarios and their solves. */
import { fitForecast, type Forecaster } from '../demand/forecast/forecast'
import { range } from '../demand/forecast/statistics'
import type { Week } from '../model/calendar'
import { formatShare } from '../text/format'
import type { Network } from '../model/network'
import { DEFAULT_PLAN_OPTIONS, gapBetween } from '../model/plan'
import { counted } from '../model/problems'
import type { Scenarios, ScenarioWeek } from '../model/scenarios'
import { PAPER_SCENARIO_COUNT } from '../model/settings'
import { sum } from '../model/statistics'
import type { StudyParameter } from '../model/study'
import { now } from '../solver/engine/program'
import { buildInstance, windowOf } from '../solver/horizon'
import { MoveCosts } from '../solver/moves/move-costs'
import { startSolver, type SolvedWindow, type Solver, type SolverPaths } from '../solver/solver'
import type { Instance, Stock, Transfer, Window } from '../solver/window'
import type { SettledOptions, StudyCase, StudyContext } from './study'

export const LOOKAHEAD: StudyParameter = {
  name: 'lookahead',
  label: "Further weeks to weigh in each week's decision",
  unit: 'weeks',
  least: 0,
  most: 52,
  isWhole: true,
  default: DEFAULT_PLAN_OPTIONS.lookahead,
}

/** A study of a poor plan would judge the machine and not the method, so no time limit ends a search short of this. */
const WORST_GAP = 0.02

export const TIME_LIMIT: StudyParameter = {
  name: 'time-limit',
  label: "Seconds after which a week's plan within 2% of the best will do",
  unit: 'seconds',
  least: 0,
  most: 1e6,
  default: 30,
}

export function samplesParameter(byDefault: number): StudyParameter {
  const label = 'Fresh scenarios to price on'
  return { name: 'samples', label, unit: 'number', least: 10, most: 100_000, isWhole: true, default: byDefault }
}

export interface Effort {
  readonly lookahead: number
  readonly gap: number
  /** For each window. */
  readonly timeLimitSeconds: number
  readonly threads?: number
  readonly seed: number
  readonly paths: SolverPaths
}

export function effortOf({ gap, threads, seed, parameters }: SettledOptions, { paths }: StudyContext): Effort {
  const timeLimitSeconds = parameters[TIME_LIMIT.name]
  return { lookahead: parameters[LOOKAHEAD.name], timeLimitSeconds, gap, threads, seed, paths }
}

export type ScenarioSource = Pick<Forecaster, 'periods' | 'count' | 'draw' | 'warnings'>

export function scenarioSource({ network, demand }: StudyCase, from: Week, weeks: number): ScenarioSource {
  if (demand.kind === 'scenarios') throw new Error("A case's own scenarios cannot be drawn afresh.")
  if (demand.kind === 'history') return fitForecast(network, demand.history(from), { from, weeks })
  return {
    periods: demand.draw({ from, weeks: 1, count: 1, seed: 0 }).weeks[0].periodStarts.length,
    count: network.settings.scenario_count ?? PAPER_SCENARIO_COUNT,
    warnings: [],
    *draw(count, seed) {
      yield* demand.draw({ from, weeks, count, seed }).weeks
    },
  }
}

/** Named as a forecast names them. */
export function numbered(weeks: readonly ScenarioWeek[], count: number): Scenarios {
  return { names: range(count).map((index) => String(index + 1)), weeks }
}

export async function withSolver<Result>(
  instance: Instance,
  { threads, paths }: Pick<Effort, 'threads' | 'paths'>,
  work: (solver: Solver) => Promise<Result>,
): Promise<Result> {
  const solver = await startSolver(instance, { method: 'tuned', threads }, paths)
  try {
    return await work(solver)
  } finally {
    solver.close()
  }
}

export async function solveWindow(
  solver: Solver,
  window: Window,
  { gap, timeLimitSeconds }: Pick<Effort, 'gap' | 'timeLimitSeconds'>,
): Promise<SolvedWindow> {
  const deadline = now() + 1000 * timeLimitSeconds
  await solver.prepare(window)
  const onProgress = async (): Promise<void> => {}
  const hurried = await solver.solve(window, { gap, deadline, onProgress })
  if (hurried.stop !== 'time-limit' || gapOf(hurried) <= WORST_GAP) return hurried
  return solver.solve(window, { gap: Math.max(gap, WORST_GAP), deadline: Infinity, onProgress })
}

/** Solves all of the scenarios' weeks as one window, as `hubshift plan` does for its first week. */
export function planWindow(
  network: Network,
  scenarios: Scenarios,
  start: Stock,
  effort: Effort,
): Promise<SolvedWindow> {
  const window = windowOf(network, scenarios.weeks, start)
  return withSolver(buildInstance(network, scenarios), effort, (solver) => solveWindow(solver, window, effort))
}

export function costOfMoves(network: Network, transfers: readonly Transfer[]): number {
  const costs = new MoveCosts(network, true)
  return sum(transfers.map(({ from, to, modules }) => modules * costs.between(from, to)))
}

export function gapOf({ best, bound }: SolvedWindow): number {
  return gapBetween(best.cost, bound)
}

/** Says so if any of these solves stopped short of the gap. */
export function timeLimitWarnings(gaps: readonly number[], effort: Pick<Effort, 'gap'>): string[] {
  const short = gaps.filter((gap) => gap > effort.gap + 1e-6)
  if (short.length === 0) return []
  return [
    `The time limit ended ${short.length} of ${counted(gaps.length, 'solve')}, the worst within ` +
      `${formatShare(Math.max(...short), 2)} of the best possible plan. Allow more time for finer figures.`,
  ]
}
