/** Works out which column each field is read from: first as the mapping says, then from headings, then from values. */
import { distance } from 'fastest-levenshtein'
import { TABLE_NAMES, type FileShape, type Mapping, type TableName } from '../../model/import-mapping'
import { listOf, msg, someOf, type Message } from '../../model/message'
import { fold, quoted } from '../../model/sheet-text'
import { FIELDS, HISTORY_FIELDS, type TableField } from '../../model/table-fields'
import { didYouMean, type ProblemLog } from '../problem-log'
import type { HubFinder } from '../tables/hub-finder'
import { Assignment, columnHeaded, headingScore } from './assignment'
import { guessHistory } from './guess-history'
import { guessSites } from './guess-sites'
import { assignTimes, findTimes } from './guess-times'
import { tellsWhen } from './time-kinds'
import { reportLeftOutOfNetwork } from './left-out'
import type { SheetTable } from './table'
import { isTimeHeading } from './wide-tables'

export interface SheetLayout {
  readonly name: TableName
  readonly shape?: FileShape
  readonly table: SheetTable
  readonly fields: readonly TableField[]
  readonly found: Assignment
}

const HEADINGS_LISTED = 12

export function mapColumns(
  name: TableName,
  table: SheetTable,
  mapping: Mapping,
  hubs: HubFinder,
  log: ProblemLog,
): SheetLayout {
  const found = new Assignment(table.columns)
  if (table.columns.length === 0) {
    log.note('error', msg('mapping.no-rows'))
    return { name, table, fields: FIELDS[name], found }
  }
  applyMap(found, FIELDS[name], mapping.map ?? {}, log)
  const shape = name === 'history' ? guessHistory(found, table, mapping, hubs, log) : undefined
  const fields = shape
    ? HISTORY_FIELDS[shape].filter((field) => !field.isRare || !found.isOpen(field.name))
    : FIELDS[name]
  if (name === 'hubs' || name === 'depots' || name === 'cells') guessSites(found, fields, log)
  else if (name !== 'history') {
    if (name === 'scenarios') assignTimes(found, 'hour', findTimes(found, false).start)
    if (name === 'distances')
      found.offer(
        'km',
        found.free.find(({ sense }) => sense.unit && !sense.meanings.length),
        'heading',
      )
    found.matchHeadings(fields.filter(({ kind }) => kind !== 'time'))
  }
  const layout = { name, shape, table, fields, found }
  reportMissing(layout, mapping, log)
  if (shape !== 'wide') reportNearMisses(layout, log)
  reportLeftOutOfNetwork(found, name, log)
  return layout
}

function listHeadings({ columns }: Assignment): Message {
  const headings = columns.map(({ heading }) => quoted(heading))
  return msg('mapping.headings-are', { headings: someOf(headings, HEADINGS_LISTED) })
}

function applyMap(
  found: Assignment,
  fields: readonly TableField[],
  map: NonNullable<Mapping['map']>,
  log: ProblemLog,
): void {
  const names = fields.map(({ name }) => name)
  for (const [field, heading] of Object.entries(map)) {
    const column = heading ? columnHeaded(found.columns, heading) : undefined
    if (!names.includes(field)) {
      const help = didYouMean(field, names) ?? msg('mapping.fields-are', { fields: listOf(names) })
      log.note('error', msg('mapping.unknown-field', { field: quoted(field), help }))
    } else if (column) found.offer(field, column, 'mapping')
    else found.refused.add(field)
    if (heading && !column) {
      const headings = found.columns.map((other) => other.heading)
      const help = didYouMean(heading, headings) ?? listHeadings(found)
      log.note('error', msg('mapping.unknown-column', { heading: quoted(heading), field, help }))
    }
  }
}

function reportMissing(
  { name, shape, table, fields, found }: SheetLayout,
  { map = {} }: Mapping,
  log: ProblemLog,
): void {
  const needed = fields.filter(({ isRequired }) => isRequired).map((field) => field.name)
  if ((name === 'hubs' || name === 'depots') && !found.has('name')) needed.unshift(fields[0].name)
  if (name === 'cells' && (found.has('lat') || found.has('lon'))) needed.push('lat', 'lon')
  if (shape === 'wide' && !found.has('hub_id')) needed.push('hour')
  if (shape === 'steps' && !found.has('parcel_id')) needed.push('step')
  if (shape === 'counts' && !['pickups', 'deliveries', 'volume_m3'].some((field) => found.has(field)))
    needed.push('parcels')
  const missing = needed.filter(
    (field) => !found.has(field) && !map[field] && !(/^l(?:at|on)$/.test(field) && found.has('position')),
  )
  for (const field of missing) {
    const help = table.headerRow > 0 ? listHeadings(found) : msg('mapping.no-headings')
    const text = msg('mapping.missing-column', { field, help })
    const example = msg('mapping.example-field', { field })
    log.note('error', { text, option: 'map', example }, { row: table.headerRow || undefined })
  }
}

/** A misspelt or repeated heading would otherwise be ignored, and its values with it. */
function reportNearMisses({ fields, found }: SheetLayout, log: ProblemLog): void {
  for (const column of found.free.filter(({ values }) => values.length > 0)) {
    const spelling = fold(column.written).replaceAll(' ', '_')
    const twin = [...found.choices].find(
      ([, choice]) => choice.by !== 'mapping' && choice.column.written === column.written,
    )
    const near = fields.find(
      ({ name, kind, hasOwnRule }) =>
        !hasOwnRule &&
        found.isOpen(name) &&
        column.holds(kind) &&
        name.length > 4 &&
        distance(name, spelling) <= (name.length > 8 ? 2 : 1),
    )
    const field = twin?.[0] ?? near?.name
    if (field === undefined || column.written === '') continue
    const text = twin ? msg('mapping.repeated-heading') : msg('mapping.misspelt-heading', { field })
    const example = `${field}=${quoted(column.heading)}`
    log.note('warning', { text, option: 'map', example }, { column: column.heading })
  }
}

/** The table that a sheet or file is named after, as in `hubs.csv` or `History 2025`. */
export function tableNamed(title: string): TableName | undefined {
  const [first] = fold(title).split(/[ \d]/)
  return TABLE_NAMES.find((name) => name === first)
}

/** Which table this seems to be. */
export function guessTable({ sheet, columns }: SheetTable): TableName {
  const has = (name: TableName, ...wanted: string[]): boolean =>
    FIELDS[name]
      .filter((field) => wanted.includes(field.name))
      .every((field) => columns.some((column) => headingScore(field, column) > 0))
  const named = tableNamed(sheet.name ?? '') ?? tableNamed(sheet.file)
  const place = columns.find((column) => column.means('lat', 'y') || column.holds('position'))
  const hasTimes = columns.some(tellsWhen) || columns.filter(isTimeHeading).length > 1
  if (named && (named !== 'hubs' || place)) return named
  if (has('scenarios', 'scenario', 'volume_m3')) return 'scenarios'
  if (has('roster', 'weekday', 'staff')) return 'roster'
  if (has('events', 'from', 'factor')) return 'events'
  if (has('distances', 'from', 'to') && !hasTimes) return 'distances'
  if (has('rules', 'from', 'to') && !place && (has('rules', 'min_modules') || has('rules', 'max_modules')))
    return 'rules'
  if (hasTimes && (!place || place.shareDistinct < 0.5)) return 'history'
  if (has('cells', 'cell') && !columns.some((column) => column.means('hub', 'name') || column.isNamed('id')))
    return 'cells'
  return columns.some((column) => column.means('depot')) && !columns.some((column) => column.means('hub'))
    ? 'depots'
    : 'hubs'
}
