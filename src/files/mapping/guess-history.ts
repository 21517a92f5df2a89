/** Guesses the shape of a history and its columns. */
import type { FileShape, Mapping } from '../../model/import-mapping'
import { listSome } from '../../model/problems'
import type { ProblemLog } from '../problem-log'
import type { HubFinder } from '../tables/hub-finder'
import { quoted, tidy, type Value } from '../values/text'
import { parseTime, parseTimeOfDay } from '../values/times'
import { bestOf, headingScore, type Assignment } from './assignment'
import { isNumber, isWrittenTime, type Column } from './column'
import { FIELDS, HISTORY_FIELDS } from './fields'
import { assignTimes, findTimes, holdsDates, type TimeColumns } from './guess-times'
import { senseOf } from './headings'
import type { Table } from './table'

const TIME_FIELD = { stays: 'arrived', scans: 'time', counts: 'hour', wide: 'hour' } as const
const [HUB_ID] = FIELDS.history

/** Undefined for a word that says neither. */
export function directionOf(word: string): 'pickup' | 'delivery' | undefined {
  if (/^(?:p|pu)$/i.test(word)) return 'pickup'
  if (/^(?:d|del|dl)$/i.test(word)) return 'delivery'
  const { meanings } = senseOf(word)
  if (meanings.includes('delivery') === meanings.includes('pickup'))
    return meanings.includes('arrived') ? 'delivery' : undefined
  return meanings.includes('pickup') ? 'pickup' : 'delivery'
}

const isDirection = (value: Value): boolean => String(value).length > 2 && directionOf(String(value)) !== undefined
const hasOnlyDirections = (column: Column): boolean => column.mostly(isDirection) && new Set(column.values).size <= 6

/** Whether a heading is a date or a time of day, as in a table with its hubs down the side. */
export function isTimeHeading({ written }: Column): boolean {
  return parseTime(written) !== undefined || parseTimeOfDay(written) !== undefined
}

export function guessHistory(
  found: Assignment,
  table: Table,
  mapping: Mapping,
  hubs: HubFinder,
  log: ProblemLog,
): FileShape {
  const named = ['time', 'hour'].find((field) => found.has(field))
  const isStays = mapping.shape ? mapping.shape === 'stays' : found.has('left') || undefined
  const isSureOfStart = ['arrived', 'time', 'hour', 'date'].some((field) => found.has(field))
  const times = findTimes(found, isStays ?? (named === undefined && !found.refused.has('left')))
  const { start, end } = times
  const hold = (field: string, column?: Column): unknown =>
    column && found.choices.set(field, { column, by: 'heading' })
  const held = [start?.dated, start?.clock, end?.dated, end?.clock]
  held.forEach((column, at) => hold(`held ${at}`, column))
  if (mapping.shape !== 'wide' || found.columns.filter(isTimeHeading).length > 1) guessHub(found, hubs)
  if (start && !end && !mapping.shape && isOneOfManyHubs(found, table, start)) found.choices.delete('hub_id')
  const isAcross = found.has('hub_id') && !end && !start?.clock && isTimesAcross(found, start)
  const isWide = mapping.shape
    ? mapping.shape === 'wide'
    : isAcross || (!found.has('hub_id') && !end && hasHubColumns(found))
  if (!isWide) guessAmounts(found, end ? 'stays' : mapping.shape)
  const shape = mapping.shape ?? (isWide ? 'wide' : end || isStays ? 'stays' : countsOrScans(found, start, named))
  if (shape === 'scans' && !mapping.shape && start) askIfCounts(found, table, start, log)
  if (start && !isSureOfStart && shape !== 'wide') reportOtherTimes(found, times, shape, log)
  if (start?.clock && isCountedFromOne(start.clock)) {
    const message = 'the hours run from 1 to 24. Each is taken as the start of its hour, and 24 as the next midnight.'
    log.note('warning', message, { column: start.clock.heading })
  }
  held.forEach((_, at) => found.choices.delete(`held ${at}`))
  for (const [field, { column, by }] of found.choices) {
    if (HISTORY_FIELDS[shape].some(({ name }) => name === field)) continue
    found.choices.delete(field)
    const severity = by === 'mapping' ? 'error' : 'warning'
    log.note(severity, `the history is read as ${shape}, which have no ${field}.`, { column: column.heading })
  }
  assignTimes(found, TIME_FIELD[shape], start)
  assignTimes(found, 'left', end)
  return shape
}

/** The column that names the most known hubs, or else the one that is headed so, or else the only one that could. */
function guessHub(found: Assignment, hubs: HubFinder): void {
  const isHub = (value: Value): boolean => hubs.find(tidy(value)) !== undefined
  const isHeaded = (column: Column): boolean => headingScore(HUB_ID, column) > 0
  if (hubs.isListed && !found.free.some((column) => column.isNamed('hub_id'))) {
    // Small counts are apt to match ids such as 1, 2 and 3.
    const mayBeHubs = (column: Column): boolean =>
      (isHeaded(column) && !column.sense.unknownWords) || !column.mostly(isNumber)
    const naming = found.free.filter((column) => mayBeHubs(column) && column.mostly(isHub))
    const best = bestOf(naming, (column) => 1 + headingScore(HUB_ID, column))
    found.offer('hub_id', best, best && isHeaded(best) ? 'heading' : 'values')
  }
  // A bare "id" that never repeats is the row's own.
  found.matchHeadings([HUB_ID], (_, column, score) =>
    column.means('hub', 'name') || column.shareDistinct < 1 || column.values.length < 3 ? score : 0,
  )
  const texts = found.free.filter(
    (column) =>
      column.holds('id') &&
      !column.mostly(isNumber) &&
      column.sense.meanings.length === 0 &&
      !hasOnlyDirections(column),
  )
  const repeating = texts.length > 1 ? texts.filter((column) => column.shareDistinct < 1) : texts
  if (repeating.length === 1 && (numberColumns(found).length < 3 || found.free.some(isTimeHeading))) {
    found.offer('hub_id', repeating[0], 'values')
  }
}

function numberColumns(found: Assignment): Column[] {
  return found.free.filter((column) => column.mostly(isNumber) && !describesRow(column))
}

/** Whether a column of a wide table says something of the whole row, such as its total or its week, and is no hub. */
export function describesRow(column: Column): boolean {
  const { meanings, unknownWords } = column.sense
  if (column.written === '' || column.isNamed('unnamed0')) return true
  return (
    unknownWords === 0 &&
    !meanings.includes('hub') &&
    column.means('total', 'calendar', 'weekday', 'date', 'time', 'hour', 'id', 'number', 'note', 'derived')
  )
}

function hasHubColumns(found: Assignment): boolean {
  const isAmount = (column: Column): boolean =>
    column.sense.unknownWords === 0 && column.means('parcels', 'count', 'pickup', 'delivery', 'volume')
  const numbers = numberColumns(found)
  return numbers.length > 0 && !numbers.some(isAmount)
}

/** In a wide table, one hub may well be called Station. */
function isOneOfManyHubs(found: Assignment, table: Table, start: TimeColumns): boolean {
  const { column, by } = found.choices.get('hub_id') ?? {}
  const isCounts = by === 'heading' && column?.mostly(isNumber) && !column.means('id', 'number')
  const others = numberColumns(found).filter((other) => !isTimeHeading(other) && !other.means('lat', 'lon', 'other'))
  return Boolean(isCounts) && others.length > 0 && hasHubColumns(found) && isKey(table, start)
}

/** Whether the times are whole hours which, with these other columns, tell the rows apart. */
function isKey({ sample }: Table, start: TimeColumns, ...others: (Column | undefined)[]): boolean {
  const key = [start.dated, start.clock, ...others]
  const keys = new Set(sample.map(({ values }) => key.map((column) => column && values[column.index]).join('\n')))
  return isOnTheHour(start) && keys.size >= 0.95 * sample.length
}

/** Dates across the top, or hours across the top and a date in each row. */
function isTimesAcross(found: Assignment, start: TimeColumns | undefined): boolean {
  const isAcross = ({ written }: Column): boolean =>
    (start ? parseTimeOfDay(written) : parseTime(written)) !== undefined
  return found.free.filter(isAcross).length > 1
}

function guessAmounts(found: Assignment, shape: FileShape | undefined): void {
  const fields = (shape ? HISTORY_FIELDS[shape] : FIELDS.history).filter(
    ({ kind }) => kind === 'number' || kind === 'text',
  )
  found.matchHeadings(fields, (field, column, score) => {
    // A "Type" may be of anything, and "Colis" may head the parcels' own numbers.
    if (field.name === 'direction') return column.means('direction') || hasOnlyDirections(column) ? score : 0
    return field.name === 'parcels' && column.values.every((value) => /^\d{7}/.test(String(value))) ? 0 : score
  })
  if (shape !== 'counts' && !found.has('pickups') && !found.has('deliveries')) {
    const saysOnlyThat = (column: Column): boolean => hasOnlyDirections(column) && column.values.every(isDirection)
    found.offer(
      'direction',
      found.free.find((column) => !column.means('other') && saysOnlyThat(column)),
      'values',
    )
  }
}

function countsOrScans(found: Assignment, start: TimeColumns | undefined, named: string | undefined): FileShape {
  if (found.has('pickups') || found.has('deliveries')) return 'counts'
  if (found.has('direction') || found.has('size') || !(found.has('parcels') || found.has('volume_m3'))) return 'scans'
  if (named || !start) return named === 'time' ? 'scans' : 'counts'
  const finest = start.clock ?? start.dated
  return finest.means('hour') || (isOnTheHour(start) && !finest.isNamed('time')) ? 'counts' : 'scans'
}

function isCountedFromOne({ values }: Column): boolean {
  const minutes = values.map((value) => parseTimeOfDay(value)?.minutes)
  return minutes.includes(24 * 60) && !minutes.includes(0)
}

function isOnTheHour({ dated, clock }: TimeColumns): boolean {
  const minutes = (value: Value): number => (clock ? parseTimeOfDay(value) : parseTime(value))?.minutes ?? 0
  return (clock ?? dated).values.every((value) => minutes(value) % 60 === 0)
}

/** One row for each hub and hour, with a number that nothing explains, is unlikely to be one parcel each. */
function askIfCounts(found: Assignment, table: Table, start: TimeColumns, log: ProblemLog): void {
  const numbers = numberColumns(found).filter(
    (column) => !column.means('id', 'number', 'lat', 'lon', 'postcode', 'other'),
  )
  if (!found.isOpen('parcels') || found.has('volume_m3') || numbers.length === 0) return
  if (!isKey(table, start, found.get('hub_id'), found.get('direction'), found.get('size'))) return
  const headings = numbers.slice(0, 5).map(({ heading }) => heading)
  log.note('question', {
    text: `the rows look like counts, but no heading says which column has the parcels: it could be ${listSome(headings.map(quoted))}.`,
    option: 'map',
    example: 'parcels=HEADING (or a bare parcels= if each row is one parcel)',
    choices: [
      ...headings.map((heading) => ({
        label: `${quoted(heading)} counts parcels`,
        answer: { map: { parcels: heading } },
      })),
      { label: 'Each row is one parcel', answer: { map: { parcels: null } } },
    ],
  })
}

/** Says which of several columns of times were taken, or asks, if their headings do not tell. */
function reportOtherTimes(
  found: Assignment,
  { start, end }: { start?: TimeColumns; end?: TimeColumns },
  shape: FileShape,
  log: ProblemLog,
): void {
  if (!start) return
  const others = found.free
    .filter((column) => holdsDates(column) && column.mostly(isWrittenTime))
    .map(({ heading }) => heading)
  const field = TIME_FIELD[shape]
  const first = start.dated.heading
  if (others.length === 0) {
    if (shape !== 'scans' || !start.dated.isNamed('arrived')) return
    const text = 'there is no column "left" for when parcels left, so each is taken to stay for dwell_periods.'
    log.note('warning', { text, option: 'map', example: 'left=HEADING' })
  } else if (start.by === 'values' && !end) {
    const all = [first, ...others]
    const stays = (arrived: string, left: string): { label: string; answer: Mapping } => ({
      label: `Parcels arrive at ${quoted(arrived)} and leave at ${quoted(left)}`,
      answer: { map: { arrived, left } },
    })
    log.note('question', {
      text: `the columns ${listSome(all.map(quoted))} hold times, but their headings do not say which is the arrival.`,
      option: 'map',
      example: 'arrived=HEADING --map left=HEADING (or time=HEADING alone)',
      choices: [
        stays(first, others[0]),
        stays(others[0], first),
        ...all.map((time) => ({ label: `Parcels arrive at ${quoted(time)}`, answer: { map: { time } } })),
      ],
    })
  } else if (!start.dated.isNamed(field)) {
    const leaving = end ? ` and to leave at ${quoted(end.dated.heading)}` : ''
    const text = `parcels are taken to arrive at ${quoted(first)}${leaving}. The times in ${listSome(others.map(quoted))} are not used.`
    log.note('warning', { text, option: 'map', example: 'arrived=HEADING --map left=HEADING' })
  }
}
