/** What shows only in how a history's days are spaced: years that come first, and totals for weeks or months. */
import { HistoryBuilder, type HistoryColumn } from '../../demand/history/history-builder'
import { dateOf, MINUTES_PER_DAY, type Day } from '../../model/calendar'
import { countRecords, recordsOf, type HistoryBlock } from '../../model/history-blocks'
import type { Mapping } from '../../model/import-mapping'
import { LIMITS, refusal } from '../../model/limits'
import { listOf, msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { SheetLayout } from '../mapping/guess'
import { isCleanTime, isWeekByWeekday, timeColumns, timesAcross, type When } from '../mapping/guess-times'
import { periodUnitOf } from '../mapping/time-kinds'
import type { ProblemLog } from '../problem-log'
import { edgeIn, periodUnitIn, type PeriodUnit } from '../values/time-notes'
import { dayFrom } from '../values/times'

const SHORT_DATE = /^\d\d[-/.]\d\d?[-/.]\d\d(?!\d)/
/** Fewer dates than this show no pattern. */
const MIN_DATES = 3

/** The blocks as they are, or with their totals spread over days if the mapping says so. */
export function withDailyRecords(
  blocks: HistoryBlock[],
  layout: SheetLayout,
  { totals }: Mapping,
  log: ProblemLog,
): HistoryBlock[] {
  const days = blocks.length > 0 ? soleDays(blocks) : undefined
  if (!days || reportYearFirst(days, layout, log)) return blocks
  const field = ['hour', 'time'].find((name) => layout.found.has(name))
  const when = field === undefined ? timesAcross(layout.table) : timeColumns(layout.found, field)
  const gaps = days.slice(1).map((day, at) => day - days[at])
  const said = layout.shape === 'stays' ? undefined : unitOfTotals(when)
  const isSpaced = blocks[0].shape === 'counts' && days.length >= MIN_DATES
  if (gaps.some((gap) => gap < 7) || !(said || isSpaced) || totals === 'one-day') return blocks
  const unit = said ?? (isMonthly(days.map(dateOf)) || isMonthly(days.map((day) => dateOf(day + 1))) ? 'month' : 'week')
  const isRegular = unit === 'month' || gaps.every((gap) => gap % 7 === 0)
  if (!said && !(isRegular && blocks[0].stepMinutes === MINUTES_PER_DAY && !isCleanTime(when))) {
    log.note('warning', msg('history-file.weekly-totals'))
  } else if (totals === 'spread') {
    const length = said ? 7 : Math.min(...gaps)
    const isEnd = !periodUnitOf(when.dated) && edgeIn(when.dated.written) === 'end'
    return spread(blocks, (day) => (unit === 'month' ? monthAround(day) : [isEnd ? day + 1 - length : day, length]))
  } else {
    const answers = ['spread', 'one-day'] as const
    const choices = answers.map((totals) => ({ label: msg('time-file.totals-are', { totals }), answer: { totals } }))
    const text = msg('time-file.totals', { isSaid: said !== undefined, unit })
    log.note(
      'question',
      { text, option: 'totals', example: listOf(answers, 'or'), choices },
      { column: when.dated.heading },
    )
  }
  return blocks
}

/** What the column's values or its heading say that each row is the total of. */
function unitOfTotals(when: When): PeriodUnit | undefined {
  const unit = periodUnitOf(when.dated) ?? periodUnitIn(when.dated.written)
  return isWeekByWeekday(when) || (unit === 'month' && when.day) ? undefined : unit
}

function monthAround(day: Day): [first: Day, length: number] {
  const [year, month] = dateOf(day).split('-').map(Number)
  return [dayFrom(year, month, 1), new Date(Date.UTC(year, month, 0)).getUTCDate()]
}

function spread(blocks: readonly HistoryBlock[], spanOf: (day: Day) => [first: Day, length: number]): HistoryBlock[] {
  const [{ source, shape, time }] = blocks
  if (countRecords(blocks) * spanOf(Math.floor(time[0] / MINUTES_PER_DAY))[1] > LIMITS.historyRecords)
    throw refusal(source, msg('history-file.too-many-records', { limit: LIMITS.historyRecords }))
  const names: HistoryColumn[] = ['isPickup', 'size', 'parcels', 'pickups', 'deliveries', 'volumeM3']
  const columns = names.filter((name) => blocks[0][name] || (name === 'parcels' && shape !== 'counts'))
  const builder = new HistoryBuilder(source, shape, columns)
  for (const block of blocks) {
    block.hubs.forEach((hub, at) => {
      for (const record of recordsOf(block, at)) {
        const day = Math.floor(record.time / MINUTES_PER_DAY)
        const [first, length] = spanOf(day)
        const [parcels, pickups, deliveries, volumeM3] = [
          record.parcels ?? 1,
          record.pickups,
          record.deliveries,
          record.volumeM3,
        ].map((total) => total && total / length)
        for (let each = first; each < first + length; each++) {
          const time = record.time + (each - day) * MINUTES_PER_DAY
          builder.add(hub, { ...record, time, parcels, pickups, deliveries, volumeM3 })
        }
      }
    })
  }
  return builder.finish()
}

function reportYearFirst(days: readonly Day[], { found }: SheetLayout, log: ProblemLog): boolean {
  const dated = [...found.choices.values()].find(({ column }) => SHORT_DATE.test(String(column.values[0])))?.column
  const dates = days.map(dateOf)
  const years = new Set(dates.map((date) => date.slice(0, 4))).size
  if (!dated || years <= new Set(dates.map((date) => date.slice(8))).size || years < MIN_DATES || isMonthly(dates))
    return false
  const message = msg('history-file.year-first', {
    value: quoted(dated.values[0]),
    first: dates[0],
    last: dates.at(-1)!,
  })
  log.note('error', message, { column: dated.heading })
  return true
}

/** The days that have records, if no week has more than two. Any ordinary history is ruled out within its first week. */
function soleDays(blocks: readonly HistoryBlock[]): Day[] | undefined {
  const days: Day[] = []
  for (const { time } of blocks) {
    const inWeek = new Set<Day>()
    for (const minute of time) if (inWeek.add(Math.floor(minute / MINUTES_PER_DAY)).size > 2) return undefined
    days.push(...[...inWeek].sort((a, b) => a - b))
  }
  return days
}

function isMonthly(dates: readonly string[]): boolean {
  return dates.every((date) => date.endsWith('-01'))
}
