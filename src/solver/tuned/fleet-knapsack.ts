import type { Engine } from '../engine/highs'
import { LinearModel } from '../engine/linear-model'
import { Program, withProgram } from '../engine/program'
import { addStocks, type CellProblem, type TotalRange } from './cell-problem'

/** An item of the knapsack: what a cell would cost with so many of the fleet's modules, by week. */
export interface KnapsackItem {
  readonly cost: number
  readonly totals: readonly TotalRange[]
}

export interface Packing<Chosen extends KnapsackItem> {
  readonly cost: number
  /** No choice costs less. */
  readonly bound: number
  /** By cell. */
  readonly chosen: readonly Chosen[]
  /** By week and depot. */
  readonly depots: readonly (readonly number[])[]
}

const OPTIONS = { mip_rel_gap: 0, mip_abs_gap: 1e-6, mip_heuristic_run_feasibility_jump: false }

/** A multiple-choice knapsack: one item for each cell, with the depots taking the rest. Undefined if none fits. */
export function packFleet<Chosen extends KnapsackItem>(
  engine: Engine,
  items: readonly (readonly Chosen[])[],
  depots: CellProblem,
  fleet: number,
): Packing<Chosen> | undefined {
  if (items.some((cellItems) => cellItems.length === 0)) return undefined
  const model = new LinearModel()
  const depotColumns = addStocks(model, depots)
  const fleetRows = depotColumns.map((columns) => {
    const rows = [model.row(-Infinity, fleet), model.row(fleet, Infinity)]
    for (const row of rows) for (const column of columns) model.entry(row, column, 1)
    return rows
  })
  const itemColumns = items.map((cellItems) => {
    const one = model.row(1, 1)
    return cellItems.map(({ cost, totals }) => {
      const column = model.integerColumn(cost, 0, 1)
      model.entry(one, column, 1)
      fleetRows.forEach((rows, week) => rows.forEach((row, end) => model.entry(row, column, totals[week][end])))
      return column
    })
  })
  return withProgram(new Program(engine, model, "the fleet's knapsack", OPTIONS), (program) => {
    const { values, bound } = program.solveMip(Infinity)
    if (!values) return undefined
    return {
      cost: program.objective(),
      bound,
      chosen: items.map((cellItems, cell) => cellItems[itemColumns[cell].findIndex((column) => values[column] > 0.5)]),
      depots: depotColumns.map((columns) => columns.map((column) => Math.round(values[column]))),
    }
  })
}
