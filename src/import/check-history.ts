/** Checks a history as a whole. */
import { dateOf, dayOf, MINUTES_PER_DAY, weeksBetween, type Day } from '../model/calendar'
import {
  countRecords,
  mostHistoryDays,
  STILL_INSIDE,
  summariseHistory,
  type HistoryBlock,
} from '../demand/history/history'
import { groupBy } from '../model/history-blocks'
import { counted, listSome, type Problem } from '../model/problems'
import { completeSettings } from '../model/settings'
import type { NetworkTables } from '../model/tables'
import { quoted } from '../model/sheet-text'

/** A few records this far from all the rest have a mistyped year, and would move where the history starts or ends. */
const STRAY = { weeks: 40, share: 0.02 }
const LONG_STAY_DAYS = 30

/** Parts one export's blocks from those of its strays. */
export function withoutStrays(blocks: readonly HistoryBlock[]): { kept: HistoryBlock[]; strays: HistoryBlock[] } {
  let run = 0
  const runs = groupBy(blocks.keys(), (at) =>
    at > 0 && weeksBetween(blocks[at - 1].week, blocks[at].week) > STRAY.weeks ? ++run : run,
  )
  const least = STRAY.share * countRecords(blocks)
  const parts = [...runs.values()].map((indices) => indices.map((at) => blocks[at]))
  const isStray = (part: HistoryBlock[]): boolean =>
    countRecords(part) < least && parts.some((other) => countRecords(other) >= 10 * least)
  return { kept: parts.filter((part) => !isStray(part)).flat(), strays: parts.filter(isStray).flat() }
}

/** Warnings of gaps, and of what the settings cannot make good use of. Nothing from `before` on is looked at for gaps. */
export function checkHistory(blocks: readonly HistoryBlock[], network?: NetworkTables, before?: Day): Problem[] {
  const summary = summariseHistory(blocks, before)
  if (!summary) return []
  const messages: string[] = []
  if (summary.gaps.length > 0) {
    const gaps = summary.gaps.map(({ from, to }) => (from === to ? from : `${from} to ${to}`))
    messages.push(
      `the history has ${gaps.length === 1 ? 'a gap' : 'gaps'}, with no rows for ${listSome(gaps)}. Those days count as unknown, not as quiet.`,
    )
  }
  const sources = new Set(blocks.map(({ source }) => source))
  if (sources.size === 1 && before === undefined) messages.push(...describeLongStays(blocks, dayOf(summary.lastDate)))
  if (network) {
    const { period_hours, size_m3 } = completeSettings(network.settings)
    const daily = blocks.find(({ stepMinutes }) => stepMinutes === MINUTES_PER_DAY)
    if (daily && period_hours < 24) {
      messages.push(
        `${sources.size === 1 ? 'it' : daily.source} has dates but no times of day, so each day's parcels all fall in its first period. Set period_hours to 24.`,
      )
    }
    const priced = new Set(Object.keys(size_m3).map((size) => size.toLowerCase()))
    const sizes = [...new Set(blocks.flatMap((block) => block.sizes))].filter(
      (size) => size && !priced.has(size.toLowerCase()),
    )
    if (priced.size > 0 && sizes.length > 0) {
      messages.push(
        `the setting size_m3 has no volume for ${listSome(sizes.map(quoted))}, so such parcels count as parcel_m3.`,
      )
    }
    const firstKept = dateOf(
      dayOf(summary.lastDate) + 1 - mostHistoryDays(Math.max(1, network.hubs.length), period_hours),
    )
    if (summary.firstDate < firstKept)
      messages.push(`the history is longer than forecasts can use; they start from ${firstKept}.`)
  }
  return messages.map((message) => ({
    severity: 'warning',
    file: sources.size === 1 ? blocks[0].source : 'history',
    message,
  }))
}

function describeLongStays(blocks: readonly HistoryBlock[], lastDay: Day): string[] {
  const long = (lastDay - LONG_STAY_DAYS) * MINUTES_PER_DAY
  let count = 0
  for (const { time, left } of blocks)
    left?.forEach((minute, at) => (count += Number(minute === STILL_INSIDE && time[at] < long)))
  if (count === 0) return []
  return [
    `${counted(count, 'parcel')} with no time of leaving arrived over ${LONG_STAY_DAYS} days before the history ends, and still take up room.`,
  ]
}
