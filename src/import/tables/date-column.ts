/** Reads one column of dates in the form that it has as a whole: whole dates, dates with no year, weeks or months. */
import { dateOf, daysSinceMonday, type Day } from '../../model/calendar'
import type { SheetValue } from '../../model/sheet-text'
import type { SheetColumn } from '../mapping/column'
import { isWeekByWeekday, type When } from '../mapping/guess-times'
import { holdsYearless, periodUnitOf } from '../mapping/time-kinds'
import { weekdayNamed } from '../values/calendar-names'
import { areRanges, damageOf, startOfRange } from '../values/clock-forms'
import { ANY_YEAR, firstDayOf, parsePeriod, parseYearless, weekdayBefore } from '../values/partial-dates'
import { dateOrderIn, edgeIn, periodUnitIn } from '../values/time-notes'
import { dayFrom, parseTime, type WrittenTime } from '../values/times'
import type { DateConventions } from './date-conventions'

/** The row that is being read. */
export interface CurrentRow {
  readonly row: number
  /** Without any tidying. */
  raw(column: SheetColumn): SheetValue
  value(column: SheetColumn): SheetValue | undefined
}

export class DateColumn {
  readonly hasRanges: boolean
  private readonly form: 'whole' | 'yearless' | 'period'
  private readonly isDamaged: boolean
  /** Where the date is that of a week, and another column has the weekday: the days from the date to the week's first. */
  private readonly toWeekStart?: number

  constructor(
    private readonly when: When,
    private readonly current: CurrentRow,
    private readonly dates: DateConventions,
  ) {
    const { dated, field } = when
    this.hasRanges = areRanges(dated.values)
    this.isDamaged = dated.values.some(damageOf)
    this.form = !field ? 'whole' : periodUnitOf(dated) ? 'period' : holdsYearless(dated) ? 'yearless' : 'whole'
    if (isWeekByWeekday(when)) this.toWeekStart = this.form === 'whole' && edgeIn(dated.written) === 'end' ? -6 : 0
    dates.headedOrder ??= dateOrderIn(dated.written)
  }

  parse(value: SheetValue): WrittenTime | undefined {
    if (this.isDamaged && damageOf(value)) return undefined
    if (this.form === 'period') return this.fromPeriod(value)
    const start = this.hasRanges ? startOfRange(value) : value
    return (this.form === 'yearless' && this.fromYearless(start)) || parseTime(start)
  }

  dayOf(time: WrittenTime, value: SheetValue): Day {
    const { dates, toWeekStart } = this
    if (this.form === 'whole' && time.dmy !== time.mdy && !dates.isOrderKnown && toWeekStart === undefined)
      dates.seeWeekday(time, this.weekday(value))
    const day = dates.dayOf(time, value, this.current.row, this.when.dated)
    if (toWeekStart === undefined) return day
    const first = day + toWeekStart
    return first + (((this.weekday(value) ?? NaN) - 1 - daysSinceMonday(first) + 7) % 7)
  }

  private weekday(value: SheetValue): number | undefined {
    const written = this.when.weekday && this.current.value(this.when.weekday)
    if (written === undefined) return weekdayBefore(value)
    // Systems number the days from Sunday or from Monday, so only an ISO week's numbers can be trusted.
    if (/^[1-7]$/.test(String(written))) return this.form === 'period' ? Number(written) : undefined
    return weekdayNamed(String(written))
  }

  private part(column: SheetColumn | undefined): number | undefined {
    return column && Number(this.current.value(column))
  }

  private fromYearless(value: SheetValue): WrittenTime | undefined {
    const time = parseYearless(value)
    if (!time) return undefined
    const { years } = this.dates
    const year = this.part(this.when.year)
    const place = (day: Day): Day => {
      if (year === undefined || Number.isNaN(day)) return years.place(day)
      const [, month, date] = dateOf(day).split('-').map(Number)
      return dayFrom(year, month, date)
    }
    if (year === undefined) this.seeYearless(this.dates.likelyDay(time), this.weekday(value), value)
    const [dmy, mdy] = [place(time.dmy), place(time.mdy)]
    return Number.isNaN(dmy) && Number.isNaN(mdy) ? undefined : { ...time, dmy, mdy }
  }

  private fromPeriod(value: SheetValue): WrittenTime | undefined {
    const period = parsePeriod(value, periodUnitIn(this.when.dated.written))
    if (!period) return undefined
    const dayOfMonth = period.unit === 'month' ? this.part(this.when.day) : undefined
    const dayIn = (year: number): Day =>
      dayOfMonth === undefined ? firstDayOf(period, year) : dayFrom(year, period.number, dayOfMonth)
    let year = period.year ?? this.part(this.when.year)
    if (year === undefined) {
      const inAnyYear = dayIn(ANY_YEAR)
      if (Number.isNaN(inAnyYear)) return undefined
      this.seeYearless(inAnyYear, dayOfMonth === undefined ? undefined : this.weekday(''), value)
      year = this.dates.years.yearOf(inAnyYear)
    }
    const day = dayIn(year)
    return Number.isNaN(day) ? undefined : { dmy: day, mdy: day, form: 'plain' }
  }

  private seeYearless(day: Day, weekday: number | undefined, value: SheetValue): void {
    const { dated, field } = this.when
    this.dates.years.see(day, weekday, field === 'left', { value, row: this.current.row, column: dated.heading })
  }
}
