/** The demand and the stock of a past period, with the parcels that full hubs turned away. */
import { group, range, sum } from 'd3-array'
import { dailyPeaks, type DailyPeaks } from '../../demand/forecast/daily-peaks'
import { withTurnedAway, type RestoredHistory } from '../../demand/full-hubs/turned-away'
import type { DemandHistory } from '../../demand/history/demand-history'
import { demandHistory } from '../../demand/history/history'
import { dateOf, dayOf, mondayOf, type Day } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import type { Network } from '../../model/network'
import type { Period, PeriodRecords } from '../../model/period-report'
import type { Stock } from '../../solver/window'
import { withFirstParcels } from '../replay/known-network'

export interface Past {
  readonly network: Network
  readonly days: readonly Day[]
  /** What the hubs took in, and that with the parcels that they turned away. */
  readonly recorded: DemandHistory
  readonly demand: RestoredHistory
  /** The most parcels that a hub held on a day, and the most that it was wanted for. NaN with no reading. */
  held(hub: number, day: Day): number
  wanted(hub: number, day: Day): number
  /** On the eve of the period, so before the orders of its first day. */
  readonly firstStock: Stock
  stockOn(day: Day): Stock
}

export function pastOf(
  listed: Network,
  blocks: readonly HistoryBlock[],
  { depotStock, assumedStock }: PeriodRecords,
  period: Period,
): Past {
  const days = range(dayOf(period.from), dayOf(period.to) + 1)
  const steps = listed.sites.map(({ id }, site) => listed.hubs[site]?.past_modules ?? depotStock[id] ?? [])
  const assumedAt = group(assumedStock, ({ site }) => site)
  const stocks = [days[0] - 1, ...days].map(dateOf).map((date) =>
    Int32Array.from(listed.sites, (site, at) => {
      const { modules } = steps[at].find(({ until }) => until > date) ?? site
      // Else the first stock would be an empty network, and the saving on it enormous.
      const yetToBeAssumed = sum(assumedAt.get(site.id) ?? [], (entry) => (entry.date > date ? entry.change : 0))
      return Math.max(0, modules + yetToBeAssumed)
    }),
  )
  const stockOn = (day: Day): Stock => stocks[day + 1 - days[0]]

  const recorded = demandHistory(blocks, listed)
  const demand = withTurnedAway(listed, recorded)
  const atStart = days[0] > recorded.firstDay ? demandHistory(blocks, listed, days[0]) : recorded
  // Unlike a replay, the report knows the stock, and a site that had modules was open.
  const hubs = withFirstParcels(listed, demand, atStart).hubs.map((hub, at) => {
    const stocked = days.find((day) => stockOn(day)[at] > 0)
    const isEarlier = hub.assumedOpens !== undefined && stocked !== undefined && dateOf(stocked) < hub.assumedOpens
    return isEarlier ? { ...hub, assumedOpens: stocked === days[0] ? undefined : dateOf(mondayOf(stocked)) } : hub
  })
  const network = { ...listed, hubs, sites: [...hubs, ...listed.depots] }
  const reader =
    ({ parcels, firstDay }: DailyPeaks) =>
    (hub: number, day: Day): number =>
      parcels[hub][day - firstDay] ?? NaN
  const [held, wanted] = [recorded, demand].map((history) => reader(dailyPeaks(network, history)))
  return { network, days, recorded, demand, held, wanted, firstStock: stocks[0], stockOn }
}
