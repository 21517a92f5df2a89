import type { NewNetwork } from '../../api/networks'
import type { DemandImport, FoundNetwork } from '../../jobs/cases/demand-imports'
import { describeDerived } from '../../model/derived-words'
import { msg } from '../../model/message'
import { completeNetwork } from '../../model/network'
import type { NewEntry } from '../../store/ledger'
import { withStagedBlocks } from '../imports/blocks'
import { write, type Context } from '../service/context'
import { firstFree } from '../service/free-name'
import { enter } from '../stock/ledger'

export interface NetworkToAdd extends FoundNetwork {
  readonly demand: readonly DemandImport[]
  readonly isSample?: boolean
  /** The hub list's file, if it had one of its own. */
  readonly hubsFile?: string
}

/** The tables' `modules` become the ledger's opening entries. */
export function addNetwork(context: Context, network: NetworkToAdd): Promise<NewNetwork> {
  const { name, tables, demand, mappings, isSample = false, hubsFile } = network
  const { networks, imports } = context.store
  const { sites, hubs, depots, isStockKnown } = completeNetwork(tables)
  // Orders will name the depot, so one that was only assumed becomes a row like any other.
  const assumed = tables.depots.length === 0 ? depots[0] : undefined
  const depotRows = assumed ? [{ depot_id: assumed.id, lat: assumed.lat, lon: assumed.lon, modules: 0 }] : tables.depots
  const warnings = [...network.warnings]
  if (assumed) {
    warnings.push({ severity: 'warning', message: msg('network.assumed-depot', { count: assumed.modules }) })
  }
  const settings = describeDerived(tables.settings).map((setting) => msg(`network.unstated.${setting.name}`))
  if (settings.length > 0) warnings.push({ severity: 'warning', message: msg('network.unstated', { settings }) })
  const opening = sites
    .filter(({ modules }) => modules > 0)
    .map((site): NewEntry => ({ kind: site === assumed ? 'assumed' : 'opening', site: site.id, change: site.modules }))

  const blocks = demand.map((each) => each.blocks)
  return withStagedBlocks(context, blocks, (blockIds) =>
    write(context, undefined, () => {
      const taken = new Set(networks.list().map((other) => other.name))
      const freeName = firstFree(
        (copy) => name + copy,
        (candidate) => taken.has(candidate),
      )
      const networkId = networks.add(freeName, isSample, { ...tables, depots: depotRows })
      networks.setStockKnown(networkId, isStockKnown)
      enter(context, networkId, ...opening)
      const summary = msg('unit.hubs', { count: hubs.length })
      if (hubsFile) imports.add({ networkId, file: hubsFile, kind: 'hubs', summary })
      demand.forEach((each, place) => imports.add({ ...each, networkId }, blockIds[place]))
      for (const mapping of mappings) imports.saveMapping(networkId, mapping)
      return { networkId, warnings }
    }),
  )
}
