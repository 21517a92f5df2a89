/** The one path for every table: parse → map → check → preview. Nothing is stored, and problems come back as data. */
import type { HistoryBlock } from '../model/history-blocks'
import { stopsImport, type FilePreview, type ImportProblem } from '../model/import-mapping'
import { InputError } from '../model/problems'
import { tidy } from '../model/sheet-text'
import { NO_TABLES } from '../model/tables'
import { checkHistory } from './check-history'
import { checkTables, type Locate } from './check-tables'
import type { SheetLayout } from './mapping/guess'
import { chooseSheet, mappingInForce, type MappedSheet, type MappingOptions } from './mapping/map-sheet'
import { toSaved } from './mapping/saved'
import { worstFirst } from './problem-log'
import { openSheets } from './sheets/open-sheets'
import type { Sheet } from './sheets/sheet'
import { openBytes, type FileSource } from './sheets/source'
import { readContent, type Content, type ContentRead } from './tables/read-content'

export interface ImportOptions extends MappingOptions {
  /** The history so far, for finding gaps. */
  readonly history?: readonly HistoryBlock[]
}

interface ImportResult {
  readonly preview: FilePreview
  /** Whatever could be read. It is fit to use only if `isReady`. */
  readonly content?: Content
  /** No error, and no open question. */
  readonly isReady: boolean
}

const SAMPLE_ROWS = 20

/** Never throws for bad input: even a file that cannot be opened has a preview, with its problem. */
export async function importFile(source: FileSource, options: ImportOptions = {}): Promise<ImportResult> {
  let sheets: Sheet[] = []
  let reading: MappedSheet | undefined
  let read: ContentRead
  try {
    sheets = await openSheets(await openBytes(source), options.mapping?.encoding)
    reading = await chooseSheet(sheets, options)
    const encoding = reading.mapping.encoding
    // A saved encoding is only a better guess: it does not overrule a file that is valid Unicode.
    if (encoding !== undefined && sheets.some(({ text }) => text?.guessedWords !== undefined)) {
      reading = await chooseSheet(await openSheets(await openBytes(source), encoding), options)
    }
    read = await readContent(reading)
    reading = read.reading ?? reading
    read = { ...read, problems: [...(read.problems ?? []), ...checkContent(read, options)] }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    read = { problems: error.problems }
  }
  const file = sheets[0]?.file ?? source.name ?? ('path' in source ? source.path : '')
  const preview = previewOf(file, sheets, reading, read, options)
  return { preview, content: read.content, isReady: !preview.problems.some(stopsImport) }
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
  const place: Locate = (table, index, field) => (isOurs(table, index) ? locate(index, field) : { row: index + 1 })
  return checkTables(tables, place, true).filter(({ file }) => file === ours)
}

function previewOf(
  file: string,
  sheets: readonly Sheet[],
  reading: MappedSheet | undefined,
  read: ContentRead,
  options: ImportOptions,
): FilePreview {
  const layout: Partial<SheetLayout> = reading?.layout ?? {}
  const { name: table = options.table ?? 'history', shape, found, fields = [] } = layout
  const columns = layout.table?.columns ?? []
  const mapping = reading ? mappingInForce(reading, read.dateOrder) : (options.mapping ?? {})
  return {
    file,
    table,
    shape: shape ?? null,
    sheets: sheets.flatMap(({ name }) => name ?? []),
    headings: columns.map(({ heading }) => heading),
    sample: (layout.table?.sample ?? []).slice(0, SAMPLE_ROWS).map(({ row, values }) => ({
      row: layout.table?.sheet.placeOf?.(row).row ?? row,
      values: columns.map(({ index }) => tidy(values[index] ?? '')),
    })),
    fields: fields.map(({ name: field, isRequired = false }) => ({
      field,
      isRequired: isRequired && !(['lat', 'lon'].includes(field) && found?.has('position')),
      heading: found?.get(field)?.heading ?? null,
      ...(found?.further.has(field) && { further: found.further.get(field)!.map(({ heading }) => heading) }),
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
