/** Columns that complete a time in another column: AM or PM, the minute, the zone, the weekday, the day, the year. */
import type { SheetValue } from '../../model/sheet-text'
import { weekdayNamed } from '../values/calendar-names'
import { halfOfDay } from '../values/clock-forms'
import { parseZone, wordsOf } from '../values/time-notes'
import { bestOf } from './assignment'
import type { SheetColumn } from './column'
import { holdsPart } from './date-parts'

export interface TimeCompanions {
  readonly half?: SheetColumn
  readonly minute?: SheetColumn
  readonly zone?: SheetColumn
  readonly weekday?: SheetColumn
  /** Of the month. */
  readonly day?: SheetColumn
  readonly year?: SheetColumn
}

const ZONE_HEADING =
  /\b(?:tz|tzid|time ?zone|offset|zeitzone|fuseau|decalage|huso|fuso|zona horaria|tijdzone|strefa czasowa|tids[sz]one?)\b|^(?:utc|gmt)$|часов\S+ пояс|时区|タイムゾーン/

const isHalf = (value: SheetValue): boolean => halfOfDay(value) >= 0
const isSpeltHalf = (value: SheetValue): boolean => String(value).length > 1 && isHalf(value)
const isZone = (value: SheetValue): boolean => parseZone(value) !== undefined
const isPlainlyZone = (value: SheetValue): boolean =>
  /\/|^(?:UTC|GMT|CES?T)|^[+-]\d\d:/.test(String(value)) && isZone(value)
const isWeekday = (value: SheetValue): boolean => weekdayNamed(String(value)) !== undefined

export function holdsHalves(column: SheetColumn): boolean {
  return column.mostly(/\ba ?m ?p ?m\b|\ba p\b|meridi/.test(wordsOf(column.written)) ? isHalf : isSpeltHalf)
}

export function holdsZones(column: SheetColumn): boolean {
  return column.mostly(ZONE_HEADING.test(wordsOf(column.written)) ? isZone : isPlainlyZone)
}

function holdsWeekdays(column: SheetColumn): boolean {
  if (column.means('weekday')) return column.holds('weekday')
  return (column.means('date') || column.written === '') && column.mostly(isWeekday)
}

type Columns = { readonly dated: SheetColumn; readonly clock?: SheetColumn }

/** `other` is a stay's other time. Each companion goes with the nearer of the two, but one column of zones serves both. */
export function companionsOf(own: Columns, other: Columns | undefined, free: readonly SheetColumn[]): TimeCompanions {
  const nearest = (
    holds: (column: SheetColumn) => boolean,
    isOfDate: boolean,
    isShared = false,
  ): SheetColumn | undefined => {
    // A companion mostly stands to the right of its time.
    const apart = (column: SheetColumn, { dated, clock }: Columns): number =>
      Math.abs(column.index - (isOfDate ? dated : (clock ?? dated)).index - 0.25)
    const isOwn = (column: SheetColumn): boolean => isShared || !other || apart(column, own) <= apart(column, other)
    return bestOf(free.filter(isOwn).filter(holds), (column) => 1 / (1 + apart(column, own)))
  }
  const part = (name: 'minute' | 'day' | 'year'): SheetColumn | undefined =>
    nearest((column) => holdsPart(name, column), name !== 'minute')
  const hasWholeHours = own.clock?.values.every((value) => /^\d\d?$/.test(String(value)) && Number(value) <= 24)
  return {
    half: nearest(holdsHalves, false),
    minute: hasWholeHours ? part('minute') : undefined,
    zone: nearest(holdsZones, false, true),
    weekday: nearest(holdsWeekdays, true),
    day: part('day'),
    year: part('year'),
  }
}
