/** Events that repeat fall on the same dates in every year, before the one that they were entered for and after it. */
import { range } from 'd3-array'
import { dayOf, isIsoDate, type IsoDate } from './calendar'
import type { EventRow } from './tables'

export interface DateSpan {
  readonly from: IsoDate
  readonly to: IsoDate
}

/** An event in one year, with that year's dates. */
export interface Occurrence extends EventRow {
  readonly row: EventRow
  /** How many years after the entered dates it is. */
  readonly years: number
}

export const yearOf = (date: IsoDate): number => Number(date.slice(0, 4))

/** 29 February becomes the 28th in a year that has none. */
export function addYears(date: IsoDate, years: number): IsoDate {
  const year = String(yearOf(date) + years).padStart(4, '0')
  return isIsoDate(year + date.slice(4)) ? year + date.slice(4) : `${year}-02-28`
}

/** A longer event would overlap its own repeat. */
export function canRepeat({ from, to }: DateSpan): boolean {
  return yearOf(to) === yearOf(from) || (yearOf(to) === yearOf(from) + 1 && to.slice(4) < from.slice(4))
}

export const overlaps = (a: DateSpan, b: DateSpan): boolean => a.from <= b.to && b.from <= a.to

export const isEverywhere = ({ hub_id, cell }: EventRow): boolean => hub_id === undefined && cell === undefined

/**
 * The events that touch these dates. Where the same peak was entered for two years, each year takes the entry that is
 * nearest to it, so that the two do not multiply.
 */
export function occurrencesIn(events: readonly EventRow[], span: DateSpan): Occurrence[] {
  const isOutdone = (repeat: Occurrence): boolean =>
    events.some(
      (other) =>
        other !== repeat.row &&
        isAlike(other, repeat) &&
        datesOf(other, repeat).some((rival) => remoteness(rival) < remoteness(repeat) && mostlyShare(rival, repeat)),
    )
  return events.flatMap((row) => datesOf(row, span)).filter((one) => one.years === 0 || !isOutdone(one))
}

/** The event's first dates that end on or after this one. One that does not repeat has only its own. */
export function nextDates(event: EventRow, date: IsoDate): DateSpan {
  return (event.repeats && datesOf(event, { from: date, to: addYears(date, 1) }).at(0)) || event
}

function datesOf(row: EventRow, span: DateSpan): Occurrence[] {
  if (!row.repeats) return overlaps(row, span) ? [{ ...row, row, years: 0 }] : []
  return range(yearOf(span.from) - yearOf(row.to), yearOf(span.to) - yearOf(row.from) + 1)
    .map((years) => ({ ...row, from: addYears(row.from, years), to: addYears(row.to, years), row, years }))
    .filter((one) => overlaps(one, span))
}

/** Between two entries that are equally far, the earlier year's counts. */
const remoteness = ({ years }: Occurrence): number => 2 * Math.abs(years) + Number(years < 0)

function isAlike(a: EventRow, b: EventRow): boolean {
  return a.hub_id === b.hub_id && a.cell === b.cell && a.factor > 1 === b.factor > 1
}

function mostlyShare(a: DateSpan, b: DateSpan): boolean {
  const shared = Math.min(dayOf(a.to), dayOf(b.to)) - Math.max(dayOf(a.from), dayOf(b.from)) + 1
  return [a, b].every(({ from, to }) => 2 * shared >= dayOf(to) - dayOf(from) + 1)
}
