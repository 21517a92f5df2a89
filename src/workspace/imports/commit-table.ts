/** Storing an imported table, and finding out beforehand what taking its stock as a count would do. */
import { sum } from 'd3-array'
import { ApiError } from '../../api/errors'
import type { TableChanges } from '../../api/imports'
import type { ImportedTable } from '../../jobs/cases/preview-job'
import { msg } from '../../model/message'
import { fillClearedPrices } from '../../model/overflow-price'
import { networkOf, tablesOf } from '../networks/current'
import { saveTables } from '../networks/save-tables'
import type { Context } from '../service/context'
import { takeCount } from '../stock/count-calls'
import { addEntries, stockPositionOf } from '../stock/ledger'
import { mergeTable } from './table-changes'

/** Within the caller's transaction. */
export function commitTable(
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
  const stored = tablesOf(context, networkId)
  saveTables(context, networkId, { ...tables, ...fillClearedPrices({ ...stored, ...tables }, stored) })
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

/** The table's `changes`, with what its count does: it is committed with `takeStock`, and rolled back. */
export function withCountRehearsed(context: Context, networkId: number, table: ImportedTable): TableChanges {
  const before = stockPositionOf(context, networkId)
  const { changes, count, opening } = mergeTable(tablesOf(context, networkId), before, table)
  if (!changes.fleet || changes.stock.length === 0) return changes
  try {
    return context.store.db.rehearse(() => {
      commitTable(context, networkId, '', table, true)
      const { actual, open } = stockPositionOf(context, networkId)
      const { sites, hubs } = networkOf(context, networkId)
      const isUnlisted = ({ id }: { id: string }): boolean => !count.has(id) && !opening.has(id)
      const movedOf = new Map(open.map(({ number, moved }) => [number, moved]))
      const effects = {
        alsoChanged: sites
          .filter(isUnlisted)
          .map(({ id, name }) => ({ siteId: id, name, before: before.actual.get(id) ?? 0, after: actual.get(id) ?? 0 }))
          .filter((site) => site.after !== site.before),
        takenAsEmpty: before.isKnown || table.name !== 'hubs' ? [] : hubs.filter(isUnlisted).map(({ name }) => name),
        orders: before.open
          .map(({ number, modules }) => ({ number, modules, moved: movedOf.get(number) ?? modules }))
          .filter(({ moved }, at) => moved !== before.open[at].moved),
        whyNot: null,
      }
      return { ...changes, fleet: { ...changes.fleet!, afterCount: sum(actual.values()) }, count: effects }
    })
  } catch (error) {
    if (!(error instanceof ApiError)) throw error
    return { ...changes, count: { alsoChanged: [], takenAsEmpty: [], orders: [], whyNot: error.text } }
  }
}
