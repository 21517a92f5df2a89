import { sum } from '../model/statistics'
import type { HubEvidence } from './evidence'
import { clamp, countKnown, indexOfLargest, isKnown, range } from './statistics'
import { fitTails, type Tails } from './tails'
import { weekLevel, type WeekdayProfile } from './weekdays'

/** How a hub's daily peak strays from its mean μ:  variance = lumps·μ + swings·μ². Poisson counts have 1 and 0. */
export interface Scatter {
  readonly lumps: number
  readonly swings: number
}

export interface DayNoise {
  readonly scatter: readonly Scatter[]
  /** The correlation between one day and the next: parcels that stay, and busy days in runs. */
  readonly carried: number
  /** By hub, the last days' departures from their weeks' levels, in deviations. NaN where unknown. */
  readonly scores: readonly Float64Array[]
  /** Rounding to small counts hides correlation. This share of it shows. */
  readonly visible: number
  readonly tails: Tails
}

const WEEKS = 20
const LEAST_MEAN = 0.05
/** What is assumed of a history too short to say, and how many days of evidence that is worth. */
const USUAL = { scatter: { lumps: 1, swings: 0.02 }, carried: 0.3, days: 8 }
const SWINGS_PER_LUMP = [0, 0.001, 0.003, 0.01, 0.02, 0.04, 0.08, 0.16, 0.4, 1]

/** One hub's days: the mean that its week's level gives, and the departure from it. */
interface Residuals {
  readonly means: Float64Array
  readonly offsets: Float64Array
  /** How much of a day's freedom the fitted weekday profile leaves it. */
  readonly freedom: number
}

export function varianceOf({ lumps, swings }: Scatter, mean: number): number {
  return mean * (lumps + swings * mean)
}

/** The variance of the mean of `days` days in a row, over what it would be were they independent. */
export function runInflation(carried: number, days: number): number {
  return 1 + (2 * sum(range(days).map((lag) => (lag === 0 ? 0 : (days - lag) * carried ** lag)))) / days
}

export function fitDayNoise(hubs: readonly HubEvidence[], profiles: readonly WeekdayProfile[]): DayNoise {
  const residuals = hubs.map((hub, index) => residualsOf(hub, profiles[index]))
  const shape = commonScatter(residuals)
  const scoresUnder = (scatter: Scatter, { means, offsets }: Residuals): Float64Array =>
    offsets.map((offset, day) => offset / Math.sqrt(varianceOf(scatter, means[day])))
  const scales = hubScales(residuals.map((hub) => scoresUnder(shape, hub)))
  const scaled = (by: number): Scatter => ({ lumps: by * shape.lumps, swings: by * shape.swings })
  const scores = residuals.map((hub, index) => scoresUnder(scaled(scales[index]), hub).map((z) => clamp(z, -4, 4)))
  const carried = carriedOver(scores)
  // Days in a run share their week's level, so departures from that level understate them.
  const hidden = 6 / (7 - runInflation(carried, 7))
  const scatter = residuals.map(({ freedom }, hub) => scaled((scales[hub] * hidden) / freedom))
  return {
    scatter,
    carried,
    scores,
    visible: visibleShare(residuals, scatter),
    tails: fitTails(
      residuals.map(({ means }, hub) => ({
        means,
        variances: means.map((mean) => varianceOf(scatter[hub], mean)),
        scores: scores[hub],
      })),
    ),
  }
}

function residualsOf(hub: HubEvidence, profile: WeekdayProfile): Residuals {
  const length = Math.min(hub.parcels.length, 7 * WEEKS)
  const start = hub.parcels.length - length
  const [means, offsets] = [new Float64Array(length).fill(NaN), new Float64Array(length).fill(NaN)]
  for (let monday = 0; monday < length; monday += 7) {
    const { level, exposure } = weekLevel(hub, profile, start + monday)
    for (let day = monday; day < monday + 7; day++) {
      const weight = hub.factors[start + day] * profile[day % 7]
      if (!(level * weight >= LEAST_MEAN) || weight > 0.9 * exposure || !isKnown(hub.parcels[start + day])) continue
      means[day] = level * weight
      // A day is part of its own week's level, which takes up weight/exposure of its variance.
      offsets[day] = (hub.parcels[start + day] - means[day]) / Math.sqrt(1 - weight / exposure)
    }
  }
  const weeks = Math.max(1, countKnown(means) / 7)
  return { means, offsets, freedom: weeks / (weeks + 1) }
}

/** The likeliest mix of lumps and swings over all hubs, drawn towards the usual one where there are few days. */
function commonScatter(residuals: readonly Residuals[]): Scatter {
  const means = residuals.flatMap((hub) => Array.from(hub.means.filter(isKnown)))
  const squares = residuals.flatMap((hub) => Array.from(hub.offsets.filter(isKnown), (offset) => offset * offset))
  if (means.length <= USUAL.days) return USUAL.scatter
  const fits = SWINGS_PER_LUMP.map((swings) => {
    let [scale, logs, usual] = [0, 0, 0]
    means.forEach((mean, at) => {
      const variance = varianceOf({ lumps: 1, swings }, mean)
      scale += squares[at] / variance / means.length
      usual += varianceOf(USUAL.scatter, mean) / variance / means.length
      logs += Math.log(variance)
    })
    scale = Math.max(scale, 1e-4 * usual)
    const lumps = usual * (scale / usual) ** (1 - USUAL.days / means.length)
    const unusual = Math.log((swings + 0.002) / USUAL.scatter.swings) ** 2 / 2
    return { lumps, swings: lumps * swings, likelihood: -logs - means.length * Math.log(scale) - unusual }
  })
  const { lumps, swings } = fits[indexOfLargest(fits.map(({ likelihood }) => likelihood))]
  return { lumps, swings }
}

/** Each hub's variance over the common one, believed as far as hubs differ by more than chance. */
function hubScales(scores: readonly Float64Array[]): number[] {
  const hubs = scores.map((days) => {
    const squares = days.filter(isKnown).map((score) => score * score)
    const mean = sum(squares) / squares.length
    const kurtosis = sum(squares.map((square) => square * square)) / squares.length / (mean * mean)
    // The relative variance of that mean by chance, allowing for runs.
    return { mean, chance: (1.4 * Math.max(2, kurtosis - 1)) / squares.length }
  })
  const telling = hubs.filter(({ mean, chance }) => mean > 0 && chance < 0.25)
  const excess = sum(telling.map(({ mean, chance }) => Math.log(mean) ** 2 - chance))
  const spread = Math.max(0.005, (excess + 3 * 0.1) / (telling.length + 3))
  return hubs.map(({ mean, chance }) => (mean > 0 ? 1 + ((mean - 1) * spread) / (spread + chance) : 1))
}

/** The first-order autocorrelation that would give the one seen, once each week's mean has been taken out. */
function carriedOver(scores: readonly Float64Array[]): number {
  let [products, squares, pairs] = [0, 0, 0]
  for (const days of scores) {
    for (let day = 1; day < days.length; day++) {
      if (day % 7 === 0 || !isKnown(days[day] + days[day - 1])) continue
      products += days[day] * days[day - 1]
      squares += (days[day] ** 2 + days[day - 1] ** 2) / 2
      pairs++
    }
  }
  if (!(squares > 0)) return USUAL.carried
  const candidates = range(41).map((step) => step / 50)
  const misses = candidates.map((carried) => -Math.abs(seenWithinWeek(carried) - products / squares))
  const priorPairs = 4 * USUAL.days
  return (pairs * candidates[indexOfLargest(misses)] + priorPairs * USUAL.carried) / (pairs + priorPairs)
}

function seenWithinWeek(carried: number): number {
  const withMean = range(7).map((day) => sum(range(7).map((other) => carried ** Math.abs(day - other))) / 7)
  const covariance = (a: number, b: number): number =>
    carried ** Math.abs(a - b) - withMean[a] - withMean[b] + sum(withMean) / 7
  const products = sum(range(6).map((day) => covariance(day, day + 1)))
  return (2 * products) / sum(range(6).map((day) => covariance(day, day) + covariance(day + 1, day + 1)))
}

/** The squared correlation of a Poisson count of n lumps with its normal score is close to (n + 0.15)/(n + 0.4). */
function visibleShare(residuals: readonly Residuals[], scatter: readonly Scatter[]): number {
  let [total, days] = [1, 1]
  residuals.forEach(({ means }, hub) => {
    for (const mean of means.filter(isKnown)) {
      const lumps = (mean * mean) / varianceOf(scatter[hub], mean)
      total += (lumps + 0.15) / (lumps + 0.4)
      days++
    }
  })
  return total / days
}
