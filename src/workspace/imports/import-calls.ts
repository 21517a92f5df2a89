/** Committing a preview, and taking an import back. */
import type { CheckedRequest } from '../../api/contract'
import { ApiError } from '../../api/errors'
import type { ImportRecord } from '../../api/imports'
import type { ImportedTable } from '../../jobs/cases/preview-job'
import type { NetworkTableName } from '../../model/import-mapping'
import { msg, type Message } from '../../model/message'
import type { StoredImport } from '../../store/imports'
import { networkOf, recordOf, tablesOf } from '../networks/current'
import { deriveSettingsOnce } from '../networks/derived-settings'
import { saveTables } from '../networks/save-tables'
import { unmark } from '../orders/marks'
import { write, type Context } from '../service/context'
import { badField, conflict, found } from '../service/failures'
import { takeCount } from '../stock/count-calls'
import { addEntries, stockPositionOf } from '../stock/ledger'
import { withStagedBlocks } from './blocks'
import { dropPending, pendingOf, tablesVersion } from './pending'
import { mergeTable } from './table-changes'

export async function commitImport(context: Context, request: CheckedRequest<'commitImport'>): Promise<ImportRecord> {
  const { imports } = context.store
  const pending = pendingOf(context, request.preview)
  const { basis, file, table, demand, toSave } = pending
  if (!basis) throw badField('preview', msg('import-record.no-network', { file }))
  const { networkId } = basis
  const importId = await withStagedBlocks(context, [demand?.blocks ?? []], ([blockIds]) => {
    // A second click may have committed it while the blocks were being written.
    pendingOf(context, request.preview)
    // Of the tables, demand depends only on the hubs' ids, which never change.
    if (table && basis.tables !== tablesVersion(context, networkId)) {
      throw new ApiError('stale', msg('import-record.stale', { file }))
    }
    const id = write(context, networkId, () => {
      imports.saveMapping(recordOf(context, networkId).id, toSave)
      if (table) return commitTable(context, networkId, file, table, request.takeStock)
      const added = imports.add({ ...demand!, networkId }, blockIds)
      deriveSettingsOnce(context, networkId)
      return added
    })
    dropPending(context, pending)
    return id
  })
  return describeImport(context, imports.get(importId)!)
}

function commitTable(
  context: Context,
  networkId: number,
  file: string,
  table: ImportedTable,
  takeStock: boolean,
): number {
  const { networks, imports } = context.store
  const stock = stockPositionOf(context, networkId)
  const { tables, changes, opening, count } = mergeTable(tablesOf(context, networkId), stock, table)
  const isCounting = takeStock && count.size > 0
  const tableBefore = networks.digests(networkId)[table.name]
  saveTables(context, networkId, tables)
  const { added, changed, removed } = changes
  const importId = imports.add({
    networkId,
    file,
    kind: table.name,
    summary: msg('import-record.table-summary', { rows: table.rows.length, added, changed, removed, isCounting }),
    tableBefore,
    tableAfter: networks.digests(networkId)[table.name],
    isFirstCount: isCounting && !stock.isKnown && table.name === 'hubs',
  })
  const entry = { kind: 'opening', importId, note: file } as const
  addEntries(context, networkId, ...[...opening].map(([site, change]) => ({ ...entry, site, change })))
  if (isCounting) takeCount(context, networkId, count, { importId, note: file })
  return importId
}

function whyNotUndo(context: Context, record: StoredImport): Message | null {
  const { networks, documents, ledger, orders } = context.store
  const { id, networkId, kind, isUndone, tableBefore, tableAfter, importedAt } = record
  if (isUndone) return msg('import-record.already-undone')
  if (kind === 'history' || kind === 'scenarios') return null
  if (tableBefore === null) return msg('import-record.started-network')
  if (networks.digests(networkId)[kind] !== tableAfter) return msg('import-record.table-changed', { table: kind })
  const last = ledger.entriesOfImport(networkId, id).at(-1)
  const isBuiltOn = (): boolean => orders.approvals(networkId).some(({ approvedAt }) => approvedAt >= importedAt)
  if (last && (ledger.hasEntryAfter(networkId, last.id) || isBuiltOn())) return msg('import-record.stock-used')
  if (kind !== 'hubs' && kind !== 'depots') return null

  const idsIn = (digest: string): string[] =>
    documents.get<'hubs' | 'depots'>(digest).map((row) => ('hub_id' in row ? row.hub_id : row.depot_id))
  const before = new Set(idsIn(tableBefore))
  const added = new Set(idsIn(tableAfter).filter((site) => !before.has(site)))
  if (added.size === 0) return null
  const { actual } = stockPositionOf(context, networkId)
  const named = new Set(orders.list(networkId).flatMap(({ from, to }) => [from, to]))
  const used = networkOf(context, networkId).sites.find(
    ({ id: site }) => added.has(site) && (named.has(site) || (!last && actual.get(site))),
  )
  return used ? msg('import-record.site-used', { name: used.name }) : null
}

function describeImport(context: Context, record: StoredImport): ImportRecord {
  const { id: importId, file, kind: table, importedAt, summary, isUndone } = record
  return { importId, file, table, importedAt, summary, isUndone, whyNotUndo: whyNotUndo(context, record) }
}

export function listImports(context: Context, { networkId }: CheckedRequest<'listImports'>): ImportRecord[] {
  const records = context.store.imports.list(recordOf(context, networkId).id)
  return records.reverse().map((record) => describeImport(context, record))
}

export function undoImport(context: Context, { importId }: CheckedRequest<'undoImport'>): void {
  const { imports, documents, ledger, networks } = context.store
  const record = found(imports.get(importId), msg('missing.import'))
  const { networkId, file, kind, tableBefore, isFirstCount } = record
  write(context, networkId, () => {
    const why = whyNotUndo(context, record)
    if (why) throw conflict(msg('import-record.cannot-undo', { file, why }))
    imports.undo(importId)
    if (kind === 'scenarios') deriveSettingsOnce(context, networkId)
    if (tableBefore === null) return
    const entries = ledger.entriesOfImport(networkId, importId).filter(({ change }) => change !== 0)
    const undone = { kind: 'undone', note: file } as const
    const reversed = entries.map(({ site, change, orderNumber }) => ({ ...undone, site, orderNumber, change: -change }))
    addEntries(context, networkId, ...reversed)
    unmark(context, networkId, entries)
    ledger.forgetCountsOf(networkId, importId)
    if (isFirstCount) networks.setStockKnown(networkId, false)
    saveTables(context, networkId, { [kind]: documents.get<NetworkTableName>(tableBefore) })
  })
}
