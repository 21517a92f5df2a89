/** One cell on its own, buying and selling modules at fixed prices in place of moves. */
import type { Engine } from '../engine/highs'
import { LinearModel } from '../engine/linear-model'
import { Program, withProgram, type Deadline } from '../engine/program'
import { tableAt } from '../recourse/base-tables'
import type { CellWeek } from '../recourse/cell-week'
import { evaluate } from '../recourse/evaluate'
import { learn, stockKey, type Block, type Cut, type Priced } from './block'
import { BlockColumns } from './block-columns'
import { branchAndBound } from './branch-and-bound'

/** Arrays are by the cell's own sites. */
export interface CellProblemWeek {
  readonly least: readonly number[]
  readonly most: readonly number[]
  readonly buy: readonly number[]
  readonly sell: readonly number[]
  readonly repeats: number
  /** Depots, which are searched like a cell, have none. */
  readonly block?: Block
}

export interface CellProblem {
  readonly start: readonly number[]
  readonly holding: readonly number[]
  readonly weeks: readonly CellProblemWeek[]
  /** How far above its bound the answer may be. */
  readonly tolerance: number
  readonly mostNodes: number
  readonly deadline: Deadline
}

export interface CellAnswer {
  /** No stocks cost less in holding, recourse and trade together. */
  readonly bound: number
  readonly cost: number
  /** By week. Missing if time or nodes ran out first. */
  readonly stocks?: readonly (readonly number[])[]
  /** By week, what the search added to its copy of each block. */
  readonly learnt: readonly { readonly cuts: Cut[]; readonly priced: Map<string, Priced> }[]
  readonly nodes: number
}

export function searchCell(problem: CellProblem, cellWeekOf: (key: number) => CellWeek, engine: Engine): CellAnswer {
  const model = new LinearModel()
  const stockColumns: number[][] = []
  const blocks: BlockColumns[] = []
  problem.weeks.forEach(({ most, buy, sell, repeats, block }, week) => {
    stockColumns[week] = problem.start.map((start, site) => {
      const least = leastThatCanPay(problem, week, site)
      const stock = model.wholeColumn(repeats * problem.holding[site], least, most[site])
      const balance = week === 0 ? model.row(start, start) : model.row(0, 0)
      model.entry(balance, stock, 1)
      if (week > 0) model.entry(balance, stockColumns[week - 1][site], -1)
      const [leastBefore, mostBefore] = boundsBefore(problem, week, site)
      model.entry(balance, model.column(buy[site], 0, Math.max(0, most[site] - leastBefore)), -1)
      model.entry(balance, model.column(-sell[site], 0, Math.max(0, mostBefore - least)), 1)
      return stock
    })
    if (!block) return
    const copy = { ...block, cuts: [...block.cuts], priced: new Map(block.priced) }
    blocks.push(new BlockColumns(model, copy, stockColumns[week], repeats))
  })
  const stocksIn = (values: Float64Array): number[][] =>
    stockColumns.map((columns) => columns.map((column) => Math.max(0, Math.round(values[column]))))

  function recourseAt(columns: BlockColumns, values: Float64Array): number {
    const { block } = columns
    const stock = columns.stockIn(values)
    if (!block.priced.has(stockKey(stock))) {
      const cellWeek = cellWeekOf(block.key)
      const trial = { stock, firstScenario: 0, endScenario: cellWeek.probabilities.length }
      learn(block, stock, evaluate(cellWeek, block.base, trial, engine))
    }
    return columns.repeats * block.priced.get(stockKey(stock))!.cost
  }

  const negligible = problem.tolerance / 200 / problem.weeks.length
  const result = withProgram(new Program(engine, model, "a cell's search", { presolve: 'off' }), (program) =>
    branchAndBound({
      ...problem,
      program,
      tighten: (values, isWhole) =>
        blocks.reduce((missing, columns) => missing + columns.addViolatedCuts(values, negligible), 0) >
        (isWhole ? 0 : problem.tolerance / 10),
      price: (values) =>
        blocks.reduce(
          (cost, columns) => cost + recourseAt(columns, values),
          holdingAndTrade(problem, stocksIn(values)),
        ),
    }),
  )
  const learnt = blocks.map(({ block }, week) => {
    const known = problem.weeks[week].block!
    return { cuts: block.cuts.slice(known.cuts.length), priced: new Map([...block.priced].slice(known.priced.size)) }
  })
  const { bound, cost, nodes } = result
  return { bound, cost, nodes, learnt, stocks: result.best && stocksIn(result.best) }
}

function boundsBefore({ weeks, start }: CellProblem, week: number, site: number): [number, number] {
  return week === 0 ? [start[site], start[site]] : [weeks[week - 1].least[site], weeks[week - 1].most[site]]
}

/**
 * Stocks below this can never pay. One more module saves at least what the hub's base table says, since neighbours
 * only make overflow dearer, and costs at most its holding, buying it this week and selling it the next.
 */
function leastThatCanPay({ weeks, holding }: CellProblem, week: number, site: number): number {
  const { least, most, buy, repeats, block } = weeks[week]
  if (!block) return least[site]
  const dearest = repeats * holding[site] + buy[site] - (weeks[week + 1]?.sell[site] ?? 0)
  const cost = (stock: number): number => repeats * tableAt(block.base, block.base.cost, site, stock)
  let stock = least[site]
  while (stock < most[site] && stock < block.base.top[site] && cost(stock) - cost(stock + 1) > dearest) stock++
  return stock
}

function holdingAndTrade({ weeks, start, holding }: CellProblem, stocks: readonly (readonly number[])[]): number {
  let cost = 0
  weeks.forEach(({ buy, sell, repeats }, week) =>
    stocks[week].forEach((modules, site) => {
      const change = modules - (stocks[week - 1] ?? start)[site]
      cost += repeats * holding[site] * modules + change * (change > 0 ? buy[site] : sell[site])
    }),
  )
  return cost
}
