import { ApiError } from '../../api/errors'
import { checkTables, type Locate } from '../../import/check-tables'
import { stopsImport } from '../../model/import-mapping'
import { listOf, msg } from '../../model/message'
import { completeNetwork } from '../../model/network'
import { describeProblem, type Problem } from '../../model/problems'
import type { NetworkTables } from '../../model/tables'
import type { Context } from '../service/context'
import { tablesOf } from './current'

const inNetwork: Locate = (table, index, field) => ({ file: table, row: index + 1, column: field })

/** What stops these tables from making a network. Each fault's `file` is its table. */
export function faultsIn(tables: NetworkTables): Problem[] {
  return checkTables(tables, inNetwork).filter(stopsImport)
}

/** Within the caller's transaction. Refuses tables that do not agree with the network's others. */
export function saveTables(context: Context, networkId: number, changed: Partial<NetworkTables>): void {
  const tables = { ...tablesOf(context, networkId), ...changed }
  const faults = faultsIn(tables)
  if (faults.length > 0)
    throw new ApiError('bad-input', listOf(faults.map(describeProblem), 'lines'), faults.map(inForm))
  completeNetwork(tables)
  context.store.networks.saveTables(networkId, changed)
}

/** Names the field as a request has it: `hub.lat`, or `events.3.factor`. */
function inForm({ severity, file, row = 1, column, message }: Problem): Problem {
  const place = file === 'hubs' ? 'hub' : file === 'depots' ? 'depot' : `${file}.${row - 1}`
  return { severity, column: `${place}.${column}`, message: msg('request.field-problem', { message }) }
}
