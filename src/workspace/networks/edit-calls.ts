/** Edits made in forms. Each is checked against the whole network before it is kept. */
import type { CheckedRequest } from '../../api/contract'
import { LIST_NAMES } from '../../api/networks'
import { adviceOnCountry } from '../../demand/countries'
import { withPriceRederived } from '../../demand/derive-settings'
import type { ScenarioBlock } from '../../jobs/cases/demand-imports'
import { closuresOf, withHeirs } from '../../model/closures'
import { msg, someOf, type Message } from '../../model/message'
import { keepingParcelPrices } from '../../model/overflow-price'
import type { Network } from '../../model/network'
import { regrouped } from '../../model/regrouping'
import { RULE_SETTINGS } from '../../model/rules'
import { completeSettings, MAX_DWELL_PERIODS, type GivenSettings } from '../../model/settings'
import { signedToday } from '../../model/signature'
import { asNewDepot, type NetworkTables } from '../../model/tables'
import type { Context } from '../service/context'
import { badField, conflict, found } from '../service/failures'
import { addEntries, plannerName } from '../stock/ledger'
import { demandOf, networkOf, recordOf, siteOf, tablesOf } from './current'
import { rosterInPeriods } from './roster-periods'
import { editTables, hubIn, replacing } from './save-tables'

export async function updateSettings(
  context: Context,
  { networkId, set, reset }: CheckedRequest<'updateSettings'>,
): Promise<void> {
  const advice = await adviceOnCountry(set.country)
  if (advice) throw badField('set.country', msg('request.enter', { accepted: advice }))
  const unset = Object.fromEntries(reset.map((name) => [name, undefined]))
  editTables(context, networkId, (tables) => {
    const { settings, hubs } = tables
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
    const roster = rosterInPeriods(tables, before.period_hours, completeSettings(changed).period_hours)
    return {
      roster,
      hubs: kept.hubs,
      settings: set.signatures ? changed : withFreshSignatures(context, settings, changed),
    }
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
    return withoutSite(tables, network, siteId)
  })
}

export function previewDeleteSite(
  context: Context,
  { networkId, siteId }: CheckedRequest<'previewDeleteSite'>,
): Message[] {
  const [tables, network] = [tablesOf(context, networkId), networkOf(context, networkId)]
  const isHub = 'cell' in siteOf(network, siteId)
  const after = withoutSite(tables, network, siteId)
  const { history, kind } = demandOf(context, networkId)
  const linked = tables.hubs
    .filter((row) => [row.demand_to, row.like, ...closuresOf(row).map(({ heir }) => heir)].includes(siteId))
    .map(({ hub_id, name }) => name ?? hub_id)
  return [
    ...(isHub && history ? [msg('network.deleting.history', history)] : []),
    ...(isHub && kind === 'scenarios' ? [msg('network.deleting.scenarios')] : []),
    ...LIST_NAMES.flatMap((list) => {
      const count = tables[list].length - after[list].length
      return count > 0 ? msg('network.deleting.rows', { list, count }) : []
    }),
    ...(linked.length > 0 ? [msg('network.deleting.links', { hubs: someOf(linked) })] : []),
  ]
}

function withoutSite(tables: NetworkTables, network: Network, siteId: string): NetworkTables {
  const hub = network.hubs.find(({ id }) => id === siteId)
  const isLastOfCell = hub && !network.hubs.some((other) => other !== hub && other.cell === hub.cell)
  const remains = (place: string | undefined): boolean => place !== siteId && !(isLastOfCell && place === hub.cell)
  const unlinked = (id: string | undefined): string | undefined => (id === siteId ? undefined : id)
  const silences = tables.settings.silences?.filter(({ hub_id }) => hub_id !== siteId)
  const fullHubs = tables.settings.full_hubs?.filter(({ hub_id }) => hub_id !== siteId)
  return {
    settings: {
      ...tables.settings,
      silences: silences?.length ? silences : undefined,
      full_hubs: fullHubs?.length ? fullHubs : undefined,
    },
    hubs: tables.hubs
      .filter(({ hub_id }) => hub_id !== siteId)
      .map((row) => ({
        ...row,
        ...withHeirs(row, unlinked),
        demand_to: unlinked(row.demand_to),
        like: unlinked(row.like),
      })),
    depots: tables.depots.filter(({ depot_id }) => depot_id !== siteId),
    cells: tables.cells.filter(({ cell }) => !(isLastOfCell && cell === hub.cell)),
    roster: tables.roster.filter(({ place }) => remains(place)),
    rules: tables.rules.filter(({ hub_id }) => hub_id !== siteId),
    distances: tables.distances.filter(({ from, to }) => from !== siteId && to !== siteId),
    events: tables.events.filter(({ hub_id, cell }) => remains(hub_id ?? cell)),
  }
}

export function previewRegrouping(context: Context, { networkId }: CheckedRequest<'previewRegrouping'>): Message[] {
  return regrouped(tablesOf(context, networkId)).effects
}

export function regroupCells(context: Context, { networkId }: CheckedRequest<'regroupCells'>): void {
  editTables(context, networkId, (tables) => regrouped(tables).tables)
}
