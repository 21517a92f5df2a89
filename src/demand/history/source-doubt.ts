/** Whether exports that name no source can be of one. */
import { sum } from 'd3-array'
import { dateOf, dayOf, MINUTES_PER_DAY } from '../../model/calendar'
import { exportsOf, type HistoryBlock } from '../../model/history-blocks'
import type { SourceDoubt } from '../../model/history-findings'
import { dayAt, type DayRange } from './days'
import { arrivalsAt, spansOf, type ExportSpan } from './export-spans'

/** Each export must have this many parcels that the other lacks, and this share of its own. Corrections stay below it. */
const DISAGREEMENT = { parcels: 5, share: 0.05 }
/** Where one only ever has more, it may be a small carrier beside a large one, or all of them beside one. */
const ONE_SIDED = { parcels: 20, share: 0.25, days: 3 }
/** The latest days that two exports share are enough to tell. */
const MAX_DAYS_COMPARED = 28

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
    for (const other of span.blocks[0].carrier === '' ? [] : seen) {
      if (other.blocks[0].carrier === '' && addedIds.has(other.blocks[0].exportId)) continue
      const days = disagreement(other, span)
      if (!days) continue
      return { files: [other.blocks[0].source, span.blocks[0].source], from: dateOf(days.first), to: dateOf(days.last) }
    }
    seen.push(span)
  }
  return undefined
}

/** The days that they share, if they disagree on them. */
function disagreement(a: ExportSpan, b: ExportSpan): DayRange | undefined {
  const first = Math.max(a.stretch.first, b.stretch.first)
  const last = Math.min(a.stretch.last, b.stretch.last, dayAt(a.lastArrival), dayAt(b.lastArrival))
  if (last < first) return undefined
  const hubs = [...a.hubs].filter((hub) => b.hubs.has(hub))
  const days = { first: Math.max(first, last + 1 - MAX_DAYS_COMPARED), last }
  // Single parcels are compared by the minute. Counts, and exports of different shapes, can be only by the day.
  const isTimed = [a, b].every(({ blocks, hasOnlyDates }) => blocks[0].shape === a.blocks[0].shape && !hasOnlyDates)
  const step = isTimed ? 1 : MINUTES_PER_DAY
  const [ours, theirs] = [a, b].map((span) => tallyOf(span, hubs, days, step))
  // Either may have been cut during the first day or the last, so only the time that both are seen to reach counts.
  const reach = [ours, theirs].map((tally) => timesIn(tally, hubs.length))
  const [start, end] = [Math.max(reach[0].first, reach[1].first), Math.min(reach[0].last, reach[1].last)]
  const isSameStretch = a.stretch.first === b.stretch.first && a.stretch.last === b.stretch.last
  const margin = isTimed || isSameStretch ? 0 : 1
  const isShared = (key: number): boolean =>
    key >= (start + margin) * hubs.length && key < (end + 1 - margin) * hubs.length
  const [one, other] = [
    [ours, theirs],
    [theirs, ours],
  ].map(([own, rest]) => {
    const shared = [...own].filter(([key]) => isShared(key))
    const extra = shared.map(([key, parcels]) => ({ key, parcels: Math.max(0, parcels - (rest.get(key) ?? 0)) || 0 }))
    return {
      parcels: sum(shared, ([, parcels]) => parcels),
      extra: sum(extra, ({ parcels }) => parcels),
      days: new Set(
        extra.filter(({ parcels }) => parcels > 0).map(({ key }) => dayAt(Math.floor(key / hubs.length) * step)),
      ).size,
    }
  })
  const exceeds = ({ parcels, extra }: typeof one, least: typeof DISAGREEMENT): boolean =>
    extra >= least.parcels && extra >= least.share * parcels
  const sharedDays = dayAt(end * step) - dayAt(start * step) + 1 - 2 * margin
  const isOneSided = [one, other].some(
    (side) => exceeds(side, ONE_SIDED) && side.days >= Math.max(ONE_SIDED.days, 0.7 * sharedDays),
  )
  // Scans need not be of the moment at which another shape has a parcel arrive, so their days differ a little.
  const isAlike = a.blocks[0].shape === b.blocks[0].shape
  const least = isAlike ? DISAGREEMENT : { ...DISAGREEMENT, share: 2 * DISAGREEMENT.share }
  return isOneSided || (exceeds(one, least) && exceeds(other, least)) ? { first, last } : undefined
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
