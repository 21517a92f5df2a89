/** One round of one cell's branch and bound, as a task for any thread. */
import { sum } from '../../model/statistics'
import type { Engine } from '../engine/highs'
import { LinearModel } from '../engine/linear-model'
import { Program, withProgram, type Deadline } from '../engine/program'
import { hubPeriodsIn, type CellWeek } from '../recourse/cell-week'
import { evaluate } from '../recourse/evaluate'
import { addEvaluationTo, stockKey, type TableCut, type RecourseValue } from './block'
import { BlockColumns } from './block-columns'
import { branchAndBound, type SearchProblem, type SearchTree } from './branch-and-bound'
import { addStocks, holdingAndTrade, type CellProblem } from './cell-problem'

export interface CellSearchTask extends CellProblem {
  /** The search so far. */
  readonly tree?: SearchTree
  /** How far above its bound the best answer may be. */
  readonly tolerance: number
  readonly deadline: Deadline
  /** Where evaluation is expensive, the round ends at a stock that needs one, so that all threads can share that work. */
  readonly pausesToEvaluate?: boolean
}

export interface CellSearchResult {
  /** Its costs are holding, recourse and trade together. Its integer columns begin with the stocks, week by week. */
  readonly tree: SearchTree
  /** By week, what the search added to its copy of each block. */
  readonly added: readonly { readonly cuts: TableCut[]; readonly priced: Map<string, RecourseValue> }[]
  /** By week: the stocks at which the round paused. */
  readonly unpriced?: readonly Float64Array[]
}

/** A round's budget, counted in LPs rather than seconds, so that runs are repeatable. */
const LPS_PER_ROUND = 500
/** About how many hub-periods can be evaluated in the time of one LP. */
const HUB_PERIODS_PER_LP = 5000
/** Fractional stocks are evaluated too, while evaluating has taken less than this share of the LPs' work. */
const SEPARATION_SHARE = 0.5

export function searchCell(
  problem: CellSearchTask,
  cellWeekOf: (key: number) => CellWeek,
  engine: Engine,
): CellSearchResult {
  const model = new LinearModel()
  const stockColumns = addStocks(model, problem)
  const blocks: BlockColumns[] = []
  problem.weeks.forEach(({ repeats, block }, week) => {
    if (!block) return
    const copy = { ...block, cuts: [...block.cuts], priced: new Map(block.priced) }
    blocks.push(new BlockColumns(model, copy, stockColumns[week], repeats))
  })
  // Branching on one hub often just moves the fraction to a neighbour, so neighbourhoods' totals are branched on too.
  for (const columns of stockColumns) {
    for (const sites of problem.neighbourhoods) model.integerTotal(sites.map((site) => columns[site]))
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
      addEvaluationTo(block, stock, evaluate(cellWeek, block.base, trial, engine))
    }
    return columns.repeats * block.priced.get(stockKey(stock))!.cost
  }

  let unpriced: Float64Array[] | undefined
  const { tolerance, deadline } = problem
  const negligible = tolerance / 200 / problem.weeks.length
  const search: Omit<SearchProblem, 'program'> = {
    tolerance,
    deadline,
    known: problem.known,
    isRoundOver: (lpCount) => lpCount + hubPeriods / HUB_PERIODS_PER_LP >= LPS_PER_ROUND,
    addViolatedCuts: (values, isInteger) =>
      sum(blocks.map((columns) => columns.addViolatedCuts(values, negligible))) > (isInteger ? 0 : tolerance / 10),
    shouldSeparate: (lpCount) => hubPeriods + evaluationSize <= HUB_PERIODS_PER_LP * lpCount * SEPARATION_SHARE,
    evaluate(values) {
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
  const added = blocks.map(({ block }, week) => {
    const known = problem.weeks[week].block!
    return { cuts: block.cuts.slice(known.cuts.length), priced: new Map([...block.priced].slice(known.priced.size)) }
  })
  return { tree, added, unpriced }
}
