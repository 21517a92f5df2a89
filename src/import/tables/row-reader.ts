import { MINUTES_PER_DAY, type Minute } from '../../model/calendar'
import type { Mapping } from '../../model/import-mapping'
import { msg, type Message } from '../../model/message'
import type { Problem } from '../../model/problems'
import { isNoValue, quoted, tidy, unprotect, type SheetValue } from '../../model/sheet-text'
import type { Measure } from '../../model/table-fields'
import type { SheetColumn } from '../mapping/column'
import type { TimeColumns } from '../mapping/guess-times'
import { describeNonData, scanRows, type SheetTable } from '../mapping/table'
import { ProblemLog, type Finding } from '../problem-log'
import { parseWrittenNumber, unitsPerOwn } from '../values/numbers'
import { parseTime, parseTimeOfDay, type DateOrder } from '../values/times'
import { DateConventions } from './date-conventions'
import { NumberConventions } from './number-conventions'
import type { StatusWatch } from './statuses'

const WHOLE = /^-?\d{1,15}$/
const DECIMAL = /^-?\d+\.\d+$/
/** What databases write for a time that has not come. */
const NO_TIME = /^(?:0|-1|0000-00-00.*|0001-01-01.*|00:00:00)$/

/**
 * Reads the values of a table's rows under the file's own conventions, and keeps its problems. Each method gives
 * undefined for a blank, and NaN for what it cannot read.
 */
export class RowReader {
  readonly dates: DateConventions
  readonly numbers: NumberConventions
  log = new ProblemLog()
  row = 0
  rowsSeen = 0
  rowsSkipped = 0
  private values: readonly SheetValue[] = []

  /** `severity` is that of a bad row in this table. */
  constructor(
    readonly table: SheetTable,
    readonly mapping: Mapping,
    private readonly severity: 'error' | 'warning',
    usualOrder?: DateOrder,
    private readonly watches: readonly StatusWatch[] = [],
  ) {
    this.dates = new DateConventions(mapping, table.sheet, usualOrder)
    this.numbers = new NumberConventions(mapping, table.sheet)
  }

  /**
   * Calls `visit` on each row, with a state from `begin`. If the file turns out to write its dates or numbers otherwise
   * than was assumed, it starts over with a new state.
   */
  async readAll<State>(begin: () => State, visit: (state: State) => void): Promise<State> {
    for (;;) {
      this.log = new ProblemLog({ file: this.table.sheet.file, sheet: this.table.sheet.name })
      this.rowsSeen = this.rowsSkipped = 0
      this.dates.mustReread = false
      const state = begin()
      const moveTo = (values: readonly SheetValue[], row: number): void => {
        this.values = values
        this.row = row
        this.rowsSeen++
      }
      await scanRows(
        this.table,
        this.log,
        (values, row) => {
          moveTo(values, row)
          for (const watch of this.watches) watch.see(values, row)
          visit(state)
          return !this.dates.mustReread
        },
        (message, row) => {
          moveTo([], row)
          this.reject('too wide', undefined, () => message)
        },
      )
      if (this.dates.mustReread || this.numbers.settle()) continue
      this.dates.report(this.log)
      this.numbers.report(this.log)
      for (const watch of this.watches) watch.report(this.log)
      return state
    }
  }

  report(severity: Problem['severity'], kind: string, column: SheetColumn | undefined, describe: () => Finding): void {
    this.log.add(severity, kind, { row: this.row, column: column?.heading }, describe)
  }

  /** Leaves the row out, and says why. */
  reject(kind: string, column: SheetColumn | undefined, describe: () => Message): void {
    if (this.skipIfNotData()) return
    this.rowsSkipped++
    this.report(this.severity, kind, column, () =>
      this.severity === 'warning' ? msg('row.skipped', { why: describe() }) : describe(),
    )
  }

  /** Leaves the row out if it is a total, a note or the headings again. */
  skipIfNotData(): boolean {
    const message = this.values.length > 0 ? describeNonData(this.table, this.values) : undefined
    if (message === undefined) return false
    this.rowsSkipped++
    this.report('warning', message.code, undefined, () => message)
    return true
  }

  /** Says what stands in a column of this row, and what to enter instead. */
  askFor(wanted: Message, column: SheetColumn | undefined): Message {
    const found = column && this.written(column)
    return found ? msg('row.bad-value', { found: quoted(found), wanted }) : msg('row.blank-value', { wanted })
  }

  /** The value as it stands, even if it is NULL or n/a. */
  written({ index }: SheetColumn): string {
    return tidy(this.values[index] ?? '')
  }

  value({ index }: SheetColumn): SheetValue | undefined {
    const value = this.values[index] ?? ''
    if (typeof value === 'number') return value
    const text = tidy(value)
    return isNoValue(text) ? undefined : text
  }

  text(column: SheetColumn | undefined): string | undefined {
    const value = column && this.value(column)
    return value === undefined ? undefined : unprotect(String(value))
  }

  /** In the measure's own unit. */
  number(column: SheetColumn, measure: Measure): number | undefined {
    const value = this.value(column)
    if (value === undefined) return undefined
    const perOwn = column.unit ? (unitsPerOwn(measure, column.unit) ?? 1) : 1
    if (typeof value === 'number' || WHOLE.test(value)) return Number(value) / perOwn
    const number =
      DECIMAL.test(value) && value.at(-4) !== '.'
        ? { point: Number(value), comma: NaN, unit: '' }
        : parseWrittenNumber(value)
    if (!number) return NaN
    const amount = this.numbers.valueOf(number, value, this.row, column, measure === 'count')
    return amount / (number.unit ? (unitsPerOwn(measure, number.unit) ?? NaN) : perOwn)
  }

  /** On the depot's wall clock. */
  time({ dated, clock }: Pick<TimeColumns, 'dated' | 'clock'>): Minute | undefined {
    const value = this.value(dated)
    if (value === undefined) return undefined
    if (!clock) return this.timeFrom(value, dated)
    const timeOfDay = this.value(clock)
    return timeOfDay === undefined ? NaN : this.timeFrom(value, dated, timeOfDay)
  }

  timeFrom(value: SheetValue, column: SheetColumn, timeOfDay?: SheetValue): Minute | undefined {
    const time = parseTime(value)
    if (!time) return NO_TIME.test(String(value)) ? undefined : NaN
    const clock = timeOfDay === undefined ? time : parseTimeOfDay(timeOfDay)
    if (!clock) return NaN
    const day = this.dates.dayOf(time, value, this.row, column)
    return this.dates.onWallClock(day * MINUTES_PER_DAY + (clock.minutes ?? 0), clock.offset)
  }

  /** Says what is wrong with a time that `time` could not give. */
  rejectTime({ dated, clock }: Pick<TimeColumns, 'dated' | 'clock'>): void {
    const isClockAtFault = clock && parseTime(this.value(dated) ?? '') !== undefined
    const [column, wanted] = isClockAtFault
      ? [clock, msg('row.wanted-clock')]
      : [dated, clock ? msg('row.wanted-date') : msg('row.wanted-time')]
    this.reject(this.value(column) === undefined ? 'no time' : 'bad time', column, () => this.askFor(wanted, column))
  }
}
