/** Finds the columns that say when, where a date and its time of day may stand apart. */
import { daysSinceMonday } from '../../model/calendar'
import { TIME_FIELDS, type TableField } from '../../model/table-fields'
import { areRanges, clockFormOf, parseClockIn, startOfRange } from '../values/clock-forms'
import { namesDate } from '../values/partial-dates'
import { edgeIn, periodUnitIn, zoneIn } from '../values/time-notes'
import { parseTime } from '../values/times'
import { bestOf, headingScore, type Assignment, type ColumnChoice } from './assignment'
import { isNumber, SheetColumn } from './column'
import type { SheetTable } from './table'
import { companionsOf, holdsHalves, holdsZones, type TimeCompanions } from './time-companions'
import {
  hasClock,
  holdsClock,
  holdsDates,
  holdsUnixTime,
  isBareDate,
  isClockText,
  isDamaged,
  isHeadedAsDates,
  isOnlyClock,
  parseLoosely,
  periodUnitOf,
  saysLeft,
  saysWhen,
  stayUnitOf,
} from './time-kinds'

/** A column with the date, and perhaps another with the time of day. */
export interface TimeColumns {
  readonly dated: SheetColumn
  readonly clock?: SheetColumn
  readonly by: ColumnChoice['by']
}

/** Everything that one of a row's times is read from. */
export interface When extends Pick<TimeColumns, 'dated' | 'clock'>, TimeCompanions {
  /** In a history: `arrived`, `left`, `time` or `hour`. */
  readonly field?: string
  /** For an arrival: where the leaving is. */
  readonly end?: When
  /** Whether a stay has one date for both its times of day. */
  readonly sharesDate?: boolean
  /** For a leaving that is given as the length of the stay: the minutes in its unit. */
  readonly stayUnit?: number
  /** Further times of day, where no heading says which is the arrival. */
  readonly otherClocks?: readonly SheetColumn[]
}

const START_FIELDS = ['arrived', 'arrived_time', 'time', 'hour', 'date']
const END_FIELDS = ['left', 'left_time']

/** Whether the date only names a week, and another column the day in it. */
export function isWeekByWeekday({ dated, weekday }: When): boolean {
  if (!weekday || (periodUnitOf(dated) ?? periodUnitIn(dated.written)) !== 'week') return false
  const isOnOneWeekday = (order: 'dmy' | 'mdy'): boolean =>
    new Set(dated.values.map((value) => daysSinceMonday(parseTime(value)?.[order] ?? 0))).size === 1
  return isOnOneWeekday('dmy') || isOnOneWeekday('mdy')
}

/** Whether it is written as hubshift writes it, and so means just what it says. */
export function isCleanTime({ dated, clock, field }: When): boolean {
  return !clock && dated.written === field && /^\d{4}-\d\d-\d\dT/.test(String(dated.values[0]))
}

const onlyDates = new WeakMap<SheetColumn, boolean>()

export function hasOnlyDates({ dated, clock, stayUnit }: When): boolean {
  if (stayUnit) return stayUnit === 1440
  if (!onlyDates.has(dated))
    onlyDates.set(
      dated,
      dated.values.every((value) => parseLoosely(value)?.minutes === undefined),
    )
  return !clock && onlyDates.get(dated)!
}

/** Takes the time fields out of `found`, and gives when a row starts and, for a stay, when it ends. */
export function findTimes(found: Assignment, mayEnd: boolean): { start?: TimeColumns; end?: TimeColumns } {
  const [givenStart, givenEnd] = [START_FIELDS, END_FIELDS].map((fields) =>
    fields.flatMap((name) => found.get(name) ?? []),
  )
  const companions = found.free.filter((column) => holdsHalves(column) || holdsZones(column))
  for (const column of companions) found.reserved.add(column)
  const free = new Set(found.free)
  for (const name of [...START_FIELDS, ...END_FIELDS]) found.choices.delete(name)
  const { arrived, left, time } = TIME_FIELDS
  const isOwn = (column: SheetColumn): boolean =>
    ['arrived', 'left', 'time', 'hour'].some((name) => column.isNamed(name))
  const dated = (): SheetColumn[] =>
    [...free].filter(
      (c) =>
        holdsDates(c) || (!c.holds('clock') && (c.values.length === 0 ? isOwn(c) || !c.means('hour') : mayBeDates(c))),
    )
  // What a spreadsheet has spoilt is taken too, so that the refusal can name the cause.
  const mayBeDates = (column: SheetColumn): boolean =>
    (isOwn(column) || column.mostly(isDamaged)) && !(holdsClock(column) && [...free].some(isBareDate))
  // Of two columns whose headings fit equally well, prefer the one with times of day, and then the local one.
  const best = (field: TableField): SheetColumn | undefined =>
    bestOf(dated(), (column) => {
      const score = column.isNamed('hour') && field === time ? 1000 : headingScore(field, column)
      return (
        score &&
        score +
          (column.values.some(hasClock) ? 5 : 0) -
          (column.means('time') && !column.values.length ? 5 : 0) -
          (zoneIn(column.written) === undefined ? 0 : 2)
      )
    })
  const settle = (
    given: SheetColumn[],
    guess: () => SheetColumn | undefined,
    clockField: string,
  ): TimeColumns | undefined => {
    const main = given.find(holdsDates) ?? given.find((column) => !isOnlyClock(column)) ?? guess() ?? given[0]
    if (!main) return undefined
    free.delete(main)
    const mayPair = !found.refused.has(clockField) && !stayUnitOf(main, true) && !main.values.some(hasClock)
    const clock = given.find((column) => column !== main) ?? (mayPair ? clockBeside(main, [...free]) : undefined)
    if (clock) free.delete(clock)
    return { dated: main, clock, by: given.length > 0 ? 'mapping' : saysWhen(main) ? 'heading' : 'values' }
  }
  const hasOthers =
    givenStart.length > 0 ||
    [...free].filter((c) => holdsDates(c) || holdsUnixTime(c)).length > 1 ||
    best(left)?.values.length === 0
  const guessEnd = (): SheetColumn | undefined => (hasOthers || best(left)?.isNamed('left') ? best(left) : undefined)
  // A leaving that is given as a time of day alone may be on the arrival's date.
  const givenClock = givenEnd.length === 1 && isOnlyClock(givenEnd[0]) && !guessEnd() ? givenEnd[0] : undefined
  let end = mayEnd && !givenClock ? settle(givenEnd, guessEnd, 'left_time') : undefined
  const guessStart = (): SheetColumn | undefined =>
    (end ? (best(arrived) ?? best(time)) : (best(time) ?? best(arrived))) ??
    [...free].find((column) => holdsDates(column) && !column.means('other')) ??
    [...free].find((column) => holdsUnixTime(column) && !column.means('other')) ??
    bestOf([...free], (column) => ['month', 'week'].indexOf(periodUnitOf(column) ?? '') + 1) ??
    [...free].find(isHeadedAsDates)
  const clocks = [...free].filter((column) => column.values.length > 0 && holdsClock(column))
  // Beside a whole arrival, a "Pickup time" of 5 is as likely to be a length of time.
  const hasWholeStart = [...givenStart, ...dated()].some((column) => column.values.some(hasClock))
  const hasStartClock =
    clocks.length > 1 || givenStart.some(isOnlyClock) || (hasWholeStart && clocks[0]?.mostly(isClockText))
  const mayShare = mayEnd && !end && hasStartClock && !found.refused.has('left_time')
  const endClock = givenClock ?? (mayShare ? bestOf(clocks, (column) => headingScore(left, column)) : undefined)
  if (endClock) free.delete(endClock)
  const stay = mayEnd && !end && !endClock ? [...free].find((column) => stayUnitOf(column)) : undefined
  if (stay) end = { dated: stay, by: 'heading' }
  const start = settle(givenStart, guessStart, end || endClock ? 'arrived_time' : 'date')
  if (start && endClock && mayEnd) end = { dated: start.dated, clock: endClock, by: givenClock ? 'mapping' : 'heading' }
  if (!start) return { end }
  const { minute } = companionsOf(start, end, [...free])
  if (minute) found.reserved.add(minute)
  if (!end || end.by === 'mapping' || !isCountedInterval(start, end, [...free])) return { start, end }
  found.reserved.add(end.dated).add(end.clock ?? end.dated)
  return { start }
}

/** "From, To, Parcels" counts the parcels of an interval, and says nothing of when they left. */
function isCountedInterval(start: TimeColumns, end: TimeColumns, free: readonly SheetColumn[]): boolean {
  const isCount = (column: SheetColumn): boolean =>
    column.means('parcels', 'count', 'pickup', 'delivery') && !column.means('id', 'number') && column.mostly(isNumber)
  const finest = end.clock ?? end.dated
  return finest.means('to') && !finest.means('left', 'pickup') && free.some(isCount) && isRound(start) && isRound(end)
}

/** The column of times of day that is headed like this one of dates, or else the nearest. */
function clockBeside(dated: SheetColumn, free: readonly SheetColumn[]): SheetColumn | undefined {
  const role = (column: SheetColumn): number =>
    headingScore(TIME_FIELDS.arrived, column) > 0 ? 0 : saysLeft(column) ? 1 : -1
  const clocks = free.filter(
    (column) => holdsClock(column) && (role(column) < 0 || role(dated) < 0 || role(column) === role(dated)),
  )
  const apart = (column: SheetColumn): number => Math.abs(column.index - dated.index - 0.25)
  return bestOf(
    clocks,
    (column) =>
      (role(column) === role(dated) ? 4 : role(column) === 1 ? 1 : 2) +
      (zoneIn(column.written) === zoneIn(dated.written) ? 1 : 0) +
      0.9 / (1 + apart(column)),
  )
}

/** Puts the columns back under the fields that the table calls them by. */
export function assignTimes(found: Assignment, field: string, times: TimeColumns | undefined): void {
  if (!times) return
  const { dated, clock, by } = times
  const [forDate, forClock] = field === 'arrived' || field === 'left' ? [field, `${field}_time`] : ['date', field]
  found.choices.set(clock ? forDate : field, { column: dated, by })
  if (clock) found.choices.set(forClock, { column: clock, by })
}

function columnsUnder(found: Assignment, field: string): Pick<TimeColumns, 'dated' | 'clock'> {
  const own = found.get(field) as SheetColumn
  const date = field === 'arrived' || field === 'left' ? undefined : found.get('date')
  return date ? { dated: date, clock: own } : { dated: own, clock: found.get(`${field}_time`) }
}

/** Undoes `assignTimes`, and adds the other columns that bear on the time. */
export function timeColumns(found: Assignment, field: string): When {
  const own = columnsUnder(found, field)
  const otherField = field === 'left' ? 'arrived' : 'left'
  const other = found.has(otherField) ? columnsUnder(found, otherField) : undefined
  const taken = new Set([...found.choices.values()].map(({ column }) => column))
  const isVague = own.clock?.sense.unknownWords !== 0 || own.clock.sense.meanings.length === 0
  const isUnexplained =
    isVague && field === 'time' && found.choices.get(field)?.by !== 'mapping' && !found.refused.has('left')
  const isRival = (column: SheetColumn): boolean =>
    holdsClock(column) && column.mostly(isClockText) && !column.means('created') && zoneIn(column.written) === undefined
  return {
    ...own,
    ...companionsOf(
      own,
      other,
      found.columns.filter((column) => !taken.has(column)),
    ),
    field: found.has('scenario') ? undefined : field,
    end: field !== 'left' && other ? timeColumns(found, 'left') : undefined,
    sharesDate: field === 'left' && own.dated === other?.dated,
    stayUnit: field === 'left' ? stayUnitOf(own.dated, true) : undefined,
    otherClocks: isUnexplained && own.clock ? found.free.filter(isRival) : [],
  }
}

/** The columns that give a stay's time where the field's own is blank. */
export function furtherTimes(found: Assignment, field: 'arrived' | 'left'): When[] {
  return (found.further.get(field) ?? []).map((dated) => {
    const next = found.free.find(({ index }) => index === dated.index + 1)
    return { dated, field, clock: next && holdsClock(next) && !dated.values.some(hasClock) ? next : undefined }
  })
}

/** The dates across the top of a wide table, as a column of their own. */
export function timesAcross({ columns }: SheetTable): When {
  const headings = columns.map(({ written }) => written).filter(namesDate)
  return { dated: new SheetColumn(-1, headings[0] ?? '', 'date', headings), field: 'hour' }
}

/** The first rows' times of day. */
function minutesOf({ dated, clock }: TimeColumns): number[] {
  if (!clock) {
    const values = areRanges(dated.values) ? dated.values.map(startOfRange) : dated.values
    return values.map((value) => parseLoosely(value)?.minutes ?? 0)
  }
  const form = clockFormOf(clock.values)
  return clock.values.map((value) => parseClockIn(form, value)?.minutes ?? 0)
}

/** Under a heading such as "End time", the end of any quarter of an hour will do. */
export function isOnTheHour(times: TimeColumns): boolean {
  const isEnd = edgeIn((times.clock ?? times.dated).written) === 'end'
  return isEnd ? isRound(times) : minutesOf(times).every((minutes) => minutes % 60 === 0)
}

/** Whether the times could be the edges of intervals, which may be said to end at 08:59. */
function isRound(times: TimeColumns): boolean {
  return minutesOf(times).every((minutes) => minutes % 15 === 0 || minutes % 15 === 14)
}

/** Whether the times are whole hours which, with these other columns, tell the rows apart. */
export function isKey({ sample }: SheetTable, start: TimeColumns, ...others: (SheetColumn | undefined)[]): boolean {
  const key = [start.dated, start.clock, ...others]
  const keys = new Set(sample.map(({ values }) => key.map((column) => column && values[column.index]).join('\n')))
  return isOnTheHour(start) && keys.size >= 0.95 * sample.length
}
