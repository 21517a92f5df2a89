/** How a whole column writes its times of day. By itself, 5 could be 05:00 or 00:05, and 8.30 could be 08:30 or 08:18. */
import type { SheetValue } from '../../model/sheet-text'
import { parseTimeOfDay, type Clock } from './times'

/** `written` is any form that a single value shows, as 08:30 does. `h.mm` is 8.30 for 08:30. */
export type ClockForm = 'written' | 'hours' | 'h.mm' | 'fraction' | 'hhmm' | 'hhmmss' | 'minutes' | 'seconds'

/** A form holds if this share of the different values bear it out, so that one mistyped value changes no other. */
const MIN_SHARE = 0.2
const NUMBER = /^(\d{1,6})(?:[.,](\d+))?$/

export function clockFormOf(values: Iterable<SheetValue>): ClockForm {
  const distinct = [...new Set(values)]
  const numbers = distinct.flatMap((value) => {
    const [, whole, decimals = ''] = NUMBER.exec(String(value)) ?? []
    return whole === undefined ? [] : [{ whole, decimals, isText: typeof value === 'string', size: numberOf(value) }]
  })
  if (numbers.length === 0 || numbers.length < distinct.length / 2) return 'written'
  const many = (test: (number: (typeof numbers)[number]) => boolean): boolean =>
    numbers.filter(test).length >= MIN_SHARE * numbers.length
  const parted = numbers.filter(({ size }) => !Number.isInteger(size))
  if (parted.length >= MIN_SHARE * numbers.length) {
    const mayBeMinutes = parted.every(({ decimals }) => /^[0-5]\d?$/.test(decimals))
    if (mayBeMinutes && parted.every(({ decimals, isText }) => isText && decimals.length === 2)) return 'h.mm'
    if (!many(({ size }) => size > 1)) return 'fraction'
    // A spreadsheet shortens 8.30 to 8.3, while decimal hours that stay under .6 are halves and quarters.
    return mayBeMinutes && parted.some(({ size }) => !Number.isInteger(4 * size)) ? 'h.mm' : 'hours'
  }
  if (many(({ whole, size }) => whole.length > 4 || size > 2400))
    return many(({ size }) => Number.isNaN(minutesIn('hhmmss', size))) ? 'seconds' : 'hhmmss'
  if (!many(({ whole, size }) => whole.length > 2 || size > 24) || numbers.every(({ whole }) => whole.length <= 2))
    return 'hours'
  const isOfOneDay = numbers.every(({ size }) => size <= 1440)
  return isOfOneDay && numbers.length > 5 && many(({ size }) => size % 100 >= 60) ? 'minutes' : 'hhmm'
}

const numberOf = (value: SheetValue): number => Number(String(value).replace(',', '.'))

/** NaN for a number that is no time in this form. */
function minutesIn(form: Exclude<ClockForm, 'written'>, size: number): number {
  const ofDigits = (hhmm: number): number =>
    Number.isInteger(hhmm) && hhmm % 100 < 60 ? 60 * Math.floor(hhmm / 100) + (hhmm % 100) : NaN
  switch (form) {
    case 'hours':
      // 8.33 is 08:20, rounded.
      return Math.floor(60 * size + 0.31)
    case 'h.mm':
      return ofDigits(Math.round(100 * size))
    case 'fraction':
      return size === 1 ? 1440 : (parseTimeOfDay(size)?.minutes ?? NaN)
    case 'hhmm':
      return ofDigits(size)
    case 'hhmmss':
      return size % 100 < 60 && size <= 240_000 ? ofDigits(Math.floor(size / 100)) : NaN
    case 'minutes':
      return Math.floor(size)
    case 'seconds':
      return Math.floor(size / 60)
  }
}

export function parseClockIn(form: ClockForm, value: SheetValue): Clock | undefined {
  if (form === 'written' || !NUMBER.test(String(value))) return parseTimeOfDay(value)
  const size = numberOf(value)
  const minutes = form === 'fraction' && size > 1 ? NaN : minutesIn(form, size)
  return minutes <= 1440 ? { minutes, offset: undefined } : undefined
}

/** What a spreadsheet has made of a time, on saving it as it was shown. Nothing can bring it back. */
export type TimeDamage = 'hours-lost' | 'digits-lost' | 'hashes'

export function damageOf(value: SheetValue): TimeDamage | undefined {
  if (typeof value === 'number') return undefined
  if (/^[0-5]\d:[0-5]\d[.,]\d$/.test(value)) return 'hours-lost'
  if (/^#{3,}$/.test(value)) return 'hashes'
  return /^\d[.,]\d{1,5}E\+(?:09|1\d)$/.test(value) ? 'digits-lost' : undefined
}

/** Minutes and seconds with no tenths, as 45:10, or as a spreadsheet opens them again: 00:45:10. */
export function haveLostHours(values: readonly SheetValue[]): boolean {
  const count = (pattern: RegExp): number => values.filter((value) => pattern.test(String(value))).length
  if (count(/^[3-5]\d:[0-5]\d$/) >= Math.max(2, values.length / 4)) return true
  return values.length >= 6 && count(/^00?:[0-5]\d:[0-5]\d$/) === values.length
}

const RANGE_END = /(?<=(\d\d?):(\d\d)(?::00)?)( ?(?:-|–|—|~|to|bis) ?)(\d\d?):(\d\d)(?::[05][09])?$/
const MAX_RANGE_MINUTES = 8 * 60

/** Whether times such as "2027-01-04 08:00-09:00" end in the end of an interval, rather than in an offset from UTC. */
export function areRanges(values: readonly SheetValue[]): boolean {
  const ranges = values.flatMap((value) => {
    const [, hour, minute, dash, endHour, endMinute] = RANGE_END.exec(String(value)) ?? []
    const end = 60 * Number(endHour) + Number(endMinute)
    return dash ? [{ dash, end, length: (end - 60 * Number(hour) - Number(minute) + 1440) % 1440 }] : []
  })
  if (ranges.length === 0 || ranges.length < values.length / 2) return false
  const mayBeOffsets = ranges.every(({ dash, end }) => dash === '-' && end === ranges[0].end && end <= 12 * 60)
  return !mayBeOffsets && ranges.every(({ length }) => length > 0 && length <= MAX_RANGE_MINUTES)
}

export const startOfRange = (value: SheetValue): string => String(value).replace(RANGE_END, '')

const HALVES = [
  /^(?:a\.? ?m\.?|a|vorm\.?|morning|vormittags?|matin|上午|午前|오전|π\.?μ\.?)$/i,
  /^(?:p\.? ?m\.?|p|nachm\.?|afternoon|evening|nachmittags?|après-midi|soir|下午|午後|오후|μ\.?μ\.?)$/i,
]

/** 0 for AM, 1 for PM, and −1 for anything else. */
export function halfOfDay(value: SheetValue): number {
  return HALVES.findIndex((half) => half.test(String(value).normalize('NFKC')))
}
