/** One cell on its own, buying and selling modules at fixed prices in place of moves. */
import { sum } from '../../model/statistics'
import type { Engine } from '../engine/highs'
import { LinearModel } from '../engine/linear-model'
import { Program, withProgram, type Deadline } from '../engine/program'
import { tableAt } from '../recourse/base-tables'
import { hubPeriodsIn, type CellWeek } from '../recourse/cell-week'
import { evaluate } from '../recourse/evaluate'
import { learn, stockKey, type Block, type Cut, type Priced } from './block'
import { BlockColumns } from './block-columns'
import { branchAndBound, type SearchProblem, type Tree } from './branch-and-bound'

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
  /** Sets of sites whose total stock the search may branch on. */
  readonly neighbourhoods: readonly (readonly number[])[]
  /** The search so far. */
  readonly tree?: Tree
  /** How far above its bound the best answer may be. */
  readonly tolerance: number
  readonly deadline: Deadline
  /** Where evaluating is dear, a turn ends at a stock that needs it, so that all threads can share that work. */
  readonly pausesToEvaluate: boolean
}

export interface CellAnswer {
  /** Its costs are holding, recourse and trade together. Its whole columns begin with the stocks, week by week. */
  readonly tree: Tree
  /** By week, what the search added to its copy of each block. */
  readonly learnt: readonly { readonly cuts: Cut[]; readonly priced: Map<string, Priced> }[]
  /** By week: the stocks at which the turn paused. */
  readonly unpriced?: readonly Float64Array[]
}

/** A turn's work, counted in LPs rather than seconds, so that it is the same on every run. */
const LPS_PER_TURN = 500
/** About how many hub-periods can be evaluated in the time of one LP. */
const HUB_PERIODS_PER_LP = 5000
/** Fractional stocks are evaluated too, while evaluating has taken less than this share of the LPs' work. */
const SEPARATION_SHARE = 0.5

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
  // Neighbours stand in for one another, so pushing one hub's stock often just moves a fraction next door.
  for (const columns of stockColumns) {
    for (const sites of problem.neighbourhoods) model.wholeTotal(sites.map((site) => columns[site]))
  }
  const stocksIn = (values: Float64Array): number[][] =>
    stockColumns.map((columns) => columns.map((column) => Math.max(0, Math.round(values[column]))))

  const evaluationSize = sum(blocks.map(({ block }) => hubPeriodsIn(cellWeekOf(block.key))))
  let hubPeriods = 0

  function recourseAt(columns: BlockColumns, values: Float64Array): number {
    const { block } = columns
    const stock = columns.stockIn(values)
    if (!block.priced.has(stockKey(stock))) {
      const cellWeek = cellWeekOf(block.key)
      const trial = { stock, firstScenario: 0, endScenario: cellWeek.probabilities.length }
      hubPeriods += hubPeriodsIn(cellWeek)
      learn(block, stock, evaluate(cellWeek, block.base, trial, engine))
    }
    return columns.repeats * block.priced.get(stockKey(stock))!.cost
  }

  let unpriced: Float64Array[] | undefined
  const { tolerance, deadline } = problem
  const negligible = tolerance / 200 / problem.weeks.length
  const search: Omit<SearchProblem, 'program'> = {
    tolerance,
    deadline,
    isSpent: (lpCount) => lpCount + hubPeriods / HUB_PERIODS_PER_LP >= LPS_PER_TURN,
    tighten: (values, isWhole) =>
      sum(blocks.map((columns) => columns.addViolatedCuts(values, negligible))) > (isWhole ? 0 : tolerance / 10),
    isWorthPricing: (lpCount) => hubPeriods + evaluationSize <= HUB_PERIODS_PER_LP * lpCount * SEPARATION_SHARE,
    price(values) {
      const stocks = blocks.map((columns) => columns.stockIn(values))
      if (problem.pausesToEvaluate && blocks.some(({ block }, week) => !block.priced.has(stockKey(stocks[week])))) {
        unpriced = stocks
        return undefined
      }
      return holdingAndTrade(problem, stocksIn(values)) + sum(blocks.map((columns) => recourseAt(columns, values)))
    },
  }
  const tree = withProgram(new Program(engine, model, "a cell's search", { presolve: 'off' }), (program) =>
    branchAndBound({ ...search, program }, problem.tree),
  )
  const learnt = blocks.map(({ block }, week) => {
    const known = problem.weeks[week].block!
    return { cuts: block.cuts.slice(known.cuts.length), priced: new Map([...block.priced].slice(known.priced.size)) }
  })
  return { tree, learnt, unpriced }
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

export function holdingAndTrade(
  { weeks, start, holding }: Pick<CellProblem, 'weeks' | 'start' | 'holding'>,
  stocks: readonly (readonly number[])[],
): number {
  let cost = 0
  weeks.forEach(({ buy, sell, repeats }, week) =>
    stocks[week].forEach((modules, site) => {
      const change = modules - (stocks[week - 1] ?? start)[site]
      cost += repeats * holding[site] * modules + change * (change > 0 ? buy[site] : sell[site])
    }),
  )
  return cost
}
