/** Finds the runs of days without arrivals that a hub's own rate makes implausible. Days are indices into the arrays. */
import type { DayRange } from './days'

export interface HubDays {
  /** NaN on a day that says nothing: one that is unknown, or on which the hub was closed. */
  readonly arrivals: Float64Array
  /** At all hubs together, this one among them. */
  readonly everywhere: Float64Array
  /** What events multiplied its demand by. */
  readonly factors: Float64Array
}

export interface SilentRun extends DayRange {
  readonly expectedParcels: number
  readonly isOngoing: boolean
  readonly answer?: 'offline' | 'quiet'
  /** With the day on either side, if the hub seems to have been silent for a part of it. */
  readonly unknown: DayRange
}

/** −ln of the chance of a silence. Far more runs have ended than are going on, so those need more. */
const MIN_SURPRISE = { ongoing: 10, ended: 14 }
const USUAL_DAYS = 56
const MIN_USUAL_DAYS = 5
/** Rates drift, so no past tells a rate better than this many independent arrivals would. */
const MAX_BATCHES_KNOWN = 60
/** A hub's weekdays are those of the network, until this many of its own parcels say otherwise. */
const PRIOR_PARCELS = 2
const PART_DAY_SHARE = 0.5

/** The days before a hub's first arrival are no silence: it may not have been there. */
export function findSilences(hub: HubDays, answerFor: (days: DayRange) => SilentRun['answer']): SilentRun[] {
  const usable = { ...hub, arrivals: hub.arrivals.slice() }
  const { arrivals } = usable
  const found: SilentRun[] = []
  const opened = arrivals.findIndex((parcels) => parcels > 0)
  if (opened < 0) return found
  arrivals.fill(NaN, 0, opened)
  for (let before = opened, after = opened + 1; before < arrivals.length; before = after++) {
    const zeros: number[] = []
    for (; after < arrivals.length && !(arrivals[after] > 0); after++) if (arrivals[after] === 0) zeros.push(after)
    if (zeros.length === 0) continue
    const isOngoing = after >= arrivals.length
    const answer = answerFor({ first: before + 1, last: after - 1 })
    const needed = answer ? 0 : MIN_SURPRISE[isOngoing ? 'ongoing' : 'ended']
    if (mostExpected(arrivals, before, zeros.length) < needed) continue
    const earlier = usualFrom(usable, before, -1)
    if (!earlier || earlier.surpriseAt(zeros) < needed) continue
    // A hub that comes back quieter may have been quieter all along.
    const later = usualFrom(usable, after, 1)
    if (later && later.days >= USUAL_DAYS / 4 && later.surpriseAt(zeros) < needed / 2) continue
    const [first, last] = [zeros[0], zeros[zeros.length - 1]]
    const isPart = (day: number): boolean => arrivals[day] < PART_DAY_SHARE * earlier.expectedOn(day)
    const unknown = { first: isPart(first - 1) ? first - 1 : first, last: isPart(last + 1) ? last + 1 : last }
    const expectedParcels = Math.round(zeros.reduce((total, day) => total + earlier.expectedOn(day), 0))
    found.push({ first, last, expectedParcels, isOngoing, answer, unknown })
    if (answer !== 'quiet') arrivals.fill(NaN, first, last + 1)
  }
  return found
}

/** A quick upper bound on the parcels due in so many days, which spares most runs of zeros the full test. */
function mostExpected(arrivals: Float64Array, before: number, days: number): number {
  let most = 0
  for (let day = before, seen = 0; day >= 0 && seen < USUAL_DAYS; day--) {
    if (arrivals[day] > most) most = arrivals[day]
    if (arrivals[day] >= 0) seen++
  }
  return most * days
}

interface Usual {
  readonly days: number
  expectedOn(day: number): number
  /** −ln of the chance that nothing arrives on these days. */
  surpriseAt(days: readonly number[]): number
}

/** What the nearest days that say anything, from `start` on in this direction, lead one to expect. */
function usualFrom({ arrivals, everywhere, factors }: HubDays, start: number, step: 1 | -1): Usual | undefined {
  const days: number[] = []
  for (let day = start; day >= 0 && day < arrivals.length && days.length < USUAL_DAYS; day += step) {
    if (arrivals[day] >= 0) days.push(day)
  }
  if (days.length < MIN_USUAL_DAYS) return undefined
  const byWeekday = (): number[] => [0, 0, 0, 0, 0, 0, 0]
  const [own, all, exposure, seen] = [byWeekday(), byWeekday(), byWeekday(), byWeekday()]
  let [ownTotal, allTotal] = [0, 0]
  for (const day of days) {
    own[day % 7] += arrivals[day]
    all[day % 7] += Math.max(everywhere[day], arrivals[day])
    exposure[day % 7] += factors[day]
    seen[day % 7]++
    ownTotal += arrivals[day]
    allTotal += Math.max(everywhere[day], arrivals[day])
  }
  const rates = own.map((parcels, weekday) => {
    const likeNetwork = (all[weekday] * ownTotal) / allTotal
    return (likeNetwork * (parcels + PRIOR_PARCELS)) / (likeNetwork + PRIOR_PARCELS) / (exposure[weekday] || 1)
  })
  let [squares, means, busyDays, emptyDays] = [0, 0, 0, 0]
  for (const day of days) {
    const mean = rates[day % 7] * factors[day]
    squares += (arrivals[day] - mean) ** 2
    means += mean
    if (mean < ownTotal / days.length / 2) continue
    busyDays++
    if (arrivals[day] === 0) emptyDays++
  }
  // Parcels come in batches. A negative binomial count with mean μ and variance φ·μ is 0 with chance exp(−μ·ln φ/(φ−1)).
  const dispersion = Math.max(1.001, ((squares / means) * days.length) / Math.max(days.length / 2, days.length - 7))
  const batchesPerParcel = Math.log(dispersion) / (dispersion - 1)
  const mostInOneDay = emptyDays > 1 ? Math.log(busyDays / emptyDays) : Infinity
  const expectedOn = (day: number): number => {
    // On a closing day of the whole network, the other hubs are quiet too.
    const usualElsewhere = (all[day % 7] - own[day % 7]) / (seen[day % 7] || 1)
    const activity = (Math.max(0, everywhere[day] - (arrivals[day] || 0)) + 1) / (usualElsewhere + 1)
    return rates[day % 7] * Math.min(factors[day], activity < 0.5 ? activity : Infinity)
  }
  return {
    days: days.length,
    expectedOn,
    surpriseAt(silent) {
      let batches = 0
      for (const day of silent) batches += Math.min(mostInOneDay, expectedOn(day) * batchesPerParcel)
      // The rate is itself uncertain: gamma, with the weight of the batches that it was measured from.
      const known = Math.min(MAX_BATCHES_KNOWN, ownTotal * batchesPerParcel)
      return known * Math.log1p(batches / known)
    },
  }
}
