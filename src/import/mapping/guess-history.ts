/** Guesses the shape of a history and its columns. */
import type { FileShape, Mapping } from '../../model/import-mapping'
import { msg } from '../../model/message'
import type { SheetValue } from '../../model/sheet-text'
import { FIELDS, HISTORY_FIELDS, START_FIELD } from '../../model/table-fields'
import type { ProblemLog } from '../problem-log'
import type { HubFinder } from '../tables/hub-finder'
import type { Assignment } from './assignment'
import type { SheetColumn } from './column'
import { checkCounts } from './count-meanings'
import { directionOf, isNoArrival } from './directions'
import { findFurtherColumns } from './further-columns'
import { guessMeasure, guessValue, saysRunning } from './guess-counts'
import { guessDimensions } from './guess-dimensions'
import { askWhichPlace, guessHub } from './guess-hub'
import { guessSource, isCoverage } from './guess-source'
import { guessSteps } from './guess-steps'
import { assignTimes, findTimes, isKey, isOnTheHour, type TimeColumns } from './guess-times'
import { askIfCounts, askIfVolume, reportOtherTimes } from './history-questions'
import { reportLeftOutOfHistory } from './left-out'
import { isFlag, listsRefusals, refusedColumn } from './refusals'
import type { SheetTable } from './table'
import { hasHubColumns, isHeadedByHubs, isOneOfManyHubs, isTimeHeading, isTimesAcross } from './wide-tables'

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
  for (const column of found.free.filter(isCoverage)) found.reserved.add(column)
  const given =
    mapping.shape ?? (found.has('step') ? 'steps' : !found.has('left') && listsRefusals(table) ? 'refusals' : undefined)
  // Scans have no field for steps, but the same column may be their direction.
  if (mapping.shape === 'scans' && found.get('step') === found.get('direction')) found.choices.delete('step')
  const named = ['time', 'hour'].find((field) => found.has(field))
  const isStays = given ? given === 'stays' : found.has('left') || undefined
  const isSureOfStart = ['arrived', 'time', 'hour', 'date'].some((field) => found.has(field))
  const times = findTimes(found, isStays ?? (named === undefined && !found.refused.has('left')))
  const { start, end } = times
  for (const column of [start?.dated, start?.clock, end?.dated, end?.clock]) if (column) found.reserved.add(column)
  const isWide = guessPlaces(found, table, times, given, hubs, log)
  guessSource(found)
  const isLog =
    !isWide &&
    !end &&
    !isStays &&
    given !== 'refusals' &&
    !found.has('measure') &&
    guessSteps(found, table, mapping, start?.dated)
  const known =
    given ??
    (isWide ? 'wide' : end || isStays ? 'stays' : isLog ? 'steps' : found.has('measure') ? 'counts' : undefined)
  if (!isWide) guessAmounts(found, table, start, known, mapping, log)
  const shape = known ?? countsOrScans(found, start, named)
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
  checkCounts(found, shape, mapping, log)
  findFurtherColumns(found, table, shape, mapping, log)
  reportLeftOutOfHistory(found, shape, mapping, log)
  return shape
}

/** Finds the column of hubs. True for a wide table, which may have none. */
function guessPlaces(
  found: Assignment,
  table: SheetTable,
  { start, end }: { start?: TimeColumns; end?: TimeColumns },
  shape: FileShape | undefined,
  hubs: HubFinder,
  log: ProblemLog,
): boolean {
  if (!shape && start && !end && isHeadedByHubs(found, hubs)) return true
  if (!end && (shape ?? 'counts') === 'counts') guessMeasure(found)
  if (shape !== 'wide' || found.columns.filter(isTimeHeading).length > 1) guessHub(found, hubs)
  if (start && !end && !shape && isOneOfManyHubs(found, table, start)) found.choices.delete('hub_id')
  const isAcross = found.has('hub_id') && !end && !start?.clock && isTimesAcross(found, start)
  const isWide = shape ? shape === 'wide' : isAcross || (!found.has('hub_id') && !end && hasHubColumns(found))
  if (!isWide) askWhichPlace(found, table, hubs, log)
  return isWide
}

function guessAmounts(
  found: Assignment,
  table: SheetTable,
  start: TimeColumns | undefined,
  shape: FileShape | undefined,
  mapping: Mapping,
  log: ProblemLog,
): void {
  const refused = refusedColumn(found)
  if (refused && shape === 'refusals' && !isFlag(refused)) found.offer('parcels', refused, 'heading')
  else if (shape !== 'refusals' && shape !== 'steps') found.offer('refused', refused, 'heading')
  if (shape !== 'counts') guessDimensions(found, mapping, log)
  const fields = (shape ? HISTORY_FIELDS[shape] : FIELDS.history).filter(
    ({ kind, hasOwnRule }) => !hasOwnRule && (kind === 'number' || kind === 'text') && !found.has('measure'),
  )
  found.matchHeadings(fields, (field, column, score) => {
    // A "Type" may be of anything, and "Colis" may head the parcels' own numbers.
    if (field.name === 'direction') return column.means('direction') || hasOnlyDirections(column) ? score : 0
    // Beside a stay, "Items" may be what the parcel holds.
    if (shape === 'stays' && field.name === 'parcels' && /item|piece|pcs/i.test(column.written)) return 0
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
  const isKeyed =
    start !== undefined &&
    isKey(table, start, ...['hub_id', 'direction', 'size', 'source'].map((field) => found.get(field)))
  if (shape !== 'stays' && shape !== 'steps') guessValue(found, isKeyed)
}

function countsOrScans(found: Assignment, start: TimeColumns | undefined, named: string | undefined): FileShape {
  if (found.has('pickups') || found.has('deliveries')) return 'counts'
  const refused = found.get('refused')
  const parcels = found.get('parcels')
  const isOfOneKind = !['direction', 'size', 'dimensions', 'length'].some((field) => found.has(field))
  if (isOfOneKind && parcels && (saysRunning(parcels.written) || (refused && !isFlag(refused)))) return 'counts'
  if (!isOfOneKind || !(found.has('parcels') || found.has('volume_m3'))) return 'scans'
  if (named || !start) return named === 'time' ? 'scans' : 'counts'
  const finest = start.clock ?? start.dated
  return finest.means('hour') || (isOnTheHour(start) && !finest.isNamed('time')) ? 'counts' : 'scans'
}
