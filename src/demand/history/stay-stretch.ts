/**
 * The days whose arrivals an export of stays lists in full. One that lists the parcels that were inside during its
 * stretch begins with leftovers from earlier days, none of which left before the stretch began. One that lists the
 * parcels that left during it lacks those of its last days that were still inside.
 */
import { bisectLeft, bisectRight, sum } from 'd3-array'
import { dayOf, MINUTES_PER_DAY, type Day, type Minute } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import { share } from '../../model/statistics'
import { dayAt, daysIn, type DayRange } from './days'

interface Stays {
  readonly blocks: readonly HistoryBlock[]
  readonly cutoff: Minute
  readonly arrivals: ReadonlyMap<Day, number>
  /** The days of the first row and the last. */
  readonly rows: DayRange
  readonly firstLeft: Minute
  readonly lastLeft: Minute
}

/** In an export that lists every arrival, about one parcel is expected beyond its first leaving or its last. */
const MIN_PARCELS_MISSED = 5
/** A day that lacks no more than this share of its parcels is whole. */
const MAX_SHARE_MISSED = 0.1
const SAMPLE_DAYS = 14
const MAX_SAMPLE = 2000

export function stretchOfStays(stays: Stays): {
  stretch: DayRange
  hasLeftovers: boolean
  endsWithParcelsInside: boolean
} {
  const { rows } = stays
  const earlier = leavingsOf(stays, { first: rows.last - SAMPLE_DAYS, last: rows.last - 2 })
  const latest = leavingsOf(stays, { first: rows.last - 1, last: rows.last })
  const inside = (leavings: Float64Array): number => leavings.length - bisectLeft(leavings, Infinity)
  const neverLeaving = latest.length * share(inside(earlier), earlier.length)
  const first = firstAfterLeftovers(stays)
  const last = inside(latest) === 0 ? lastBeforeThinning(stays, earlier) : rows.last
  return {
    stretch: { first: Math.min(first, rows.last), last: Math.max(last, Math.min(first, rows.last)) },
    hasLeftovers: first > rows.first,
    endsWithParcelsInside: inside(latest) > neverLeaving + 4 * Math.sqrt(neverLeaving + 0.5),
  }
}

function firstAfterLeftovers(stays: Stays): Day {
  const { arrivals, rows, firstLeft } = stays
  // Where there are only dates, a parcel leaves at the end of its day.
  const day = dayAt(firstLeft - 1)
  if (firstLeft === Infinity || day <= rows.first) return rows.first
  const usual = leavingsOf(stays, { first: day, last: day + SAMPLE_DAYS })
  const missed = sum(arrivals, ([arrived, parcels]) =>
    arrived < day ? parcels * share(bisectLeft(usual, firstLeft - arrived * MINUTES_PER_DAY), usual.length) : 0,
  )
  if (missed < MIN_PARCELS_MISSED) return rows.first
  const timeOfDay = (minute: Minute): number => (minute - 1) % MINUTES_PER_DAY
  const leftEarlier = usual.filter((left) => timeOfDay(left) < timeOfDay(firstLeft))
  return leftEarlier.length > 2 * MAX_SHARE_MISSED * usual.length ? day + 1 : day
}

function lastBeforeThinning({ arrivals, rows, lastLeft }: Stays, usual: Float64Array): Day {
  const ended = usual.subarray(0, bisectLeft(usual, Infinity))
  const stillInside = (day: Day): number =>
    share(ended.length - bisectRight(ended, lastLeft - day * MINUTES_PER_DAY), ended.length)
  const days = daysIn({ first: rows.last - SAMPLE_DAYS, last: rows.last })
  if (sum(days, (day) => (arrivals.get(day) ?? 0) * stillInside(day)) < MIN_PARCELS_MISSED) return rows.last
  return days.findLast((day) => stillInside(day) <= MAX_SHARE_MISSED) ?? rows.last
}

/** When a sample of these days' parcels left, in minutes from the start of the day that each came, in order. */
function leavingsOf({ blocks, cutoff, arrivals }: Stays, days: DayRange): Float64Array {
  const every = Math.ceil(sum(daysIn(days), (day) => arrivals.get(day)) / MAX_SAMPLE)
  const [start, end] = [days.first * MINUTES_PER_DAY, Math.min(cutoff, (days.last + 1) * MINUTES_PER_DAY)]
  const leavings: number[] = []
  let seen = 0
  for (const { week, time, left } of blocks) {
    if (dayOf(week) > days.last || dayOf(week) + 6 < days.first) continue
    for (let at = 0; at < time.length; at++) {
      if (time[at] < start || time[at] >= end || seen++ % every > 0) continue
      leavings.push(left && left[at] < cutoff ? left[at] - dayAt(time[at]) * MINUTES_PER_DAY : Infinity)
    }
  }
  return Float64Array.from(leavings).sort()
}
