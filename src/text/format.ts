/** How numbers and dates are written on screens and in reports. Dates name their month, so no one mistakes their order. */
import type { IsoDate } from '../model/calendar'

export const LOCALE = 'en-GB'

const numberFormats = new Map<string, { format(value: number): string }>()

/** `Intl`'s format with a true minus sign, which a value that rounds to 0 does not get. */
export function numberFormat(options: Intl.NumberFormatOptions): { format(value: number): string } {
  const key = JSON.stringify(options)
  if (!numberFormats.has(key)) {
    const { format } = new Intl.NumberFormat(LOCALE, { signDisplay: 'negative', ...options })
    numberFormats.set(key, { format: (value) => format(value).replace('-', '−') })
  }
  return numberFormats.get(key)!
}

function fixed(value: number, decimals: number, options?: Intl.NumberFormatOptions): string {
  return numberFormat({ minimumFractionDigits: decimals, maximumFractionDigits: decimals, ...options }).format(value)
}

/** "1,204", with exactly `decimals` decimals. */
export function formatNumber(value: number, decimals = 0): string {
  return fixed(value, decimals)
}

/** "+3", "−2" or "0". */
export function formatChange(value: number, decimals = 0): string {
  return fixed(value, decimals, { signDisplay: 'exceptZero' })
}

/** "12,480", or "46.50" where the cents matter. */
function formatAmount(value: number): string {
  return formatNumber(value, Math.abs(value) < 100 && !Number.isInteger(value) ? 2 : 0)
}

export function formatMoney(value: number, currency: string): string {
  return `${formatAmount(value)}\u00a0${currency}`
}

/** A fraction as "12%" or "0.4%". One that is small but not nothing is "<0.1%". */
export function formatShare(share: number, decimals = Math.abs(share) < 0.0995 && share !== 0 ? 1 : 0): string {
  const least = 10 ** -decimals / 100
  const isTiny = share > 0 && share < least / 2
  return (isTiny ? '<' : '') + fixed(isTiny ? least : share, decimals, { style: 'percent' })
}

function formatKm(km: number): string {
  return fixed(km, km < 100 ? 1 : 0, { style: 'unit', unit: 'kilometer' }).replace(' ', '\u00a0')
}

/** "0.4 s", "12 s" or "3 min 5 s". */
export function formatSeconds(seconds: number): string {
  const whole = Math.round(seconds)
  if (whole < 60) return `${formatNumber(seconds, seconds < 10 ? 1 : 0)}\u00a0s`
  return `${Math.floor(whole / 60)}\u00a0min ${whole % 60}\u00a0s`
}

const LONG_DATE = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'long', timeZone: 'UTC' })
const dateNames = new Map<string, Intl.DateTimeFormat>()

/** British English has "Sept" among months of three letters, so the names are the American ones. */
function nameIn(date: IsoDate, part: 'month' | 'weekday', length: 'short' | 'long'): string {
  const key = `${part} ${length}`
  if (!dateNames.has(key)) dateNames.set(key, new Intl.DateTimeFormat('en-US', { [part]: length, timeZone: 'UTC' }))
  return dateNames.get(key)!.format(new Date(date.slice(0, 10)))
}

/** "4 Jan" */
export function formatDayAndMonth(date: IsoDate): string {
  return `${Number(date.slice(8, 10))} ${nameIn(date, 'month', 'short')}`
}

/** "4 Jan 2027" */
export function formatDate(date: IsoDate): string {
  return `${formatDayAndMonth(date)} ${date.slice(0, 4)}`
}

/** "3 March 2025" */
function formatLongDate(date: IsoDate): string {
  return LONG_DATE.format(new Date(date))
}

/** "Mon 4 Jan" */
export function formatDay(date: IsoDate): string {
  return `${nameIn(date, 'weekday', 'short')} ${formatDayAndMonth(date)}`
}

const LISTS = { and: new Intl.ListFormat(LOCALE), or: new Intl.ListFormat(LOCALE, { type: 'disjunction' }) }

/** "A, B and C" */
export function formatList(items: readonly string[], word: keyof typeof LISTS = 'and'): string {
  return LISTS[word].format(items)
}

/** For `{value, number, STYLE}` in the catalogue, beside ICU's skeletons such as `::.00`. */
export const NUMBER_STYLES = {
  integer: formatNumber,
  change: formatChange,
  money: formatAmount,
  share: formatShare,
  share0: (share: number): string => formatShare(share, 0),
  share1: (share: number): string => formatShare(share, 1),
  share2: (share: number): string => formatShare(share, 2),
  km: formatKm,
  seconds: formatSeconds,
}

/** For `{value, date, STYLE}` in the catalogue. The value is an ISO date. */
export const DATE_STYLES = {
  short: formatDayAndMonth,
  medium: formatDate,
  long: formatLongDate,
  day: formatDay,
  weekday: (date: IsoDate): string => nameIn(date, 'weekday', 'long'),
  month: (date: IsoDate): string => nameIn(date, 'month', 'long'),
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}
