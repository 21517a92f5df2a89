/**
 * A stored network's settings are derived at most once, when it first comes to be planned from a history, and are then
 * kept. One that was stored with no `derived` at all goes on with the paper's values for those that it does not set.
 */
import { deriveSettings } from '../../demand/derive-settings'
import type { HistoryBlock } from '../../model/history-blocks'
import { PAPER_HISTORY_SETTINGS, statedSettings, type GivenSettings } from '../../model/settings'
import type { NetworkTables } from '../../model/tables'
import type { Context } from '../service/context'
import { startingTables } from '../stock/ledger'
import { demandOf, tablesOf } from './current'

function awaitsHistory({ derived }: NetworkTables['settings']): boolean {
  return derived !== undefined && Object.keys(derived).length === 0
}

/** Within the transaction that changes a network's demand. */
export function deriveSettingsOnce(context: Context, networkId: number): void {
  if (!awaitsHistory(tablesOf(context, networkId).settings)) return
  const { kind, imports } = demandOf(context, networkId)
  if (kind !== 'history') return
  const history = imports.flatMap(({ id }) => [...context.store.imports.blocks<HistoryBlock>(id)])

  const { settings } = deriveSettings(startingTables(context, networkId), history).tables
  context.store.networks.saveTables(networkId, { settings })
}

/** States every derived value, so that the exported case plans as the network does. */
export function settingsToExport(context: Context, networkId: number): GivenSettings {
  const { settings } = tablesOf(context, networkId)
  const { kind, history } = demandOf(context, networkId)
  const derivesNothing = awaitsHistory(settings) || (kind === 'scenarios' && !history)
  return { ...(derivesNothing ? {} : PAPER_HISTORY_SETTINGS), ...statedSettings(settings) }
}
