/** The one path for every table: parse → map → check → preview. Nothing is stored, and problems come back as data. */
import type { HistoryBlock } from '../model/history'
import { mergeMappings, stopsImport } from '../model/import-mapping'
import type { FilePreview, ImportProblem, Mapping, SavedMapping, TableName } from '../model/import-mapping'
import { InputError, listSome } from '../model/problems'
import { NO_TABLES, type NetworkTables } from '../model/tables'
import { checkHistory } from './check-history'
import { checkTables } from './check-tables'
import { refusal } from './limits'
import { guessTable, mapColumns, tableNamed, type Layout } from './mapping/guess'
import { recognise, toSaved } from './mapping/saved'
import { findTable } from './mapping/table'
import { ProblemLog, worstFirst } from './problem-log'
import { openSheets } from './sheets/open-sheets'
import type { Sheet } from './sheets/sheet'
import { openBytes, type FileSource } from './sheets/source'
import { HubFinder } from './tables/hub-finder'
import { readContent, type Content, type ContentRead, type Reading } from './tables/read-content'
import { fold, quoted, tidy } from './values/text'
import { wallClockIn } from './values/times'

export type { Content, FileSource }

export interface ImportOptions {
  /** Guessed if left out. */
  readonly table?: TableName
  /** The planner's word, which beats a saved mapping and any guess. */
  readonly mapping?: Mapping
  /** The latest first. */
  readonly saved?: readonly SavedMapping[]
  /** What the file is checked against. Without it, a history may name any hub. */
  readonly network?: NetworkTables
  /** The history so far, for finding gaps. */
  readonly history?: readonly HistoryBlock[]
}

export interface ImportResult {
  readonly preview: FilePreview
  /** Whatever could be read. It is fit to use only if `isReady`. */
  readonly content?: Content
  /** No error, and no open question. */
  readonly isReady: boolean
}

const SAMPLE_ROWS = 20
const MOST_SHEETS_TRIED = 30

/** Never throws for bad input: even a file that cannot be opened has a preview, with its problem. */
export async function importFile(source: FileSource, options: ImportOptions = {}): Promise<ImportResult> {
  let sheets: Sheet[] = []
  let reading: MappedSheet | undefined
  let read: ContentRead
  try {
    sheets = await openSheets(await openBytes(source), options.mapping?.encoding)
    reading = await chooseSheet(sheets, options)
    const encoding = reading.mapping.encoding
    // A saved encoding is only a better guess: it does not overrule a file that is plainly UTF-8.
    if (encoding !== undefined && reading.layout.table.sheet.text?.guessedWord !== undefined) {
      reading = await chooseSheet(await openSheets(await openBytes(source), encoding), options)
    }
    read = await readSheet(reading)
    read = { ...read, problems: [...(read.problems ?? []), ...checkContent(read, options)] }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    read = { problems: error.problems }
  }
  const file = sheets[0]?.file ?? source.name ?? ('path' in source ? source.path : '')
  const preview = previewOf(file, sheets, reading, read, options)
  return { preview, content: read.content, isReady: !preview.problems.some(stopsImport) }
}

export interface MappedSheet extends Reading {
  readonly isRecognised: boolean
}

/** Finds a sheet's table and maps its columns. */
async function mapSheet(
  sheet: Sheet,
  { table: asked, mapping: given = {}, saved = [], network }: ImportOptions,
): Promise<MappedSheet> {
  const headings = [given, ...saved.map(({ mapping }) => mapping)].flatMap(({ map = {} }) => Object.values(map))
  const table = await findTable(
    sheet,
    headings.flatMap((heading) => heading ?? []),
  )
  const known = recognise(table, saved, asked)
  const { date_order: usualOrder, sheet: _, ...remembered } = known?.mapping ?? {}
  // Columns that the planner has just mapped may make it another shape.
  const isRemapped = Object.entries(given.map ?? {}).some(
    ([field, heading]) => (remembered.map?.[field] ?? null) !== heading,
  )
  const mapping = mergeMappings(
    isRemapped || (given.shape ?? remembered.shape) !== remembered.shape
      ? { ...remembered, map: undefined, shape: undefined }
      : remembered,
    given,
  )
  const name = asked ?? known?.table ?? guessTable(table)
  const hubs = new HubFinder(network?.hubs, mapping.aliases)
  const log = new ProblemLog({ file: sheet.file, sheet: sheet.name })
  const layout = mapColumns(name, table, mapping, hubs, log)
  const { encoding, guessedWord } = sheet.text ?? {}
  if (guessedWord !== undefined) {
    const text = `the text is not valid UTF-8. It is read as ${encoding}, which gives words such as ${quoted(guessedWord)}.`
    log.note('warning', { text, option: 'encoding', example: 'NAME' })
  }
  try {
    if (mapping.time_zone !== undefined) wallClockIn(mapping.time_zone)
  } catch {
    log.note('error', {
      text: `there is no time zone ${quoted(mapping.time_zone ?? '')}.`,
      option: 'time_zone',
      example: 'ZONE, such as Europe/Paris',
    })
  }
  return { layout, mapping, usualOrder, hubs, network, log, isRecognised: known !== undefined }
}

/** The sheet that the mapping names; or else the first with the table's columns, by preference one named after it. */
export async function chooseSheet(sheets: readonly Sheet[], options: ImportOptions): Promise<MappedSheet> {
  if (sheets.length === 0) throw new InputError('The workbook has no sheets.')
  const wanted = options.mapping?.sheet
  const names = (some: readonly Sheet[]): string =>
    listSome(
      some.map(({ name = '' }) => quoted(name)),
      MOST_SHEETS_TRIED,
    )
  if (wanted !== undefined && !sheets[0].text) {
    const sheet =
      sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name = '' }) => fold(name) === fold(wanted))
    if (!sheet) throw refusal(sheets[0].file, `there is no sheet ${quoted(wanted)}. The sheets are ${names(sheets)}.`)
    return mapSheet(sheet, options)
  }
  const mapped: MappedSheet[] = []
  for (const sheet of sheets.slice(0, MOST_SHEETS_TRIED)) mapped.push(await mapSheet(sheet, options))
  const isUsable = ({ layout, log }: MappedSheet): boolean =>
    layout.table.sample.length > 0 && log.problems.every(({ severity }) => severity !== 'error')
  const rank = (candidate: MappedSheet): number => {
    const { name, table, found } = candidate.layout
    const isSaved = options.saved?.some(({ mapping }) => mapping.sheet === table.sheet.name) && candidate.isRecognised
    const marks = [
      table.sample.length > 0,
      isUsable(candidate),
      isSaved,
      tableNamed(table.sheet.name ?? '') === name,
      !table.sheet.isHidden,
    ]
    return (
      marks.reduce((sum: number, mark) => 2 * sum + Number(mark ?? false), 0) +
      (isUsable(candidate) ? 0 : found.choices.size / 100)
    )
  }
  const [best, ...others] = mapped.sort((a, b) => rank(b) - rank(a))
  const rivals = others
    .filter((other) => isUsable(other) && other.layout.name === best.layout.name)
    .map(({ layout }) => layout.table.sheet)
  if (rivals.length > 0) {
    const choices = rivals.map(({ name = '' }) => ({ label: `Read ${quoted(name)}`, answer: { sheet: name } }))
    const text = `only this sheet is read, though ${names(rivals)} could be read as ${best.layout.name} too.`
    best.log.note('warning', { text, option: 'sheet', example: 'NAME', choices })
  }
  return best
}

/** Reads the rows, unless the mapping has left an error or a question. The problems are those of both steps. */
export async function readSheet(reading: Reading): Promise<ContentRead> {
  const { layout, log } = reading
  const read = log.isBlocked ? {} : await readContent(reading)
  const isEmpty = read.content?.table === 'history' ? read.content.blocks.length === 0 : read.rowsImported === 0
  const problems = read.problems ?? []
  if (
    isEmpty &&
    ['hubs', 'history', 'scenarios'].includes(layout.name) &&
    !log.isBlocked &&
    !problems.some(stopsImport)
  ) {
    log.note(
      'error',
      layout.table.sample.length === 0 ? 'there are no rows under the headings.' : 'none of its rows could be used.',
    )
  }
  return { ...read, problems: [...log.problems, ...problems] }
}

/** Checks the content with the rest of the network, and reports what is wrong on the file's side. */
function checkContent(
  { content, locate, problems = [] }: ContentRead,
  { network, history = [] }: ImportOptions,
): ImportProblem[] {
  if (!content || content.table === 'scenarios') return []
  if (content.table === 'history')
    return problems.some(stopsImport) ? [] : checkHistory([...history, ...content.blocks], network)
  if (!locate || (!network && !['hubs', 'depots'].includes(content.table))) return []
  const tables = { ...(network ?? NO_TABLES), [content.table]: content.rows }
  if (content.table === 'hubs') {
    // A list may hold only the new hubs, and refer to others.
    const ids = new Set(content.rows.map(({ hub_id }) => hub_id))
    tables.hubs = [...content.rows, ...(network?.hubs ?? []).filter(({ hub_id }) => !ids.has(hub_id))]
    tables.depots = []
  }
  const isOurs = (table: string, index: number): boolean => table === content.table && index < content.rows.length
  const ours = locate(0, '').file
  const elsewhere = (table: string, index: number): { file: string; row: number } => ({
    file: `the network's ${table}`,
    row: index + 1,
  })
  return checkTables(tables, (table, index, field) =>
    isOurs(table, index) ? locate(index, field) : elsewhere(table, index),
  ).filter(({ file }) => file === ours)
}

/** The mapping in force, with what was guessed. */
export function mappingInForce(
  { layout: { shape, table, found }, mapping }: Reading,
  dateOrder: Mapping['date_order'],
): Mapping {
  const map = Object.fromEntries([
    ...[...found.choices].map(([field, { column }]) => [field, column.heading]),
    ...[...found.refused].map((field) => [field, null]),
  ])
  return mergeMappings({ ...mapping, map }, { shape, sheet: table.sheet.name, date_order: dateOrder })
}

function previewOf(
  file: string,
  sheets: readonly Sheet[],
  reading: MappedSheet | undefined,
  read: ContentRead,
  options: ImportOptions,
): FilePreview {
  const layout: Partial<Layout> = reading?.layout ?? {}
  const { name: table = options.table ?? 'history', shape, found, fields = [] } = layout
  const columns = layout.table?.columns ?? []
  const mapping = reading ? mappingInForce(reading, read.dateOrder) : (options.mapping ?? {})
  return {
    file,
    table,
    shape: shape ?? null,
    sheets: sheets.flatMap(({ name }) => name ?? []),
    headings: columns.map(({ heading }) => heading),
    sample: (layout.table?.sample ?? [])
      .slice(0, SAMPLE_ROWS)
      .map(({ row, values }) => ({ row, values: columns.map(({ index }) => tidy(values[index] ?? '')) })),
    fields: fields.map(({ name: field, isRequired = false }) => ({
      field,
      isRequired: isRequired && !(['lat', 'lon'].includes(field) && found?.has('position')),
      heading: found?.get(field)?.heading ?? null,
      by: found?.choices.get(field)?.by ?? null,
    })),
    mapping,
    toSave: reading ? toSaved(reading.layout, mapping) : { table, headings: [], mapping },
    isRecognised: reading?.isRecognised ?? false,
    problems: worstFirst(read.problems ?? []),
    rowsImported: read.rowsImported ?? 0,
    rowsSkipped: read.rowsSkipped ?? 0,
    unknownHubs: read.unknownHubs ?? [],
    sizes: read.sizes ?? [],
    directions: read.directions ?? [],
  }
}
