import { greatCircleKm } from './geography'
import { movePrices } from './move-prices'
import type { Network } from './network'

/** Km by road from one site to another, by their indices. */
export type RoadKm = (from: number, to: number) => number

/** The `distances` table by `from × sites + to`. A row serves both ways unless the reverse has its own. */
export function listedDistances({ sites, distances }: Pick<Network, 'sites' | 'distances'>): Map<number, number> {
  const indexOf = new Map(sites.map(({ id }, index) => [id, index]))
  const listed = new Map<number, number>()
  for (const row of distances) {
    const from = indexOf.get(row.from)
    const to = indexOf.get(row.to)
    if (from === undefined || to === undefined || from === to) continue
    listed.set(from * sites.length + to, row.km)
    if (!listed.has(to * sites.length + from)) listed.set(to * sites.length + from, row.km)
  }
  return listed
}

/** The `distances` table where it has a row, else `road_factor` × the straight line. */
export function roadKm(network: Pick<Network, 'sites' | 'distances' | 'settings'>): RoadKm {
  const { sites, settings } = network
  const listed = listedDistances(network)
  return (from, to) =>
    listed.get(from * sites.length + to) ?? settings.road_factor * greatCircleKm(sites[from], sites[to])
}

/** What it costs to move one module this far, with so many of the move's ends at hubs. With a van, the least. */
export function moveCost(network: Pick<Network, 'settings' | 'distances'>, km: number, hubEnds = 1): number {
  const { fixed, perHub, perKm } = movePrices(network)
  return fixed + perHub * hubEnds + perKm * km
}
