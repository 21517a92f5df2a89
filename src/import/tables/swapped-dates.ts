/** Days up to the 12th whose day and month a spreadsheet has swapped lie scattered over the year. */
import { dateOf, dayOf, MINUTES_PER_DAY, weeksBetween, type Day } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import { msg } from '../../model/message'
import type { ProblemLog } from '../problem-log'

const MIN_BREAKS = 3
const BREAK_DAYS = 14

function swapped(day: Day): Day {
  const [year, month, date] = dateOf(day).split('-')
  return Number(date) > 12 ? day : dayOf(`${year}-${date}-${month}`)
}

function countBreaks(days: readonly Day[]): number {
  return days.toSorted((a, b) => a - b).filter((day, at, sorted) => day - sorted[at - 1] > BREAK_DAYS).length
}

/** Returns whether they are. */
export function reportSwappedDates(blocks: readonly HistoryBlock[], log: ProblemLog): boolean {
  const skips = blocks.filter(({ week }, at) => at > 0 && weeksBetween(blocks[at - 1].week, week) > 1)
  if (skips.length < MIN_BREAKS) return false
  const days = blocks.flatMap(({ time }) => [...new Set(time.map((minute) => minute / MINUTES_PER_DAY))])
  const isMonthly = days.every((day) => dateOf(day).endsWith('-01'))
  if (isMonthly || countBreaks(days) < MIN_BREAKS || countBreaks(days.map(swapped)) > 0) return false
  const day = days.find((each) => swapped(each) !== each)!
  log.note('error', msg('history-file.swapped-dates', { date: dateOf(day), meant: dateOf(swapped(day)) }))
  return true
}
