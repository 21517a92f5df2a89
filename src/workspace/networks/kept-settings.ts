/**
 * A stored network's settings are derived at most once, when it first comes to be planned from a history, and are then
 * kept. One that was stored with no `derived` at all goes on with the paper's values for those that it does not set.
 */
import { deriveSettings } from '../../demand/derive-settings'
import type { HistoryBlock } from '../../demand/history/history'
import { PAPER_HISTORY_SETTINGS, statedSettings, type GivenSettings } from '../../model/settings'
import type { NetworkTables } from '../../model/tables'
import type { Context } from '../service/context'
import { positionOf } from '../stock/ledger'
import { demandOf, tablesOf, withStock } from './current'

function isAwaiting({ derived }: NetworkTables['settings']): boolean {
  return derived !== undefined && Object.keys(derived).length === 0
}

/** Within the transaction that changes a network's demand. */
export function deriveIfAwaited(context: Context, networkId: number): void {
  const tables = tablesOf(context, networkId)
  if (!isAwaiting(tables.settings)) return
  const { kind, imports } = demandOf(context, networkId)
  if (kind !== 'history') return
  const history = imports.flatMap(({ id }) => [...context.store.imports.blocks<HistoryBlock>(id)])
  const { expected, isKnown } = positionOf(context, networkId)
  const { settings } = deriveSettings(withStock(tables, expected, isKnown), history).tables
  context.store.networks.saveTables(networkId, { settings })
}

/** For a case that is to plan as the network does, and so must leave nothing to be derived otherwise. */
export function settingsToExport(context: Context, networkId: number): GivenSettings {
  const { settings } = tablesOf(context, networkId)
  const { kind, history } = demandOf(context, networkId)
  const derivesNothing = isAwaiting(settings) || (kind === 'scenarios' && !history)
  return { ...(derivesNothing ? {} : PAPER_HISTORY_SETTINGS), ...statedSettings(settings) }
}
