import type { CheckedRequest } from '../../api/contract'
import type { ImportPreview, ScenarioChanges } from '../../api/imports'
import { withBlocks, type BlockEvent, type DemandImport, type ScenarioBlock } from '../../jobs/cases/demand-imports'
import type { FileRead, ImportedTable } from '../../jobs/cases/preview-job'
import { meanPosition } from '../../model/geography'
import type { HistoryBlock } from '../../model/history-blocks'
import { mergeMappings, stopsImport, type ImportProblem, type Mapping } from '../../model/import-mapping'
import { msg, someOf } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import { NO_TABLES, type HubRow, type NetworkTables } from '../../model/tables'
import { demandOf, tablesOf } from '../networks/current'
import { faultsIn } from '../networks/save-tables'
import type { Context } from '../service/context'
import { badField } from '../service/failures'
import { stockPositionOf } from '../stock/ledger'
import { withCountRehearsed } from './commit-table'
import { sourcesOf } from './exports'
import { previewHistory } from './history-preview'
import { matchHubs, nameOf } from './hub-matching'
import { historyVersion, hubListOf, keepPending, tablesVersion, type Pending } from './pending'
import { fileKinds, savedMappings, usualSources, type FileKind } from './remembered'
import { mergeTable } from './table-changes'

type PreviewRequest = CheckedRequest<'previewImport'>

/** What a file would do to its network, and what is to be stored for it. */
interface Effect
  extends
    Pick<Pending, 'table' | 'demand' | 'earlierSource'>,
    Partial<Pick<ImportPreview, 'hubMatches' | 'sourceQuestion'>> {
  readonly changes: ImportPreview['changes']
  readonly problems: readonly ImportProblem[]
  /** Ids that a hub list has changed, and the ids that those hubs keep. */
  readonly aliases?: Mapping['aliases']
}

export async function previewImport(context: Context, request: PreviewRequest): Promise<ImportPreview> {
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
  const basis = isNew
    ? undefined
    : { networkId, tables: tablesVersion(context, networkId), history: historyVersion(context, networkId) }
  const kinds = isNew ? [] : fileKinds(context, networkId)
  const saved = savedMappings(kinds, network?.hubs ?? [])
  // An id that a hub list has changed turns up in every other kind of file too.
  const changedIds = Object.fromEntries(
    saved.flatMap((each) => (each.table === 'hubs' ? Object.entries(each.mapping.aliases ?? {}) : [])).reverse(),
  )
  const withIds = Object.keys(changedIds).length > 0 ? mergeMappings({ aliases: changedIds }, mapping) : mapping

  const blocks: BlockEvent[] = []
  const read = await context.jobs.run(
    { kind: 'read', label: msg('import-record.reading', { file: upload.name }), networkId },
    'preview',
    { upload, options: { table: request.table, mapping: withIds, saved, network } },
    { onEvent: (block) => blocks.push(block) },
  )
  const { toSave, ...preview } = read.preview
  const found = withBlocks(read.demand, blocks).at(0)
  const effect = read.table
    ? effectOfTable(context, request, read.table, read.preview)
    : found && effectOfDemand(context, request, found, read.preview, kinds, network?.hubs ?? [])
  const { table, demand, earlierSource, aliases, changes = null, hubMatches = [], sourceQuestion = null } = effect ?? {}
  const problems = [...(effect?.problems ?? []), ...preview.problems]
  const given = mergeMappings(mapping, { aliases })
  const ownAliases = Object.entries(toSave.mapping.aliases ?? {}).filter(([word, id]) => changedIds[word] !== id)
  const toKeep = mergeMappings({ ...toSave.mapping, aliases: Object.fromEntries(ownAliases) }, { aliases })
  const pending = { upload: request.upload, file: upload.name, toSave: { ...toSave, mapping: toKeep }, given, basis }
  const isReady = effect !== undefined && !problems.some(stopsImport)
  const hubs = table?.name === 'hubs' ? (table.rows as HubRow[]) : undefined
  return {
    ...preview,
    problems,
    understood: read.understood,
    preview: isReady ? keepPending(context, { ...pending, table, demand, earlierSource }) : null,
    changes,
    hubMatches,
    sourceQuestion,
    hubList: hubs
      ? {
          hubs: hubs.map(({ hub_id: id, name = id, lat, lon }) => ({ id, name, lat, lon })),
          hasStock: hubs.some(({ modules }) => modules !== undefined),
          centre: meanPosition(hubs),
        }
      : null,
  }
}

const hasColumn = ({ fields }: FileRead['preview'], name: string): boolean =>
  fields.some(({ field, heading }) => field === name && heading !== null)

function effectOfTable(
  context: Context,
  { networkId, sameHubs, addedHubs }: PreviewRequest,
  read: ImportedTable,
  preview: FileRead['preview'],
): Effect {
  const before: NetworkTables = networkId === undefined ? NO_TABLES : tablesOf(context, networkId)
  const stock = networkId === undefined ? { actual: new Map(), isKnown: true } : stockPositionOf(context, networkId)
  const hasIds = hasColumn(preview, 'hub_id')
  const { rows, matches } =
    read.name === 'hubs'
      ? matchHubs(before.hubs, {
          rows: withAdded(read.rows as HubRow[], addedHubs),
          hasIds,
          said: new Map(sameHubs.map(({ rowId, hubId }) => [rowId, hubId])),
          aliases: new Map(Object.entries(preview.mapping.aliases ?? {})),
        })
      : { rows: read.rows, matches: [] }
  const table = { ...read, rows: rows as ImportedTable['rows'] }
  const { tables, changes } = mergeTable(before, stock, table)
  const open = matches.filter(({ isOpen }) => isOpen).map(({ name }) => name)
  const message = msg('hub-changes.ask', { count: open.length, names: someOf(open) })
  const faults = networkId === undefined ? [] : faultsIn({ ...before, ...tables }, before)
  const changedIds = matches.flatMap(({ rowId, hubId }) => (hasIds && hubId !== null ? [[rowId, hubId]] : []))
  return {
    table,
    changes: networkId === undefined || faults.length > 0 ? changes : withCountRehearsed(context, networkId, table),
    hubMatches: matches,
    aliases: changedIds.length > 0 ? Object.fromEntries(changedIds) : undefined,
    problems: faults.length > 0 || open.length === 0 ? faults : [{ severity: 'question', file: preview.file, message }],
  }
}

/** The file's own row holds, if it has one for a hub that the planner added. */
function withAdded(rows: readonly HubRow[], added: readonly HubRow[]): HubRow[] {
  const listed = new Set(rows.map(({ hub_id }) => hub_id))
  return [...rows, ...added.filter(({ hub_id }) => !listed.has(hub_id) && listed.add(hub_id))]
}

function effectOfDemand(
  context: Context,
  { networkId, corrections, earlierSource }: PreviewRequest,
  demand: DemandImport,
  preview: FileRead['preview'],
  kinds: readonly FileKind[],
  hubs: readonly HubRow[],
): Effect {
  const { kind, historyImports: earlier = [] } =
    networkId === undefined ? { kind: 'none' } : demandOf(context, networkId)
  const isHistory = demand.kind === 'history'
  const history =
    isHistory &&
    previewHistory(context, {
      demand,
      earlier,
      corrections,
      earlierSource,
      usualSources: usualSources(kinds, preview.toSave),
      hasSourceColumn: hasColumn(preview, 'source'),
    })
  // Under another source's name, the same records add to the first.
  const sources = history && String(sourcesOf([{ exports: history.demand.exports! }]))
  const twin = earlier.find((record) => record.exportId === demand.exportId && String(sourcesOf([record])) === sources)
  const warnings = [
    twin && msg('import-record.same-records', { file: twin.file }),
    isHistory && kind === 'scenarios' && msg('import-record.scenarios-come-first'),
    !isHistory && kind === 'history' && msg('import-record.replaces-history'),
    !isHistory && kind === 'scenarios' && msg('import-record.replaces-scenarios'),
  ].flatMap((message): ImportProblem[] => (message ? [{ severity: 'warning', file: demand.file, message }] : []))
  if (!history) return { demand, changes: scenarioChanges(demand), problems: warnings }
  return { ...history, problems: [...history.problems, ...passedOnNames(demand, preview, hubs), ...warnings] }
}

/** A renamed hub keeps its old name as its id. Once another hub has taken that name, a file could mean either. */
function passedOnNames(demand: DemandImport, preview: FileRead['preview'], hubs: readonly HubRow[]): ImportProblem[] {
  const byName = new Map(hubs.map((hub) => [nameOf(hub), hub.hub_id]))
  const answered = preview.mapping.aliases ?? {}
  const unclear = hubs
    .filter((hub) => nameOf(hub) !== hub.hub_id && byName.has(hub.hub_id) && !Object.hasOwn(answered, hub.hub_id))
    .map(({ hub_id }) => hub_id)
  const used = new Set((demand.blocks as HistoryBlock[]).flatMap((block) => block.hubs))
  if (!unclear.some((word) => used.has(word))) return []
  const choices = [true, false].map((isName) => ({
    label: msg('hub-changes.goes-by', { isName }),
    answer: { aliases: Object.fromEntries(unclear.map((word) => [word, isName ? byName.get(word)! : word])) },
  }))
  const message = msg('hub-changes.ask-name', { count: unclear.length, words: someOf(unclear.map(quoted)) })
  return [{ severity: 'question', file: demand.file, option: 'aliases', message, choices }]
}

function scenarioChanges({ firstDay, blocks }: DemandImport): ScenarioChanges {
  const scenarioCount = (blocks[0] as ScenarioBlock).names.length
  return { kind: 'scenarios', scenarioCount, from: firstDay!, weeks: blocks.length }
}
