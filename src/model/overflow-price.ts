/** Tables hold the price of overflow for a module and a period. The planner means it for a parcel and a day. */
import { fromScreen, screenFactor } from './planner-units'
import { completeSettings, MAX_MONEY, statedSettings, type Settings } from './settings'
import type { NetworkTables } from './tables'
import { ownPrice } from './trade-offs'
import { USUAL_OVERFLOW_COST } from './working-settings'

type Priced = Pick<NetworkTables, 'settings' | 'hubs'>

function hasSetting({ settings }: Priced): boolean {
  return statedSettings(settings).consignment_cost !== undefined
}

/** After a change in the size of a module, a parcel or a period, each price is what it was for a parcel and a day. */
export function keepingParcelPrices({ settings, hubs }: Priced, before: Settings, keepsSetting = true): Priced {
  const ratio = screenFactor('consignment_cost', before) / screenFactor('consignment_cost', completeSettings(settings))
  if (ratio === 1) return { settings, hubs }
  const repriced = <Row extends { consignment_cost?: number }>(row: Row): Row =>
    row.consignment_cost === undefined
      ? row
      : { ...row, consignment_cost: Math.min(MAX_MONEY, Number((row.consignment_cost * ratio).toPrecision(12))) }
  const derived = settings.derived && { derived: repriced(settings.derived) }
  return { settings: { ...(keepsSetting ? repriced(settings) : settings), ...derived }, hubs: hubs.map(repriced) }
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
