import { sum } from 'd3-array'
import type { CheckedRequest } from '../../api/contract'
import type { BacktestReport, DemandOverview, PlaceDemand, PlaceOutlook, WeekReviewReport } from '../../api/demand'
import type { PlaceCharts } from '../../jobs/cases/demand-jobs'
import { msg } from '../../model/message'
import type { Network } from '../../model/network'
import type { SiteModules } from '../../model/stock'
import { demandOf, networkOf } from '../networks/current'
import type { Context } from '../service/context'
import { found } from '../service/failures'
import { stockPositionOf } from '../stock/ledger'
import { resultOf } from './demand-results'

/** In whole parcels, for hubs by their index. */
function capacityOf({ hubs, settings }: Network, stock: SiteModules, members: readonly number[]): number {
  const modules = sum(members, (hub) => stock.get(hubs[hub].id))
  return Math.floor((modules * settings.module_m3) / settings.parcel_m3 + 1e-9)
}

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
    hubs: network.hubs.map(({ id, name, cell }, at) => ({ hubId: id, name, cell, ...brief(outlook.hubs[at], [at]) })),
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
    ...(JSON.parse(found(charts, msg('missing.place')).json) as Omit<PlaceDemand, 'capacity'>),
    capacity: capacityOf(network, stockPositionOf(context, networkId).expected, members),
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
  const { actual } = stockPositionOf(context, networkId)
  const indexOf = new Map(network.hubs.map(({ id }, index) => [id, index]))
  const hubs = review.hubs.map((hub) => ({ ...hub, capacity: capacityOf(network, actual, [indexOf.get(hub.hubId)!]) }))
  return { ...review, hubs }
}
