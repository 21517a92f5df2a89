/**
 * Estimates a hub's demand on days that only some of its sources cover. A missing source is taken to have brought what
 * it did on the same weekday of a nearby week, in proportion to how busy the other sources were everywhere. That keeps
 * its own hours and its own scatter, which scaling up the others would not. Days are indices into the grid.
 */
import { group, max, mean, range, sum } from 'd3-array'
import { share } from '../../model/statistics'
import { daysIn, runsIn, type DayRange } from './days'
import type { HubDemand } from './history-periods'

/** One source at one hub, by day. */
export interface SourceDays {
  readonly source: string
  /** It has, or may have, parcels here that are not on record. */
  readonly isMissing: Uint8Array
  /** Its exports cover the day, and are not missing. */
  readonly isKnown: Uint8Array
  readonly arrivals: Float64Array
  /** At all its hubs. */
  readonly everywhere: Float64Array
}

export interface PartlyKnownHub {
  readonly sources: readonly SourceDays[]
  /** The days on which no source is missing. */
  readonly isKnown: Uint8Array
  readonly demand: HubDemand
  readonly parcelM3: number
  demandFrom(source: string): HubDemand
}

/** With more missing than this, the estimate would only repeat the past, and the day stays unknown. */
const MAX_SHARE_MISSING = 0.8
/** Estimates are drawn from so many of the nearest weeks, in turn. */
const DONOR_WEEKS = 8
const MAX_SCALE = 4
/** In standard deviations. */
const MIN_SCORE = 3
/** The others have taken over a source's parcels if, within so many days, they gain about what it had. */
const TAKEOVER = { days: 14, least: 0.4, most: 1.6, minShare: 0.2 }
/** A hub whose highest peak is this large, and is reached this often, is full. Its estimates would not fit in it. */
const CEILING = { parcels: 8, days: 4, share: 0.25 }

/** A run of days on which the same sources are missing, and the nearest days that show what those bring. */
interface Gap extends DayRange {
  readonly missing: readonly SourceDays[]
  readonly present: readonly SourceDays[]
  readonly donors: readonly number[]
}

/** Writes the estimates into `demand`, and returns their days. */
export function estimateMissingShares(hub: PartlyKnownHub): number[] {
  const { sources, isKnown, demand, parcelM3 } = hub
  const perDay = demand.volumeM3.length / isKnown.length
  const layers = new Map<SourceDays, HubDemand>()
  const layerOf = (one: SourceDays): HubDemand =>
    layers.get(one) ?? layers.set(one, hub.demandFrom(one.source)).get(one)!
  const peakOn = ({ volumeM3 }: HubDemand, day: number): number =>
    max(volumeM3.subarray(day * perDay, (day + 1) * perDay)) ?? 0
  return gapsAmong(sources)
    .filter(canBeEstimated)
    .flatMap((gap) => {
      const whole = gap.donors.filter((day) => isKnown[day])
      const peaks = whole.map((day) => peakOn(demand, day))
      if (hasCeiling(peaks.map((peak) => peak / parcelM3))) return []
      // Sources peak at different moments, so together they hold less than their peaks add up to.
      const apart = sum(whole, (day) => sum(sources, (one) => peakOn(layerOf(one), day)))
      const together = share(sum(peaks), apart) || 1
      for (const day of daysIn(gap)) {
        const { donor, scale } = donorFor(gap, day)
        for (const name of ['volumeM3', 'pickups', 'deliveries'] as const) {
          const [unit, factor] = name === 'volumeM3' ? [parcelM3, together] : [1, 1]
          const addedAt = (some: readonly SourceDays[], period: number): number =>
            some.reduce((total, one) => total + layerOf(one)[name][period], 0)
          for (let period = 0; period < perDay; period++) {
            const known = addedAt(gap.present, day * perDay + period)
            const total = factor * (known + scale * addedAt(gap.missing, donor * perDay + period))
            demand[name][day * perDay + period] = known + unit * Math.max(0, Math.round((total - known) / unit))
          }
        }
      }
      return daysIn(gap)
    })
}

function gapsAmong(sources: readonly SourceDays[]): Gap[] {
  const count = sources[0]?.isKnown.length ?? 0
  const partly = range(count).filter(
    (day) => sources.some((one) => one.isMissing[day]) && sources.some((one) => one.isKnown[day]),
  )
  return [...group(partly, (day) => sources.map(({ isMissing }) => isMissing[day]).join()).values()].flatMap((days) => {
    const missing = sources.filter((one) => one.isMissing[days[0]])
    const present = sources.filter((one) => !missing.includes(one))
    const isDonor = (day: number): boolean =>
      missing.every((one) => one.isKnown[day]) &&
      present.some((one) => one.isKnown[day]) &&
      !present.some((one) => one.isMissing[day])
    const own = new Set(days)
    const runs = runsIn({ first: 0, last: count - 1 }, (day) => own.has(day))
    return runs.map((run) => ({ ...run, missing, present, donors: nearest(run, count, isDonor) }))
  })
}

function canBeEstimated(gap: Gap): boolean {
  const [missed, known] = [gap.missing, gap.present].map((some) =>
    sum(gap.donors, (day) => added(some, 'arrivals', day)),
  )
  if (gap.donors.length === 0 || share(missed, missed + known) > MAX_SHARE_MISSING) return false
  return !PLACES.some((place) => isTakenOver(gap, place))
}

/** The day whose parcels stand in for those that are missing, and what they are multiplied by. */
function donorFor({ first, last, present, donors }: Gap, day: number): { donor: number; scale: number } {
  const busy = (one: number): number => added(present, 'everywhere', one)
  const donorOf = (one: number): number => {
    const like = alike(donors, one)
    return like[Math.floor((one - first) / 7) % like.length]
  }
  const donor = donorOf(day)
  const week = daysIn({ first: Math.max(first, day - 3), last: Math.min(last, day + 3) })
  const level = (sum(week, busy) + 1) / (sum(week.map(donorOf), busy) + 1)
  // The week's level is less noisy, but would miss a holiday on either day.
  const [arrived, onDonor] = [busy(day), busy(donor)]
  const standsOut = Math.abs(arrived - level * onDonor) > MIN_SCORE * Math.sqrt(arrived + level ** 2 * onDonor)
  return { donor, scale: Math.min(MAX_SCALE, standsOut ? (arrived + 1) / (onDonor + 1) : level) }
}

const PLACES = ['arrivals', 'everywhere'] as const

function added(sources: readonly SourceDays[], place: (typeof PLACES)[number], day: number): number {
  return sum(sources, (one) => one[place][day])
}

/** The days outside a run that pass a test, the nearest first. */
function nearest({ first, last }: DayRange, count: number, passes: (day: number) => boolean): number[] {
  const days: number[] = []
  for (let away = 1; away < count && days.length < 7 * DONOR_WEEKS; away++) {
    days.push(...[first - away, last + away].filter((day) => day >= 0 && day < count && passes(day)))
  }
  return days
}

/** Those of the same weekday, if there are any. */
function alike(donors: readonly number[], day: number): readonly number[] {
  const same = donors.filter((donor) => donor % 7 === day % 7)
  return same.length > 0 ? same : donors
}

/** Whether the missing parcels may be among the others' already, as when one carrier takes on another's customers. */
function isTakenOver(gap: Gap, place: (typeof PLACES)[number]): boolean {
  const { donors } = gap
  const [missing, present] = [gap.missing, gap.present].map((some) => (day: number) => added(some, place, day))
  const beside = donors.slice(0, TAKEOVER.days)
  const days = donors[0] < gap.first ? daysIn(gap).slice(0, TAKEOVER.days) : daysIn(gap).slice(-TAKEOVER.days)
  const [had, usual] = [missing, present].map((of) => sum(days, (day) => mean(alike(beside, day), of)))
  const gain = sum(days, present) - usual
  const isLikeIt = gain > TAKEOVER.least * had && gain < TAKEOVER.most * had
  return isLikeIt && had > TAKEOVER.minShare * (had + usual) && gain > MIN_SCORE * Math.sqrt(2 * usual + gain)
}

function hasCeiling(peaks: readonly number[]): boolean {
  const highest = max(peaks) ?? 0
  const days = peaks.filter((peak) => peak > highest - 0.5).length
  return highest >= CEILING.parcels && days >= Math.max(CEILING.days, CEILING.share * peaks.length)
}
