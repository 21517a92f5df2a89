/** Picks a file's sheet, finds its table and maps its columns. */
import { mergeMappings, type Mapping, type SavedMapping, type TableName } from '../../model/import-mapping'
import { refusal } from '../../model/limits'
import { msg, someOf, type Message } from '../../model/message'
import { InputError } from '../../model/problems'
import { fold, quoted } from '../../model/sheet-text'
import type { NetworkTables } from '../../model/tables'
import { ProblemLog } from '../problem-log'
import type { Sheet } from '../sheets/sheet'
import { HubFinder } from '../tables/hub-finder'
import { wallClockIn, type DateOrder } from '../values/times'
import { joinDateParts } from './date-parts'
import { unfoldMatrix } from './distance-matrix'
import { guessTable, mapColumns, tableNamed, type SheetLayout } from './guess'
import { recognise, withCorrections } from './saved'
import { findTable, type SheetTable } from './table'

export interface MappingOptions {
  /** Guessed if left out. */
  readonly table?: TableName
  /** What the planner gave, which overrules a saved mapping and any guess. */
  readonly mapping?: Mapping
  /** The latest first. */
  readonly saved?: readonly SavedMapping[]
  /** What the file is checked against. Without it, a history may name any hub. */
  readonly network?: NetworkTables
}

export interface MappedSheet {
  readonly layout: SheetLayout
  /** What the planner gave, laid over any saved mapping. */
  readonly mapping: Mapping
  readonly isRecognised: boolean
  /** The order of dates in earlier files like this one. */
  readonly usualOrder?: DateOrder
  readonly hubs: HubFinder
  readonly network?: NetworkTables
  /** Problems of the file as a whole. */
  readonly log: ProblemLog
}

const MAX_SHEETS_TRIED = 30

/** The sheet that the mapping names; or else the first with the table's columns, by preference one named after it. */
export async function chooseSheet(sheets: readonly Sheet[], options: MappingOptions): Promise<MappedSheet> {
  if (sheets.length === 0) throw new InputError(msg('sheet.no-sheets'))
  const wanted = options.mapping?.sheet
  const names = (some: readonly Sheet[]): Message =>
    someOf(
      some.map(({ name = '' }) => quoted(name)),
      MAX_SHEETS_TRIED,
    )
  if (wanted !== undefined && !sheets[0].text) {
    const sheet =
      sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name = '' }) => fold(name) === fold(wanted))
    if (!sheet)
      throw refusal(sheets[0].file, msg('sheet.unknown-sheet', { sheet: quoted(wanted), sheets: names(sheets) }))
    return mapSheet(sheet, options)
  }
  const mapped: MappedSheet[] = []
  for (const sheet of sheets.slice(0, MAX_SHEETS_TRIED)) mapped.push(await mapSheet(sheet, options))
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
  const alternatives = others
    .filter((other) => isUsable(other) && other.layout.name === best.layout.name)
    .map(({ layout }) => layout.table.sheet)
  if (alternatives.length > 0) {
    const choices = alternatives.map(({ name = '' }) => ({
      label: msg('sheet.read-sheet', { sheet: quoted(name) }),
      answer: { sheet: name },
    }))
    const text = msg('sheet.other-sheets', { sheets: names(alternatives), table: best.layout.name })
    best.log.note('warning', { text, option: 'sheet', example: msg('mapping.example-name'), choices })
  }
  return best
}

async function mapSheet(sheet: Sheet, options: MappingOptions): Promise<MappedSheet> {
  const { mapping: given = {}, saved = [], network } = options
  const headings = [given, ...saved.map(({ mapping }) => mapping)].flatMap(({ map = {} }) => Object.values(map))
  const asWritten = await findTable(
    sheet,
    headings.flatMap((heading) => heading ?? []),
  )
  const mapped = Object.values(given.map ?? {}).flatMap((heading) => heading ?? [])
  const log = new ProblemLog({ file: sheet.file, sheet: sheet.name })
  const matrix = await findMatrix(sheet, options, log)
  const table = matrix ?? joinDateParts(asWritten, mapped)
  const known = recognise(table, saved, options.table)
  const mapping = withCorrections(known?.mapping ?? {}, given)
  const hubs = new HubFinder(network?.hubs, mapping.aliases)
  const layout = mapColumns(options.table ?? known?.table ?? guessTable(table), table, mapping, hubs, log)
  const { encoding, guessedWord } = sheet.text ?? {}
  if (guessedWord !== undefined) {
    const text = msg('sheet.guessed-encoding', { encoding, word: quoted(guessedWord) })
    log.note('warning', { text, option: 'encoding', example: msg('mapping.example-name') })
  }
  if (mapping.time_zone !== undefined) checkTimeZone(mapping.time_zone, log)
  return {
    layout,
    mapping,
    isRecognised: known !== undefined,
    usualOrder: known?.mapping.date_order,
    hubs,
    network,
    log,
  }
}

/** Only among distances do the network's sites count, as a wide history has them across the top too. */
async function findMatrix(
  sheet: Sheet,
  { table, network, mapping }: MappingOptions,
  log: ProblemLog,
): Promise<SheetTable | undefined> {
  if (table === undefined) return unfoldMatrix(sheet, undefined, log)
  if (table !== 'distances') return undefined
  const hubs = new HubFinder(network?.hubs ?? [], mapping?.aliases)
  const depots = new Set(network?.depots.map(({ depot_id }) => depot_id))
  return unfoldMatrix(sheet, (text) => depots.has(text) || hubs.find(text) !== undefined, log)
}

function checkTimeZone(zone: string, log: ProblemLog): void {
  try {
    wallClockIn(zone)
  } catch {
    const text = msg('mapping.unknown-time-zone', { zone: quoted(zone) })
    log.note('error', { text, option: 'time_zone', example: msg('mapping.example-time-zone') })
  }
}

/** The mapping in force, with what was guessed. */
export function mappingInForce(
  { layout: { shape, table, found }, mapping }: MappedSheet,
  dateOrder: Mapping['date_order'],
): Mapping {
  const map = Object.fromEntries([
    ...[...found.choices].map(([field, { column }]) => [field, column.heading]),
    ...[...found.refused].map((field) => [field, null]),
  ])
  return mergeMappings({ ...mapping, map }, { shape, sheet: table.sheet.name, date_order: dateOrder })
}
