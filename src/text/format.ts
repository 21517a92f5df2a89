/** How numbers and dates are written on screens and in reports. Dates name their month, so no one mistakes their order. */
import type { IsoDate, Week } from '../model/calendar'

/** An amount of money under this shows as 0.00, so sentences take it for none. */
export const HALF_A_CENT = 0.005

/** Fewer parcels than this show as 0.0. */
export const MIN_PARCELS = 0.05

const numberFormats: Intl.NumberFormat[] = []

/** "1,204", with exactly `decimals` decimals and a true minus sign. */
export function formatNumber(value: number, decimals = 0): string {
  numberFormats[decimals] ??= new Intl.NumberFormat('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  })
  const digits = numberFormats[decimals].format(Math.abs(value))
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits
}

/** "+3", "−2" or "0". */
export function formatChange(value: number, decimals = 0): string {
  const text = formatNumber(value, decimals)
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text
}

/** "12,480 USD", or "46.50 USD" where the cents matter. A currency is the planner's own word, not an ISO code. */
export function formatMoney(value: number, currency: string): string {
  return `${formatNumber(value, Math.abs(value) < 100 && !Number.isInteger(value) ? 2 : 0)}\u00a0${currency}`
}

/** A fraction as "12%" or "0.4%". One that is small but not nothing is "<0.1%". */
export function formatShare(share: number, decimals = Math.abs(share) < 0.0995 && share !== 0 ? 1 : 0): string {
  const least = 10 ** -decimals
  if (share > 0 && share * 100 < least / 2) return `<${formatNumber(least, decimals)}%`
  return `${formatNumber(share * 100, decimals)}%`
}

export function formatParcels(parcels: number): string {
  const whole = Math.round(parcels)
  return `${formatNumber(whole)} ${whole === 1 ? 'parcel' : 'parcels'}`
}

export function formatKm(km: number): string {
  return `${formatNumber(km, km < 100 ? 1 : 0)}\u00a0km`
}

/** "0.4 s", "12 s" or "3 min 5 s". */
export function formatSeconds(seconds: number): string {
  const whole = Math.round(seconds)
  if (whole < 60) return `${formatNumber(seconds, seconds < 10 ? 1 : 0)}\u00a0s`
  return `${Math.floor(whole / 60)}\u00a0min ${whole % 60}\u00a0s`
}

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat']
export const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec']

/** "4 Jan" */
export function formatDayAndMonth(date: IsoDate): string {
  return `${Number(date.slice(8, 10))} ${MONTHS[Number(date.slice(5, 7)) - 1]}`
}

/** "4 Jan 2027" */
export function formatDate(date: IsoDate): string {
  return `${formatDayAndMonth(date)} ${date.slice(0, 4)}`
}

/** "Mon 4 Jan" */
export function formatDay(date: IsoDate): string {
  return `${WEEKDAYS[new Date(date).getUTCDay()]} ${formatDayAndMonth(date)}`
}

/** "week of 4 Jan 2027" */
export function formatWeek(week: Week): string {
  return `week of ${formatDate(week)}`
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

/** A sentence from the app, with its ISO dates written as the screens write them. Quotations and examples stay. */
export function withPlainDates(text: string): string {
  return text.replace(/(?<![\w"-]|such as )\d{4}-(0[1-9]|1[0-2])-\d\d(?![\w-]|\.\w)/g, formatDate)
}
