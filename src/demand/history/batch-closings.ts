/**
 * Leaving times that a carrier's system wrote, and that say nothing of when a parcel went: the time of the export, on
 * parcels that had not left, or that of a batch which closed the records of months.
 */
import { group, max, rollup } from 'd3-array'
import { dayOf, MINUTES_PER_DAY, type Minute } from '../../model/calendar'
import { STILL_INSIDE, type HistoryBlock } from '../../model/history-blocks'
import { dayAt } from './days'

type Export = readonly HistoryBlock[]

const MIN_PARCELS = 5
const WEEK = 7 * MINUTES_PER_DAY
/** An export's time is on this many times as many parcels as any minute of the week before, which has so many leavings. */
const STAMP = { times: 3, leavings: 20 }
/**
 * A batch ends, within `minutes`, as many stays of over a week as end in `daysWorth` days, which began on `arrivalDays`
 * days. A crew that clears out overdue parcels does so too, but sooner, and not at several hubs at once.
 */
const BATCH = { minutes: 10, daysWorth: 5, arrivalDays: 4, hubs: 3, longestDays: 21, longestDaysAtOneHub: 60 }
/** A shorter stay that ends with a batch may be real, and does no harm if it is not. */
const MAX_MINUTES_KEPT = 2 * MINUTES_PER_DAY

const slotOf = (minute: Minute): number => Math.floor(minute / BATCH.minutes)

/** The same exports with those times blank. Nothing from the `cutoff` on has any influence. */
export function withoutBatchClosings(exports: readonly Export[], cutoff: Minute): Export[] {
  const unstamped = exports.map((blocks) => {
    const stamp = exportTimeOf(blocks, cutoff)
    return stamp === undefined ? blocks : blanked(blocks, (_, left) => left === stamp)
  })
  const slots = batchSlots(unstamped.flat(), cutoff)
  if (slots.size === 0) return unstamped
  const isClosed = (time: Minute, left: Minute): boolean => left - time > MAX_MINUTES_KEPT && slots.has(slotOf(left))
  return unstamped.map((blocks) => blanked(blocks, isClosed))
}

function blanked(blocks: Export, isBlank: (time: Minute, left: Minute) => boolean): Export {
  return blocks.map((block) => {
    const { time, left } = block
    if (!left?.some((minute, at) => isBlank(time[at], minute))) return block
    return { ...block, left: left.map((minute, at) => (isBlank(time[at], minute) ? STILL_INSIDE : minute)) }
  })
}

/** The last minute of an export, if far more parcels leave in it than ever do. */
function exportTimeOf(blocks: Export, cutoff: Minute): Minute | undefined {
  let [last, parcels] = [-Infinity, 0]
  for (const { left = [] } of blocks) {
    for (let at = 0; at < left.length; at++) {
      if (left[at] >= cutoff || left[at] < last) continue
      parcels = left[at] === last ? parcels + 1 : 1
      last = left[at]
    }
  }
  if (parcels < MIN_PARCELS) return undefined
  const earlier = blocks.flatMap(({ left }) => [...(left?.filter((one) => one < last && one >= last - WEEK) ?? [])])
  if (earlier.length < STAMP.leavings) return undefined
  const byMinute = rollup(
    earlier,
    ({ length }) => length,
    (minute) => minute,
  )
  return parcels >= STAMP.times * max(byMinute.values())! ? last : undefined
}

function batchSlots(blocks: readonly HistoryBlock[], cutoff: Minute): Set<number> {
  const long: { hub: string; time: Minute; left: Minute }[] = []
  for (const { time, left, hubs, hubStarts } of blocks) {
    for (let hub = 0; left && hub < hubs.length; hub++) {
      for (let at = hubStarts[hub]; at < hubStarts[hub + 1]; at++) {
        if (left[at] < cutoff && left[at] - time[at] > WEEK)
          long.push({ hub: hubs[hub], time: time[at], left: left[at] })
      }
    }
  }
  const weeks = new Set(blocks.map(({ week }) => dayOf(week)).filter((day) => day * MINUTES_PER_DAY < cutoff))
  const least = Math.max(MIN_PARCELS, (BATCH.daysWorth * long.length) / (7 * weeks.size))
  const batches = [...group(long, ({ left }) => slotOf(left))].filter(([, stays]) => {
    if (stays.length < least || new Set(stays.map(({ time }) => dayAt(time))).size < BATCH.arrivalDays) return false
    const isAtSeveral = new Set(stays.map(({ hub }) => hub)).size >= BATCH.hubs
    const longestDays = max(stays, ({ time, left }) => left - time)! / MINUTES_PER_DAY
    return longestDays >= (isAtSeveral ? BATCH.longestDays : BATCH.longestDaysAtOneHub)
  })
  return new Set(batches.map(([slot]) => slot))
}
