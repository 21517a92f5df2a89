import type { LinearModel } from '../engine/linear-model'
import type { Transfer } from '../window'
import type { MoveCosts } from './move-costs'

/** HiGHS holds reduced costs to 1e-7, so an arc must beat that to be worth adding. */
const WORTH_ADDING = -2e-7

export interface MoveArc {
  readonly from: number
  readonly to: number
}

/**
 * One week's moves in an LP. Each site has a row, moves in − moves out = its change of stock, whose dual is the site's
 * *price*: what one more module is worth there. Only some of the arcs are columns, and `price` brings in the rest.
 */
export class MoveColumns {
  readonly arcs: (MoveArc & { readonly column: number })[] = []
  private readonly present = new Set<number>()

  /** `rowOf` has a row for each site, or −1 where a site takes no part. */
  constructor(
    private readonly model: LinearModel,
    private readonly costs: MoveCosts,
    readonly rowOf: Int32Array,
  ) {}

  has(from: number, to: number): boolean {
    return this.present.has(from * this.costs.siteCount + to)
  }

  /** Returns false if the arc was there already. */
  add(from: number, to: number): boolean {
    if (from === to || this.has(from, to)) return false
    this.present.add(from * this.costs.siteCount + to)
    const column = this.model.column(this.costs.between(from, to))
    this.model.entry(this.rowOf[from], column, -1)
    this.model.entry(this.rowOf[to], column, 1)
    this.arcs.push({ from, to, column })
    return true
  }

  /** NaN at sites that take no part. */
  sitePrices(rowDuals: Float64Array): Float64Array {
    return Float64Array.from(this.rowOf, (row) => (row < 0 ? NaN : rowDuals[row]))
  }

  /** Adds each site's best arc out and best arc in, of those that cost less than the prices differ. Counts them. */
  price(rowDuals: Float64Array): number {
    const prices = this.sitePrices(rowDuals)
    const { siteCount } = this.costs
    const bestInto = new Float64Array(siteCount).fill(WORTH_ADDING)
    const bestSender = new Int32Array(siteCount).fill(-1)
    const before = this.arcs.length
    for (let from = 0; from < siteCount; from++) {
      if (this.rowOf[from] < 0) continue
      const costs = this.costs.from(from)
      const price = prices[from]
      let best = WORTH_ADDING
      let bestReceiver = -1
      for (let to = 0; to < siteCount; to++) {
        const reducedCost = costs[to] + price - prices[to]
        if (!(reducedCost < WORTH_ADDING)) continue
        if (reducedCost < best) {
          best = reducedCost
          bestReceiver = to
        }
        if (reducedCost < bestInto[to]) {
          bestInto[to] = reducedCost
          bestSender[to] = from
        }
      }
      if (bestReceiver >= 0) this.add(from, bestReceiver)
    }
    bestSender.forEach((from, to) => from >= 0 && this.add(from, to))
    return this.arcs.length - before
  }

  /** For a solution whose moves are whole. */
  transfers(values: Float64Array): Transfer[] {
    return this.arcs
      .map(({ from, to, column }) => ({ from, to, modules: Math.round(values[column]) }))
      .filter(({ modules }) => modules > 0)
  }
}
