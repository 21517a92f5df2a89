/** When the parcels left that have no leaving time on record. */
import { bisectRight } from 'd3-array'
import { MINUTES_PER_DAY, type Minute } from '../../model/calendar'
import { STILL_INSIDE, type HistoryRecord } from '../../model/history-blocks'
import { USUAL_STAY_HOURS } from '../../model/working-settings'

/** One parcel with no leaving time. */
export interface OpenStay {
  readonly time: Minute
  /** When it was last listed without one. */
  readonly listedAt: Minute
  /** That was in an export whose last parcels were really inside. */
  readonly mayHaveBeenInside: boolean
}

/** Fewer stays than this say little of how long others are. */
export const MIN_STAYS = 20
/** Then a parcel is believed to be inside for up to this long. */
const MAX_BELIEVED_MINUTES = 7 * MINUTES_PER_DAY
/** Multiples of it, less their whole part, are spread evenly between 0 and 1 however few there are. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2

/** The minutes that each parcel stayed, of those that have left. */
export function lengthsOfStays(stays: readonly HistoryRecord[]): number[] {
  const lengths: number[] = []
  for (const { time, left = STILL_INSIDE, parcels = 1 } of stays) {
    for (let count = 0; count < parcels && left !== STILL_INSIDE; count++) lengths.push(left - time)
  }
  return lengths
}

/**
 * A leaving time for each of a hub's `open` stays, which are in order of time. Each is given one of the `usual` stays.
 * One longer than its age explains the blank for certain, and a shorter one only if its leaving time was lost, as
 * happens to a share p of all parcels: so the longer have weight 1 and the shorter p. Those that are inside at the `end`
 * of the history stay. `ended` are the hub's other parcels.
 */
export function leavingTimes(
  open: readonly OpenStay[],
  ended: readonly HistoryRecord[],
  usual: readonly number[],
  end: Minute,
): Minute[] {
  const lengths = Float64Array.from(usual.length > 0 ? usual : [60 * USUAL_STAY_HOURS]).sort()
  const stayAt = (rank: number): number => lengths[Math.min(lengths.length - 1, Math.floor(rank))]
  // Sources that end on one day end together.
  const isAtEnd = (minute: Minute): boolean => minute > end - MINUTES_PER_DAY
  const seenUntil = ({ listedAt, mayHaveBeenInside }: OpenStay): Minute =>
    mayHaveBeenInside && !isAtEnd(listedAt) ? listedAt : end
  const longest = stayAt(0.99 * lengths.length)
  const lost = open.filter((stay) => seenUntil(stay) - stay.time >= longest).length
  const others = ended.reduce((count, { time, parcels = 1 }) => count + (end - time >= longest ? parcels : 0), 0)
  const lostShare = lost / Math.max(1, lost + others)
  return open.map((stay, index) => {
    const { time, listedAt } = stay
    const luck = (0.5 + index * GOLDEN_RATIO) % 1
    if (usual.length < MIN_STAYS) {
      const left = time + stayAt(luck * lengths.length)
      if (listedAt - time > MAX_BELIEVED_MINUTES) return left
      return listedAt === end ? STILL_INSIDE : Math.max(left, listedAt + 1)
    }
    const until = seenUntil(stay)
    const shorter = bisectRight(lengths, until - time)
    const [lostWeight, insideWeight] = [lostShare * shorter, lengths.length - shorter]
    const drawn = luck * (lostWeight + insideWeight)
    if (drawn < lostWeight) return time + stayAt(drawn / lostShare)
    return until === end ? STILL_INSIDE : time + stayAt(shorter + drawn - lostWeight)
  })
}

/** The hub is as full as usual once no more than this share of what it holds would have come before the start. */
const MAX_SHARE_UNSEEN = 0.1
const MAX_DAYS_TO_FILL = 14

/** The days that an empty hub takes to fill, where parcels stay for these many minutes. */
export function daysToFill(lengths: readonly number[]): number {
  // A parcel that stays n whole days is there at its own time of day on n + 1 of them.
  const reaching = new Float64Array(MAX_DAYS_TO_FILL + 1)
  for (const minutes of lengths)
    reaching[Math.min(MAX_DAYS_TO_FILL, Math.max(0, Math.ceil(minutes / MINUTES_PER_DAY) - 1))]++
  for (let day = MAX_DAYS_TO_FILL; day > 0; day--) reaching[day - 1] += reaching[day]
  const held = reaching.reduce((total, parcels) => total + parcels)
  let [days, unseen] = [0, held - reaching[0]]
  while (unseen > MAX_SHARE_UNSEEN * held) unseen -= reaching[++days]
  return days
}
