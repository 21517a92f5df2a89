/** Distinguishes a wide table, with a column for each hub or each time, from one with a record in each row. */
import type { HubFinder } from '../tables/hub-finder'
import { namesDate } from '../values/partial-dates'
import { parseTimeOfDay } from '../values/times'
import type { Assignment } from './assignment'
import { isNumber, type SheetColumn } from './column'
import { isKey, type TimeColumns } from './guess-times'
import { senseOf } from './headings'
import type { SheetTable } from './table'

/** Whether a heading is a date or a time of day, as in a table with its hubs down the side. */
export function isTimeHeading({ written }: SheetColumn): boolean {
  return namesDate(written) || parseTimeOfDay(written) !== undefined
}

/** Whether a column of a wide table says something of the whole row, such as its total or its week, and is no hub. */
export function describesRow(column: SheetColumn): boolean {
  const { meanings, unknownWords } = column.sense
  if (column.written === '' || column.isNamed('unnamed0')) return true
  return (
    unknownWords === 0 &&
    !meanings.includes('hub') &&
    column.means('total', 'calendar', 'weekday', 'date', 'time', 'hour', 'id', 'number', 'note', 'derived')
  )
}

export function numberColumns(found: Assignment): SheetColumn[] {
  return found.free.filter((column) => column.mostly(isNumber) && !describesRow(column))
}

const endsInId = (heading: string): boolean => senseOf(heading.split(/[\s_-]+/).at(-1) ?? '').meanings.at(-1) === 'id'

/** Whether listed hubs head most columns of numbers, whatever words their names are made of. */
export function isHeadedByHubs(found: Assignment, hubs: HubFinder): boolean {
  if (!hubs.isListed || found.has('hub_id')) return false
  const numbers = numberColumns(found)
  const listed = numbers.filter(({ written }) => hubs.find(written) !== undefined)
  // Hours across the top can pass for the ids 1, 2 and 3.
  const hasHubsDown = found.free.some(
    (column) => !column.mostly(isNumber) && column.mostly((value) => hubs.find(String(value)) !== undefined),
  )
  const areHours = listed.every(isTimeHeading) && found.free.some((column) => column.means('hub'))
  return listed.length > numbers.length / 2 && !hasHubsDown && !areHours
}

export function hasHubColumns(found: Assignment): boolean {
  const numbers = numberColumns(found)
  const isAmount = (column: SheetColumn): boolean =>
    column.written.length > 1 &&
    column.sense.unknownWords === 0 &&
    column.means('parcels', 'count', 'pickup', 'delivery', 'volume')
  const isOfOneRow = (column: SheetColumn): boolean =>
    isAmount(column) || (endsInId(column.written) && !/\d/.test(column.written))
  return numbers.length > 0 && !numbers.some(isOfOneRow)
}

/** In a wide table, one hub may well be called Station. */
export function isOneOfManyHubs(found: Assignment, table: SheetTable, start: TimeColumns): boolean {
  const { column, by } = found.choices.get('hub_id') ?? {}
  const isCounts = by === 'heading' && column?.mostly(isNumber) && !column.means('id', 'number')
  const others = numberColumns(found).filter((other) => !isTimeHeading(other) && !other.means('lat', 'lon', 'other'))
  return Boolean(isCounts) && others.length > 0 && hasHubColumns(found) && isKey(table, start)
}

/** Dates across the top, or hours across the top and a date in each row. */
export function isTimesAcross(found: Assignment, start: TimeColumns | undefined): boolean {
  const isAcross = ({ written }: SheetColumn): boolean =>
    start ? parseTimeOfDay(written) !== undefined : namesDate(written)
  return found.free.filter(isAcross).length > 1
}
