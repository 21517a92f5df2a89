/** Searches advance in turns, all at once, and hand what they learn back to their blocks. */
import { sum } from '../../model/statistics'
import type { Deadline } from '../engine/program'
import { addPeriods } from '../recourse/evaluate'
import type { Stock } from '../window'
import { lpsPerEvaluation } from './block'
import type { Tree } from './branch-and-bound'
import type { CellAnswer } from './cell-search'
import { holdingAndTrade, type CellProblem } from './cell-problem'
import type { RecourseStore } from './recourse-store'

/** A search with this many open nodes is given up, before it takes too much memory. */
const MAX_OPEN_NODES = 20_000
/** From this many LPs for each week, an evaluation takes much longer than it does to pause a search and resume it. */
const MIN_LPS_TO_PAUSE = 2500

export interface CellSearch {
  readonly sites: readonly number[]
  readonly problem: CellProblem
  tree?: Tree
}

/** Searches that together bound a window. */
export interface Searches {
  /** The best so far, by week. */
  readonly stocks: Stock[]
  /** Of `stocks`, with trade in place of moves. The bound can never pass it. */
  readonly cost: number
  readonly bound: number
  /** Whether `stocks` use the fleet exactly. They may still break the cap on moves. */
  readonly fitsFleet: boolean
  /** Works towards leaving at most `allowance` between the cost and the bound. Returns false if it can do no more. */
  takeTurn(allowance: number, deadline: Deadline): Promise<boolean>
}

/** Whether a turn could bring a search's cost and its bound nearer than `tolerance`. */
export function isDue({ tree }: CellSearch, tolerance: number): boolean {
  return !tree || (tree.open.length < MAX_OPEN_NODES && tree.open.some(({ bound }) => bound < tree.cost - tolerance))
}

/** Each search's tolerance, by its sites. What easy searches do not need of the allowance goes to the hard ones. */
export function shareOut<Search extends CellSearch>(
  allowance: number,
  searches: readonly Search[],
  gapOf: (search: Search) => number,
): (search: Search) => number {
  const gapPerSite = (search: Search): number => gapOf(search) / search.sites.length
  let sitesLeft = sum(searches.map(({ sites }) => sites.length))
  let perSite = 0
  for (const search of searches.toSorted((a, b) => gapPerSite(a) - gapPerSite(b))) {
    perSite = allowance / sitesLeft
    if (gapPerSite(search) > perSite) break
    allowance -= gapOf(search)
    sitesLeft -= search.sites.length
  }
  return ({ sites }) => perSite * sites.length
}

export async function giveTurns<Search extends CellSearch>(
  store: RecourseStore,
  searches: readonly Search[],
  toleranceOf: (search: Search) => number,
  deadline: Deadline,
): Promise<void> {
  const turns = searches.map((search) => ({
    ...search.problem,
    tree: search.tree,
    tolerance: toleranceOf(search),
    deadline,
    pausesToEvaluate: search.problem.weeks.every(({ block }) => block && lpsPerEvaluation(block) >= MIN_LPS_TO_PAUSE),
  }))
  const answers = await store.pool.run('searchCell', turns)
  searches.forEach((search, at) => keep(store, search, answers[at]))
  const trials = searches.map(({ problem }, at) =>
    (answers[at].unpriced ?? []).map((stock, week) => ({ block: problem.weeks[week].block!, stock })),
  )
  const priced = await store.evaluate(trials.flat())
  searches.forEach((search, at) => {
    const recourse = priced.splice(0, trials[at].length).map(({ cost }) => cost)
    const stocks = trials[at].map(({ stock }) => [...stock])
    if (stocks.length > 0 && stocks.flat().every(Number.isInteger)) offerTo(search, stocks, recourse)
  })
}

/** Writes a search's best stocks, week by week, into the network's. */
export function showBest(sites: readonly number[], best: Int32Array, stocks: readonly Stock[]): void {
  stocks.forEach((stock, week) => sites.forEach((site, at) => (stock[site] = best[week * sites.length + at])))
}

function keep(store: RecourseStore, search: CellSearch, { tree, learnt }: CellAnswer): void {
  search.tree = tree
  learnt.forEach(({ cuts, priced }, week) => {
    const block = search.problem.weeks[week].block!
    block.cuts.push(...cuts)
    priced.forEach((recourse, key) => block.priced.set(key, recourse))
    priced.forEach(({ periods }) => addPeriods(store.periods, periods))
  })
}

/** Whole stocks and their recourse, by week. */
function offerTo({ problem, tree }: CellSearch, stocks: readonly number[][], recourse: readonly number[]): void {
  const cost =
    holdingAndTrade(problem, stocks) + sum(problem.weeks.map(({ repeats }, week) => repeats * recourse[week]))
  if (cost < tree!.cost) Object.assign(tree!, { cost, best: new Int32Array(stocks.flat()) })
}
