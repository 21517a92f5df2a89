import type { LinearModel } from '../engine/linear-model'
import type { Transfer } from '../window'
import type { MoveCosts } from './move-costs'

/** HiGHS holds reduced costs to 1e-7, so an arc must beat that to be worth adding. */
const MAX_REDUCED_COST = -2e-7

export interface MoveArc {
  readonly from: number
  readonly to: number
}

/**
 * One week's moves in an LP. Each site has a row, moves in − moves out = its change of stock, whose dual is the site's
 * *price*: what one more module is worth there. Only some of the arcs are columns, and the rest are generated.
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
    this.addColumn(from, to, this.costs.between(from, to), Infinity)
    return true
  }

  /** A second column for an arc, which carries up to `most` modules for less. */
  addDiscounted(from: number, to: number, most: number, discount: number): void {
    this.addColumn(from, to, (1 - discount) * this.costs.between(from, to), most)
  }

  /** NaN at sites that take no part. */
  sitePrices(rowDuals: Float64Array): Float64Array {
    return Float64Array.from(this.rowOf, (row) => (row < 0 ? NaN : rowDuals[row]))
  }

  /** Column generation: adds each site's best arc out and in, if its reduced cost is negative. Counts them. */
  addImprovingArcs(rowDuals: Float64Array): number {
    const prices = this.sitePrices(rowDuals)
    const before = this.arcs.length
    for (const way of ['out', 'in'] as const) {
      const sign = way === 'out' ? -1 : 1
      const extra = prices.map((price) => (Number.isNaN(price) ? Infinity : sign * price))
      const cutoff = prices.map((price) => (Number.isNaN(price) ? -Infinity : sign * price + MAX_REDUCED_COST))
      this.costs.bestMoves(way, extra, cutoff).partner.forEach((other, site) => {
        if (other >= 0) this.add(way === 'out' ? site : other, way === 'out' ? other : site)
      })
    }
    return this.arcs.length - before
  }

  /** For a solution whose moves are integer. */
  transfers(values: Float64Array): Transfer[] {
    const byArc = new Map<number, Transfer>()
    for (const { from, to, column } of this.arcs) {
      const key = from * this.costs.siteCount + to
      const modules = Math.round(values[column])
      if (modules > 0) byArc.set(key, { from, to, modules: modules + (byArc.get(key)?.modules ?? 0) })
    }
    return [...byArc.values()]
  }

  private addColumn(from: number, to: number, cost: number, most: number): void {
    const column = this.model.column(cost, 0, most)
    this.model.entry(this.rowOf[from], column, -1)
    this.model.entry(this.rowOf[to], column, 1)
    this.arcs.push({ from, to, column })
  }
}
