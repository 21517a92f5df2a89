/** A what-if laid over its network as that is now. */
import type { Week } from '../../model/calendar'
import { msg } from '../../model/message'
import type { SiteModules } from '../../model/stock'
import { withUnopenedSites } from '../../model/unopened-sites'
import type { WhatIf } from '../../model/what-if'
import { digestOf } from '../../planning/digest'
import { makeChanges, requireMade, type ChangedNetwork } from '../../planning/what-ifs/make-changes'
import type { StoredRun } from '../../store/runs'
import type { StoredWhatIf } from '../../store/what-ifs'
import { networkOf, nextWeekOf, tablesOf, withStock } from '../networks/current'
import type { Context } from '../service/context'
import { badField, conflict, found } from '../service/failures'
import { stockPositionOf } from '../stock/ledger'

export interface Overlay extends ChangedNetwork {
  readonly stock: SiteModules
}

export function whatIfOf({ store }: Context, whatIfId: number): StoredWhatIf {
  return found(store.whatIfs.get(whatIfId), msg('missing.what-if'))
}

export function refuseAdopted({ whatIf, adoption }: StoredWhatIf): void {
  if (adoption) throw conflict(msg('workspace.what-if.already-adopted', { name: whatIf.name, date: adoption.date! }))
}

/** `unopened` comes from `unopenedSitesOf`. No such site is taken for a neighbour. */
export function overlayOf(
  context: Context,
  networkId: number,
  whatIf: WhatIf,
  unopened: readonly string[],
  firstWeek = nextWeekOf(context, networkId),
): Overlay {
  const { expected, isKnown } = stockPositionOf(context, networkId)
  const real = withStock(tablesOf(context, networkId), expected, isKnown)
  const network = withUnopenedSites(networkOf(context, networkId), unopened)
  const changed = makeChanges(real, whatIf, firstWeek, { ...network, isStockKnown: isKnown })
  const stock = new Map(expected)
  for (const { hub_id, modules } of changed.tables.hubs) if (modules !== undefined) stock.set(hub_id, modules)
  for (const { depot_id, modules } of changed.tables.depots) stock.set(depot_id, modules)
  return { ...changed, stock }
}

/** For planning or adopting, which need every change. */
export function wholeOverlayOf(
  context: Context,
  stored: StoredWhatIf,
  unopened: readonly string[],
  firstWeek?: Week,
): Overlay {
  const { networkId, whatIf } = stored
  refuseAdopted(stored)
  if (whatIf.changes.length === 0) throw conflict(msg('workspace.what-if.empty', { name: whatIf.name }))
  const overlay = overlayOf(context, networkId, whatIf, unopened, firstWeek)
  requireMade(overlay, `“${whatIf.name}”`)
  return overlay
}

type Draft = Pick<StoredRun<unknown>, 'networkId' | 'name' | 'inputs' | 'tables'>

/** Turns a run of the real network, not yet started, into one of a what-if. Gives it with its starting stock. */
export function whatIfRun(
  context: Context,
  whatIfId: number,
  real: Draft,
  unopened: readonly string[],
  name?: string,
): [Draft, SiteModules] {
  const stored = whatIfOf(context, whatIfId)
  if (stored.networkId !== real.networkId) throw badField('whatIfId', msg('workspace.what-if.other-network'))
  const { tables, stock, outcomes } = wholeOverlayOf(context, stored, unopened, real.inputs.options.from)
  const whatIf = {
    whatIfId,
    name: stored.whatIf.name,
    changes: outcomes.map(({ text }) => text),
    changesDigest: digestOf(stored.whatIf.changes),
    realTables: real.tables,
  }
  const digests = { ...real.tables, ...context.store.networks.putTables(tables) }
  return [{ ...real, name: name ?? whatIf.name, inputs: { ...real.inputs, whatIf }, tables: digests }, stock]
}
