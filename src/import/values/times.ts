/** Dates and times as exports and people write them. */
import { mondayOf, type Day, type Minute } from '../../model/calendar'
import { DAYS_FROM_1900_TO_1970 } from '../../model/case-format'
import type { SheetValue } from '../../model/sheet-text'
import { monthNamed } from './calendar-names'

export type DateOrder = 'dmy' | 'mdy'

/** A date under each order: NaN where that order makes no sense of it. They differ only for values such as 03/04/2025. */
export interface WrittenTime extends Readonly<Record<DateOrder, Day>>, Partial<Clock> {
  /** A serial's days count from 1900, unless its workbook says 1904. */
  readonly form: 'plain' | 'dotted' | 'serial'
}

export interface Clock {
  /** Minutes since midnight, without the seconds. 24:00 is 1440. */
  readonly minutes: number
  /** Minutes ahead of UTC, if it says. */
  readonly offset: number | undefined
  /** Whether it says AM or PM. */
  readonly hasHalf?: boolean
}

export const DAYS_FROM_1900_TO_1904 = 1462
const SECONDS_PER_DAY = 86_400
const MAX_LENGTH = 80

const WEEKDAY = String.raw`(?:\p{L}+(?:-feira)?\.?,? )?`
const NUMERIC = new RegExp(
  String.raw`^${WEEKDAY}(\d{1,4}) ?([-/.年년]) ?(\d\d?) ?[-/.月월] ?(\d{1,4})[.日일]?(.*)$`,
  'u',
)
const DAY_FIRST = new RegExp(
  String.raw`^${WEEKDAY}(\d\d?)(?:st|nd|rd|th|er|\.)?[- /]?(?:de )?(\p{L}+)\.?,?[- /]?(?:de )?(\d{4}|\d\d(?!:))(.*)$`,
  'u',
)
const MONTH_FIRST = new RegExp(
  String.raw`^${WEEKDAY}(\p{L}+)\.?[- /]+(\d\d?)(?:st|nd|rd|th)?,?[- /](\d{4}|\d\d(?!:))(.*)$`,
  'u',
)
const YEAR_FIRST = /^(\d{4})[- /](\p{L}+)\.?[- /](\d\d?)(.*)$/u
/** Ten digits that start with 19 are Unix time in the 2030s. */
const COMPACT =
  /^(?!19\d{8}$)((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _-]?(\d\d)(\d\d)?(?:\d\d(?:\.?\d{3})?)?(Z|[+-][\d:]+)?)?$/
const WEEK_DATE = /^(\d{4})-?W(\d\d)-?([1-7])(.*)$/
/** Mon Jan 4 08:00:00 2027, as Unix tools write it. */
const YEAR_LAST = /^(\p{L}+ \p{L}+ \d\d?)( \d\d:\d\d.*) (\d{4})$/u
const ZONE = String.raw`(Z|UTC|GMT|(?:UTC|GMT)? ?[+-]\d\d?(?::?\d\d)?|[A-Z]{1,3}T)?(?: ?\[.*\]| \(.*\)| [A-Z]{2,4})?`
const CLOCK = new RegExp(
  String.raw`^(上午|下午|午前|午後|오전|오후|AM|PM)? ?(\d\d?)(?: ?[:.h时時시] ?(?:(\d\d?)(?:[:.分분] ?(?:(\d\d?)(?:[.,]\d+)?[秒초]?)?)?)?)?` +
    String.raw`(?: ?(?:[Uu]hr|hrs?|h))? ?([AaPp](?:\.? ?[Mm]\.?)?)? ?${ZONE}$`,
)

/** NaN for a date that does not exist. A year of two digits lies in 1970–2069. */
export function dayFrom(year: number, month: number, day: number): Day {
  const fullYear = year < 70 ? 2000 + year : year < 100 ? 1900 + year : year
  const first = Date.UTC(fullYear, month - 1, 1) / 86_400_000
  const isInMonth = day >= 1 && (day <= 28 || first + day <= Date.UTC(fullYear, month, 1) / 86_400_000)
  return month >= 1 && month <= 12 && isInMonth ? first + day - 1 : NaN
}

/** An ISO week 1 is the one that holds 4 January. */
export function mondayOfWeek(year: number, week: number): Day {
  return mondayOf(dayFrom(year, 1, 4)) + 7 * (week - 1)
}

export function parseTime(value: SheetValue): WrittenTime | undefined {
  if (typeof value === 'number') return parseCompact(String(value)) ?? parseCount(value, 0)
  if (value.length > MAX_LENGTH) return undefined
  return parsePlainIso(value) ?? parseInHalves(value) ?? parseText(value)
}

const PLAIN_ISO = /^(?:19|20)\d\d-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?$/
const daysByDigits = new Map<number, Day>()

/** The commonest form of all, read from its digits without making a string. */
export function parsePlainIso(text: string): WrittenTime | undefined {
  if (text[4] !== '-' || !PLAIN_ISO.test(text)) return undefined
  const year = 100 * twoDigits(text, 0) + twoDigits(text, 2)
  const digits = 10_000 * year + 100 * twoDigits(text, 5) + twoDigits(text, 8)
  let day = daysByDigits.get(digits)
  if (day === undefined) {
    if (Number.isNaN((day = dayFrom(year, twoDigits(text, 5), twoDigits(text, 8))))) return undefined
    daysByDigits.set(digits, day)
  }
  const minutes = 60 * twoDigits(text, 11) + twoDigits(text, 14)
  return { dmy: day, mdy: day, form: 'plain', minutes, offset: undefined, hasHalf: false }
}

const twoDigits = (text: string, at: number): number => 10 * (text.charCodeAt(at) - 48) + text.charCodeAt(at + 1) - 48

function parseText(value: string): WrittenTime | undefined {
  const text = /^[ -~]*$/.test(value) ? value : value.normalize('NFKC')
  if (/^[\d.]{6,}e\+?\d+$/i.test(text)) return parseCount(Number(text), 0)
  const [, stamp] = /^\\?\/Date\((\d+)(?:[+-]\d{4})?\)\\?\/$/.exec(text) ?? []
  if (stamp) return parseCount(Number(stamp), 0)
  const [, whole, decimals = ''] = /^(\d+)(?:[.,](\d+))?$/.exec(text) ?? []
  if (whole === undefined) return parseWritten(text.replace(/\s{2,}/g, ' ')) ?? parseCompact(text)
  const lastDigit = decimals.length > 3 ? 10 ** -decimals.length : 0
  return parseCompact(/^0*$/.test(decimals) ? whole : '') ?? parseCount(Number(`${whole}.${decimals}`), lastDigit)
}

/** Enough for every second of a day. */
const MAX_MEMOISED = 100_000

export function memoised<Result>(parse: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>()
  return (text) => {
    let result = results.get(text)
    if (result === undefined) {
      if (results.size >= MAX_MEMOISED) results.clear()
      results.set(text, (result = parse(text)))
    }
    return result
  }
}

const knownDate = memoised((text) => (/^[\d/.-]+$/.test(text) ? parseWritten(text) : undefined))
const knownClock = memoised(parseClock)

/** A history has millions of times, but few dates and few times of day, so each half is worked out only once. */
function parseInHalves(text: string): WrittenTime | undefined {
  const end = text[10] === 'T' ? 10 : text.indexOf(' ')
  const date = end >= 6 && end <= 10 ? knownDate(text.slice(0, end)) : undefined
  const clock = date && date.minutes === undefined && knownClock(text.slice(end + 1))
  if (!clock) return undefined
  const { minutes, offset, hasHalf } = clock
  return { dmy: date.dmy, mdy: date.mdy, form: date.form, minutes, offset, hasHalf }
}

function parseWritten(text: string): WrittenTime | undefined {
  let parts = NUMERIC.exec(text)
  if (parts) {
    const [, first, mark, second, third, rest] = parts
    const [a, b, c] = [Number(first), Number(second), Number(third)]
    if (first.length === 4) return third.length > 2 || a < 100 ? undefined : withClock(dayFrom(a, b, c), rest)
    if (first.length > 2 || third.length % 2 === 1 || (third.length === 4 && c < 100)) return undefined
    // In 02.11. 08:15, the 08 is no year.
    if (third.length === 2 && /^:\d\d(?::\d\d)?$/.test(rest) && text.includes(` ${third}:`)) return undefined
    return withClock(dayFrom(c, b, a), rest, dayFrom(c, a, b), mark === '.' ? 'dotted' : 'plain')
  }
  const named = (year: string, month: string, day: string, rest: string): WrittenTime | undefined =>
    withClock(dayFrom(Number(year), monthNamed(month) ?? NaN, Number(day)), rest)
  if ((parts = WEEK_DATE.exec(text)) && Number(parts[2]) >= 1 && Number(parts[2]) <= 53)
    return withClock(mondayOfWeek(Number(parts[1]), Number(parts[2])) + Number(parts[3]) - 1, parts[4])
  if ((parts = YEAR_LAST.exec(text))) return parseWritten(`${parts[1]} ${parts[3]}${parts[2]}`)
  if ((parts = YEAR_FIRST.exec(text))) return named(parts[1], parts[2], parts[3], parts[4])
  if ((parts = DAY_FIRST.exec(text))) return named(parts[3], parts[2], parts[1], parts[4])
  if ((parts = MONTH_FIRST.exec(text))) return named(parts[3], parts[1], parts[2], parts[4])
  return undefined
}

function withClock(dmy: Day, rest: string, mdy = dmy, form: WrittenTime['form'] = 'plain'): WrittenTime | undefined {
  if (Number.isNaN(dmy) && Number.isNaN(mdy)) return undefined
  // A date may have an offset and no time, or be followed by its weekday.
  if (rest === '' || /^(?:Z|\+\d\d:\d\d| ?\(\p{L}+\))$/u.test(rest)) return { dmy, mdy, form }
  const start = /^(?:,? (?:at |um |à |- )?|[T_,:]|(?=[上下午]))/.exec(rest)
  const clock = start && parseClock(rest.slice(start[0].length))
  return clock ? { dmy, mdy, form, ...clock } : undefined
}

function parseCompact(text: string): WrittenTime | undefined {
  const [, year, month, day, hour, minute = '00', zone = ''] = COMPACT.exec(text) ?? []
  if (year === undefined) return undefined
  return withClock(dayFrom(Number(year), Number(month), Number(day)), hour ? `T${hour}:${minute}${zone}` : '')
}

/** A spreadsheet's serial date, or Unix time in seconds, down to nanoseconds. `lastDigit` is the days that rounding lost. */
function parseCount(count: number, lastDigit: number): WrittenTime | undefined {
  const isSerial = count >= 25_000 && count < 80_000
  const unixSeconds = count / (count < 1e11 ? 1 : count < 1e14 ? 1e3 : count < 1e17 ? 1e6 : 1e9)
  if (!isSerial && !(unixSeconds >= 6e8 && unixSeconds < 4e9)) return undefined
  const exact = isSerial ? (count - DAYS_FROM_1900_TO_1970) * SECONDS_PER_DAY : unixSeconds
  // 08:00 is 0.3333 of a day, which is 07:59:57.
  const slack = isSerial ? Math.max(0.5, (lastDigit * SECONDS_PER_DAY) / 2) : 0
  const minute = Math.floor((exact + slack) / 60)
  const day = Math.floor(minute / 1440)
  if (isSerial && Number.isInteger(count)) return { dmy: day, mdy: day, form: 'serial' }
  const form = isSerial ? 'serial' : 'plain'
  return { dmy: day, mdy: day, form, minutes: minute - 1440 * day, offset: isSerial ? undefined : 0 }
}

function parseClock(text: string): Clock | undefined {
  const [, before, hours, minutes = '0', seconds = '0', after, zone] = CLOCK.exec(text) ?? []
  if (hours === undefined || Number(minutes) > 59 || Number(seconds) > 60) return undefined
  const half = before ?? after
  const isAfternoon = half !== undefined && /^(?:p|下午|午後|오후)/i.test(half)
  if (half !== undefined && Number(hours) > (isAfternoon ? 23 : 12)) return undefined
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (isAfternoon ? 12 : 0)
  const total = 60 * hour + Number(minutes)
  const offset = zone === undefined ? undefined : offsetOf(zone)
  return total > 1440 || Number.isNaN(offset) ? undefined : { minutes: total, offset, hasHalf: half !== undefined }
}

/** Undefined for a name such as CEST, whose times are on the local clock already. NaN for one that no zone has. */
export function offsetOf(zone: string): number | undefined {
  const [, sign, hours, minutes = '0'] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? []
  if (sign === undefined) return /^(?:Z|UTC|GMT)$/.test(zone) ? 0 : undefined
  const offset = (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes))
  return Number(minutes) < 60 && offset >= -12 * 60 && offset <= 14 * 60 ? offset : NaN
}

/** A time of day in a column of its own: 8, 08:30, 8 AM, 0830, 8-9, or a spreadsheet's fraction of a day. */
export function parseTimeOfDay(value: SheetValue): Clock | undefined {
  const text = String(value).normalize('NFKC')
  if (text.length > MAX_LENGTH) return undefined
  if (typeof value === 'string' && /^[\d.]+e[+-]?\d+$/i.test(text)) return parseTimeOfDay(Number(text))
  if (/^0[.,]\d+$/.test(text) && (typeof value === 'number' || !/^0\.[0-5]\d$/.test(text))) {
    const seconds = Number(text.replace(',', '.')) * SECONDS_PER_DAY
    return { minutes: Math.floor((seconds + (text.length < 8 ? 5 : 0.5)) / 60), offset: undefined }
  }
  // Five digits are a serial date.
  if (/^(?:\d{3,4}|\d{6})$/.test(text)) return parseClock(text.replace(/^(\d\d?)(\d\d)(\d\d)?$/, '$1:$2'))
  if (/^\d\d?[.,]0+$/.test(text)) return parseClock(text.replace(/[.,]0+$/, ''))
  if ((typeof value === 'number' && !Number.isInteger(value)) || /^\d+\.\d$/.test(text)) return undefined
  // A spreadsheet's bare time is a time on its day zero.
  const bare = text.replace(/^(?:1899-12-3[01]|1900-01-0[01]|1904-01-01|1970-01-01)[T ]/, '')
  const [, start, half = ''] =
    /^([\d:.h]{1,8}(?: ?[ap]m)?) ?(?:-|–|—|~|to|bis|à) ?[\d:.h]{1,8}( ?am)?(?: ?pm| uhr)?$/i.exec(bare) ?? []
  if (start === undefined) return parseClock(bare)
  if (!/pm$/i.test(bare) || /m$/i.test(start) || half) return parseClock(start.replace(/^(\d\d)(\d\d)$/, '$1:$2'))
  // 1-2 pm starts in the afternoon, but 11-12 pm and 11-1 pm in the morning.
  const [first, last] = [start, bare.slice(start.length)].map((part) => Number(/\d+/.exec(part)) % 12)
  return parseClock(`${start} ${first <= last ? 'pm' : 'am'}`)
}

/** Turns minutes of UTC into the wall clock of a zone such as `Europe/Paris`. Throws a RangeError for an unknown one. */
export function wallClockIn(timeZone: string): (utc: Minute) => Minute {
  const digits = { year: 'numeric', month: 'numeric', day: 'numeric', hour: 'numeric', minute: 'numeric' } as const
  const format = new Intl.DateTimeFormat('en-US', { timeZone, hourCycle: 'h23', ...digits })
  // Clocks change only on a quarter of an hour.
  const offsets = new Map<Minute, number>()
  return (utc) => {
    const quarter = utc - (utc % 15)
    if (!offsets.has(quarter)) {
      const [month, day, year, hour, minute] = (format.format(quarter * 60_000).match(/\d+/g) ?? []).map(Number)
      offsets.set(quarter, Date.UTC(year, month - 1, day, hour, minute) / 60_000 - quarter)
    }
    return utc + (offsets.get(quarter) as number)
  }
}
