/** The rules by which the app's set-up, and a case that leaves them unset, arrive at four settings. */
import { typicalDepotTrip, type DepotTrip } from './depot-trip'
import { completeNetwork, type Network } from './network'
import { MAX_MONEY, PERIODS, type PeriodHours } from './settings'
import type { NetworkTables } from './tables'

export const USUAL_STAY_HOURS = 24
/** What one parcel that does not fit costs for a day. */
export const USUAL_OVERFLOW_COST = 15
export const MIN_SLACK_MINUTES = 10
const TAIL_WEEKS = { least: 4, most: 26 }

/** Overflow is charged once a period, so a period should last about as long as a parcel stays. */
export function periodForStay(stayHours: number, choices: readonly PeriodHours[] = PERIODS): PeriodHours {
  const misfit = (hours: number): number => Math.abs(Math.log(hours / stayHours))
  return choices.reduce((best, hours) => (misfit(hours) < misfit(best) ? hours : best))
}

/** Per module and period = per parcel and day × parcels per module × days per period. */
export function consignmentCostFor(perParcelDay: number, parcelsPerModule: number, periodHours: number): number {
  return Math.min(MAX_MONEY, Number(((perParcelDay * parcelsPerModule * periodHours) / 24).toPrecision(10)))
}

/** Long enough that a module which is not needed repays a typical trip to the depot and back, in cost that stops. */
export function tailFor(network: Network): { trip: DepotTrip; tail: number } {
  const trip = typicalDepotTrip(network)
  const weeks = trip.cost === 0 ? 0 : Math.ceil((2 * trip.cost) / trip.weeklySaving)
  return { trip, tail: Math.min(TAIL_WEEKS.most, Math.max(TAIL_WEEKS.least, weeks)) }
}

/** The sites with their limits and costs. All hubs share a cell, since these rules need none and clustering is slow. */
export function sitesOf(tables: NetworkTables): Network {
  return completeNetwork({ ...tables, cells: [], hubs: tables.hubs.map((hub) => ({ ...hub, cell: 'all' })) })
}
