import { isDeepStrictEqual } from 'node:util'
import { ApiError } from '../../api/errors'
import { checkTables, type Locate } from '../../import/check-tables'
import { stopsImport } from '../../model/import-mapping'
import { hasCode, listOf, msg, withoutRepeats } from '../../model/message'
import { completeNetwork } from '../../model/network'
import { changesKeepingParcelPrices, fillClearedPrices } from '../../model/overflow-price'
import type { Problem } from '../../model/problems'
import { keepingCells } from '../../model/regrouping'
import { completeSettings } from '../../model/settings'
import type { HubRowWithPast, NetworkTables } from '../../model/tables'
import { write, type Context } from '../service/context'
import { found } from '../service/failures'
import { tablesOf } from './current'

const inNetwork: Locate = (table, index, field) => ({ file: table, row: index + 1, column: field })

/**
 * What stops these tables from making a network. Each fault's `file` is its table. Positions and access hours that are
 * `stored` already are let be, so that they do not stand in the way of every other change.
 */
export function faultsIn(tables: NetworkTables, stored?: NetworkTables): Problem[] {
  const isStoredPosition = ({ file, row = 1, column = '' }: Problem): boolean => {
    if ((file !== 'hubs' && file !== 'depots') || !['lat', 'lon'].includes(column)) return false
    const { lat, lon } = tables[file][row - 1]
    return stored?.[file].some((site) => site.lat === lat && site.lon === lon) ?? false
  }
  const storedHours = new Set(stored?.hubs.map((hub) => hub.access_hours))
  const hubs = tables.hubs.map((hub) => (storedHours.has(hub.access_hours) ? { ...hub, access_hours: undefined } : hub))
  return checkTables({ ...tables, hubs }, inNetwork).filter(
    (problem) => stopsImport(problem) && !isStoredPosition(problem),
  )
}

export function hubIn({ hubs }: NetworkTables, hubId: string): HubRowWithPast {
  const hub = hubs.find(({ hub_id }) => hub_id === hubId)
  return found(hub, msg('missing.hub', { id: hubId }))
}

export function replacing(tables: NetworkTables, hub: HubRowWithPast): Pick<NetworkTables, 'hubs'> {
  const old = hubIn(tables, hub.hub_id)
  return { hubs: tables.hubs.map((row) => (row === old ? hub : row)) }
}

/** Saves what `change` makes of the network's tables, in a transaction of its own. */
export function editTables(
  context: Context,
  networkId: number,
  change: (tables: NetworkTables) => Partial<NetworkTables>,
): void {
  write(context, networkId, () => {
    const stored = tablesOf(context, networkId)
    const changed = change(stored)
    if (changed.hubs) changed.hubs = keepingCells(stored.hubs, changed.hubs)
    saveTables(context, networkId, { ...changed, ...fillClearedPrices({ ...stored, ...changed }, stored) })
  })
}

/** Within the caller's transaction. Refuses tables that do not agree with the network's others. */
export function saveTables(context: Context, networkId: number, changed: Partial<NetworkTables>): void {
  const stored = tablesOf(context, networkId)
  const tables = { ...stored, ...changed }
  const faults = faultsIn(tables, stored)
  if (faults.length > 0) {
    // A form has no rows and no columns, so the text names none.
    const problems = faults.map(inForm)
    throw new ApiError('bad-input', listOf(withoutRepeats(problems.map(({ message }) => message)), 'lines'), problems)
  }
  completeNetwork(tables)
  if (changed.settings) repriceWhatIfs(context, networkId, stored, tables)
  context.store.networks.saveTables(networkId, changed)
}

/** A saved what-if goes on asking for the same price for a parcel and a day. */
function repriceWhatIfs(context: Context, networkId: number, before: NetworkTables, after: NetworkTables): void {
  const scales = [completeSettings(before.settings), completeSettings(after.settings)] as const
  for (const { id, whatIf } of context.store.whatIfs.list(networkId)) {
    const changes = changesKeepingParcelPrices(whatIf.changes, ...scales)
    if (!isDeepStrictEqual(changes, whatIf.changes)) context.store.whatIfs.update(id, { ...whatIf, changes })
  }
}

/** Names the field as a request has it: `hub.lat`, or `events.3.factor`. */
function inForm({ severity, file, row = 1, column, message }: Problem): Problem {
  const place = file === 'hubs' ? 'hub' : file === 'depots' ? 'depot' : `${file}.${row - 1}`
  const said = hasCode(message, 'table-check.duplicate')
    ? msg('table-check.duplicate-in-form', { what: message.values.what })
    : message
  return { severity, column: `${place}.${column}`, message: msg('request.field-problem', { message: said }) }
}
