import { descending, sort } from 'd3-array'
import type { CheckedRequest } from '../../api/contract'
import type { BacktestReport, DemandOverview, PlaceDemand, PlaceOutlook, WeekReviewReport } from '../../api/demand'
import type { PlaceCharts } from '../../jobs/cases/demand-jobs'
import { dateOf, dayOf } from '../../model/calendar'
import { msg } from '../../model/message'
import { demandOf, networkOf } from '../networks/current'
import type { Context } from '../service/context'
import { found } from '../service/failures'
import { stockPositionOf } from '../stock/ledger'
import { capacityOf, pastCapacityOf, sizesAt, stockOnDay } from './capacity'
import { resultOf } from './demand-results'

export async function getDemandOverview(
  context: Context,
  { networkId }: CheckedRequest<'getDemandOverview'>,
): Promise<DemandOverview | null> {
  const network = networkOf(context, networkId)
  const { firstWeek } = demandOf(context, networkId)
  const outlook = await resultOf(context, networkId, 'outlook')
  if (!outlook) return null
  const { expected } = stockPositionOf(context, networkId)
  const brief = ({ recentPeak, nextPeak }: PlaceCharts, members: readonly number[]): PlaceOutlook => {
    return { recentPeak, nextPeak, capacity: capacityOf(network, expected, members) }
  }
  return {
    from: firstWeek!,
    weeks: outlook.weeks,
    hubs: network.hubs.map(({ id, name, cell }, at) => ({
      hubId: id,
      name,
      cell,
      ...brief(outlook.hubs[at], [at]),
      ...(outlook.sizes && { sizes: sizesAt(network, expected, at, outlook.sizes[at]) }),
    })),
    cells: network.cells.map(({ id, hubs }, at) => ({ cell: id, ...brief(outlook.cells[at], hubs) })),
    warnings: outlook.warnings,
  }
}

export async function getPlaceDemand(
  context: Context,
  { networkId, place }: CheckedRequest<'getPlaceDemand'>,
): Promise<PlaceDemand | null> {
  const network = networkOf(context, networkId)
  const outlook = await resultOf(context, networkId, 'outlook')
  if (!outlook) return null
  const answer = (charts: PlaceCharts | undefined, members: readonly number[]): PlaceDemand => ({
    ...(JSON.parse(found(charts, msg('missing.place')).json) as Omit<PlaceDemand, 'capacity' | 'pastCapacity'>),
    capacity: capacityOf(network, stockPositionOf(context, networkId).expected, members),
    pastCapacity: pastCapacityOf(context, networkId, network, members),
  })
  if (place === 'network') return answer(outlook.network, [...network.hubs.keys()])
  if ('hubId' in place) {
    const hub = network.hubs.findIndex(({ id }) => id === place.hubId)
    return answer(outlook.hubs[hub], [hub])
  }
  const cell = network.cells.findIndex(({ id }) => id === place.cell)
  return answer(outlook.cells[cell], network.cells[cell]?.hubs)
}

export async function getBacktest(
  context: Context,
  { networkId }: CheckedRequest<'getBacktest'>,
): Promise<BacktestReport | null> {
  return resultOf(context, networkId, 'backtest')
}

export async function getWeekReview(
  context: Context,
  { networkId }: CheckedRequest<'getWeekReview'>,
): Promise<WeekReviewReport | null> {
  const network = networkOf(context, networkId)
  const review = await resultOf(context, networkId, 'review')
  if (!review) return null
  const stood = stockOnDay(context, networkId, dateOf(dayOf(review.week) + review.days - 1))
  const indexOf = new Map(network.hubs.map(({ id }, index) => [id, index]))
  const hubs = review.hubs.map((hub) => ({ ...hub, capacity: capacityOf(network, stood, [indexOf.get(hub.hubId)!]) }))
  // Parcels at a hub with no room make it the fullest. While no stock is known that is every hub, so the busiest lead.
  const fullness = ({ came, capacity }: (typeof hubs)[number]): number => (came > 0 ? came / capacity : 0)
  return { ...review, hubs: sort(hubs, (a, b) => descending(fullness(a), fullness(b)) || b.came - a.came) }
}
