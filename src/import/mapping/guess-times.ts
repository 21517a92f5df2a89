/** Finds the columns that say when, where a date and its time of day may stand apart. */
import type { SheetValue } from '../../model/sheet-text'
import { TIME_FIELDS, type TableField } from '../../model/table-fields'
import { parseTime, parseTimeOfDay } from '../values/times'
import { bestOf, headingScore, type Assignment, type ColumnChoice } from './assignment'
import { isWrittenTime, type SheetColumn } from './column'
import type { SheetTable } from './table'

/** A column with the date, and perhaps another with the time of day. */
export interface TimeColumns {
  readonly dated: SheetColumn
  readonly clock?: SheetColumn
  readonly by: ColumnChoice['by']
}

const START_FIELDS = ['arrived', 'arrived_time', 'time', 'hour', 'date']
const END_FIELDS = ['left', 'left_time']

const hasClock = (value: SheetValue): boolean => (parseTime(value)?.minutes ?? 0) > 0
const isClockText = (value: SheetValue): boolean => /^\d\d?(?::\d\d| ?[ap]m)/i.test(String(value))
const saysWhen = (column: SheetColumn): boolean =>
  Object.values(TIME_FIELDS).some((field) => headingScore(field, column) > 0)

/** A number is a date only under a heading that says so. */
export function holdsDates(column: SheetColumn): boolean {
  if (column.holds('clock')) return false
  const isCount = !column.means('date', 'time', 'hour', 'arrived', 'left')
  return column.mostly(isWrittenTime) || (column.holds('time') && saysWhen(column) && !isCount)
}

function holdsClock(column: SheetColumn): boolean {
  if (holdsDates(column) || column.means('other')) return false
  if (column.values.length === 0) return column.means('time', 'hour')
  const isHeaded = column.means('time', 'hour') && (column.sense.unknownWords === 0 || column.means('hour'))
  return column.holds('clock') && (isHeaded || column.mostly(isClockText))
}

/** Takes the time fields out of `found`, and gives when a row starts and, for a stay, when it ends. */
export function findTimes(found: Assignment, mayEnd: boolean): { start?: TimeColumns; end?: TimeColumns } {
  const [givenStart, givenEnd] = [START_FIELDS, END_FIELDS].map((fields) =>
    fields.flatMap((name) => found.get(name) ?? []),
  )
  const free = new Set(found.free)
  for (const name of [...START_FIELDS, ...END_FIELDS]) found.choices.delete(name)
  const { arrived, left, time } = TIME_FIELDS
  const isOwn = (column: SheetColumn): boolean =>
    ['arrived', 'left', 'time', 'hour'].some((name) => column.isNamed(name))
  const dated = (): SheetColumn[] =>
    [...free].filter(
      (c) => holdsDates(c) || ((isOwn(c) || (c.values.length === 0 && !c.means('hour'))) && !c.holds('clock')),
    )
  // Of two columns whose headings fit equally well, prefer the one with times of day.
  const best = (field: TableField): SheetColumn | undefined =>
    bestOf(dated(), (column) => {
      const score = column.isNamed('hour') && field === time ? 1000 : headingScore(field, column)
      return (
        score &&
        score + (column.values.some(hasClock) ? 5 : 0) - (column.means('time') && !column.values.length ? 5 : 0)
      )
    })
  const settle = (
    given: SheetColumn[],
    guess: () => SheetColumn | undefined,
    clockField: string,
  ): TimeColumns | undefined => {
    const main = given.find(holdsDates) ?? given.find((column) => !column.holds('clock')) ?? guess() ?? given[0]
    if (!main) return undefined
    free.delete(main)
    const mayPair = !found.refused.has(clockField) && !main.values.some(hasClock)
    const clock = given.find((column) => column !== main) ?? (mayPair ? clockBeside(main, [...free]) : undefined)
    if (clock) free.delete(clock)
    return { dated: main, clock, by: given.length > 0 ? 'mapping' : saysWhen(main) ? 'heading' : 'values' }
  }
  const hasOthers = givenStart.length > 0 || [...free].filter(holdsDates).length > 1 || best(left)?.values.length === 0
  const guessEnd = (): SheetColumn | undefined => (hasOthers || best(left)?.isNamed('left') ? best(left) : undefined)
  const end = mayEnd ? settle(givenEnd, guessEnd, 'left_time') : undefined
  const guessStart = (): SheetColumn | undefined =>
    (end ? (best(arrived) ?? best(time)) : (best(time) ?? best(arrived))) ??
    [...free].find((column) => holdsDates(column) && !column.means('other'))
  return { start: settle(givenStart, guessStart, end ? 'arrived_time' : 'date'), end }
}

/** The column of times of day that is headed like this one of dates, or else the nearest. */
function clockBeside(dated: SheetColumn, free: readonly SheetColumn[]): SheetColumn | undefined {
  const role = (column: SheetColumn): number =>
    [TIME_FIELDS.arrived, TIME_FIELDS.left].findIndex((field) => headingScore(field, column) > 0)
  const clocks = free.filter(
    (column) => holdsClock(column) && (role(column) < 0 || role(dated) < 0 || role(column) === role(dated)),
  )
  const apart = (column: SheetColumn): number => Math.abs(column.index - dated.index - 0.25)
  return bestOf(clocks, (column) => (role(column) === role(dated) ? 2 : 1) + 1 / (1 + apart(column)))
}

/** Puts the columns back under the fields that the table calls them by. */
export function assignTimes(found: Assignment, field: string, times: TimeColumns | undefined): void {
  if (!times) return
  const { dated, clock, by } = times
  const [forDate, forClock] = field === 'arrived' || field === 'left' ? [field, `${field}_time`] : ['date', field]
  found.choices.set(clock ? forDate : field, { column: dated, by })
  if (clock) found.choices.set(forClock, { column: clock, by })
}

/** Undoes `assignTimes`. */
export function timeColumns(found: Assignment, field: string): Pick<TimeColumns, 'dated' | 'clock'> {
  const own = found.get(field) as SheetColumn
  const date = field === 'arrived' || field === 'left' ? undefined : found.get('date')
  return date ? { dated: date, clock: own } : { dated: own, clock: found.get(`${field}_time`) }
}

export function isOnTheHour({ dated, clock }: TimeColumns): boolean {
  const minutes = (value: SheetValue): number => (clock ? parseTimeOfDay(value) : parseTime(value))?.minutes ?? 0
  return (clock ?? dated).values.every((value) => minutes(value) % 60 === 0)
}

/** Whether the times are whole hours which, with these other columns, tell the rows apart. */
export function isKey({ sample }: SheetTable, start: TimeColumns, ...others: (SheetColumn | undefined)[]): boolean {
  const key = [start.dated, start.clock, ...others]
  const keys = new Set(sample.map(({ values }) => key.map((column) => column && values[column.index]).join('\n')))
  return isOnTheHour(start) && keys.size >= 0.95 * sample.length
}
