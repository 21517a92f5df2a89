/** Dates that lack a part: a day with no year, or a whole week or month. Only a column can show that they are dates. */
import type { Day } from '../../model/calendar'
import type { SheetValue } from '../../model/sheet-text'
import { monthNamed, weekdayNamed } from './calendar-names'
import type { PeriodUnit } from './time-notes'
import { dayFrom, mondayOfWeek, parseTime, type WrittenTime } from './times'

/** A date with no year is read in this one, which has every day. */
export const ANY_YEAR = 2024

const WEEKDAY = String.raw`(?:\p{L}+(?:-feira)?\.?,? )?`
/** What may follow the date: nothing, or a time of day. */
const REST = String.raw`(?=$|,? (?:at |um |à |- )?\d\d?(?:[:h]|\.\d\d| ?[ap]m)|T\d)`
const YEAR_GOES_IN: readonly [RegExp, string][] = [
  [new RegExp(String.raw`^(${WEEKDAY}\d\d?([-/.])\d\d?)\.?${REST}`, 'iu'), `$1$2${ANY_YEAR}`],
  [
    new RegExp(String.raw`^(${WEEKDAY}\d\d?(?:st|nd|rd|th|er|\.)?[- /]?(?:de )?\p{L}{3,}\.?)${REST}`, 'iu'),
    `$1 ${ANY_YEAR}`,
  ],
  [new RegExp(String.raw`^(${WEEKDAY}\p{L}{3,}\.?[- /]+\d\d?(?:st|nd|rd|th)?)${REST}`, 'iu'), `$1 ${ANY_YEAR}`],
  [/^\d\d? ?[月월] ?\d\d?[日일]/u, `${ANY_YEAR}年$&`],
]

/** 09-25 08:08, 25.09., 25 Sep and the like, in `ANY_YEAR`. */
export function parseYearless(value: SheetValue): WrittenTime | undefined {
  if (typeof value === 'number' || value.length > 60 || /^(?:\d\.\d+|\d+\.\d)$/.test(value)) return undefined
  const rule = YEAR_GOES_IN.find(([pattern]) => pattern.test(value))
  return rule && parseTime(value.replace(...rule))
}

/** 1 for Monday, in a date that starts with its weekday. "Mar 3" starts with its month. */
export function weekdayBefore(value: SheetValue): number | undefined {
  const [, name] =
    /^(\p{L}+(?:-feira)?)\.?,? (?=\p{L}|\d\d?(?:[-/.]\d|\.? ?\p{L}{3}|-\p{L}))/u.exec(String(value)) ?? []
  return name === undefined ? undefined : weekdayNamed(name)
}

/** An ISO week or a month, by its number from 1. */
export interface WrittenPeriod {
  readonly unit: PeriodUnit
  readonly number: number
  readonly year?: number
}

const WEEK_MARK = /(?<!\p{L})(?:w|wk|week|[kc]w|woche|sem|semaine|semana)\.?(?!\p{L})|[周週주]/iu

/** 2026-W45, KW 45/2026, 2026-11, Nov 2026. Under a heading that gives the unit, also 202645, 45 and Nov-26. */
export function parsePeriod(value: SheetValue, headed: PeriodUnit | undefined): WrittenPeriod | undefined {
  const text = String(value)
  if (text.length > 30) return undefined
  const isWeek = WEEK_MARK.test(text)
  const unit = isWeek ? 'week' : (headed ?? 'month')
  const parts = (headed ? text.replace(/^(20\d\d)(\d\d)$/, '$1 $2') : text)
    .replace(WEEK_MARK, ' ')
    .replace(/(?<=\d)M(?=\d)|[年月년월第]/g, ' ')
    .split(/[-/., ]+/)
    .filter(Boolean)
  const isShortYear = headed === 'month' && /^\p{L}+[-/ ]\d\d$/u.test(text)
  const yearAt = isShortYear ? 1 : parts.findIndex((part) => /^(?:19|20)\d\d$/.test(part))
  const year = yearAt < 0 ? undefined : Number(parts.splice(yearAt, 1)[0]) + (isShortYear ? 2000 : 0)
  if (parts.length !== 1 || (year === undefined && !headed && !(isWeek && /^\p{L}{2}/u.test(text)))) return undefined
  const number = /^\d\d?$/.test(parts[0]) ? Number(parts[0]) : unit === 'month' ? monthNamed(parts[0]) : undefined
  return number && number <= (unit === 'week' ? 53 : 12) ? { unit, number, year } : undefined
}

/** Whether a heading across the top of a table is a date, even one with no year, or a week or a month. */
export function namesDate(heading: string): boolean {
  if (parseTime(heading)) return true
  const isYearless = !/^\d+[-.]\d+$/.test(heading) && parseYearless(heading) !== undefined
  return isYearless || parsePeriod(heading, undefined) !== undefined
}

export function firstDayOf({ unit, number }: WrittenPeriod, year: number): Day {
  return unit === 'week' ? mondayOfWeek(year, number) : dayFrom(year, number, 1)
}
