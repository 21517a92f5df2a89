/** How the replay, fleet and validation studies solve a window, and the parameters that govern it. */
import { msg, type Message } from '../model/message'
import type { Network } from '../model/network'
import { DEFAULT_PLAN_OPTIONS, gapBetween } from '../model/plan'
import type { Scenarios } from '../model/scenarios'
import type { StudyParameter } from '../model/study'
import { clockMs } from '../solver/engine/program'
import { buildInstance, windowOf } from '../solver/horizon'
import { startSolver, type SolvedWindow, type Solver, type SolverPaths } from '../solver/solver'
import type { Instance, Stock, Window } from '../solver/window'
import type { ResolvedOptions, StudyContext } from './study-interface'

/** No time limit ends a solve above this gap, or a study would measure the computer and not the method. */
const MAX_GAP = 0.02

export const SOLVE_PARAMETERS: readonly StudyParameter[] = [
  {
    name: 'lookahead',
    label: msg('study.parameter.lookahead'),
    unit: 'weeks',
    least: 0,
    most: 52,
    isWhole: true,
    default: DEFAULT_PLAN_OPTIONS.lookahead,
  },
  { name: 'time-limit', label: msg('study.parameter.time-limit'), unit: 'seconds', least: 0, most: 1e6, default: 30 },
]

export interface SolveOptions {
  readonly lookahead: number
  readonly gap: number
  /** For each window. */
  readonly timeLimitSeconds: number
  readonly threads?: number
  readonly seed: number
  readonly paths: SolverPaths
}

export function solveOptionsOf(
  { gap, threads, seed, parameters }: ResolvedOptions,
  { paths }: StudyContext,
): SolveOptions {
  return { lookahead: parameters.lookahead, timeLimitSeconds: parameters['time-limit'], gap, threads, seed, paths }
}

export async function withSolver<Result>(
  instance: Instance,
  { threads, paths }: Pick<SolveOptions, 'threads' | 'paths'>,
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
  { gap, timeLimitSeconds }: Pick<SolveOptions, 'gap' | 'timeLimitSeconds'>,
): Promise<SolvedWindow> {
  const deadline = clockMs() + 1000 * timeLimitSeconds
  await solver.prepare(window)
  const onProgress = async (): Promise<void> => {}
  const timed = await solver.solve(window, { gap, deadline, onProgress })
  if (timed.stop !== 'time-limit' || gapOf(timed) <= MAX_GAP) return timed
  return solver.solve(window, { gap: Math.max(gap, MAX_GAP), deadline: Infinity, onProgress })
}

/** Solves all of the scenarios' weeks as one window, as `hubshift plan` does for its first week. */
export function planWindow(
  network: Network,
  scenarios: Scenarios,
  start: Stock,
  solving: SolveOptions,
): Promise<SolvedWindow> {
  const window = windowOf(network, scenarios.weeks, start, scenarios.later)
  return withSolver(buildInstance(network, scenarios), solving, (solver) => solveWindow(solver, window, solving))
}

/** The gap that more time would narrow. With a van, that is the solver's own, before the trips. */
export function gapOf({ best, bound }: SolvedWindow): number {
  return gapBetween(best.trips?.relaxedCost ?? best.cost, bound)
}

/** Says so if any of these solves stopped short of the gap. */
export function timeLimitWarnings(gaps: readonly number[], askedGap: number): Message[] {
  const short = gaps.filter((gap) => gap > askedGap + 1e-6)
  if (short.length === 0) return []
  return [msg('study.time-limit-reached', { short: short.length, solves: gaps.length, gap: Math.max(...short) })]
}
