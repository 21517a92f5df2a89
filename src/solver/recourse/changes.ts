/** Prices many small changes of one cell's stock in a single pass over its slots. */
import type { Engine } from '../engine/highs'
import { NEGLIGIBLE_M3, type StockChange } from '../window'
import type { CellWeek } from './cell-week'
import type { StockTrial } from './evaluate'
import type { RecourseLp } from './pooling-graph'
import type { SlotIndex } from './slot-index'
import { SlotSolver } from './slot-solver'

/** The stock is integer, and the changes index the cell's hubs. */
export interface ChangeTrial extends Omit<StockTrial, 'sampleOf'> {
  readonly changes: readonly StockChange[]
}

/** Sums over scenarios, so parts can be added up. */
export interface ChangeEffect {
  extraCost: number
  /** For each of the change's hubs. */
  readonly overflowDays: Float64Array
}

/**
 * A hub with room to spare in a slot's optimum, with and without the change, has a slack constraint. So a change is
 * solved again only in the slots where one of its hubs is full.
 */
export function priceCellChanges(
  cellWeek: CellWeek,
  index: SlotIndex,
  { stock, changes, firstScenario, endScenario }: ChangeTrial,
  engine: Engine,
): ChangeEffect[] {
  const { probabilities, settings, demand, doors } = cellWeek
  // With doors, the most room that a module can stand for.
  const moduleM3 = doors ? doors.perModule[0] * doors.parcelM3 : settings.module_m3
  const solver = new SlotSolver(cellWeek, index, stock, engine)
  const { lp } = solver.period
  const effects = changes.map((change) => ({ extraCost: 0, overflowDays: new Float64Array(change.length) }))
  const lastDays = changes.map((change) => new Int32Array(change.length).fill(-1))
  const roomM3 = new Float64Array(stock.length)
  const isFull = ({ site, modules }: StockChange[number]): boolean =>
    roomM3[site] + Math.min(0, modules) * moduleM3 <= NEGLIGIBLE_M3

  function addSlot(scenario: number, period: number): void {
    const day = 7 * scenario + Math.floor(demand.periodStarts[period] / 24)
    if (solver.solve(scenario, period) === undefined) lp.usedCount = 0
    const cost = lp.cost()
    solver.findRoom(scenario, period, roomM3)
    changes.forEach((change, at) => {
      if (!change.some(isFull)) return
      solver.solveChanged(scenario, period, change)
      effects[at].extraCost += probabilities[scenario] * (lp.cost() - cost)
      change.forEach(({ site }, position) => {
        if (lastDays[at][position] === day || !consigns(lp, site)) return
        lastDays[at][position] = day
        effects[at].overflowDays[position] += probabilities[scenario]
      })
    })
  }

  for (let scenario = firstScenario; scenario < endScenario; scenario++) {
    for (let period = 0; period < demand.periodStarts.length; period++) addSlot(scenario, period)
  }
  return effects
}

function consigns({ graph, usedCount, usedColumn, usedM3 }: RecourseLp, hub: number): boolean {
  for (let at = 0; at < usedCount; at++) {
    if (usedColumn[at] === graph.arcTo.length + hub) return usedM3[at] > NEGLIGIBLE_M3
  }
  return false
}
