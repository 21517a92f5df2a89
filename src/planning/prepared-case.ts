/** What a plan is made from, and that same case with its solver started. */
import { hubDoorsOf } from '../model/door-excess'
import { msg, type Message } from '../model/message'
import type { Network } from '../model/network'
import type { Plan, PlanOptions } from '../model/plan'
import type { Scenarios, ScenarioWeek } from '../model/scenarios'
import { buildInstance, weeksFrom } from '../solver/horizon'
import { startSolver, type Solver, type SolverPaths } from '../solver/solver'
import { warningsAbout } from '../solver/warnings'
import type { Instance } from '../solver/window'
import { weekPeaks, type WeekPeaks } from './peaks'
import type { PlanHeader } from './plan-report'

export interface PlanInput {
  readonly network: Network
  readonly scenarios: Scenarios
  readonly options: PlanOptions
  /** From reading and forecasting. */
  readonly warnings?: readonly Message[]
  /** The first weeks of this same plan, to carry on from. */
  readonly resume?: Plan
}

/** A case that is ready to be planned. */
export interface PreparedCase {
  readonly instance: Instance
  /** From the first week to plan, to the end of the last week's lookahead. */
  readonly weeks: readonly ScenarioWeek[]
  readonly solver: Solver
  peaksOf(week: number): WeekPeaks
}

/** Close its solver when done. */
export async function prepareCase(
  { network, scenarios, options }: PlanInput,
  paths: SolverPaths,
): Promise<PreparedCase> {
  const weeks = weeksFrom(scenarios, options.from, options.weeks).slice(0, options.weeks + options.lookahead)
  const instance = buildInstance(network, scenarios)
  const peaks: WeekPeaks[] = []
  const peaksOf = (week: number): WeekPeaks =>
    (peaks[week] ??= weekPeaks(
      weeks[week],
      instance.probabilities,
      network.hubs.length,
      hubDoorsOf(network.settings, network.hubs),
    ))
  return { instance, weeks, peaksOf, solver: await startSolver(instance, options, paths) }
}

export function planHeaderOf(
  { network, options, warnings = [] }: PlanInput,
  { instance, weeks, solver }: PreparedCase,
): PlanHeader {
  const windowWeeks = Math.min(weeks.length, 1 + options.lookahead)
  const assumedStock = network.isStockKnown ? [] : [msg('rolling-plan.assumed-stock')]
  return {
    method: options.method,
    engine: solver.engine,
    threads: solver.threads,
    scenarios: instance.probabilities.length,
    warnings: [...warnings, ...solver.warnings, ...warningsAbout({ ...instance, network }, weeks, windowWeeks)],
    assumed: [...network.assumed, ...assumedStock, ...densityAssumptions(network)],
  }
}

export function densityAssumptions({ hubs }: Network): Message[] {
  const count = hubs.filter((hub) => hub.stop_density === undefined).length
  return count > 0 ? [msg('rolling-plan.assumed-density', { count })] : []
}
