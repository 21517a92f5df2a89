import { compactClusters } from '../../model/clustering'
import type { Position } from '../../model/geography'
import { sum } from '../../model/statistics'
import type { Deadline } from '../engine/program'
import { spreadPrices, type TradePrices } from '../moves/trade-prices'
import { capIn, fleetSize, type Stock } from '../window'
import { treeBound } from './branch-and-bound'
import type { CellProblem } from './cell-problem'
import { fullRange, type WindowProblem } from './master'
import type { RecourseStore } from './recourse-store'
import type { Market } from './relaxation'
import { giveTurns, isDue, shareOut, showBest, type CellSearch, type Searches } from './turns'

const NEIGHBOURHOOD_SIZES = [12, 5]

/**
 * Cells meet only through moves. Trading modules at the relaxation's prices instead, and paying the relaxation's price
 * for the cap on moves, each cell is a small search of its own, and so are the depots. Their bounds add up to a bound
 * for the window that holds over all moves, and knows that stocks are whole.
 */
export class CellSearches implements Searches {
  /** Each cell's own best. */
  readonly stocks: Stock[]
  readonly fleet: number
  /** What the cap would earn at its price, if it were used to the full. */
  readonly capValue: number
  private readonly prices: readonly TradePrices[]
  /** The depots come last. */
  private readonly searches: CellSearch[]

  /** `earlier` had the same market. Where a cell's start and limits are as they were then, its search carries on. */
  constructor(
    { instance, window, costs, blocks }: WindowProblem,
    { sitePrices, capPrices, stocks }: Market,
    private readonly store: RecourseStore,
    earlier?: CellSearches,
  ) {
    const { network, cells } = instance
    const prices = (this.prices = earlier?.prices ?? sitePrices.map((week) => spreadPrices(costs, week)))
    const range = fullRange(window)
    const depots = [...network.sites.keys()].slice(network.hubs.length)
    this.stocks = (earlier?.stocks ?? stocks).map((stock) => stock.slice())
    this.fleet = fleetSize(window.start)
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

  get cells(): readonly CellSearch[] {
    return this.searches.slice(0, -1)
  }

  get depots(): CellSearch {
    return this.searches.at(-1)!
  }

  /** The depots can make up any difference while they have modules to spare at no loss. */
  get fitsFleet(): boolean {
    const { sites } = this.depots
    return this.stocks.every((stock) => {
      const atDepots = sum(sites.map((site) => stock[site]))
      const spare = this.fleet - fleetSize(stock)
      return spare === 0 || (atDepots > 0 && atDepots + spare >= 0)
    })
  }

  get bound(): number {
    return sum(this.searches.map(({ tree }) => (tree ? treeBound(tree) : -Infinity))) - this.capValue
  }

  get cost(): number {
    return sum(this.searches.map(({ tree }) => tree?.cost ?? Infinity)) - this.capValue
  }

  async takeTurn(allowance: number, deadline: Deadline): Promise<boolean> {
    const toleranceOf = shareOut(allowance, this.searches, ({ tree }) =>
      tree?.best ? tree.cost - treeBound(tree) : Number.MAX_VALUE,
    )
    const due = this.searches.filter((search) => isDue(search, toleranceOf(search)))
    await giveTurns(this.store, due, toleranceOf, deadline)
    // The depots' own answer is any stock that pays at the prices, so the relaxation's is the better guide.
    for (const { sites, tree } of this.cells) if (tree?.best) showBest(sites, tree.best, this.stocks)
    return due.length > 0
  }
}

/** At the same prices. */
function isSameProblem(one: CellProblem, other: CellProblem): boolean {
  const describe = ({ start, weeks }: CellProblem): string =>
    [start, ...weeks.flatMap(({ least, most, block }) => [least, most, block?.key])].join(' ')
  return describe(one) === describe(other)
}

/** The whole cell, and its compact parts. */
function neighbourhoodsOf(hubs: readonly Position[]): number[][] {
  const sets = [hubs.length, ...NEIGHBOURHOOD_SIZES].flatMap((most) => compactClusters(hubs, most))
  return [...new Map(sets.filter((set) => set.length > 1).map((set) => [set.join(), set])).values()]
}
