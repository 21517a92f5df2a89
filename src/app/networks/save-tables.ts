import { completeNetwork } from '../../model/network'
import type { NetworkTables } from '../../model/tables'
import type { Context } from '../service/context'
import { tablesOf } from './current'

/** Within the caller's transaction. Refuses tables that do not agree with the network's others. */
export function saveTables(context: Context, networkId: number, changed: Partial<NetworkTables>): void {
  completeNetwork({ ...tablesOf(context, networkId), ...changed })
  context.store.networks.saveTables(networkId, changed)
}
