import { listedDistances } from '../../model/distances'
import { EARTH_RADIUS_KM } from '../../model/geography'
import type { Network } from '../../model/network'

/** A table of all pairs takes 32 MB at this many sites, and would take 560 MB at 8,380. */
const MOST_SITES_TABULATED = 2000

/** The cost of moving one module between any two sites. */
export class MoveCosts {
  readonly siteCount: number
  /** True where no module gains by passing through a third site. Road distances can break that. */
  readonly isDirectBest: boolean
  private readonly fixed: number
  private readonly perRadian: number
  /** Each site's x, y and z on the unit sphere. */
  private readonly points: Float64Array
  /** By sender: the costs that the `distances` table overrides. */
  private readonly listed: Map<number, number>[] = []
  private readonly rows: Float64Array[] = []
  private readonly scratch: Float64Array

  constructor(network: Network, movesCost: boolean) {
    const { sites, settings } = network
    const perKm = movesCost ? settings.relocation_cost_per_km : 0
    this.siteCount = sites.length
    this.fixed = movesCost ? settings.relocation_fixed_cost : 0
    this.perRadian = perKm * settings.road_factor * EARTH_RADIUS_KM
    this.points = new Float64Array(3 * sites.length)
    sites.forEach((site, index) => {
      const [lat, lon] = [(site.lat * Math.PI) / 180, (site.lon * Math.PI) / 180]
      this.points.set([Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)], 3 * index)
    })
    for (const [pair, km] of listedDistances(network)) {
      ;(this.listed[Math.floor(pair / sites.length)] ??= new Map()).set(pair % sites.length, this.fixed + perKm * km)
    }
    this.isDirectBest = perKm === 0 || this.listed.length === 0
    this.scratch = new Float64Array(sites.length)
  }

  between(from: number, to: number): number {
    return this.listed[from]?.get(to) ?? this.fixed + this.perRadian * radiansBetween(this.points, from, to)
  }

  /** The cost to every site, and Infinity to itself. Valid until the next call. */
  from(from: number): Float64Array {
    if (this.rows[from]) return this.rows[from]
    const { siteCount, fixed, perRadian, points } = this
    const row = siteCount > MOST_SITES_TABULATED ? this.scratch : (this.rows[from] = new Float64Array(siteCount))
    for (let to = 0; to < siteCount; to++) row[to] = fixed + perRadian * radiansBetween(points, from, to)
    this.listed[from]?.forEach((cost, to) => (row[to] = cost))
    row[from] = Infinity
    return row
  }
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
