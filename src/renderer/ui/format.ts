/** How numbers and dates are written on every screen. */
import { range } from 'd3-array'
import type { Timestamp } from '../../api/call'
import { LOCALE } from '../../text/format'
import { t } from './words'

export * from '../../text/format'

/** Monday first, as 1 January 2024 was one. */
export function weekdayNames(weekday: 'long' | 'short'): string[] {
  return range(1, 8).map((day) => new Date(2024, 0, day).toLocaleDateString(LOCALE, { weekday }))
}

/** "4 Jan 2027, 15:04" on this computer's clock. */
export function formatMoment(at: Timestamp): string {
  const moment = new Date(at)
  const local = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString()
  return t('ui.moment', { day: local.slice(0, 10), time: local.slice(11, 16) })
}
