import { LinearModel } from '../engine/linear-model'
import { MoveColumns } from '../moves/move-columns'
import type { MoveCosts } from '../moves/move-costs'
import { capIn, fleetSize, type Instance, type Stock, type Window } from '../window'
import type { RecourseBlock } from './block'
import { BlockColumns } from './block-columns'

/** One window, as every stage of the tuned solver sees it. */
export interface WindowProblem {
  readonly instance: Instance
  readonly window: Window
  readonly costs: MoveCosts
  /** By week and cell. */
  readonly blocks: readonly (readonly RecourseBlock[])[]
}

/** A point of the relaxation, whose stocks may be fractional. */
export interface RelaxedPoint {
  /** For each of the master's blocks. */
  readonly stocks: readonly Float64Array[]
  /** By week. */
  readonly depots: readonly Float64Array[]
  /** The cost of holding the stocks, and of the moves that lead to them. */
  readonly firstStageCost: number
}

/** The fewest and the most modules at a site in a week. */
export type StockRange = (week: number, site: number) => readonly [number, number]

export function fullRange({ weeks, start }: Window): StockRange {
  const fleet = fleetSize(start)
  return (week, site) => {
    const least = weeks[week].least[site] ?? 0
    return [least, Math.max(least, Math.min(fleet, weeks[week].most[site] ?? fleet))]
  }
}

/** The Benders master: all stocks and moves, with the recourse bounded by tables and cuts. It starts with no arcs. */
export class Master {
  readonly model = new LinearModel()
  /** By week and site. */
  readonly stockColumns: number[][] = []
  /** By week. */
  readonly moves: MoveColumns[] = []
  /** By week, where moves are capped. */
  readonly capRows: number[] = []
  /** Week by week, and cell by cell within each. */
  readonly blocks: BlockColumns[] = []

  constructor(
    readonly problem: WindowProblem,
    range: StockRange = fullRange(problem.window),
  ) {
    const { model } = this
    const { instance, window, costs, blocks } = problem
    window.weeks.forEach(({ repeats }, week) => {
      const stock = instance.network.sites.map((site, index) =>
        model.integerColumn(repeats * site.holding_cost, ...range(week, index)),
      )
      this.stockColumns.push(stock)
      const balanceRows = window.start.map((_, site) => this.addChangeRow(window, week, site, 0))
      this.moves.push(new MoveColumns(model, costs, balanceRows))
      if (capIn(window, week) < Infinity) this.addCap(window, week)
      instance.cells.forEach((cell, at) => {
        const columns = cell.hubs.map((hub) => stock[hub])
        this.blocks.push(new BlockColumns(model, blocks[week][at], columns, repeats))
      })
    })
  }

  /** Adds the pooled cuts that a solution violates by more than `least`, and returns their total violation. */
  addViolatedCuts(values: Float64Array, least: number): number {
    return this.blocks.reduce((missing, block) => missing + block.addViolatedCuts(values, least), 0)
  }

  /** A solution's stocks, each rounded up once its fraction reaches `threshold`. */
  roundedStocks(values: Float64Array, threshold = 0.5): Stock[] {
    return this.stockColumns.map((columns) =>
      Int32Array.from(columns, (column) => Math.floor(values[column] + 1 - threshold)),
    )
  }

  pointIn(values: Float64Array): RelaxedPoint {
    const { cost } = this.model
    let firstStageCost = 0
    for (const columns of this.stockColumns)
      for (const column of columns) firstStageCost += cost[column] * values[column]
    for (const { arcs } of this.moves)
      for (const { column } of arcs) firstStageCost += cost[column] * (values[column] ?? 0)
    return {
      firstStageCost,
      stocks: this.blocks.map((columns) => columns.stockIn(values)),
      depots: this.stockColumns.map((columns) =>
        Float64Array.from(columns.slice(this.problem.instance.network.hubs.length), (column) => values[column]),
      ),
    }
  }

  /** A point's stocks by week, each hub's rounded up once its fraction reaches `threshold`. */
  stocksAt({ stocks, depots }: RelaxedPoint, threshold: number): Stock[] {
    const { cells, network } = this.problem.instance
    return depots.map((atDepots, week) => {
      const stock = new Int32Array(network.sites.length)
      stock.set(atDepots.map(Math.round), network.hubs.length)
      cells.forEach(({ hubs }, cell) =>
        hubs.forEach((hub, at) => (stock[hub] = Math.floor(stocks[week * cells.length + cell][at] + 1 - threshold))),
      )
      return stock
    })
  }

  /** A row that reads: 0 ≤ (what is entered later) − the site's change of stock ≤ `most`. */
  private addChangeRow({ start }: Window, week: number, site: number, most: number): number {
    const before = week === 0 ? start[site] : 0
    const row = this.model.row(-before, most - before)
    this.model.entry(row, this.stockColumns[week][site], -1)
    if (week > 0) this.model.entry(row, this.stockColumns[week - 1][site], 1)
    return row
  }

  private addCap(window: Window, week: number): void {
    const cap = this.model.row(-Infinity, capIn(window, week))
    this.capRows[week] = cap
    window.start.forEach((_, site) => {
      const gain = this.model.column(0)
      this.model.entry(cap, gain, 1)
      this.model.entry(this.addChangeRow(window, week, site, Infinity), gain, 1)
    })
  }
}
