/** Whether exports that name no source can be of one. */
import { sum } from 'd3-array'
import { dateOf, dayOf, MINUTES_PER_DAY } from '../../model/calendar'
import { exportsOf, type HistoryBlock } from '../../model/history-blocks'
import type { SourceDoubt } from '../../model/history-findings'
import { dayAt, lengthOf, type DayRange } from './days'
import { arrivalsAt, spansOf, type ExportSpan } from './export-spans'

/** Exports disagree if each has this many parcels that the other lacks, and this share of its own. Corrections are fewer. */
const DISAGREEMENT = { parcels: 5, share: 0.05 }
/** A large carrier's counts may all be above a small one's. They then differ in most rows, on at least this many days. */
const MIN_DAYS_ONE_SIDED = 2
/** The latest days that two exports share, and the latest exports that overlap one, are enough to tell. */
const MIN_DAYS_COMPARED = 7
const PARCELS_COMPARED = 1000
const MAX_EXPORTS_COMPARED = 3

/**
 * The first of the `added` exports that overlaps an earlier one, or another added one, as one source could not. One
 * whose carrier is empty has been said to be of the same source as those that name none.
 */
export function sourceDoubt(earlier: readonly HistoryBlock[], added: readonly HistoryBlock[]): SourceDoubt | undefined {
  const addedIds = new Set(added.map(({ exportId }) => exportId))
  const fresh = added.filter(({ carrier }) => !carrier)
  const older = earlier.filter(({ carrier, exportId }) => !carrier && !addedIds.has(exportId))
  if (fresh.length === 0 || exportsOf([...older, ...fresh]).length < 2) return undefined
  const seen = spansOf(older)
  for (const span of spansOf(fresh)) {
    const isAnswered = ({ blocks: [{ carrier, exportId }] }: ExportSpan): boolean =>
      carrier === '' && addedIds.has(exportId)
    const overlapping = isAnswered(span) ? [] : seen.filter((other) => !isAnswered(other) && overlap(other, span))
    for (const other of overlapping.slice(-MAX_EXPORTS_COMPARED)) {
      if (!disagree(other, span)) continue
      const { first, last } = sharedDays(other, span)
      return { files: [other.blocks[0].source, span.blocks[0].source], from: dateOf(first), to: dateOf(last) }
    }
    seen.push(span)
  }
  return undefined
}

function sharedDays(a: ExportSpan, b: ExportSpan): DayRange {
  return {
    first: Math.max(a.stretch.first, b.stretch.first),
    last: Math.min(a.stretch.last, b.stretch.last, dayAt(a.lastArrival), dayAt(b.lastArrival)),
  }
}

function overlap(a: ExportSpan, b: ExportSpan): boolean {
  return lengthOf(sharedDays(a, b)) > 0 && [...a.hubs].some((hub) => b.hubs.has(hub))
}

function daysToCompare(...spans: ExportSpan[]): number {
  const perDay = Math.min(...spans.map(({ arrivals }) => sum(arrivals.values()) / arrivals.size))
  return Math.max(MIN_DAYS_COMPARED, Math.ceil(PARCELS_COMPARED / perDay))
}

function disagree(a: ExportSpan, b: ExportSpan): boolean {
  const { first, last } = sharedDays(a, b)
  const hubs = [...a.hubs].filter((hub) => b.hubs.has(hub))
  const days = { first: Math.max(first, last + 1 - daysToCompare(a, b)), last }
  const isAlike = a.blocks[0].shape === b.blocks[0].shape
  const isTimed = isAlike && !a.hasOnlyDates && !b.hasOnlyDates
  const step = isTimed ? 1 : MINUTES_PER_DAY
  const [ours, theirs] = [a, b].map((span) => tallyOf(span, hubs, days, step))
  // Either may have been cut during the first day or the last, so only the time that both are seen to reach counts.
  const reach = [ours, theirs].map((tally) => timesIn(tally, hubs.length))
  const margin = isTimed || (a.stretch.first === b.stretch.first && a.stretch.last === b.stretch.last) ? 0 : 1
  // Until its first leaving, an export of stays may list only leftovers.
  const leavings = [a, b].map(({ firstLeft }) => (firstLeft === Infinity ? 0 : Math.floor(firstLeft / step)))
  const start = Math.max(reach[0].first + margin, reach[1].first + margin, ...leavings)
  const end = Math.min(reach[0].last, reach[1].last) - margin
  const stepOf = (key: number): number => Math.floor(key / hubs.length)
  const pairs = [...new Set([...ours.keys(), ...theirs.keys()])]
    .filter((key) => start <= stepOf(key) && stepOf(key) <= end)
    .map((key) => ({ day: dayAt(stepOf(key) * step), own: ours.get(key) ?? 0, other: theirs.get(key) ?? 0 }))
  // Exports of different shapes may time the same parcel a little differently.
  const least = (isAlike ? 1 : 2) * DISAGREEMENT.share
  const hasMore = (list: typeof pairs, one: 'own' | 'other', rest: 'own' | 'other'): boolean => {
    const extra = sum(list, (pair) => Math.max(0, pair[one] - pair[rest]))
    return extra >= DISAGREEMENT.parcels && extra >= least * sum(list, (pair) => pair[one])
  }
  if (hasMore(pairs, 'own', 'other') && hasMore(pairs, 'other', 'own')) return true
  const inBoth = pairs.filter(({ own, other }) => own > 0 && other > 0)
  const unequal = inBoth.filter(({ own, other }) => own !== other)
  return (
    unequal.length > inBoth.length / 2 &&
    new Set(unequal.map(({ day }) => day)).size >= MIN_DAYS_ONE_SIDED &&
    (hasMore(inBoth, 'own', 'other') || hasMore(inBoth, 'other', 'own'))
  )
}

/** The arrivals by `step × hubs.length + hub`. NaN is no reading. */
function tallyOf({ blocks }: ExportSpan, hubs: readonly string[], days: DayRange, step: number): Map<number, number> {
  const numbers = new Map(hubs.map((id, index) => [id, index]))
  const tally = new Map<number, number>()
  for (const block of blocks.filter(({ week }) => dayOf(week) <= days.last && dayOf(week) + 6 >= days.first)) {
    block.hubs.forEach((id, hub) => {
      const number = numbers.get(id)
      for (let at = block.hubStarts[hub]; number !== undefined && at < block.hubStarts[hub + 1]; at++) {
        const day = dayAt(block.time[at])
        if (day < days.first || day > days.last) continue
        const key = Math.floor(block.time[at] / step) * hubs.length + number
        tally.set(key, (tally.get(key) ?? 0) + arrivalsAt(block, at))
      }
    })
  }
  return tally
}

/** The first step and the last with an arrival. */
function timesIn(tally: ReadonlyMap<number, number>, hubCount: number): { first: number; last: number } {
  let [first, last] = [Infinity, -Infinity]
  for (const [key, parcels] of tally) {
    if (parcels > 0) [first, last] = [Math.min(first, key), Math.max(last, key)]
  }
  return { first: Math.floor(first / hubCount), last: Math.floor(last / hubCount) }
}
