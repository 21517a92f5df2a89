/** The intervals of time that the exports cover. Outside them, no rows does not mean no parcels. */
import { group } from 'd3-array'
import { daysSinceMonday, MINUTES_PER_DAY, type Day, type Minute } from '../../model/calendar'
import { exportsOf, STILL_INSIDE, type HistoryBlock } from '../../model/history-blocks'
import { median } from '../../model/statistics'

/** One export, as far as it went before a cutoff. */
export interface ExportSpan {
  readonly blocks: readonly HistoryBlock[]
  readonly hubs: ReadonlySet<string>
  readonly firstDay: Day
  /** Unlike a block's `stepMinutes`, this does not depend on rows past the cutoff. */
  readonly hasOnlyDates: boolean
  /** The minute of its last arrival, or the end of that day if it has only dates. */
  readonly lastArrival: Minute
  /** Its last arrival or leaving: the export was made no earlier. */
  readonly lastSeen: Minute
  /** The arrivals on each day that has a reading, even one of zero. */
  readonly arrivals: ReadonlyMap<Day, number>
}

/** The minutes from `from` up to, but not including, `to`. */
export interface TimeInterval {
  readonly from: Minute
  readonly to: Minute
}

/**
 * Days with no rows count as missing, not quiet, where this many arrivals were expected. By chance that is 1 in 20,000.
 */
const MIN_ARRIVALS_EXPECTED = 10

export const dayAt = (minute: Minute): Day => Math.floor(minute / MINUTES_PER_DAY)

/** The minute from which records are not looked at. */
export const cutoffAt = (before?: Day): Minute => (before === undefined ? STILL_INSIDE : before * MINUTES_PER_DAY)

export function spansOf(blocks: readonly HistoryBlock[], before?: Day): ExportSpan[] {
  return exportsOf(blocks).flatMap((weeks) => exportSpanOf(weeks, cutoffAt(before)) ?? [])
}

/** Undefined if nothing arrived before the cutoff. */
function exportSpanOf(blocks: readonly HistoryBlock[], cutoff: Minute): ExportSpan | undefined {
  const hubs = new Set<string>()
  const arrivals = new Map<Day, number>()
  let [lastArrival, lastLeft] = [-Infinity, -Infinity]
  let hasOnlyDates = true
  for (const block of blocks) {
    const { time, left, hubStarts } = block
    const monday = dayAt(time[0]) - daysSinceMonday(dayAt(time[0]))
    const byDay = new Float64Array(7).fill(NaN)
    block.hubs.forEach((id, hub) => {
      if (time[hubStarts[hub]] < cutoff) hubs.add(id)
      for (let at = hubStarts[hub]; at < hubStarts[hub + 1] && time[at] < cutoff; at++) {
        const arrived = arrivalsAt(block, at)
        const weekday = dayAt(time[at]) - monday
        if (arrived >= 0) byDay[weekday] = (byDay[weekday] || 0) + arrived
        if (arrived > 0 && time[at] > lastArrival) lastArrival = time[at]
        if (left && left[at] < cutoff && left[at] > lastLeft) lastLeft = left[at]
        hasOnlyDates &&= time[at] % MINUTES_PER_DAY === 0
      }
    })
    byDay.forEach((count, weekday) => count >= 0 && arrivals.set(monday + weekday, count))
  }
  if (lastArrival === -Infinity) return undefined
  if (hasOnlyDates) lastArrival += MINUTES_PER_DAY - 1
  const [firstDay] = arrivals.keys()
  return { blocks, hubs, firstDay, hasOnlyDates, lastArrival, lastSeen: Math.max(lastArrival, lastLeft), arrivals }
}

/** NaN for no reading. A bare volume stands for at least one parcel. */
function arrivalsAt({ shape, parcels, pickups, deliveries, volumeM3 }: HistoryBlock, at: number): number {
  if (shape !== 'counts') return parcels ? parcels[at] : 1
  const [all, picked, delivered] = [parcels?.[at] ?? NaN, pickups?.[at] ?? NaN, deliveries?.[at] ?? NaN]
  const volume = volumeM3?.[at] ?? NaN
  if (!(all >= 0 || picked >= 0 || delivered >= 0 || volume >= 0)) return NaN
  return Math.max(all || 0, (picked || 0) + (delivered || 0), volume > 0 ? 1 : 0)
}

/** Groups exports that have hubs in common, by union-find. With a file for each town, each covers only its own hubs. */
export function partsOfNetwork(spans: readonly ExportSpan[]): ExportSpan[][] {
  const parent = spans.map((_, index) => index)
  const root = (index: number): number => (parent[index] === index ? index : (parent[index] = root(parent[index])))
  const firstWith = new Map<string, number>()
  spans.forEach(({ hubs }, index) => {
    for (const hub of hubs) {
      if (!firstWith.has(hub)) firstWith.set(hub, index)
      parent[root(index)] = root(firstWith.get(hub) as number)
    }
  })
  return [...group(spans.keys(), root).values()].map((part) => part.map((index) => spans[index]))
}

/** From each export's first day to its last arrival, less the days that are missing from it. In order of time. */
export function coveredIntervals(spans: readonly ExportSpan[]): TimeInterval[] {
  const joined: TimeInterval[] = []
  for (const { firstDay, lastArrival } of [...spans].sort((a, b) => a.firstDay - b.firstDay)) {
    const last = joined.at(-1)
    // An export that goes on the next morning shows that the evening between was quiet.
    if (last && firstDay <= dayAt(last.to - 1) + 1) {
      joined[joined.length - 1] = { from: last.from, to: Math.max(last.to, lastArrival + 1) }
    } else joined.push({ from: firstDay * MINUTES_PER_DAY, to: lastArrival + 1 })
  }
  const arrivals = new Map<Day, number>()
  for (const span of spans) {
    for (const [day, count] of span.arrivals) arrivals.set(day, Math.max(count, arrivals.get(day) ?? 0))
  }
  const usual = usualByWeekday(joined, arrivals)
  return joined.flatMap((interval) => withoutMissingDays(interval, arrivals, usual))
}

/** The median arrivals on each weekday, over the weeks that have any rows. */
function usualByWeekday(intervals: readonly TimeInterval[], arrivals: ReadonlyMap<Day, number>): number[] {
  const mondays = new Set([...arrivals.keys()].map((day) => day - daysSinceMonday(day)))
  const isCovered = (day: Day): boolean => intervals.some(({ from, to }) => dayAt(from) <= day && day <= dayAt(to - 1))
  return Array.from({ length: 7 }, (_, weekday) => {
    const days = [...mondays].map((monday) => monday + weekday).filter(isCovered)
    return median(days.map((day) => arrivals.get(day) ?? 0))
  })
}

function withoutMissingDays(
  interval: TimeInterval,
  arrivals: ReadonlyMap<Day, number>,
  usual: number[],
): TimeInterval[] {
  const pieces: TimeInterval[] = []
  let { from } = interval
  let [emptyDays, expected] = [0, 0]
  for (let day = dayAt(from); day <= dayAt(interval.to - 1); day++) {
    if (!arrivals.has(day)) {
      emptyDays++
      expected += usual[daysSinceMonday(day)]
      continue
    }
    if (expected >= MIN_ARRIVALS_EXPECTED) {
      pieces.push({ from, to: (day - emptyDays) * MINUTES_PER_DAY })
      from = day * MINUTES_PER_DAY
    }
    emptyDays = expected = 0
  }
  return [...pieces, { from, to: interval.to }]
}
