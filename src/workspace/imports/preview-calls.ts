import { range } from 'd3-array'
import type { CheckedRequest } from '../../api/contract'
import type { HistoryChanges, ImportPreview, ScenarioChanges } from '../../api/imports'
import { withBlocks, type BlockEvent, type DemandImport, type ScenarioBlock } from '../../jobs/cases/demand-imports'
import type { ImportedTable } from '../../jobs/cases/preview-job'
import { dayOf } from '../../model/calendar'
import { meanPosition } from '../../model/geography'
import type { HistoryBlock } from '../../model/history-blocks'
import { stopsImport } from '../../model/import-mapping'
import { msg } from '../../model/message'
import type { Problem } from '../../model/problems'
import { NO_TABLES, type HubRow, type NetworkTables } from '../../model/tables'
import type { StoredImport } from '../../store/imports'
import { demandOf, tablesOf } from '../networks/current'
import { faultsIn } from '../networks/save-tables'
import type { Context } from '../service/context'
import { badField } from '../service/failures'
import { stockPositionOf } from '../stock/ledger'
import { hubListOf, keepPending, tablesVersion } from './pending'
import { mergeTable } from './table-changes'

interface Effect {
  readonly changes: ImportPreview['changes']
  readonly problems: readonly Problem[]
}

export async function previewImport(
  context: Context,
  request: CheckedRequest<'previewImport'>,
): Promise<ImportPreview> {
  const { networkId, hubsPreview, mapping } = request
  const upload = context.transfers.upload(request.upload)
  if (upload.isFolder) throw badField('upload', msg('import-record.not-a-file'))
  const isNew = networkId === undefined
  // The period is not chosen yet. Taking it to be a day spares an export that has only dates a needless warning.
  const starting = hubsPreview && {
    ...NO_TABLES,
    settings: { period_hours: 24 as const },
    hubs: hubListOf(context, hubsPreview).hubs,
  }
  const network = isNew ? starting || undefined : tablesOf(context, networkId)
  const basis = isNew ? undefined : { networkId, tables: tablesVersion(context, networkId) }
  const saved = isNew ? [] : context.store.imports.mappings(networkId).reverse()

  const blocks: BlockEvent[] = []
  const read = await context.jobs.run(
    { kind: 'read', label: msg('import-record.reading', { file: upload.name }), networkId },
    'preview',
    { upload, options: { table: request.table, mapping, saved, network } },
    { onEvent: (block) => blocks.push(block) },
  )
  const { table, understood } = read
  const { toSave, ...preview } = read.preview
  const demand = withBlocks(read.demand, blocks).at(0)
  const effect = table ? effectOfTable(context, networkId, table) : demand && effectOfDemand(context, networkId, demand)
  const problems = [...(effect?.problems ?? []), ...preview.problems]
  const isReady = effect !== undefined && !problems.some(stopsImport)
  const hubs = table?.name === 'hubs' ? (table.rows as HubRow[]) : undefined
  return {
    ...preview,
    problems,
    understood,
    preview: isReady
      ? keepPending(context, { upload: request.upload, file: upload.name, toSave, basis, table, demand })
      : null,
    changes: effect?.changes ?? null,
    hubList: hubs
      ? {
          hubs: hubs.map(({ hub_id: id, name = id, lat, lon }) => ({ id, name, lat, lon })),
          hasStock: hubs.some(({ modules }) => modules !== undefined),
          centre: meanPosition(hubs),
        }
      : null,
  }
}

function effectOfTable(context: Context, networkId: number | undefined, table: ImportedTable): Effect {
  const before: NetworkTables = networkId === undefined ? NO_TABLES : tablesOf(context, networkId)
  const stock = networkId === undefined ? { actual: new Map(), isKnown: true } : stockPositionOf(context, networkId)
  const { tables, changes } = mergeTable(before, stock, table)
  return { changes, problems: networkId === undefined ? [] : faultsIn({ ...before, ...tables }) }
}

function effectOfDemand(context: Context, networkId: number | undefined, demand: DemandImport): Effect {
  const { kind, historyImports = [] } = networkId === undefined ? { kind: 'none' } : demandOf(context, networkId)
  const isHistory = demand.kind === 'history'
  const twin = historyImports.find(({ exportId }) => exportId === demand.exportId)
  const messages = [
    twin && msg('import-record.same-records', { file: twin.file }),
    isHistory && kind === 'scenarios' && msg('import-record.scenarios-come-first'),
    !isHistory && kind === 'history' && msg('import-record.replaces-history'),
    !isHistory && kind === 'scenarios' && msg('import-record.replaces-scenarios'),
  ]
  return {
    changes: isHistory ? historyChanges(demand, historyImports) : scenarioChanges(demand),
    problems: messages.flatMap((message): Problem[] =>
      message ? [{ severity: 'warning', file: demand.file, message }] : [],
    ),
  }
}

function historyChanges({ firstDay, lastDay, blocks }: DemandImport, earlier: readonly StoredImport[]): HistoryChanges {
  const spans = earlier.map((each) => ({ first: dayOf(each.firstDay!), last: dayOf(each.lastDay!) }))
  const days = range(dayOf(firstDay), dayOf(lastDay) + 1)
  return {
    kind: 'history',
    from: firstDay,
    to: lastDay,
    hubCount: new Set((blocks as HistoryBlock[]).flatMap(({ hubs }) => hubs)).size,
    overlapDays: days.filter((day) => spans.some(({ first, last }) => first <= day && day <= last)).length,
    gapDays: spans.length > 0 ? Math.max(0, days[0] - 1 - Math.max(...spans.map(({ last }) => last))) : 0,
  }
}

function scenarioChanges({ firstDay, blocks }: DemandImport): ScenarioChanges {
  const scenarioCount = (blocks[0] as ScenarioBlock).names.length
  return { kind: 'scenarios', scenarioCount, from: firstDay, weeks: blocks.length }
}
