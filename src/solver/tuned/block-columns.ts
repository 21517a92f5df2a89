import type { LinearModel } from '../engine/linear-model'
import { tableAt, tablesAt } from '../recourse/base-tables'
import type { RecourseBlock, TableCut } from './block'

/** HiGHS drops smaller entries. */
const SMALLEST_ENTRY = 1e-9
export const INTEGRALITY_TOLERANCE = 1e-6

/** One module more (+1) or fewer (−1) than the hub's anchor, between the stocks `level` and `level + 1`. */
interface Step {
  readonly hub: number
  readonly level: number
  readonly sign: number
  readonly column: number
}

/**
 * A block's recourse cost in an LP, in incremental form. Each hub's stock is an anchor plus unit steps up or down, so
 * that any convex table is linear in the steps. The base tables give the steps' costs. Each group of periods has an
 * epigraph column (Benders' θ) for its cost beyond them, bounded below by its cuts. The anchor lies near the optimum,
 * which keeps the huge costs of very low stocks out of the constants.
 */
export class BlockColumns {
  private readonly steps: Step[] = []
  private readonly anchors: number[] = []
  private readonly groupColumns: number[] = []
  private readonly inModel = new Set<TableCut>()

  /** `stockColumns` has a column for each of the cell's hubs, whose bounds limit the steps. */
  constructor(
    private readonly model: LinearModel,
    readonly block: RecourseBlock,
    readonly stockColumns: readonly number[],
    readonly repeats: number,
  ) {
    stockColumns.forEach((column, hub) => this.addSteps(hub, column))
  }

  /** The cell's stock in a solution, with nearly integer values rounded. */
  stockIn(values: Float64Array): Float64Array {
    return Float64Array.from(this.stockColumns, (column) => {
      const whole = Math.round(values[column]) + 0
      return Math.abs(values[column] - whole) <= INTEGRALITY_TOLERANCE ? Math.max(0, whole) : values[column]
    })
  }

  /** Adds each group's most violated cut, if violated by more than `least`. Returns their total weighted violation. */
  addViolatedCuts(values: Float64Array, least: number): number {
    const stock = this.stockIn(values)
    const worst: { cut: TableCut; violation: number }[] = []
    for (const cut of this.block.cuts) {
      if (this.inModel.has(cut)) continue
      const violation = tablesAt(this.block.base, cut.table, stock) - (values[this.groupColumns[cut.group]] ?? 0)
      if (violation > (worst[cut.group]?.violation ?? least)) worst[cut.group] = { cut, violation }
    }
    worst.forEach(({ cut }) => this.addCut(cut))
    return worst.reduce((missing, { violation }) => missing + this.repeats * violation, 0)
  }

  addCut(cut: TableCut): void {
    const { model, block } = this
    this.inModel.add(cut)
    const row = model.row(tablesAt(block.base, cut.table, this.anchors), Infinity)
    model.entry(row, (this.groupColumns[cut.group] ??= model.column(this.repeats)), 1)
    for (const { hub, level, sign, column } of this.steps) {
      const rise = this.rise(cut.table, hub, level)
      if (Math.abs(rise) > SMALLEST_ENTRY) model.entry(row, column, -sign * rise)
    }
  }

  private rise(table: Float64Array, hub: number, level: number): number {
    const { top, start } = this.block.base
    return level < top[hub]
      ? table[start[hub] + level + 1] - table[start[hub] + level]
      : table[start[hub] + top[hub] + 1]
  }

  private addSteps(hub: number, stockColumn: number): void {
    const { model, repeats } = this
    const { base } = this.block
    const [least, most] = [model.columnLower[stockColumn], model.columnUpper[stockColumn]]
    const linearFrom = Math.max(least, Math.min(most, base.top[hub]))
    let anchor = least
    while (anchor < linearFrom && repeats * this.rise(base.cost, hub, anchor) + model.cost[stockColumn] < 0) anchor++
    this.anchors.push(anchor)
    model.offset += repeats * tableAt(base, base.cost, hub, anchor)
    const row = model.row(anchor, anchor)
    model.entry(row, stockColumn, 1)
    for (let level = least; level <= linearFrom && level < most; level++) {
      const sign = level < anchor ? -1 : 1
      const length = level < linearFrom ? 1 : most - level
      const column = model.column(sign * repeats * this.rise(base.cost, hub, level), 0, length)
      model.entry(row, column, -sign)
      this.steps.push({ hub, level, sign, column })
    }
  }
}
