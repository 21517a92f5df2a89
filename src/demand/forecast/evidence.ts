import type { Day } from '../../model/calendar'
import type { Network } from '../../model/network'
import { sum } from '../../model/statistics'
import type { DailyPeaks } from './daily-peaks'
import { eventFactors } from './events'
import { networkFalls, tameFreakDays, usualDays, type FreakDay } from './freak-days'
import { learnHolidays, type Holidays } from './holidays'
import { openingsOf } from './openings'
import { countKnown, isKnown } from './statistics'

/** What one hub's past says of its ordinary demand, day by day. */
export interface HubEvidence {
  /** The day's peak, with freak days tamed. NaN is no evidence, as on a holiday. */
  readonly parcels: Float64Array
  /** What events, and the days beside holidays, multiplied the day's demand by. */
  readonly factors: Float64Array
}

export interface Evidence {
  /** Without the days on which the whole network fell, which say nothing of levels or weekdays. */
  readonly hubs: readonly HubEvidence[]
  readonly withFalls: readonly HubEvidence[]
  /** Closed hubs whose past is now part of their heir's, and which need no forecast of their own. */
  readonly merged: ReadonlySet<number>
  readonly freakDays: readonly FreakDay[]
  readonly holidays: Holidays
}

/** A hub that would have had this many parcels by then, and had none, was not yet open. */
const TELLING_PARCELS = 15
/** Likewise for a closure. It is cautious, since a parcel that stays counts on several days. */
const TELLING_LUMPS = 15

/** `end` is the day after the last to be forecast. */
export function gatherEvidence(network: Network, peaks: DailyPeaks, from: Day, end: Day): Evidence {
  const factors = eventFactors(network, peaks.firstDay, 7 * peaks.weeks)
  const hubs = peaks.parcels.map((days, hub) => ({
    parcels: days.map((parcels, day) => (factors[hub][day] > 0 ? parcels : NaN)),
    factors: factors[hub],
  }))
  hubs.forEach(({ parcels }, hub) => forgetDaysBeforeOpening(parcels, network.hubs[hub].like !== undefined))
  hubs.forEach(({ parcels }) => forgetClosures(parcels))
  const holidays = learnHolidays(network.settings.country, hubs, peaks.firstDay, end)
  for (const { parcels, factors: ofHub } of hubs) {
    for (const day of holidays.days) parcels[day - peaks.firstDay] = NaN
    holidays.applyTo(ofHub, peaks.firstDay)
  }
  const usual = hubs.map(usualDays)
  const falls = new Set(
    networkFalls(
      hubs.map(({ parcels }) => parcels),
      usual,
    ),
  )
  const freakDays = hubs.flatMap(({ parcels }, hub) =>
    tameFreakDays(parcels, usual[hub]).map((freak) => ({ ...freak, hub, day: peaks.firstDay + freak.day })),
  )
  const merged = mergeClosedHubs(network, hubs, peaks.firstDay, from)
  const ordinary = hubs.map((hub) => ({
    ...hub,
    parcels: hub.parcels.map((count, day) => (falls.has(day) ? NaN : count)),
  }))
  return { hubs: ordinary, withFalls: hubs, freakDays, holidays, merged }
}

/** Few hub lists have opening dates, and an export shows a hub that is not there yet as a run of zeros. */
function forgetDaysBeforeOpening(parcels: Float64Array, hasLike: boolean): void {
  const first = parcels.findIndex((count) => count > 0)
  if (first < 0) {
    if (hasLike) parcels.fill(NaN)
    return
  }
  const zeros = countKnown(parcels.subarray(0, first))
  const after = parcels.subarray(first, first + 28).filter(isKnown)
  if (zeros >= 7 && (zeros * sum(after)) / Math.max(7, after.length) >= TELLING_PARCELS) parcels.fill(NaN, 0, first)
}

/** A week or more of zeros that chance cannot explain, with parcels on both sides, is a closure and says nothing of demand. */
function forgetClosures(parcels: Float64Array): void {
  let last = -1
  parcels.forEach((count, day) => {
    if (!(count > 0)) return
    const zeros = last >= 0 && day - last > 7 ? countKnown(parcels.subarray(last + 1, day)) : 0
    if (zeros >= 7) {
      const sides = [parcels.subarray(Math.max(0, last - 27), last + 1), parcels.subarray(day, day + 28)]
      if (sides.every((side) => zeros * lumpsPerDay(side) >= TELLING_LUMPS)) parcels.fill(NaN, last + 1, day)
    }
    last = day
  })
}

/** mean²/variance: were a day made of equal lumps that come by chance, how many it would have. */
function lumpsPerDay(days: Float64Array): number {
  const known = days.filter(isKnown)
  const mean = sum(known) / known.length
  const variance = sum(known.map((count) => (count - mean) ** 2)) / known.length
  return (mean * mean) / Math.max(variance, mean)
}

/**
 * Since a hub closed, its heir's history has held its parcels. Adding its earlier days to the heir's makes one series
 * with no step in it, and counts no parcel twice.
 */
function mergeClosedHubs(network: Network, hubs: readonly HubEvidence[], firstDay: Day, from: Day): Set<number> {
  const { isOpen, receiver } = openingsOf(network)
  const merged = new Set<number>()
  const stated = hubs.map(({ parcels }) => parcels.findIndex(isKnown))
  hubs.forEach((closed, hub) => {
    const heir = receiver(hub, from)
    if (heir === undefined || heir === hub) return
    merged.add(hub)
    if (stated[hub] < 0) return
    const { parcels, factors } = hubs[heir]
    for (let day = stated[hub]; day < parcels.length && isOpen(hub, firstDay + day); day++) {
      const isBeforeHeir = stated[heir] < 0 || day < stated[heir]
      const own = isBeforeHeir ? parcels[day] || 0 : parcels[day]
      parcels[day] = factors[day] > 0 ? own + (closed.parcels[day] * factors[day]) / closed.factors[day] : NaN
    }
  })
  return merged
}
