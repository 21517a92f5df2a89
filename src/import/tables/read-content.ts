/** Reads the rows of a table whose columns are known. */
import type { HistoryBlock } from '../../model/history-blocks'
import {
  mergeMappings,
  stopsImport,
  type FilePreview,
  type ImportProblem,
  type Mapping,
  type NetworkTableName,
} from '../../model/import-mapping'
import { msg } from '../../model/message'
import type { Scenarios } from '../../model/scenarios'
import { completeSettings } from '../../model/settings'
import type { NetworkTables } from '../../model/tables'
import { placesOf } from '../check-tables'
import { mapColumns } from '../mapping/guess'
import type { MappedSheet } from '../mapping/map-sheet'
import { ProblemLog, type FilePlace } from '../problem-log'
import type { DateOrder } from '../values/times'
import { ColumnWords } from './column-words'
import { askAboutSites } from './doubtful-sites'
import { positionReader } from './position-reader'
import { readHistory } from './read-history'
import { readRows } from './read-rows'
import { readScenarios, type ScenarioFrame } from './read-scenarios'
import { RowReader } from './row-reader'
import { readCleanScenarios, type ReadingThreads } from './scenario-bytes'
import { judgesFor } from './word-judges'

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
  /** Set where the rows showed the first guess to be wrong: the columns as they were read in the end. */
  readonly reading?: MappedSheet
  /** Where a field of one of the content's rows stands in the file. */
  readonly locate?: (index: number, field: string) => FilePlace
}

type TableRead = ContentRead & { readonly betterGuess?: Mapping }

function scenarioFrame({ hubs, settings }: NetworkTables): ScenarioFrame {
  return { hubIds: hubs.map(({ hub_id }) => hub_id), periodHours: completeSettings(settings).period_hours }
}

/** The sheet with its columns guessed again, from a mapping that says more. */
export function withBetterGuess(sheet: MappedSheet, guess: Mapping): MappedSheet {
  const { name, table } = sheet.layout
  const mapping = mergeMappings(sheet.mapping, guess)
  const log = new ProblemLog({ file: table.sheet.file, sheet: table.sheet.name })
  const layout = mapColumns(name, table, mapping, sheet.hubs, log)
  // The first log also has what is wrong with the file as a whole.
  return { ...sheet, mapping, layout, log: log.isBlocked ? log : sheet.log }
}

/** Reads the rows, unless the mapping has left an error or a question. The problems are those of both steps. */
export async function readContent(reading: Reading): Promise<ContentRead> {
  const { layout, log } = reading
  const { betterGuess, ...read }: TableRead = log.isBlocked ? {} : await readTable(reading)
  if (betterGuess) {
    const better = withBetterGuess(reading, betterGuess)
    return { reading: better, ...(await readContent(better)) }
  }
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

async function readTable(reading: Reading): Promise<TableRead> {
  const { name, table } = reading.layout
  const severity = name === 'history' ? 'warning' : 'error'
  const words = new ColumnWords(reading.layout, reading.mapping, judgesFor(reading))
  const reader = new RowReader(table, reading.mapping, severity, reading.usualOrder, words)
  const read = await (name === 'history' ? history : name === 'scenarios' ? scenarios : rows)(reading, reader)
  return {
    rowsImported: reader.rowsSeen - reader.rowsSkipped,
    rowsSkipped: reader.rowsSkipped,
    problems: reader.log.problems,
    dateOrder: reader.dates.settledOrder,
    ...read,
  }
}

async function rows(reading: MappedSheet, reader: RowReader): Promise<ContentRead> {
  const { layout, mapping, hubs, network, log } = reading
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
    ...table.sheet.placeOf?.(rowNumbers[index]),
    column: (found.get(field) ?? found.get(field.endsWith('_id') ? 'name' : 'position'))?.heading,
  })
  if (name === 'hubs') askAboutSites(rows as NetworkTables['hubs'], reading, locate, reader.log)
  return { content: { table: name, rows } as Content, locate }
}

async function history(reading: MappedSheet, reader: RowReader): Promise<TableRead> {
  const { blocks, ...read } = await readHistory(reading, reader)
  return { content: { table: 'history', blocks }, ...read }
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
