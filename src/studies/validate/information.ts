/** The plans that a window's plan is compared with: one for the mean demand, and one with perfect information. */
import { sum } from 'd3-array'
import { columnPairs, emptyScenarioWeek, withSizes, type ScenarioWeek } from '../../model/scenarios'
import type { Engine } from '../../solver/engine/highs'
import { windowOf } from '../../solver/horizon'
import { MoveCosts } from '../../solver/moves/move-costs'
import type { SolvedWindow } from '../../solver/solver'
import { holdingCost, type Instance, type Stock, type Window } from '../../solver/window'
import type { StockSequence } from '../../planning/check/fresh'
import { relocationOf } from '../relocation'
import { solveWindow, withSolver, type SolveOptions } from '../solving'

/** Each period's expected volume and stops, as one scenario. */
export function meanDemand(demand: ScenarioWeek, probabilities: readonly number[]): ScenarioWeek {
  const size = demand.volumeM3.length / probabilities.length
  const mean = withSizes(
    emptyScenarioWeek(demand.week, demand.periodStarts, 1, size / (demand.periodStarts.length || 1)),
    demand.sizes,
  )
  for (const [from, to] of columnPairs(demand, mean)) {
    const totals = new Float64Array(size)
    from.forEach((value, at) => (totals[at % size] += probabilities[Math.floor(at / size)] * value))
    to.set(totals)
  }
  return mean
}

/** The best plan for weeks of one scenario, taken as certain. */
export function planForCertain(
  instance: Instance,
  weeks: readonly ScenarioWeek[],
  start: Stock,
  solving: Omit<SolveOptions, 'lookahead' | 'seed'>,
): Promise<SolvedWindow> {
  const window = windowOf(instance.network, weeks, start)
  return withSolver({ ...instance, probabilities: [1] }, solving, (solver) => solveWindow(solver, window, solving))
}

/** A whole window's stocks, weighed as the solver weighs them: with the tail. */
export function windowStocks(
  { instance: { network }, engine }: { instance: Instance; engine: Engine },
  { start, weeks }: Window,
  stocks: readonly Stock[],
): StockSequence {
  const means = { network, engine, moveCosts: new MoveCosts(network, true) }
  const repeats = weeks.map((week) => week.repeats)
  const weekly = stocks.map(
    (stock, at) =>
      repeats[at] * holdingCost(network, stock) +
      relocationOf(means, weeks[at].demand.week, stocks[at - 1] ?? start, stock).cost,
  )
  return { stocks, repeats, fixedCost: sum(weekly) }
}
