import { range } from 'd3-array'
import { dateOf, dayOf, mondayOf, type IsoDate } from '../../model/calendar'
import { LOCALE } from '../../text/format'

/** Such as `2027-01`. */
export type Month = string

/** "Mon" to "Sun". 1 January 2001 was a Monday. */
export const WEEKDAYS = range(1, 8).map((day) =>
  new Date(2001, 0, day).toLocaleDateString(LOCALE, { weekday: 'short' }),
)

export const monthOf = (date: IsoDate): Month => date.slice(0, 7)

export function addMonths(month: Month, months: number): Month {
  const first = new Date(`${month}-01`)
  first.setUTCMonth(first.getUTCMonth() + months)
  return monthOf(first.toISOString())
}

/** "January 2027" */
export function formatMonth(month: Month): string {
  return new Date(`${month}-01`).toLocaleDateString(LOCALE, { month: 'long', year: 'numeric', timeZone: 'UTC' })
}

/** The whole weeks that cover a month, each from Monday to Sunday. */
export function weeksIn(month: Month): IsoDate[][] {
  const first = mondayOf(dayOf(`${month}-01`))
  const count = Math.ceil((dayOf(`${addMonths(month, 1)}-01`) - first) / 7)
  return range(count).map((week) => range(7).map((day) => dateOf(first + 7 * week + day)))
}
