import { tableAt, tablesAt, type BaseTables } from '../recourse/base-tables'
import type { Evaluation } from '../recourse/evaluate'

/** A lower bound, by each hub's stock, on what one group of periods costs beyond the base tables. */
export interface Cut {
  readonly group: number
  readonly table: Float64Array
}

/** The exact recourse of a cell-week at a whole stock. */
export type Priced = Pick<Evaluation, 'cost' | 'columnM3' | 'overflowDays' | 'periods'>

/** What has been learnt about the recourse of one cell in one week. It holds for every window that has that week. */
export interface Block {
  /** The cell-week's key in the pool. */
  readonly key: number
  readonly base: BaseTables
  readonly cuts: Cut[]
  /** By `stockKey`. */
  readonly priced: Map<string, Priced>
  /** Where only one slot in so many is evaluated. Its cuts and costs are then estimates. */
  readonly sampleOf?: number
}

export function stockKey(stock: Float64Array): string {
  return stock.join()
}

/** Keeps the evaluation, and those of its cuts that say anything at that stock. */
export function learn(block: Block, stock: Float64Array, { cuts, ...priced }: Evaluation): void {
  block.priced.set(stockKey(stock), priced)
  cuts.forEach((table, group) => {
    if (tablesAt(block.base, table, stock) > 1e-9) block.cuts.push({ group, table })
  })
}

/** The recourse at a stock: exact where it has been priced, and otherwise the most that the tables and cuts prove. */
export function leastRecourse({ base, cuts, priced }: Block, stock: Float64Array): number {
  const known = priced.get(stockKey(stock))
  if (known) return known.cost
  const byGroup: number[] = []
  for (const { group, table } of cuts) byGroup[group] = Math.max(byGroup[group] ?? 0, tablesAt(base, table, stock))
  return byGroup.reduce((cost, extra) => cost + extra, tablesAt(base, base.cost, stock))
}

/** By hub: the most that the tables and cuts prove of the recourse, with `step` modules more there. */
export function leastRecourseWith({ base, cuts }: Block, stock: Float64Array, step: number): Float64Array {
  const valuesOf = (table: Float64Array): Float64Array => {
    const total = tablesAt(base, table, stock)
    const at = (hub: number, modules: number): number => tableAt(base, table, hub, Math.max(0, modules))
    return stock.map((modules, hub) => total + at(hub, modules + step) - at(hub, modules))
  }
  const byGroup: Float64Array[] = []
  for (const { group, table } of cuts) {
    byGroup[group] = valuesOf(table).map((value, hub) => Math.max(value, byGroup[group]?.[hub] ?? 0))
  }
  return valuesOf(base.cost).map((cost, hub) => byGroup.reduce((sum, extra) => sum + extra[hub], cost))
}

/** How many slots needed an LP at the stock that was priced last. */
export function lpsPerEvaluation({ priced }: Block): number {
  return [...priced.values()].at(-1)?.periods.kernel ?? 0
}
