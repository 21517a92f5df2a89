/** Checks a history as a whole. */
import { group } from 'd3-array'
import { maxHistoryDays, summariseHistory } from '../demand/history/history'
import { sourceDoubt } from '../demand/history/source-doubt'
import { dateOf, dayOf, MINUTES_PER_DAY, weeksBetween, type Day } from '../model/calendar'
import { countRecords, STILL_INSIDE, type HistoryBlock } from '../model/history-blocks'
import type { ImportProblem } from '../model/import-mapping'
import { msg, someOf, type Message } from '../model/message'
import { completeSettings } from '../model/settings'
import { quoted } from '../model/sheet-text'
import type { NetworkTables } from '../model/tables'
import { ProblemLog } from './problem-log'

/** A few records this far from all the rest have a mistyped year, and would move where the history starts or ends. */
const OUTLIER = { weeks: 40, share: 0.02 }
const LONG_STAY_DAYS = 30

/** Splits one export's blocks into those to keep, and those whose records are outliers in time. */
export function withoutOutliers(blocks: readonly HistoryBlock[]): { kept: HistoryBlock[]; outliers: HistoryBlock[] } {
  let run = 0
  const runs = group(blocks.keys(), (at) =>
    at > 0 && weeksBetween(blocks[at - 1].week, blocks[at].week) > OUTLIER.weeks ? ++run : run,
  )
  const minRecords = OUTLIER.share * countRecords(blocks)
  const parts = [...runs.values()].map((indices) => indices.map((at) => blocks[at]))
  const isOutlier = (part: HistoryBlock[]): boolean =>
    countRecords(part) < minRecords && parts.some((other) => countRecords(other) >= 10 * minRecords)
  return { kept: parts.filter((part) => !isOutlier(part)).flat(), outliers: parts.filter(isOutlier).flat() }
}

/** Asks for their sources if exports that name none cannot be of one. */
function askForSources(blocks: readonly HistoryBlock[]): ImportProblem[] {
  const doubt = sourceDoubt([], blocks)
  if (!doubt) return []
  const {
    files: [other, file],
    from,
    to,
  } = doubt
  const log = new ProblemLog({ file })
  log.note('question', {
    text: msg('history.source-doubt', { other, days: msg('history-file.days', { from, to, isOneDay: from === to }) }),
    option: 'source',
    example: 'DHL',
    how: msg('import.source-entries', { other: JSON.stringify(other), file: JSON.stringify(file) }),
    choices: [{ label: msg('history.same-source', { other }), answer: { source: '' } }],
  })
  return log.problems
}

/** A question of sources, or else warnings of gaps, and of what the settings cannot make good use of. Nothing from `before` on is looked at for gaps. */
export function checkHistory(blocks: readonly HistoryBlock[], network?: NetworkTables, before?: Day): ImportProblem[] {
  const questions = askForSources(blocks)
  if (questions.length > 0) return questions
  const summary = summariseHistory(blocks, before)
  if (!summary) return []
  const messages: Message[] = []
  if (summary.gaps.length > 0) {
    const days = summary.gaps.map(({ from, to }) => msg('history-file.days', { from, to, isOneDay: from === to }))
    messages.push(msg('history-file.gaps', { count: days.length, days: someOf(days) }))
  }
  const sources = new Set(blocks.map(({ source }) => source))
  if (sources.size === 1 && before === undefined) messages.push(...describeLongStays(blocks, dayOf(summary.lastDate)))
  if (network) {
    const { period_hours, size_m3, doors } = completeSettings(network.settings)
    const daily = blocks.find(({ shape, stepMinutes }) => shape !== 'refusals' && stepMinutes === MINUTES_PER_DAY)
    if (daily && period_hours < 24) {
      messages.push(msg('history-file.only-dates', { isOnlyFile: sources.size === 1, file: daily.source }))
    }
    const priced = new Set(Object.keys(size_m3).map((size) => size.toLowerCase()))
    const sizes = [...new Set(blocks.flatMap((block) => block.sizes))].filter(
      (size) => size && !priced.has(size.toLowerCase()),
    )
    if (!doors && priced.size > 0 && sizes.length > 0) {
      messages.push(msg('history-file.sizes-without-volume', { sizes: someOf(sizes.map(quoted)) }))
    }
    const firstKept = dateOf(
      dayOf(summary.lastDate) + 1 - maxHistoryDays(Math.max(1, network.hubs.length), period_hours),
    )
    if (summary.firstDate < firstKept) messages.push(msg('history-file.too-long', { firstKept }))
  }
  return messages.map((message) => ({
    severity: 'warning',
    file: sources.size === 1 ? blocks[0].source : 'history',
    message,
  }))
}

function describeLongStays(blocks: readonly HistoryBlock[], lastDay: Day): Message[] {
  const long = (lastDay - LONG_STAY_DAYS) * MINUTES_PER_DAY
  let count = 0
  for (const { time, left } of blocks)
    left?.forEach((minute, at) => (count += Number(minute === STILL_INSIDE && time[at] < long)))
  return count === 0 ? [] : [msg('history-file.long-stays', { count, days: LONG_STAY_DAYS })]
}
