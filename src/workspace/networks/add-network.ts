import type { NewNetwork } from '../../api/networks'
import { describeDerived, type DerivedSetting } from '../../model/derived-words'
import { completeNetwork } from '../../model/network'
import { counted, listSome } from '../../model/problems'
import type { NewEntry } from '../../store/ledger'
import { withStagedBlocks } from '../imports/blocks'
import type { DemandImport, FoundNetwork } from '../../jobs/cases/demand-imports'
import { write, type Context } from '../service/context'
import { enter } from '../stock/ledger'

export interface NetworkToAdd extends FoundNetwork {
  readonly demand: readonly DemandImport[]
  readonly isSample?: boolean
  /** The hub list's file, if it had one of its own. */
  readonly hubsFile?: string
}

const DERIVED_WORDS: Record<DerivedSetting['name'], string> = {
  period_hours: 'how often room is checked',
  consignment_cost: 'what overflow costs',
  tail_weeks: 'how long a move has to repay',
  min_slack_min: 'how much time there is for diverting',
  country: 'whose holidays count',
}

function unusedName({ store }: Context, name: string): string {
  const taken = new Set(store.networks.list().map((network) => network.name))
  let unused = name
  for (let copy = 2; taken.has(unused); copy++) unused = `${name} (${copy})`
  return unused
}

/** The tables' `modules` open the ledger. */
export function addNetwork(context: Context, network: NetworkToAdd): Promise<NewNetwork> {
  const { name, tables, demand, mappings, isSample = false, hubsFile } = network
  const { networks, imports } = context.store
  const { sites, hubs, depots, isStockKnown } = completeNetwork(tables)
  // Orders will name the depot, so one that was only assumed becomes a row like any other.
  const assumed = tables.depots.length === 0 ? depots[0] : undefined
  const depotRows = assumed ? [{ depot_id: assumed.id, lat: assumed.lat, lon: assumed.lon, modules: 0 }] : tables.depots
  const warnings = [...network.warnings]
  if (assumed) {
    const message = `There is no depot, so one is assumed amid the hubs, with ${counted(assumed.modules, 'spare module')}. Correct it under Data.`
    warnings.push({ severity: 'warning', message })
  }
  const derived = describeDerived(tables.settings).map((setting) => DERIVED_WORDS[setting.name])
  if (derived.length > 0) {
    const message = `The case does not say ${listSome(derived)}. Check what is assumed under Data › Settings.`
    warnings.push({ severity: 'warning', message })
  }
  const opening = sites
    .filter(({ modules }) => modules > 0)
    .map((site): NewEntry => ({ kind: site === assumed ? 'assumed' : 'opening', site: site.id, change: site.modules }))

  const blocks = demand.map((each) => each.blocks)
  return withStagedBlocks(context, blocks, (blockIds) =>
    write(context, undefined, () => {
      const networkId = networks.add(unusedName(context, name), isSample, { ...tables, depots: depotRows })
      networks.setStockKnown(networkId, isStockKnown)
      enter(context, networkId, ...opening)
      if (hubsFile) imports.add({ networkId, file: hubsFile, kind: 'hubs', summary: counted(hubs.length, 'hub') })
      demand.forEach((each, place) => imports.add({ ...each, networkId }, blockIds[place]))
      for (const mapping of mappings) imports.saveMapping(networkId, mapping)
      return { networkId, warnings }
    }),
  )
}
