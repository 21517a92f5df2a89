/** Reads the rows of a table whose columns are known. */
import { countRecords, type HistoryBlock } from '../../model/history-blocks'
import { stopsImport, type FilePreview, type ImportProblem, type NetworkTableName } from '../../model/import-mapping'
import { msg, someOf } from '../../model/message'
import type { Scenarios } from '../../model/scenarios'
import { completeSettings } from '../../model/settings'
import type { NetworkTables } from '../../model/tables'
import { withoutOutliers } from '../check-history'
import { placesOf } from '../check-tables'
import type { MappedSheet } from '../mapping/map-sheet'
import type { FilePlace } from '../problem-log'
import type { DateOrder } from '../values/times'
import { withDailyRecords } from './history-spacing'
import { HistoryWords } from './history-words'
import { LongHistory } from './long-history'
import { positionReader } from './position-reader'
import { readRows } from './read-rows'
import { readScenarios, type ScenarioFrame } from './read-scenarios'
import { RowReader } from './row-reader'
import { readCleanScenarios, type ReadingThreads } from './scenario-bytes'
import { watchStatuses } from './statuses'
import { WideHistory } from './wide-history'

/** What a file holds, in the model's terms. */
export type Content =
  | { [Name in NetworkTableName]: { readonly table: Name; readonly rows: NetworkTables[Name] } }[NetworkTableName]
  | { readonly table: 'history'; readonly blocks: HistoryBlock[] }
  | { readonly table: 'scenarios'; readonly scenarios: Scenarios }

interface Reading extends MappedSheet {
  readonly threads?: ReadingThreads
}

export interface ContentRead extends Partial<
  Pick<FilePreview, 'rowsImported' | 'rowsSkipped' | 'unknownHubs' | 'sizes' | 'directions'>
> {
  readonly content?: Content
  readonly problems?: readonly ImportProblem[]
  readonly dateOrder?: DateOrder
  /** Where a field of one of the content's rows stands in the file. */
  readonly locate?: (index: number, field: string) => FilePlace
}

function scenarioFrame({ hubs, settings }: NetworkTables): ScenarioFrame {
  return { hubIds: hubs.map(({ hub_id }) => hub_id), periodHours: completeSettings(settings).period_hours }
}

/** Reads the rows, unless the mapping has left an error or a question. The problems are those of both steps. */
export async function readContent(reading: Reading): Promise<ContentRead> {
  const { layout, log } = reading
  const read = log.isBlocked ? {} : await readTable(reading)
  const isEmpty = read.content?.table === 'history' ? read.content.blocks.length === 0 : read.rowsImported === 0
  const problems = read.problems ?? []
  if (
    isEmpty &&
    ['hubs', 'history', 'scenarios'].includes(layout.name) &&
    !log.isBlocked &&
    !problems.some(stopsImport)
  ) {
    log.note('error', layout.table.sample.length === 0 ? msg('row.none') : msg('row.none-usable'))
  }
  return { ...read, problems: [...log.problems, ...problems] }
}

async function readTable(reading: Reading): Promise<ContentRead> {
  const { name, table } = reading.layout
  const severity = name === 'history' ? 'warning' : 'error'
  const reader = new RowReader(table, reading.mapping, severity, reading.usualOrder, watchStatuses(reading.layout))
  const read = await (name === 'history' ? history : name === 'scenarios' ? scenarios : rows)(reading, reader)
  return {
    rowsImported: reader.rowsSeen - reader.rowsSkipped,
    rowsSkipped: reader.rowsSkipped,
    problems: reader.log.problems,
    dateOrder: reader.dates.settledOrder,
    ...read,
  }
}

async function rows({ layout, mapping, hubs, network, log }: MappedSheet, reader: RowReader): Promise<ContentRead> {
  const { name, table, found } = layout
  const readPosition = await positionReader(found, mapping, log)
  if (log.isBlocked) return {}
  const places = network && (name === 'roster' || name === 'distances') ? placesOf(network) : undefined
  const otherPlaces = new Set(name === 'roster' ? places?.cells : places?.depots)
  const { rows, rowNumbers } = await readRows(layout, reader, readPosition, hubs, otherPlaces)
  const locate = (index: number, field: string): FilePlace => ({
    file: table.sheet.file,
    sheet: table.sheet.name,
    row: rowNumbers[index],
    column: (found.get(field) ?? found.get(field.endsWith('_id') ? 'name' : 'position'))?.heading,
  })
  return { content: { table: name, rows } as Content, locate }
}

async function history({ layout, mapping, hubs }: MappedSheet, reader: RowReader): Promise<ContentRead> {
  const Pass = layout.shape === 'wide' ? WideHistory : LongHistory
  const newPass = (): LongHistory | WideHistory => new Pass(layout, reader, new HistoryWords(hubs, mapping))
  await newPass().checkSize()
  const { builder, words } = await reader.readAll(newPass, (pass) => pass.readRow())
  const blocks = withDailyRecords(builder.finish(), layout, mapping, reader.log)
  const { kept, outliers } = withoutOutliers(blocks)
  if (outliers.length > 0) {
    const weeks = someOf(outliers.map(({ week }) => msg('history-file.week', { week })))
    reader.log.note('warning', msg('history-file.outliers', { count: countRecords(outliers), weeks }))
    if (layout.shape !== 'wide') reader.rowsSkipped += countRecords(outliers)
  }
  return { content: { table: 'history', blocks: kept }, ...words.report(layout.found, reader.log) }
}

async function scenarios(
  { layout, mapping, hubs, network, log, threads }: Reading,
  reader: RowReader,
): Promise<ContentRead> {
  if (!network) {
    log.note('error', msg('import.scenarios-need-hubs'))
    return {}
  }
  const frame = scenarioFrame(network)
  const { text } = layout.table.sheet
  const isAsNamed = [...layout.found.choices].every(([field, { column }]) => column.heading === field)
  const mayBeClean = text && isAsNamed && layout.found.free.length === 0 && mapping.decimal !== 'comma'
  const clean = mayBeClean ? await readCleanScenarios(text.source, frame, threads) : undefined
  if (clean) return { content: { table: 'scenarios', scenarios: clean.scenarios }, rowsImported: clean.rows }
  const read = await readScenarios(layout, reader, hubs, frame)
  return { content: read && { table: 'scenarios', scenarios: read } }
}
