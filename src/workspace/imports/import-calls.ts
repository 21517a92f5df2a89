/** Committing a preview, and taking an import back. */
import type { CheckedRequest } from '../../api/contract'
import { ApiError } from '../../api/errors'
import type { ImportRecord } from '../../api/imports'
import type { NetworkTableName } from '../../model/import-mapping'
import { counted } from '../../model/problems'
import type { StoredImport } from '../../store/imports'
import type { NewEntry } from '../../store/ledger'
import { networkOf, recordOf, tablesOf } from '../networks/current'
import { deriveIfAwaited } from '../networks/kept-settings'
import { saveTables } from '../networks/save-tables'
import { unmark } from '../orders/marks'
import { write, type Context } from '../service/context'
import { badField, conflict, found } from '../service/failures'
import { takeCount } from '../stock/count-calls'
import { enter, positionOf } from '../stock/ledger'
import { withStagedBlocks } from './blocks'
import { dropPending, pendingOf, tablesVersion } from './pending'
import { mergeTable } from './table-changes'
import type { ImportedTable } from '../../jobs/preview-job'

export async function commitImport(context: Context, request: CheckedRequest<'commitImport'>): Promise<ImportRecord> {
  const { imports } = context.store
  const pending = pendingOf(context, request.preview)
  const { basis, file, table, demand, toSave } = pending
  if (!basis) throw badField('preview', `${file} was read for a new network, so there is none to add it to.`)
  const { networkId } = basis
  const importId = await withStagedBlocks(context, [demand?.blocks ?? []], ([blockIds]) => {
    // A second click may have committed it while the blocks were being written.
    pendingOf(context, request.preview)
    // Demand owes nothing to the tables but the hubs' ids, and those are never changed.
    if (table && basis.tables !== tablesVersion(context, networkId)) {
      throw new ApiError('stale', `The network has changed since ${file} was read. Preview it again.`)
    }
    const id = write(context, networkId, () => {
      imports.saveMapping(recordOf(context, networkId).id, toSave)
      if (table) return commitTable(context, networkId, file, table, request.takeStock)
      const added = imports.add({ ...demand!, networkId }, blockIds)
      deriveIfAwaited(context, networkId)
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
  const stock = positionOf(context, networkId)
  const { tables, changes, opening, count } = mergeTable(tablesOf(context, networkId), stock, table)
  const isCounting = takeStock && count.size > 0
  const tableBefore = networks.digests(networkId)[table.name]
  saveTables(context, networkId, tables)
  const figures = (['added', 'changed', 'removed'] as const).flatMap((how) =>
    changes[how] ? `${changes[how]} ${how}` : [],
  )
  const importId = imports.add({
    networkId,
    file,
    kind: table.name,
    summary: [counted(table.rows.length, 'row'), ...figures, ...(isCounting ? ['stock taken'] : [])].join(', '),
    tableBefore,
    tableAfter: networks.digests(networkId)[table.name],
    isFirstCount: isCounting && !stock.isKnown && table.name === 'hubs',
  })
  const entries = [...opening].map(([site, change]): NewEntry => ({
    kind: 'opening',
    site,
    change,
    importId,
    note: file,
  }))
  enter(context, networkId, ...entries)
  if (isCounting) takeCount(context, networkId, count, { importId, note: file })
  return importId
}

function whyNotUndo(context: Context, record: StoredImport): string | null {
  const { networks, documents, ledger, orders } = context.store
  const { id, networkId, kind, isUndone, tableBefore, tableAfter, importedAt } = record
  if (isUndone) return 'It has already been undone.'
  if (kind === 'history' || kind === 'scenarios') return null
  if (tableBefore === null) return 'The network was started from it.'
  if (networks.digests(networkId)[kind] !== tableAfter) return `The ${kind} table has changed since.`
  const last = ledger.entriesOfImport(networkId, id).at(-1)
  const isBuiltOn = (): boolean => orders.approvals(networkId).some(({ approvedAt }) => approvedAt >= importedAt)
  if (last && (ledger.hasEntryAfter(networkId, last.id) || isBuiltOn()))
    return 'The stock that it set has been used since.'
  if (kind !== 'hubs' && kind !== 'depots') return null

  const idsIn = (digest: string): string[] =>
    documents.get<'hubs' | 'depots'>(digest).map((row) => ('hub_id' in row ? row.hub_id : row.depot_id))
  const before = new Set(idsIn(tableBefore))
  const added = new Set(idsIn(tableAfter).filter((site) => !before.has(site)))
  if (added.size === 0) return null
  const { actual } = positionOf(context, networkId)
  const named = new Set(orders.list(networkId).flatMap(({ from, to }) => [from, to]))
  const used = networkOf(context, networkId).sites.find(
    ({ id: site }) => added.has(site) && (named.has(site) || (!last && actual.get(site))),
  )
  return used ? `${used.name}, which it added, has been given modules or orders since.` : null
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
  const record = found(imports.get(importId), 'That import')
  const { networkId, file, kind, tableBefore, isFirstCount } = record
  write(context, networkId, () => {
    const whyNot = whyNotUndo(context, record)
    if (whyNot) throw conflict(`The import of ${file} cannot be undone. ${whyNot}`)
    imports.undo(importId)
    if (kind === 'scenarios') deriveIfAwaited(context, networkId)
    if (tableBefore === null) return
    const entries = ledger.entriesOfImport(networkId, importId).filter(({ change }) => change !== 0)
    const reversed = entries.map(({ site, change, orderNumber }): NewEntry => ({
      kind: 'undone',
      site,
      orderNumber,
      change: -change,
      note: file,
    }))
    enter(context, networkId, ...reversed)
    unmark(context, networkId, entries)
    ledger.forgetCountsOf(networkId, importId)
    if (isFirstCount) networks.setStockKnown(networkId, false)
    saveTables(context, networkId, { [kind]: documents.get<NetworkTableName>(tableBefore) })
  })
}
