import { spreadPrices, type TradePrices } from '../moves/trade-prices'
import { fleetSize } from '../window'
import type { Master, WindowProblem } from './master'
import type { Relaxation } from './relaxation'

/** With this few sites, every arc fits in the master from the start. */
const FEW_SITES = 30

interface ExchangeColumn {
  readonly week: number
  readonly site: number
  readonly isSale: boolean
  readonly column: number
}

/**
 * Relaxes the move arcs that a MIP leaves out, so that its bound is valid over all moves. In each week, sites may sell
 * modules to one extra node and buy them from it, at prices that undercut every real move. A site that does so gets its
 * real arcs in the next solve.
 */
export class Exchange {
  private readonly sitePrices: Float64Array[]
  private readonly tradePrices: TradePrices[]
  /** By week and site: whether its real arcs out, or in, have replaced its trade. */
  private readonly hasArcsOut: boolean[][]
  private readonly hasArcsIn: boolean[][]
  private readonly relaxedBound: number

  constructor(
    private readonly problem: WindowProblem,
    { master, solution, bound }: Relaxation,
  ) {
    const { costs } = problem
    this.sitePrices = master.moves.map((moves) => moves.sitePrices(solution.rowDuals))
    this.tradePrices = this.sitePrices.map((prices) => spreadPrices(costs, prices))
    this.hasArcsOut = master.moves.map(() => Array<boolean>(costs.siteCount).fill(costs.siteCount <= FEW_SITES))
    this.hasArcsIn = this.hasArcsOut.map((sites) => [...sites])
    this.relaxedBound = bound
  }

  /** An arc stays out where its reduced cost proves that no plan with it costs less than `bestCost`. */
  addTo({ model, moves }: Master, bestCost: number): ExchangeColumn[] {
    const { costs, window } = this.problem
    const fleet = fleetSize(window.start)
    const maxCost = bestCost - this.relaxedBound + 1e-6 * bestCost
    const columns: ExchangeColumn[] = []
    moves.forEach((weekMoves, week) => {
      const prices = this.sitePrices[week]
      const { buy, sell } = this.tradePrices[week]
      const exchange = model.row(0, 0)
      const addUnlessFixedOut = (from: number, to: number): void => {
        if (costs.between(from, to) + prices[from] - prices[to] <= maxCost) weekMoves.add(from, to)
      }
      for (let site = 0; site < costs.siteCount; site++) {
        for (let other = 0; other < costs.siteCount && this.hasArcsOut[week][site]; other++)
          addUnlessFixedOut(site, other)
        for (let other = 0; other < costs.siteCount && this.hasArcsIn[week][site]; other++)
          addUnlessFixedOut(other, site)
        for (const isSale of [true, false]) {
          if ((isSale ? this.hasArcsOut : this.hasArcsIn)[week][site]) continue
          const column = model.column(isSale ? -sell[site] : buy[site], 0, fleet)
          model.entry(weekMoves.rowOf[site], column, isSale ? -1 : 1)
          model.entry(exchange, column, isSale ? 1 : -1)
          columns.push({ week, site, isSale, column })
        }
      }
    })
    return columns
  }

  /** Returns whether the solution traded at all. */
  replaceUsed(columns: readonly ExchangeColumn[], values: Float64Array): boolean {
    const used = columns.filter(({ column }) => values[column] > 1e-6)
    for (const { week, site, isSale } of used) (isSale ? this.hasArcsOut : this.hasArcsIn)[week][site] = true
    return used.length > 0
  }
}
