/** Judges what kind of time a column holds, from its heading and its first values together. */
import type { SheetValue } from '../../model/sheet-text'
import { TIME_FIELDS } from '../../model/table-fields'
import { clockFormOf, damageOf, startOfRange } from '../values/clock-forms'
import { parsePeriod, parseYearless } from '../values/partial-dates'
import { edgeIn, periodUnitIn, wordsOf, type PeriodUnit } from '../values/time-notes'
import { parseTime, type WrittenTime } from '../values/times'
import { headingScore } from './assignment'
import { isNumber, isWrittenTime, type SheetColumn } from './column'

/** A number is likely to be a date only in these years. */
const [FIRST_LIKELY, LAST_LIKELY] = [2005, 2045].map((year) => Date.UTC(year, 0) / 86_400_000)

export const parseLoosely = (value: SheetValue): WrittenTime | undefined => parseYearless(value) ?? parseTime(value)
export const hasClock = (value: SheetValue): boolean => (parseLoosely(value)?.minutes ?? 0) > 0
export const isClockText = (value: SheetValue): boolean => /^\d\d?(?::\d\d|h\d\d| ?[ap]m)/i.test(String(value))
export const isDamaged = (value: SheetValue): boolean => damageOf(value) !== undefined
const isYearless = (value: SheetValue): boolean => parseYearless(value) !== undefined
const isYearlessTime = (value: SheetValue): boolean => parseYearless(value)?.minutes !== undefined
const isRangeOnDate = (value: SheetValue): boolean =>
  /\d:\d\d$/.test(String(value)) && isWrittenTime(startOfRange(value))
export const saysWhen = (column: SheetColumn): boolean =>
  Object.values(TIME_FIELDS).some((field) => headingScore(field, column) > 0)
export const saysLeft = (column: SheetColumn): boolean => headingScore(TIME_FIELDS.left, column) > 0

/** Whether its numbers, read as Unix time or as serial dates, all fall within ten years of our own day. */
function holdsLikelyDates(column: SheetColumn): boolean {
  if (column.means('id', 'number', 'tracking', 'count', 'parcels')) return false
  const given = column.values.filter((value) => !/^(?:0|-1)$/.test(String(value)))
  if (given.length === 0 || !given.slice(0, 5).some(parseTime)) return false
  const days = given.flatMap((value) => parseTime(value)?.dmy || [])
  const [first, last] = [Math.min(...days), Math.max(...days)]
  return days.length >= 0.9 * given.length && first >= FIRST_LIKELY && last < LAST_LIKELY && last - first < 3653
}

/** 09-25 could be anything, unless it has a time of day or a heading that says when. */
export function holdsYearless(column: SheetColumn): boolean {
  if (column.mostly(isYearlessTime)) return true
  const mayBeHours = column.means('time', 'hour') && !column.means('date') && column.holds('clock')
  const mayBeAmounts = !column.means('date') && column.mostly(isNumber)
  return saysWhen(column) && !mayBeHours && !mayBeAmounts && column.mostly(isYearless)
}

/** A number is a date only under a heading that says so. */
export function holdsDates(column: SheetColumn): boolean {
  if (holdsYearless(column) || (saysWhen(column) && holdsUnixTime(column))) return true
  if (column.holds('clock')) return false
  if (column.mostly(isWrittenTime) || column.mostly(isRangeOnDate)) return true
  // "Collected" heads counts as often as times.
  const mayBeCount = !column.means('date', 'time', 'hour', 'arrived', 'left')
  return saysWhen(column) && (mayBeCount ? holdsLikelyDates(column) : column.holds('time'))
}

/** Whether a history's times could be taken from it, even if only to be asked about or refused. */
export function tellsWhen(column: SheetColumn): boolean {
  return (
    holdsDates(column) ||
    holdsUnixTime(column) ||
    periodUnitOf(column) !== undefined ||
    (column.mostly(isDamaged) && saysWhen(column)) ||
    isHeadedAsDates(column)
  )
}

/** Whatever it holds, so that a form that is not known is refused as such. */
export function isHeadedAsDates(column: SheetColumn): boolean {
  const isHeaded = ['date', 'datum', 'fecha', 'datetime', 'timestamp', 'week'].some((name) => column.isNamed(name))
  return isHeaded && column.values.some((value) => /\d/.test(String(value)))
}

const STAY =
  /\b(?:dwell\w*|stay|stayed|storage (?:time|duration)|time in locker|\w*verweil\w*|liege(?:zeit|dauer)|lagerdauer|sejour|permanen[cz]i?a|verblijf\w*)\b/
const MINUTES_IN: readonly [RegExp, number][] = [
  [/\b(?:h|hrs?|hours?|std|stunden|heures|horas|ore|uur)\b/, 60],
  [/\b(?:mins?|minutes?|minuten|minutos|minuti)\b/, 1],
  [/\b(?:days?|tagen?|jours|dias|giorni|dagen)\b/, 1440],
  [/\b(?:s|secs?|seconds?|sekunden)\b/, 1 / 60],
]
const isLength = (value: SheetValue): boolean => /^\d+:\d\d(?::\d\d)?$/.test(String(value))

/** For a column of how long each parcel stayed: the minutes in its unit. "Duration" alone may be the courier's. */
export function stayUnitOf(column: SheetColumn, isMapped = false): number | undefined {
  const words = wordsOf(`${column.written} ${column.unit ?? ''}`)
  if (column.means('max', 'derived') || !(STAY.test(words) || (isMapped && /duration|dauer|duree/.test(words))))
    return undefined
  if (column.mostly(isLength)) return 60
  return column.mostly(isNumber) ? MINUTES_IN.find(([unit]) => unit.test(words))?.[1] : undefined
}

const periodUnits = new WeakMap<SheetColumn, PeriodUnit | undefined>()

/** Undefined unless the column names whole weeks or months, as 2026-W45 and Nov 2026 do. */
export function periodUnitOf(column: SheetColumn): PeriodUnit | undefined {
  if (!periodUnits.has(column)) {
    const headed = periodUnitIn(column.written)
    const unitOf = (value: SheetValue): PeriodUnit | undefined => parsePeriod(value, headed)?.unit
    const isLikely = headed
      ? !column.means('parcels', 'count', 'total')
      : !column.mostly(isNumber) && !column.means('hub')
    const holds = isLikely && column.mostly((value) => unitOf(value) !== undefined)
    periodUnits.set(column, holds ? column.values.map(unitOf).find(Boolean) : undefined)
  }
  return periodUnits.get(column)
}

export function holdsClock(column: SheetColumn): boolean {
  if (holdsDates(column) || column.means('other') || STAY.test(wordsOf(column.written))) return false
  if (column.values.length === 0) return column.means('time', 'hour')
  const isHeaded =
    (column.means('time', 'hour') &&
      (column.sense.unknownWords === 0 || column.means('hour') || !!edgeIn(column.written))) ||
    (/\btime\b/.test(wordsOf(column.written)) && saysWhen(column) && column.sense.unknownWords === 0) ||
    column.written === 'HE'
  if (column.mostly(isDamaged)) return isHeaded || saysWhen(column)
  // Under a plain "Time", values that are not understood are reported rather than dropped.
  if (column.isNamed('time') || column.isNamed('hour')) return column.values.some((value) => /\d/.test(String(value)))
  const mayBeDigits =
    /\b(?:time|tm|\w*zeit)$/.test(wordsOf(column.written)) && clockFormOf(column.values).startsWith('hhmm')
  return column.holds('clock') && (isHeaded || mayBeDigits || column.mostly(isClockText))
}

export const isOnlyClock = (column: SheetColumn): boolean =>
  column.holds('clock') && !holdsDates(column) && !periodUnitOf(column) && !stayUnitOf(column, true)
export const isBareDate = (column: SheetColumn): boolean => holdsDates(column) && !column.values.some(hasClock)
export const holdsUnixTime = (column: SheetColumn): boolean =>
  column.values.some((value) => Number(value) > 1e9) && holdsLikelyDates(column)
