/** Tables hold the price of overflow for a module and a period. The planner means it for a parcel and a day. */
import { fromScreen, screenFactor, type Scale } from './planner-units'
import { completeSettings, MAX_MONEY, statedSettings } from './settings'
import type { NetworkTables } from './tables'
import { ownPrice } from './trade-offs'
import type { Change } from './what-if'
import { USUAL_OVERFLOW_COST } from './working-settings'

type Priced = Pick<NetworkTables, 'settings' | 'hubs'>

function hasSetting({ settings }: Priced): boolean {
  return statedSettings(settings).consignment_cost !== undefined
}

/** The same price for a parcel and a day, once the sizes have changed. */
function repriced<Row extends { consignment_cost?: number }>(row: Row, before: Scale, after: Scale): Row {
  const ratio = screenFactor('consignment_cost', before) / screenFactor('consignment_cost', after)
  if (row.consignment_cost === undefined || ratio === 1) return row
  return { ...row, consignment_cost: Math.min(MAX_MONEY, Number((row.consignment_cost * ratio).toPrecision(12))) }
}

/** After a change in the size of a module, a parcel or a period, each price is what it was for a parcel and a day. */
export function keepingParcelPrices({ settings, hubs }: Priced, before: Scale, keepsSetting = true): Priced {
  const after = completeSettings(settings)
  const derived = settings.derived && { derived: repriced(settings.derived, before, after) }
  return {
    settings: { ...(keepsSetting ? repriced(settings, before, after) : settings), ...derived },
    hubs: hubs.map((hub) => repriced(hub, before, after)),
  }
}

/** The same for the prices in a what-if. Those that follow its own size of module are for that size. */
export function changesKeepingParcelPrices(changes: readonly Change[], before: Scale, after: Scale): Change[] {
  let own: Partial<Scale> = {}
  return changes.map((change) => {
    if (change.kind === 'settings' && change.set.module_m3) own = { module_m3: change.set.module_m3 }
    const scales = [
      { ...before, ...own },
      { ...after, ...own },
    ] as const
    if (change.kind === 'settings') return { ...change, set: repriced(change.set, ...scales) }
    return change.kind === 'hub' || change.kind === 'new_hub' ? repriced(change, ...scales) : change
  })
}

/** The price for a new hub where no setting has one, and every hub has its own. */
export function priceForNewHub(tables: Priced): number | undefined {
  const priced = tables.hubs.flatMap(({ consignment_cost }) =>
    consignment_cost === undefined ? [] : { consignment_cost },
  )
  return hasSetting(tables) || priced.length < tables.hubs.length ? undefined : ownPrice(priced)
}

/** What an edit must also change, so that a price which it leaves blank does not fall to the paper's 100,000. */
export function fillClearedPrices(edited: Priced, before: Priced): Partial<Priced> {
  if (hasSetting(edited)) return {}
  const { settings } = edited
  const usual = Math.min(MAX_MONEY, fromScreen('consignment_cost', USUAL_OVERFLOW_COST, completeSettings(settings)))
  if (hasSetting(before)) {
    // An empty `derived` marks a network that awaits its history, and must stay empty.
    const isDerived = Object.keys(settings.derived ?? {}).length > 0
    const price = { consignment_cost: usual }
    return { settings: { ...settings, ...(isDerived ? { derived: { ...settings.derived, ...price } } : price) } }
  }
  const earlier = new Map(
    before.hubs.map((hub) => [hub.hub_id, hub.consignment_cost === undefined ? undefined : usual]),
  )
  const forNewHub = priceForNewHub(before)
  const hubs = edited.hubs.map((hub) => {
    const price = earlier.has(hub.hub_id) ? earlier.get(hub.hub_id) : forNewHub
    return hub.consignment_cost === undefined && price !== undefined ? { ...hub, consignment_cost: price } : hub
  })
  return hubs.some((hub, at) => hub !== edited.hubs[at]) ? { hubs } : {}
}
