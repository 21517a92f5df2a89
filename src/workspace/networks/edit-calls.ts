/** Edits made in forms. Each is checked against the whole network before it is kept. */
import type { CheckedRequest } from '../../api/contract'
import type { HubClosure } from '../../api/networks'
import { adviceOnCountry } from '../../demand/countries'
import { withPriceRederived } from '../../demand/derive-settings'
import type { ScenarioBlock } from '../../jobs/cases/demand-imports'
import { addWeeks, dateOf, dayOf, weekOf, type IsoDate } from '../../model/calendar'
import { msg } from '../../model/message'
import { keepingParcelPrices } from '../../model/overflow-price'
import { RULE_SETTINGS } from '../../model/rules'
import { completeSettings, MAX_DWELL_PERIODS, type GivenSettings } from '../../model/settings'
import { signedToday } from '../../model/signature'
import { asNewDepot, type HubRowWithPast, type NetworkTables } from '../../model/tables'
import { t } from '../../text/say'
import type { Context } from '../service/context'
import { badField, conflict, found } from '../service/failures'
import { addEntries, plannerName } from '../stock/ledger'
import { demandOf, networkOf, nextWeekOf, recordOf, siteOf } from './current'
import { editTables, hubIn } from './save-tables'

function replacing(tables: NetworkTables, hub: HubRowWithPast): Pick<NetworkTables, 'hubs'> {
  const old = hubIn(tables, hub.hub_id)
  return { hubs: tables.hubs.map((row) => (row === old ? hub : row)) }
}

export async function updateSettings(
  context: Context,
  { networkId, set, reset }: CheckedRequest<'updateSettings'>,
): Promise<void> {
  const advice = await adviceOnCountry(set.country)
  if (advice) throw badField('set.country', msg('request.enter', { accepted: advice }))
  const unset = Object.fromEntries(reset.map((name) => [name, undefined]))
  editTables(context, networkId, ({ settings, hubs }) => {
    if (set.period_hours && set.period_hours !== settings.period_hours) {
      refuseSplitPeriods(context, networkId, set.period_hours)
    }
    const before = completeSettings(settings)
    const edited = { ...settings, ...unset, ...set }
    const kept = keepingParcelPrices({ settings: edited, hubs }, before, set.consignment_cost === undefined)
    const changed = withPriceRederived({
      ...kept.settings,
      ...(set.dwell_periods ? {} : sameStay(edited, before.period_hours)),
    })
    return { hubs: kept.hubs, settings: set.signatures ? changed : withFreshSignatures(context, settings, changed) }
  })
}

/** A stay is stored in periods. It lasts as many hours as it did, to the nearest period. */
function sameStay(settings: GivenSettings, earlierHours: number): GivenSettings {
  const { dwell_periods, period_hours } = completeSettings(settings)
  const periods = Math.round((dwell_periods * earlierHours) / period_hours)
  if (settings.dwell_periods === undefined && periods <= 1) return {}
  return { dwell_periods: Math.min(MAX_DWELL_PERIODS, Math.max(1, periods)) }
}

/** A changed cap, or date for no removals, is signed by the planner who changed it. */
function withFreshSignatures(context: Context, before: GivenSettings, after: GivenSettings): GivenSettings {
  const signed = RULE_SETTINGS.flatMap((name) => {
    const own = after[name] === before[name] ? after.signatures?.[name] : signedToday(plannerName(context))
    return after[name] === undefined || !own ? [] : [[name, own] as const]
  })
  return { ...after, signatures: signed.length > 0 ? Object.fromEntries(signed) : undefined }
}

/** History can be put on any grid, but imported scenarios are fixed to theirs. */
function refuseSplitPeriods(context: Context, networkId: number, hours: number): void {
  const { kind, imports } = demandOf(context, networkId)
  if (kind !== 'scenarios') return
  for (const { periodStarts } of context.store.imports.blocks<ScenarioBlock>(imports[0].id)) {
    if (periodStarts.every((start) => start % hours === 0)) continue
    throw badField('set.period_hours', msg('network.periods-split', { hours }))
  }
}

export function saveLists(context: Context, { networkId, ...lists }: CheckedRequest<'saveLists'>): void {
  editTables(context, networkId, () => lists)
}

function refuseTakenId(context: Context, networkId: number, field: string, siteId: string): void {
  const site = networkOf(context, networkId).sites.find(({ id }) => id === siteId)
  if (site) throw badField(field, msg('network.id-taken', { id: siteId, name: site.name }))
}

export function addHub(context: Context, { networkId, hub }: CheckedRequest<'addHub'>): void {
  editTables(context, networkId, ({ hubs }) => {
    refuseTakenId(context, networkId, 'hub.hub_id', hub.hub_id)
    if (hub.modules && !recordOf(context, networkId).isStockKnown) {
      throw badField('hub.modules', msg('network.hubs-uncounted'))
    }
    if (hub.modules) addEntries(context, networkId, { kind: 'opening', site: hub.hub_id, change: hub.modules })
    return { hubs: [...hubs, hub] }
  })
}

export function addDepot(context: Context, { networkId, depot }: CheckedRequest<'addDepot'>): void {
  editTables(context, networkId, ({ depots }) => {
    refuseTakenId(context, networkId, 'depot.depot_id', depot.depot_id)
    addEntries(context, networkId, { kind: 'opening', site: depot.depot_id, change: depot.modules })
    return { depots: [...depots, asNewDepot(depot, depots)] }
  })
}

export function updateHub(context: Context, { networkId, hub }: CheckedRequest<'updateHub'>): void {
  editTables(context, networkId, (tables) =>
    replacing(tables, { ...hub, past_modules: hubIn(tables, hub.hub_id).past_modules }),
  )
}

export function updateDepot(context: Context, { networkId, depot }: CheckedRequest<'updateDepot'>): void {
  editTables(context, networkId, ({ depots }) => {
    const old = depots.find(({ depot_id }) => depot_id === depot.depot_id)
    found(old, msg('missing.depot', { id: depot.depot_id }))
    return { depots: depots.map((row) => (row === old ? { ...depot, modules: 0 } : row)) }
  })
}

export function deleteSite(context: Context, { networkId, siteId }: CheckedRequest<'deleteSite'>): void {
  const { ledger, orders } = context.store
  editTables(context, networkId, (tables) => {
    const network = networkOf(context, networkId)
    const { name } = siteOf(network, siteId)
    const hub = network.hubs.find(({ id }) => id === siteId)
    const site = { name, isHub: hub !== undefined }
    const order = orders.firstNaming(networkId, siteId)
    if (order) throw conflict(msg('network.site-in-order', { ...site, order: order.number }))
    const modules = ledger.balances(networkId).get(siteId)
    if (modules) throw conflict(msg('network.site-has-modules', { ...site, count: modules }))
    if ((hub ? tables.hubs : tables.depots).length === 1) throw conflict(msg('network.last-site', site))
    const isLastOfCell = hub && !network.hubs.some((other) => other !== hub && other.cell === hub.cell)
    const remains = (place: string | undefined): boolean => place !== siteId && !(isLastOfCell && place === hub.cell)
    const unlinked = (id: string | undefined): string | undefined => (id === siteId ? undefined : id)
    const silences = tables.settings.silences?.filter(({ hub_id }) => hub_id !== siteId)
    return {
      settings: { ...tables.settings, silences: silences?.length ? silences : undefined },
      hubs: tables.hubs
        .filter(({ hub_id }) => hub_id !== siteId)
        .map((row) => ({ ...row, demand_to: unlinked(row.demand_to), like: unlinked(row.like) })),
      depots: tables.depots.filter(({ depot_id }) => depot_id !== siteId),
      cells: tables.cells.filter(({ cell }) => !(isLastOfCell && cell === hub.cell)),
      roster: tables.roster.filter(({ place }) => remains(place)),
      rules: tables.rules.filter(({ hub_id }) => hub_id !== siteId),
      distances: tables.distances.filter(({ from, to }) => from !== siteId && to !== siteId),
      events: tables.events.filter(({ hub_id, cell }) => remains(hub_id ?? cell)),
    }
  })
}

const addDays = (date: IsoDate, days: number): IsoDate => dateOf(dayOf(date) + days)

export function closeHub(context: Context, request: CheckedRequest<'closeHub'>): HubClosure {
  const { networkId, hubId, demandTo, lastDay = addDays(nextWeekOf(context, networkId), -1) } = request
  const { ledger, orders } = context.store
  editTables(context, networkId, (tables) => {
    const hub = hubIn(tables, hubId)
    if (hub.opens !== undefined && lastDay < hub.opens) {
      throw badField('lastDay', msg('network.closes-before-opening', { opens: hub.opens }))
    }
    return replacing(tables, { ...hub, closes: lastDay, demand_to: demandTo ?? hub.demand_to })
  })
  return {
    emptyFrom: addWeeks(weekOf(lastDay), 1),
    modules: ledger.balances(networkId).get(hubId) ?? 0,
    incomingOrders: orders.open(networkId).flatMap(({ to, number }) => (to === hubId ? [number] : [])),
  }
}

export function openHub(context: Context, request: CheckedRequest<'openHub'>): void {
  const { networkId, hubId, firstDay = nextWeekOf(context, networkId) } = request
  editTables(context, networkId, (tables) => {
    const hub = hubIn(tables, hubId)
    const opens = hub.opens !== undefined && (hub.closes === undefined || firstDay < hub.opens) ? firstDay : hub.opens
    if (hub.closes === undefined && (hub.opens === undefined || hub.opens < nextWeekOf(context, networkId))) {
      throw conflict(msg('network.already-open', { name: hub.name ?? hubId }))
    }
    const reopened = replacing(tables, { ...hub, opens, closes: undefined, demand_to: undefined })
    if (hub.closes === undefined || firstDay <= addDays(hub.closes, 1)) return reopened
    // A hub has one span of dates, so the days in between become an event, and their whole weeks a rule.
    const signed = { hub_id: hubId, ...signedToday(plannerName(context), t('network.closure-note')) }
    const days = { from: addDays(hub.closes, 1), to: addDays(firstDay, -1) }
    const weeks = { from: addWeeks(weekOf(hub.closes), 1), to: addDays(weekOf(firstDay), -1) }
    return {
      ...reopened,
      events: [...tables.events, { ...signed, ...days, factor: 0 }],
      rules: weeks.from < weeks.to ? [...tables.rules, { ...signed, ...weeks, max_modules: 0 }] : tables.rules,
    }
  })
}
