/** A network as it is now, gathered from the store. */
import type { Layout, NetworkSummary } from '../../api/networks'
import { addWeeks, weekOf, type Week } from '../../model/calendar'
import { msg } from '../../model/message'
import { completeNetwork, type Network, type Site } from '../../model/network'
import type { SiteModules } from '../../model/stock'
import type { NetworkTables } from '../../model/tables'
import { weekDueOn } from '../../model/week-timing'
import type { TableDigests } from '../../store/documents'
import type { StoredImport } from '../../store/imports'
import type { NetworkRecord } from '../../store/networks'
import { perWorkspace, type Context } from '../service/context'
import { found } from '../service/failures'
import { planningDay } from '../service/today'

const MAX_KEPT_NETWORKS = 8
const completedNetworks = perWorkspace(() => new Map<string, Network>())

export function recordOf({ store }: Context, networkId: number): NetworkRecord {
  return found(store.networks.get(networkId), msg('missing.network'))
}

/** Without stock. */
export function tablesOf(context: Context, networkId: number): NetworkTables {
  return context.store.networks.tables(recordOf(context, networkId).id)
}

/** Without stock. */
export function networkOf(context: Context, networkId: number): Network {
  return networkFrom(context, context.store.networks.digests(recordOf(context, networkId).id))
}

/** Remembered, since clustering a large hub list is too slow to do for every call. */
export function networkFrom(context: Context, digests: TableDigests): Network {
  const kept = completedNetworks(context)
  const key = Object.values(digests).join()
  if (!kept.has(key)) {
    if (kept.size >= MAX_KEPT_NETWORKS) kept.delete(kept.keys().next().value!)
    kept.set(key, completeNetwork(context.store.documents.tables(digests)))
  }
  return kept.get(key)!
}

export function siteOf(network: Network, siteId: string): Site {
  const site = network.sites.find(({ id }) => id === siteId)
  return found(site, msg('missing.site', { id: siteId }))
}

/** Hubs are left blank while their stock is unknown, which makes the solver find a first deployment. */
export function withStock(tables: NetworkTables, stock: SiteModules, isKnown: boolean): NetworkTables {
  return {
    ...tables,
    hubs: isKnown ? tables.hubs.map((hub) => ({ ...hub, modules: stock.get(hub.hub_id) ?? 0 })) : tables.hubs,
    depots: tables.depots.map((depot) => ({ ...depot, modules: stock.get(depot.depot_id) ?? 0 })),
  }
}

export function layoutOf({ settings, hubs, depots, cells }: Network, stock: SiteModules): Layout {
  const stocked = <Place extends Site>(site: Place): Place => ({ ...site, modules: stock.get(site.id) ?? 0 })
  return { settings, cells, hubs: hubs.map(stocked), depots: depots.map(stocked) }
}

interface DemandOnRecord extends Pick<NetworkSummary, 'history' | 'plannableWeeks'> {
  readonly kind: NetworkSummary['demand']
  /** What plans are made from: the latest scenarios, or else all the history. */
  readonly imports: readonly StoredImport[]
  readonly historyImports: readonly StoredImport[]
  /** The history, and any scenarios. */
  readonly allImports: readonly StoredImport[]
  /** The first week of the scenarios, or the one after the history. */
  readonly firstWeek: Week | null
}

export function demandOf({ store }: Context, networkId: number): DemandOnRecord {
  const active = store.imports.list(networkId).filter(({ isUndone }) => !isUndone)
  const historyImports = active.filter(({ kind }) => kind === 'history')
  const days = historyImports
    .flatMap(({ firstDay, lastDay }) => (firstDay && lastDay ? [firstDay, lastDay] : []))
    .sort()
  const history = days.length > 0 ? { from: days[0], to: days.at(-1)! } : null
  const scenarios = active.findLast(({ kind }) => kind === 'scenarios')
  const past = { history, historyImports, allImports: scenarios ? [...historyImports, scenarios] : historyImports }
  if (scenarios) {
    const plannableWeeks = { first: weekOf(scenarios.firstDay!), last: weekOf(scenarios.lastDay!) }
    return { ...past, kind: 'scenarios', imports: [scenarios], plannableWeeks, firstWeek: plannableWeeks.first }
  }
  if (!history) return { ...past, kind: 'none', imports: [], plannableWeeks: null, firstWeek: null }
  const plannableWeeks = { first: addWeeks(weekOf(history.from), 1), last: null }
  const firstWeek = addWeeks(weekOf(history.to), 1)
  return { ...past, kind: 'history', imports: historyImports, plannableWeeks, firstWeek }
}

interface Weeks {
  readonly current: Week
  readonly next: Week
}

/**
 * The `current` week stays the same once it is approved, while the `next` one to plan moves on. Where the calendar has
 * left the records behind and the planner has planned a later week, up to the one after today's, both are that week.
 */
export function weeksOf(context: Context, networkId: number): Weeks | null {
  const weeks = weeksOnRecord(context, networkId)
  const today = planningDay()
  if (!weeks || weeks.current >= weekDueOn(today) || recordOf(context, networkId).isSample) return weeks
  const chosen = context.store.runs.latestFirstWeek(networkId)
  const isCatchingUp = chosen !== undefined && chosen > weeks.current && chosen <= addWeeks(weekOf(today), 1)
  return isCatchingUp ? { current: chosen, next: chosen } : weeks
}

function weeksOnRecord(context: Context, networkId: number): Weeks | null {
  const { firstWeek: ofDemand, plannableWeeks } = demandOf(context, networkId)
  if (ofDemand === null) return null
  const last = plannableWeeks?.last
  const ofCase = context.store.networks.firstWeek(networkId)
  const firstWeek = ofCase && ofCase > ofDemand && ofCase <= (last ?? ofCase) ? ofCase : ofDemand
  const approved = context.store.orders.lastApprovedWeek(networkId)
  if (approved === null || approved < firstWeek) return { current: firstWeek, next: firstWeek }
  const after = addWeeks(approved, 1)
  return { current: approved, next: last && last < after ? last : after }
}

/** The week to plan next or, while there is no demand, the one after today's. */
export function nextWeekOf(context: Context, networkId: number): Week {
  return weeksOf(context, networkId)?.next ?? addWeeks(weekOf(planningDay()), 1)
}
