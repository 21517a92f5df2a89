import { sum } from '../../model/statistics'
import type { Deadline } from '../engine/program'
import type { Stock } from '../window'
import { treeBound, type SearchStart } from './branch-and-bound'
import type { TotalRange } from './cell-problem'
import type { CellSearches } from './cell-searches'
import { packFleet, type KnapsackItem, type Packing } from './fleet-knapsack'
import type { RecourseStore } from './recourse-store'
import {
  advanceSearches,
  isUnfinished,
  splitBudget,
  copyBestInto,
  type CellSearch,
  type Decomposition,
} from './search-rounds'

/** Past this many subranges in a cell, the master MIP is more likely to close the gap. */
const MAX_SUBRANGES = 60

/** A cell's search among the stocks whose totals lie in given ranges. */
interface Subrange extends CellSearch {
  readonly cell: number
  readonly totals: readonly TotalRange[]
  /** The bound of the subrange that it was split from. */
  readonly parentBound: number
}

type SubrangeItem = KnapsackItem & { readonly subrange: Subrange }

/**
 * When modules are scarce, the decomposition by cell has a duality gap: at no prices do the cells' integer optima add
 * up to the fleet. So this branches on each cell's total stock, and a knapsack picks one subrange of totals for each
 * cell. Over the subranges' bounds it gives a lower bound, and over their best solutions a plan.
 */
export class FleetBranching implements Decomposition {
  readonly stocks: Stock[]
  readonly fitsFleet = true
  cost = Infinity
  bound: number
  /** By cell. Together they cover all of its stocks. */
  private readonly subranges: Subrange[][]
  /** By cell: its bound at any total. */
  private readonly least: number[]
  /** A subrange that costs this much more than its cell's bound cannot beat the best plan. */
  private readonly margin: number
  private lowest?: Packing<SubrangeItem>

  /** Every one of the searches must have a solution. `cutoff` is the cost of the best plan. */
  constructor(
    private readonly searches: CellSearches,
    private readonly store: RecourseStore,
    private readonly cutoff: number,
  ) {
    const { cells, fleet } = searches
    this.stocks = searches.stocks.map((stock) => stock.slice())
    this.bound = searches.bound
    this.margin = cutoff - searches.bound
    this.least = cells.map(({ tree }) => treeBound(tree!))
    this.subranges = cells.map((search, cell) => {
      // A cell on its own may have taken more than the whole fleet.
      const taken = this.stocks.map((stock) => sum(search.sites.map((site) => stock[site])))
      const totals = taken.map((modules): TotalRange => [0, Math.max(fleet, modules)])
      return [this.subrangeOf({ ...search, cell }, totals, this.least[cell], search.tree!)]
    })
    this.pack()
  }

  async runRound(gapBudget: number, deadline: Deadline): Promise<boolean> {
    if (!this.lowest || this.cost - this.bound <= gapBudget) return false
    const chosen = this.lowest.chosen.map(({ subrange }) => subrange)
    const toleranceOf = splitBudget(gapBudget, chosen, (subrange) => stateOf(subrange).cost - boundOf(subrange))
    const isOpen = (subrange: Subrange): boolean =>
      boundOf(subrange) < stateOf(subrange).cost - toleranceOf(subrange) &&
      isUnfinished(subrange, toleranceOf(subrange))
    const excessOf = (subrange: Subrange): number => boundOf(subrange) - this.least[subrange.cell]
    const open = chosen.filter(isOpen)
    // Subranges that look as cheap as the chosen ones would be chosen next, so they are searched in the same round.
    const reach = Math.max(...open.map(excessOf))
    const due = this.subranges.flat().filter((subrange) => isOpen(subrange) && excessOf(subrange) <= reach)
    if (due.length > 0) await advanceSearches(this.store, due, toleranceOf, deadline)
    else if (!this.split(this.lowest)) return false
    this.pack()
    return true
  }

  private pack(): void {
    const { depots, fleet, capValue } = this.searches
    const pack = (itemsOf: (subrange: Subrange) => KnapsackItem[]): Packing<SubrangeItem> | undefined => {
      const items = this.subranges.map((subranges) =>
        subranges.flatMap((subrange) => itemsOf(subrange).map((item) => ({ ...item, subrange }))),
      )
      return packFleet(this.store.pool.engine, items, depots.problem, fleet)
    }
    this.lowest = pack((subrange) =>
      boundOf(subrange) < this.least[subrange.cell] + this.margin
        ? [{ cost: boundOf(subrange), totals: subrange.totals }]
        : [],
    )
    this.bound = Math.max(this.bound, Math.min(this.cutoff, (this.lowest?.bound ?? Infinity) - capValue))
    const best = pack((subrange) => {
      const totals = totalsOf(subrange)?.map((total): TotalRange => [total, total])
      return totals ? [{ cost: stateOf(subrange).cost, totals }] : []
    })
    if (!best) return
    this.cost = best.cost - capValue
    for (const { subrange } of best.chosen) copyBestInto(subrange.sites, stateOf(subrange).best!, this.stocks)
    copyBestInto(depots.sites, new Int32Array(best.depots.flat()), this.stocks)
  }

  /** In a week where the chosen solutions do not add up to the fleet, splits each subrange at its solution's total. */
  private split({ chosen, depots }: Packing<SubrangeItem>): boolean {
    const totals = chosen.map(({ subrange }) => totalsOf(subrange))
    if (totals.includes(undefined) || this.subranges.some((subranges) => subranges.length >= MAX_SUBRANGES))
      return false
    const spare = depots.map(
      (stock, week) => this.searches.fleet - sum(stock) - sum(totals.map((total) => total![week])),
    )
    const week = spare.findLastIndex((modules) => modules !== 0)
    if (week < 0) return false
    chosen.forEach(({ subrange }, cell) => {
      const [least, most] = subrange.totals[week]
      const total = totals[cell]![week]
      const hasSpare = spare[week] > 0
      const kept: TotalRange = hasSpare ? [least, total] : [total, most]
      const splitOff: TotalRange = hasSpare ? [total + 1, most] : [least, total - 1]
      if (splitOff[0] > splitOff[1]) return
      const part = (range: TotalRange, known: SearchStart): Subrange =>
        this.subrangeOf(subrange, subrange.totals.with(week, range), boundOf(subrange), known)
      const unknown = { cost: this.least[cell] + this.margin, pseudoCosts: stateOf(subrange).pseudoCosts }
      const subranges = this.subranges[cell]
      subranges.splice(subranges.indexOf(subrange), 1, part(kept, stateOf(subrange)), part(splitOff, unknown))
    })
    return true
  }

  private subrangeOf(
    { cell, sites, problem }: Pick<Subrange, 'cell' | 'sites' | 'problem'>,
    totals: readonly TotalRange[],
    parentBound: number,
    { cost, best, pseudoCosts }: SearchStart,
  ): Subrange {
    const known = { cost, best, pseudoCosts }
    return { cell, sites, totals, parentBound, problem: { ...problem, totals, margin: this.margin, known } }
  }
}

function stateOf({ tree, problem }: Subrange): SearchStart {
  return tree ?? problem.known!
}

function boundOf({ tree, parentBound }: Subrange): number {
  return tree ? Math.max(parentBound, treeBound(tree)) : parentBound
}

/** Of its best answer, by week. */
function totalsOf(subrange: Subrange): number[] | undefined {
  const { best } = stateOf(subrange)
  const count = subrange.sites.length
  return best && subrange.totals.map((_, week) => sum(best.subarray(week * count, (week + 1) * count)))
}
