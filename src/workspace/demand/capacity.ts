/** The room that hubs have and had, in whole parcels. */
import { sum } from 'd3-array'
import { type PlaceDemand, type SizeOutlook } from '../../api/demand'
import type { IsoDate } from '../../model/calendar'
import { hubDoorsOf } from '../../model/door-excess'
import { parcelsHeld } from '../../model/doors'
import type { Network } from '../../model/network'
import type { SiteModules } from '../../model/stock'
import type { HubRowWithPast } from '../../model/tables'
import type { Context } from '../service/context'
import { tablesToPlan } from '../stock/past-stock'
import type { SizePeaks } from '../../demand/forecast/size-peaks'

/** For hubs by their index. */
export function capacityOf({ hubs, settings }: Network, stock: SiteModules, members: readonly number[]): number {
  const modules = sum(members, (hub) => stock.get(hubs[hub].id))
  return parcelsHeld(modules, settings, ...members.map((hub) => hubs[hub]))
}

/** Leaves out the sizes that neither a module nor this hub has a door for, unless parcels need them. */
export function sizesAt(
  { hubs, settings }: Network,
  stock: SiteModules,
  hub: number,
  peaks: readonly SizePeaks[],
): SizeOutlook[] {
  const { sizes, perModule, fixed } = hubDoorsOf(settings, [hubs[hub]])!
  return peaks.flatMap(({ peak, chanceAbove }, size) => {
    const doors = fixed[0][size] + perModule[size] * (stock.get(hubs[hub].id) ?? 0)
    if (doors + perModule[size] + chanceAbove.length === 0) return []
    return { size: sizes[size], doors, nextPeak: peak, chance: chanceAbove[doors] ?? 0 }
  })
}

function stockOn(hubs: readonly HubRowWithPast[], isCurrent: (until: IsoDate) => boolean): SiteModules {
  const modulesOf = (hub: HubRowWithPast): number =>
    (hub.past_modules?.find(({ until }) => isCurrent(until)) ?? hub).modules ?? 0
  return new Map(hubs.map((hub) => [hub.hub_id, modulesOf(hub)]))
}

/** What stood at each hub on a day of the history, as the forecast takes it. */
export function stockOnDay(context: Context, networkId: number, date: IsoDate): SiteModules {
  return stockOn(tablesToPlan(context, networkId).hubs, (until) => until > date)
}

export function pastCapacityOf(
  context: Context,
  networkId: number,
  network: Network,
  members: readonly number[],
): PlaceDemand['pastCapacity'] {
  const ids = new Set(members.map((hub) => network.hubs[hub].id))
  const hubs: readonly HubRowWithPast[] = tablesToPlan(context, networkId).hubs.filter(({ hub_id }) => ids.has(hub_id))
  const changes = new Set(hubs.flatMap(({ past_modules = [] }) => past_modules.map(({ until }) => until)))
  return [...changes].sort().map((until) => {
    const stock = stockOn(hubs, (end) => end >= until)
    return { until, capacity: capacityOf(network, stock, members) }
  })
}
