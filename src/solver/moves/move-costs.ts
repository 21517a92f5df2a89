import { listedDistances } from '../../model/distances'
import { EARTH_RADIUS_KM } from '../../model/geography'
import { movePrices } from '../../model/move-prices'
import type { Network } from '../../model/network'
import { SiteTree } from './site-tree'

/** For each site, the other end of its best move, or −1, and what that move comes to. */
export interface BestMoves {
  readonly partner: Int32Array
  readonly total: Float64Array
}

/** The cost of moving one module between any two sites. */
export class MoveCosts {
  readonly siteCount: number
  /** True where no module gains by passing through a third site. Road distances can break that. */
  readonly isDirectBest: boolean
  private readonly fixed: number
  /** By site: what a move pays for having an end there. */
  private readonly ends: Float64Array
  private readonly perRadian: number
  /** Each site's x, y and z on the unit sphere. */
  private readonly points: Float64Array
  private readonly tree: SiteTree
  /** The costs that the `distances` table overrides: by sender and then receiver, and the other way round. */
  private readonly listed: Record<'out' | 'in', Map<number, number>[]> = { out: [], in: [] }

  constructor(network: Network, movesCost: boolean) {
    const { sites, settings } = network
    const { fixed, perHub, perKm } = movesCost ? movePrices(network) : { fixed: 0, perHub: 0, perKm: 0 }
    this.siteCount = sites.length
    this.fixed = fixed
    this.ends = new Float64Array(sites.length).fill(perHub, 0, network.hubs.length)
    this.perRadian = perKm * settings.road_factor * EARTH_RADIUS_KM
    this.points = new Float64Array(3 * sites.length)
    sites.forEach((site, index) => {
      const [lat, lon] = [(site.lat * Math.PI) / 180, (site.lon * Math.PI) / 180]
      this.points.set([Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)], 3 * index)
    })
    this.tree = new SiteTree(this.points)
    for (const [pair, km] of listedDistances(network)) {
      const [from, to] = [Math.floor(pair / sites.length), pair % sites.length]
      ;(this.listed.out[from] ??= new Map()).set(to, this.fixed + perKm * km)
      ;(this.listed.in[to] ??= new Map()).set(from, this.fixed + perKm * km)
    }
    this.isDirectBest = perKm === 0 || this.listed.out.length === 0
  }

  between(from: number, to: number): number {
    const way = this.listed.out[from]?.get(to) ?? this.fixed + this.perRadian * radiansBetween(this.points, from, to)
    return way + this.ends[from] + this.ends[to]
  }

  /**
   * For each site, the move out of it, or into it, with the least cost + `given[the other site]`, over all other sites.
   * Only totals under `cutoff[site]` count, which is the total where there is none. Infinite extras leave sites out.
   */
  bestMoves(way: 'out' | 'in', given: Float64Array, cutoff?: Float64Array): BestMoves {
    const { ends } = this
    const extra = given.map((cost, site) => cost + ends[site])
    const total = cutoff?.map((cost, site) => cost - ends[site]) ?? new Float64Array(this.siteCount).fill(Infinity)
    const best = { total, partner: new Int32Array(this.siteCount).fill(-1) }
    const least = this.tree.leastByBox(extra)
    const boxes = new Int32Array(64)
    for (let site = 0; site < this.siteCount; site++) {
      const listed: Map<number, number> | undefined = this.listed[way][site]
      listed?.forEach((cost, other) => consider(best, site, other, cost + extra[other]))
      if (listed?.size !== this.siteCount - 1) this.search(site, listed, extra, least, boxes, best)
      total[site] += ends[site]
    }
    return best
  }

  /** Looks at the more promising half of each box first, and at no box whose best conceivable move is not good enough. */
  private search(
    site: number,
    listed: Map<number, number> | undefined,
    extra: Float64Array,
    least: Float64Array,
    boxes: Int32Array,
    best: BestMoves,
  ): void {
    const { tree, fixed, perRadian, points } = this
    boxes[0] = 0
    for (let waiting = 1; waiting > 0;) {
      const box = boxes[--waiting]
      if (!(fixed + perRadian * tree.distance(site, box) + least[box] < best.total[site])) continue
      const second = tree.secondHalf[box]
      if (second > 0) {
        const isSecondBetter =
          perRadian * tree.distance(site, second) + least[second] <
          perRadian * tree.distance(site, box + 1) + least[box + 1]
        boxes[waiting++] = isSecondBetter ? box + 1 : second
        boxes[waiting++] = isSecondBetter ? second : box + 1
        continue
      }
      for (let at = tree.first[box]; at < tree.end[box]; at++) {
        const other = tree.order[at]
        if (other === site || listed?.has(other)) continue
        consider(best, site, other, fixed + perRadian * radiansBetween(points, site, other) + extra[other])
      }
    }
  }
}

function consider({ total, partner }: BestMoves, site: number, other: number, value: number): void {
  if (!(value < total[site])) return
  total[site] = value
  partner[site] = other
}

/** 2·asin(chord/2). Within 100 km, three terms of its series give 14 digits, and are much faster. */
function radiansBetween(points: Float64Array, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b]
  const y = points[3 * a + 1] - points[3 * b + 1]
  const z = points[3 * a + 2] - points[3 * b + 2]
  const squared = x * x + y * y + z * z
  const chord = Math.sqrt(squared)
  if (squared > 2.5e-4) return 2 * Math.asin(Math.min(1, chord / 2))
  return chord * (1 + squared * (1 / 24 + squared * (3 / 640)))
}
