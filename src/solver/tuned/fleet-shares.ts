import { sum } from '../../model/statistics'
import type { Deadline } from '../engine/program'
import type { Stock } from '../window'
import { treeBound, type Known } from './branch-and-bound'
import type { TotalRange } from './cell-problem'
import type { CellSearches } from './cell-searches'
import { packFleet, type Bid, type Packing } from './fleet-knapsack'
import type { RecourseStore } from './recourse-store'
import { giveTurns, isDue, shareOut, showBest, type CellSearch, type Searches } from './turns'

/** Past this many shares in a cell, the master MIP is the better hope. */
const MAX_SHARES = 60

/** A cell's search among the stocks whose totals lie in given ranges. */
interface Share extends CellSearch {
  readonly cell: number
  readonly totals: readonly TotalRange[]
  /** The bound of the share that it was split from. */
  readonly floor: number
}

type ShareBid = Bid & { readonly share: Share }

/**
 * When modules are scarce, no price makes the cells' whole answers add up to the fleet. So each cell's stocks are split
 * into shares by their totals, and a knapsack picks a share for each cell. Over the shares' bounds it gives a bound, and
 * over their best answers a plan.
 */
export class FleetShares implements Searches {
  readonly stocks: Stock[]
  readonly fitsFleet = true
  cost = Infinity
  bound: number
  /** By cell. Together they cover all of its stocks. */
  private readonly shares: Share[][]
  /** By cell: its bound at any total. */
  private readonly least: number[]
  /** A share that costs this much more than its cell's least cannot beat the best plan. */
  private readonly margin: number
  private lowest?: Packing<ShareBid>

  /** Every one of the searches has an answer. `ceiling` is the cost of the best plan. */
  constructor(
    private readonly searches: CellSearches,
    private readonly store: RecourseStore,
    private readonly ceiling: number,
  ) {
    const { cells, fleet } = searches
    this.stocks = searches.stocks.map((stock) => stock.slice())
    this.bound = searches.bound
    this.margin = ceiling - searches.bound
    this.least = cells.map(({ tree }) => treeBound(tree!))
    this.shares = cells.map((search, cell) => {
      // A cell on its own may have taken more than the whole fleet.
      const totals = this.stocks.map((stock): TotalRange => [
        0,
        Math.max(fleet, sum(search.sites.map((site) => stock[site]))),
      ])
      return [this.shareOf({ ...search, cell }, totals, this.least[cell], search.tree!)]
    })
    this.pack()
  }

  async takeTurn(allowance: number, deadline: Deadline): Promise<boolean> {
    if (!this.lowest || this.cost - this.bound <= allowance) return false
    const chosen = this.lowest.chosen.map(({ share }) => share)
    const toleranceOf = shareOut(allowance, chosen, (share) => knownOf(share).cost - boundOf(share))
    const isOpen = (share: Share): boolean =>
      boundOf(share) < knownOf(share).cost - toleranceOf(share) && isDue(share, toleranceOf(share))
    const excessOf = (share: Share): number => boundOf(share) - this.least[share.cell]
    const open = chosen.filter(isOpen)
    // Shares that look as cheap as the chosen would be chosen next, so they take their turns alongside.
    const reach = Math.max(...open.map(excessOf))
    const due = this.shares.flat().filter((share) => isOpen(share) && excessOf(share) <= reach)
    if (due.length > 0) await giveTurns(this.store, due, toleranceOf, deadline)
    else if (!this.split(this.lowest)) return false
    this.pack()
    return true
  }

  private pack(): void {
    const { depots, fleet, capValue } = this.searches
    const pack = (bidsOf: (share: Share) => Bid[]): Packing<ShareBid> | undefined => {
      const bids = this.shares.map((shares) =>
        shares.flatMap((share) => bidsOf(share).map((bid) => ({ ...bid, share }))),
      )
      return packFleet(this.store.pool.engine, bids, depots.problem, fleet)
    }
    this.lowest = pack((share) =>
      boundOf(share) < this.least[share.cell] + this.margin ? [{ cost: boundOf(share), totals: share.totals }] : [],
    )
    this.bound = Math.max(this.bound, Math.min(this.ceiling, (this.lowest?.bound ?? Infinity) - capValue))
    const best = pack((share) => {
      const totals = totalsOf(share)?.map((total): TotalRange => [total, total])
      return totals ? [{ cost: knownOf(share).cost, totals }] : []
    })
    if (!best) return
    this.cost = best.cost - capValue
    for (const { share } of best.chosen) showBest(share.sites, knownOf(share).best!, this.stocks)
    showBest(depots.sites, new Int32Array(best.depots.flat()), this.stocks)
  }

  /** In a week where the chosen shares' answers miss the fleet, parts each answer from the totals that would fit better. */
  private split({ chosen, depots }: Packing<ShareBid>): boolean {
    const totals = chosen.map(({ share }) => totalsOf(share))
    if (totals.includes(undefined) || this.shares.some((shares) => shares.length >= MAX_SHARES)) return false
    const spare = depots.map(
      (stock, week) => this.searches.fleet - sum(stock) - sum(totals.map((total) => total![week])),
    )
    const week = spare.findLastIndex((modules) => modules !== 0)
    if (week < 0) return false
    chosen.forEach(({ share }, cell) => {
      const [least, most] = share.totals[week]
      const total = totals[cell]![week]
      const [kept, parted]: TotalRange[] =
        spare[week] > 0
          ? [
              [least, total],
              [total + 1, most],
            ]
          : [
              [total, most],
              [least, total - 1],
            ]
      if (parted[0] > parted[1]) return
      const part = (range: TotalRange, known: Known): Share =>
        this.shareOf(share, share.totals.with(week, range), boundOf(share), known)
      const unknown = { cost: this.least[cell] + this.margin, record: knownOf(share).record }
      const shares = this.shares[cell]
      shares.splice(shares.indexOf(share), 1, part(kept, knownOf(share)), part(parted, unknown))
    })
    return true
  }

  private shareOf(
    { cell, sites, problem }: Pick<Share, 'cell' | 'sites' | 'problem'>,
    totals: readonly TotalRange[],
    floor: number,
    { cost, best, record }: Known,
  ): Share {
    const known = { cost, best, record }
    return { cell, sites, totals, floor, problem: { ...problem, totals, margin: this.margin, known } }
  }
}

function knownOf({ tree, problem }: Share): Known {
  return tree ?? problem.known!
}

function boundOf({ tree, floor }: Share): number {
  return tree ? Math.max(floor, treeBound(tree)) : floor
}

/** Of its best answer, by week. */
function totalsOf(share: Share): number[] | undefined {
  const { best } = knownOf(share)
  const count = share.sites.length
  return best && share.totals.map((_, week) => sum(best.subarray(week * count, (week + 1) * count)))
}
