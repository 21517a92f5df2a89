import { moveCost, roadKm } from './distances'
import type { Network } from './network'
import { median } from './statistics'

/** Sending one idle module to its hub's nearest depot: the median over the hubs of each figure. */
export interface DepotTrip {
  readonly cost: number
  /** The part of its weekly cost that stops: the hub's holding cost less the depot's, and 0 at least. */
  readonly weeklySaving: number
}

export function typicalDepotTrip(network: Network): DepotTrip {
  const { hubs, depots } = network
  const km = roadKm(network)
  const trips = hubs.map(({ holding_cost }, hub) => {
    const distances = depots.map((_, depot) => km(hub, hubs.length + depot))
    const least = Math.min(...distances)
    return { cost: moveCost(network, least), saving: holding_cost - depots[distances.indexOf(least)].holding_cost }
  })
  return {
    cost: median(trips.map(({ cost }) => cost)),
    weeklySaving: Math.max(0, median(trips.map(({ saving }) => saving))),
  }
}
