/** Dates and times on the depot's wall clock, which has no zone: every day has 24 hours. */

/** A date such as `2027-01-04`. These sort as text. */
export type IsoDate = string

/** A week, named by the date of its Monday. */
export type Week = IsoDate

/** Days since 1970-01-01. */
export type Day = number

/** Minutes since 1970-01-01T00:00. */
export type Minute = number

export const MINUTES_PER_DAY = 1440
export const HOURS_PER_WEEK = 168
const MS_PER_MINUTE = 60_000
const MS_PER_DAY = MINUTES_PER_DAY * MS_PER_MINUTE

export function isIsoDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(dayOf(text)) && dateOf(dayOf(text)) === text
}

export function dayOf(date: IsoDate): Day {
  return Date.parse(date) / MS_PER_DAY
}

export function dateOf(day: Day): IsoDate {
  return new Date(day * MS_PER_DAY).toISOString().slice(0, 10)
}

/** A time such as `2027-01-04T08:00`. */
export function timeOf(minute: Minute): string {
  return new Date(minute * MS_PER_MINUTE).toISOString().slice(0, 16)
}

/** 0 for Monday, up to 6 for Sunday. */
export function daysSinceMonday(day: Day): number {
  return (((day + 3) % 7) + 7) % 7
}

export function mondayOf(day: Day): Day {
  return day - daysSinceMonday(day)
}

/** The week that holds this date. */
export function weekOf(date: IsoDate): Week {
  return dateOf(mondayOf(dayOf(date)))
}

export function addWeeks(week: Week, weeks: number): Week {
  return dateOf(dayOf(week) + 7 * weeks)
}

export function weeksBetween(earlier: Week, later: Week): number {
  return (dayOf(later) - dayOf(earlier)) / 7
}

/** Whether the dates `from` … `to` touch a week. A missing end is open. */
export function touchesWeek(week: Week, from: IsoDate | undefined, to: IsoDate | undefined): boolean {
  return (from === undefined || weekOf(from) <= week) && (to === undefined || week <= to)
}

/** The date on this computer's clock. */
export function localToday(): IsoDate {
  return localDateOf(new Date())
}

export function localDateOf(moment: Date): IsoDate {
  return new Date(moment.getTime() - MS_PER_MINUTE * moment.getTimezoneOffset()).toISOString().slice(0, 10)
}
