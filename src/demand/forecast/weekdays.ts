import type { Network } from '../../model/network'
import { sum } from '../../model/statistics'
import type { HubEvidence } from './evidence'
import { isKnown, range } from './statistics'

/** A factor for each weekday, Monday first, with a mean of 1. */
export type WeekdayProfile = readonly number[]

export interface Weekdays {
  readonly profiles: readonly WeekdayProfile[]
  /** By hub: the variance of a day's peak around its week's level, over its mean. */
  readonly dispersions: readonly number[]
  /** By weekday: the inverse of its dispersion across the network, with a mean near 1. */
  readonly steadiness: readonly number[]
}

/** By weekday: the parcels that came, and those that would have come were all weekdays alike. */
interface Tally {
  readonly came: number[]
  readonly even: number[]
  /** The variance of `came` over its mean. */
  readonly dispersion: number
  /** Pearson's χ². */
  readonly misfit: number[]
}

const WEEKS = 39
/** What each week leaves of the weight of earlier ones. */
const MEMORY = 0.94
/** Added to each weekday's χ², so that a few days cannot make one seem steady. */
const EVEN_MISFIT = 5
const WEEKDAYS = range(7)
const FLAT: WeekdayProfile = WEEKDAYS.map(() => 1)
/** A weekday on which this many were due, and none came, is a day off. */
const TELLING_PARCELS = 12

/** Each hub's profile leans on its cell's, and each cell's on the network's, as far as its own data are thin. */
export function fitWeekdays({ cells }: Network, hubs: readonly HubEvidence[]): Weekdays {
  let profiles = hubs.map(() => FLAT)
  let tallies: Tally[] = []
  // A week with days missing has a level only once the weekdays are known, so go round twice.
  for (let round = 0; round < 2; round++) {
    tallies = hubs.map((hub, index) => tally(hub, profiles[index]))
    const ofCells = cells.map((cell) => pooled(cell.hubs.map((hub) => tallies[hub])))
    const [whole] = shrink([pooled(ofCells)], [FLAT], 0.25)
    const cellProfiles = shrink(
      ofCells,
      cells.map(() => whole),
      0.01,
    )
    const priors = hubs.map(() => whole)
    cells.forEach((cell, index) => cell.hubs.forEach((hub) => (priors[hub] = cellProfiles[index])))
    profiles = shrink(tallies, priors, 0.02)
  }
  const misfits = WEEKDAYS.map((day) => sum(tallies.map(({ misfit, dispersion }) => misfit[day] / dispersion)))
  const usual = sum(misfits) / 7 + EVEN_MISFIT
  return {
    profiles,
    dispersions: tallies.map(({ dispersion }) => dispersion),
    steadiness: misfits.map((misfit) => usual / (misfit + EVEN_MISFIT)),
  }
}

function tally({ parcels, factors }: HubEvidence, profile: WeekdayProfile): Tally {
  const [came, even, squares] = [WEEKDAYS.map(() => 0), WEEKDAYS.map(() => 0), WEEKDAYS.map(() => 0)]
  let [days, weeks, read] = [0, 0, 0]
  for (let monday = parcels.length - 7; monday >= 0 && read < WEEKS; monday -= 7) {
    const level = weekLevel({ parcels, factors }, profile, monday).level
    if (!(level > 0)) continue
    const weight = MEMORY ** read++
    weeks += weight
    for (const weekday of WEEKDAYS) {
      const count = parcels[monday + weekday]
      if (!isKnown(count)) continue
      days += weight
      came[weekday] += weight * count
      even[weekday] += weight * level * factors[monday + weekday]
      squares[weekday] += (weight * count * count) / (level * factors[monday + weekday])
    }
  }
  // Pearson's χ² over its degrees of freedom, with a few more at what parcel counts usually show, which soon fade.
  const misfit = WEEKDAYS.map((day) =>
    came[day] > 0 ? Math.max(0, (squares[day] * even[day]) / came[day] - came[day]) : 0,
  )
  const freedom = Math.max(0, days - weeks - 6)
  const prior = 4 / (1 + freedom / 4) ** 2
  const usual = 1 + (0.02 * sum(came)) / Math.max(1, days)
  return { came, even, misfit, dispersion: (sum(misfit) + prior * usual) / (freedom + prior) }
}

/** A week's mean daily peak without its events, or NaN, and how many average days it rests on. `weights` are by weekday. */
export function weekLevel(
  { parcels, factors }: HubEvidence,
  profile: WeekdayProfile,
  monday: number,
  weights: readonly number[] = FLAT,
): { level: number; exposure: number } {
  let [came, exposure] = [0, 0]
  for (let weekday = 0; weekday < 7; weekday++) {
    if (!isKnown(parcels[monday + weekday]) || profile[weekday] === 0) continue
    came += weights[weekday] * parcels[monday + weekday]
    exposure += weights[weekday] * factors[monday + weekday] * profile[weekday]
  }
  return { level: came / exposure, exposure }
}

function pooled(tallies: readonly Tally[]): Tally {
  const total = (name: 'came' | 'even' | 'misfit'): number[] =>
    WEEKDAYS.map((day) => sum(tallies.map((one) => one[name][day])))
  const came = total('came')
  const variance = sum(tallies.map((one) => one.dispersion * sum(one.came)))
  return { came, even: total('even'), misfit: total('misfit'), dispersion: sum(came) > 0 ? variance / sum(came) : 1 }
}

/**
 * Empirical Bayes:  factor = prior · (came + k) / (due + k),  with k = dispersion / spread. The spread is the relative
 * variance of true factors around their priors: what the tallies show beyond chance, starting from `usualSpread`.
 */
function shrink(tallies: readonly Tally[], priors: readonly WeekdayProfile[], usualSpread: number): WeekdayProfile[] {
  const byWeekday = WEEKDAYS.map((day) => {
    const dues = tallies.map(({ even }, index) => even[day] * priors[index][day])
    let [excess, weights] = [2 * usualSpread, 2]
    tallies.forEach(({ came, dispersion }, index) => {
      if (dues[index] === 0) return
      const chance = dispersion / dues[index]
      const weight = (usualSpread / (usualSpread + chance)) ** 2
      excess += weight * ((came[day] / dues[index] - 1) ** 2 - chance)
      weights += weight
    })
    const spread = Math.max(excess / weights, usualSpread / 20)
    return tallies.map(({ came, dispersion }, index) => {
      if (came[day] === 0 && dues[index] >= TELLING_PARCELS * Math.max(1, dispersion)) return 0
      return (priors[index][day] * (came[day] + dispersion / spread)) / (dues[index] + dispersion / spread)
    })
  })
  return tallies.map((_, index) => {
    const factors = byWeekday.map((ofDay) => ofDay[index])
    return factors.map((factor) => (7 * factor) / sum(factors))
  })
}
