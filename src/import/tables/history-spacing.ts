/** Faults that show only in how a history's days are spaced. */
import { dateOf, MINUTES_PER_DAY, type Day } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import { msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { SheetLayout } from '../mapping/guess'
import type { ProblemLog } from '../problem-log'

const SHORT_DATE = /^\d\d[-/.]\d\d?[-/.]\d\d(?!\d)/
/** Fewer dates than this show no pattern. */
const MIN_DATES = 3

export function reportSpacing(blocks: readonly HistoryBlock[], { found }: SheetLayout, log: ProblemLog): void {
  if (blocks.length < MIN_DATES) return
  const days = soleDays(blocks)
  if (!days) return
  const dated = [...found.choices.values()].find(({ column }) => SHORT_DATE.test(String(column.values[0])))?.column
  const dates = days.map(dateOf)
  const years = new Set(dates.map((date) => date.slice(0, 4))).size
  if (dated && years > new Set(dates.map((date) => date.slice(8))).size && years >= MIN_DATES && !isMonthly(dates)) {
    const message = msg('history-file.year-first', {
      value: quoted(dated.values[0]),
      first: dates[0],
      last: dates.at(-1)!,
    })
    log.note('error', message, { column: dated.heading })
  } else if (blocks[0].shape === 'counts' && days.every((day, at) => at === 0 || day - days[at - 1] >= 7)) {
    log.note('warning', msg('history-file.weekly-totals'))
  }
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
