/** Guesses the shape of a history and its columns. */
import type { FileShape, Mapping } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { tidy, type SheetValue } from '../../model/sheet-text'
import { FIELDS, HISTORY_FIELDS, START_FIELD } from '../../model/table-fields'
import type { ProblemLog } from '../problem-log'
import type { HubFinder } from '../tables/hub-finder'
import { bestOf, headingScore, type Assignment } from './assignment'
import { isNumber, type SheetColumn } from './column'
import { directionOf, isNoArrival } from './directions'
import { assignTimes, findTimes, isOnTheHour, type TimeColumns } from './guess-times'
import { askIfCounts, askIfVolume, reportOtherTimes } from './history-questions'
import { reportLeftOutOfHistory } from './left-out'
import type { SheetTable } from './table'
import { hasHubColumns, isOneOfManyHubs, isTimeHeading, isTimesAcross, numberColumns } from './wide-tables'

const [HUB_ID] = FIELDS.history

const isDirection = (value: SheetValue): boolean => String(value).length > 2 && directionOf(String(value)) !== undefined
const isStep = (value: SheetValue): boolean => isDirection(value) || isNoArrival(String(value))
const hasOnlyDirections = (column: SheetColumn): boolean => column.mostly(isStep) && new Set(column.values).size <= 6

export function guessHistory(
  found: Assignment,
  table: SheetTable,
  mapping: Mapping,
  hubs: HubFinder,
  log: ProblemLog,
): FileShape {
  const named = ['time', 'hour'].find((field) => found.has(field))
  const isStays = mapping.shape ? mapping.shape === 'stays' : found.has('left') || undefined
  const isSureOfStart = ['arrived', 'time', 'hour', 'date'].some((field) => found.has(field))
  const times = findTimes(found, isStays ?? (named === undefined && !found.refused.has('left')))
  const { start, end } = times
  for (const column of [start?.dated, start?.clock, end?.dated, end?.clock]) if (column) found.reserved.add(column)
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
  askIfVolume(found, log)
  for (const [field, { column, by }] of found.choices) {
    if (HISTORY_FIELDS[shape].some(({ name }) => name === field)) continue
    found.choices.delete(field)
    const severity = by === 'mapping' ? 'error' : 'warning'
    log.note(severity, msg('mapping.field-not-in-shape', { shape, field }), { column: column.heading })
  }
  assignTimes(found, START_FIELD[shape], start)
  assignTimes(found, 'left', end)
  reportLeftOutOfHistory(found, shape, mapping, log)
  return shape
}

/** The column that names the most known hubs, or else the one that is headed so, or else the only one that could. */
function guessHub(found: Assignment, hubs: HubFinder): void {
  const isHub = (value: SheetValue): boolean => hubs.find(tidy(value)) !== undefined
  const isHeaded = (column: SheetColumn): boolean => headingScore(HUB_ID, column) > 0
  if (hubs.isListed && !found.free.some((column) => column.isNamed('hub_id'))) {
    // Small counts can easily match ids such as 1, 2 and 3.
    const mayBeHubs = (column: SheetColumn): boolean =>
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
    const saysOnlyThat = (column: SheetColumn): boolean => hasOnlyDirections(column) && column.values.every(isDirection)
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
