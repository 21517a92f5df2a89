import { compactClusters } from '../../model/clustering'
import type { Position } from '../../model/geography'
import { sum } from '../../model/statistics'
import type { Deadline } from '../engine/program'
import { spreadPrices, type TradePrices } from '../moves/trade-prices'
import { addPeriods } from '../recourse/evaluate'
import { capIn, type Stock } from '../window'
import { treeBound, type Tree } from './branch-and-bound'
import { lpsPerEvaluation } from './block'
import { holdingAndTrade, type CellAnswer, type CellProblem } from './cell-search'
import { fullRange, type WindowProblem } from './master'
import type { RecourseStore } from './recourse-store'
import type { Market } from './relaxation'

/** A search with this many open nodes is given up, before it takes too much memory. */
const MOST_OPEN_NODES = 20_000
/** From this many LPs for each week, an evaluation takes much longer than it does to pause a search and resume it. */
const LEAST_LPS_TO_PAUSE = 2500
const NEIGHBOURHOOD_SIZES = [12, 5]

interface CellSearch {
  readonly sites: readonly number[]
  readonly problem: Omit<CellProblem, 'tolerance' | 'deadline' | 'pausesToEvaluate'>
  tree?: Tree
}

/**
 * Cells meet only through moves. Trading modules at the relaxation's prices instead, and paying the relaxation's price
 * for the cap on moves, each cell is a small search of its own, and so are the depots. Their bounds add up to a bound
 * for the window that holds over all moves, and knows that stocks are whole.
 */
export class CellSearches {
  /** Each cell's best so far, by week. Together they may break the fleet or the cap on moves. */
  readonly stocks: Stock[]
  private readonly prices: readonly TradePrices[]
  private readonly searches: CellSearch[]
  /** What the cap would earn at its price, if it were used to the full. */
  private readonly capValue: number

  /** `earlier` had the same market. Where a cell's start and limits are as they were then, its search carries on. */
  constructor(
    { scene, window, costs, blocks }: WindowProblem,
    { sitePrices, capPrices, stocks }: Market,
    private readonly store: RecourseStore,
    earlier?: CellSearches,
  ) {
    const { network, cells } = scene
    const prices = (this.prices = earlier?.prices ?? sitePrices.map((week) => spreadPrices(costs, week)))
    const range = fullRange(window)
    const depots = [...network.sites.keys()].slice(network.hubs.length)
    this.stocks = (earlier?.stocks ?? stocks).map((stock) => stock.slice())
    this.capValue = sum(capPrices.map((price, week) => price * capIn(window, week)))
    this.searches = [...cells.map((cell) => cell.hubs), depots].map((sites, cell) => ({
      sites,
      problem: {
        start: sites.map((site) => window.start[site]),
        holding: sites.map((site) => network.sites[site].holding_cost),
        neighbourhoods:
          sites === depots
            ? []
            : (earlier?.searches[cell].problem.neighbourhoods ??
              neighbourhoodsOf(sites.map((site) => network.sites[site]))),
        weeks: window.weeks.map(({ repeats }, week) => ({
          repeats,
          block: blocks[week][cell],
          least: sites.map((site) => range(week, site)[0]),
          most: sites.map((site) => range(week, site)[1]),
          buy: sites.map((site) => prices[week].buy[site] + (capPrices[week] ?? 0)),
          sell: sites.map((site) => prices[week].sell[site]),
        })),
      },
    }))
    earlier?.searches.forEach(({ problem, tree }, cell) => {
      if (isSameProblem(problem, this.searches[cell].problem)) this.searches[cell].tree = tree
    })
  }

  get bound(): number {
    return sum(this.searches.map(({ tree }) => (tree ? treeBound(tree) : -Infinity))) - this.capValue
  }

  /** Of `stocks`, with trade in place of moves. The bound can never pass it. */
  get cost(): number {
    return sum(this.searches.map(({ tree }) => tree?.cost ?? Infinity)) - this.capValue
  }

  /**
   * Gives a turn to each search that leaves more than its share of `allowance` between its cost and its bound. What easy
   * cells do not need goes to the hard ones. Returns false if there is nothing left to do.
   */
  async takeTurn(allowance: number, deadline: Deadline): Promise<boolean> {
    const perSite = this.allowancePerSite(allowance)
    const toleranceOf = ({ sites }: CellSearch): number => perSite * sites.length
    const due = this.searches.filter((search) => {
      if (!search.tree) return true
      const { open, cost } = search.tree
      return open.length < MOST_OPEN_NODES && open.some(({ bound }) => bound < cost - toleranceOf(search))
    })
    const turns = due.map((search) => ({
      ...search.problem,
      tree: search.tree,
      tolerance: toleranceOf(search),
      deadline,
      pausesToEvaluate: search.problem.weeks.every(
        ({ block }) => block && lpsPerEvaluation(block) >= LEAST_LPS_TO_PAUSE,
      ),
    }))
    const answers = await this.store.pool.run('searchCell', turns)
    due.forEach((search, at) => this.keep(search, answers[at]))
    const trials = due.map(
      ({ problem }, at) =>
        answers[at].unpriced?.map((stock, week) => ({ block: problem.weeks[week].block!, stock })) ?? [],
    )
    const priced = await this.store.evaluate(trials.flat())
    due.forEach((search, at) => {
      const recourse = priced.splice(0, trials[at].length).map(({ cost }) => cost)
      const stocks = trials[at].map(({ stock }) => [...stock])
      if (stocks.length > 0 && stocks.flat().every(Number.isInteger)) offerTo(search, stocks, recourse)
      this.showBest(search)
    })
    return due.length > 0
  }

  private keep(search: CellSearch, { tree, learnt }: CellAnswer): void {
    search.tree = tree
    learnt.forEach(({ cuts, priced }, week) => {
      const block = search.problem.weeks[week].block!
      block.cuts.push(...cuts)
      priced.forEach((recourse, key) => block.priced.set(key, recourse))
      priced.forEach(({ periods }) => addPeriods(this.store.periods, periods))
    })
  }

  private showBest({ sites, problem, tree }: CellSearch): void {
    // The depots' own answer is any stock that pays at the prices, so the relaxation's is the better guide.
    const best = problem.weeks[0].block && tree?.best
    if (best)
      this.stocks.forEach((stock, week) => sites.forEach((site, at) => (stock[site] = best[week * sites.length + at])))
  }

  private allowancePerSite(allowance: number): number {
    const openPerSite = ({ tree, sites }: CellSearch): number =>
      (tree?.best ? tree.cost - treeBound(tree) : Number.MAX_VALUE) / sites.length
    let sitesLeft = sum(this.searches.map(({ sites }) => sites.length))
    let perSite = 0
    for (const search of [...this.searches].sort((a, b) => openPerSite(a) - openPerSite(b))) {
      perSite = allowance / sitesLeft
      if (openPerSite(search) > perSite) break
      allowance -= openPerSite(search) * search.sites.length
      sitesLeft -= search.sites.length
    }
    return perSite
  }
}

/** Whole stocks and their recourse, by week. */
function offerTo({ problem, tree }: CellSearch, stocks: readonly number[][], recourse: readonly number[]): void {
  const cost =
    holdingAndTrade(problem, stocks) + sum(problem.weeks.map(({ repeats }, week) => repeats * recourse[week]))
  if (cost < tree!.cost) Object.assign(tree!, { cost, best: new Int32Array(stocks.flat()) })
}

/** At the same prices. */
function isSameProblem(one: CellSearch['problem'], other: CellSearch['problem']): boolean {
  const describe = ({ start, weeks }: CellSearch['problem']): string =>
    [start, ...weeks.flatMap(({ least, most, block }) => [least, most, block?.key])].join(' ')
  return describe(one) === describe(other)
}

/** The whole cell, and its compact parts. */
function neighbourhoodsOf(hubs: readonly Position[]): number[][] {
  const sets = [hubs.length, ...NEIGHBOURHOOD_SIZES].flatMap((most) => compactClusters(hubs, most))
  return [...new Map(sets.filter((set) => set.length > 1).map((set) => [set.join(), set])).values()]
}
