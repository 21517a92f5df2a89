/** The Gaussian copula of the errors: their correlation from day to day and from hub to hub. */
import { range } from 'd3-array'
import { uncalibrated, type Calibration, type ErrorScores } from './calibration'
import { normalCdf } from './distributions'
import type { PastErrors } from './past-errors'
import { clamp, isKnown } from './statistics'
import type { Neighbourhoods, VarianceShares } from './spatial-correlation'

/** A day's normal score is √w·(the week's score) + √(1 − w)·(an AR(1) score), where w is `weeklyShare`. */
export interface Dependence {
  readonly weeklyShare: number
  readonly autocorrelation: number
  readonly shares: VarianceShares
  /** By hub: the score of each recent day under the forecast of a week before, or NaN. */
  readonly scores: readonly Float64Array[]
}

/** Priors for a short history, and their weight in pairs of days. */
const PRIOR = { weeklyShare: 0.15, autocorrelation: 0.3, pairs: 30, shares: { network: 0.1, cell: 0.15, near: 0 } }
const MAX_CORRELATION = 0.9
/** Scores are clipped here, so that a few outliers do not decide the correlations. */
const MAX_SCORE = 2.75

export function fitDependence(
  errors: PastErrors,
  { lowest, highest }: ErrorScores,
  calibration: Calibration,
  neighbourhoods: Neighbourhoods,
): Dependence {
  const unknown = (): Float64Array => new Float64Array(errors.days).fill(NaN)
  const [scores, weights] = [range(errors.hubCount).map(unknown), range(errors.hubCount).map(unknown)]
  let [withinIntervals, known] = [0, 1]
  for (let at = 0; at < errors.count; at++) {
    if (errors.ahead[at] !== 1) continue
    const low = clamp(uncalibrated(calibration, lowest[at]), -4, 4)
    const high = clamp(uncalibrated(calibration, highest[at]), -4, 4)
    const { mean, variance } = truncatedNormal(low, high)
    scores[errors.hub[at]][errors.day[at]] = clamp(mean, -MAX_SCORE, MAX_SCORE)
    weights[errors.hub[at]][errors.day[at]] = errors.weight[at]
    withinIntervals += variance
    known++
  }
  // Rounding to small counts attenuates correlations by this factor.
  const attenuation = Math.max(0.3, 1 - withinIntervals / known)
  const correlation = (lags: readonly number[], prior: number): number => {
    let [products, squares, pairs] = [0, 0, 0]
    scores.forEach((days, hub) => {
      for (const lag of lags) {
        for (let day = lag; day < days.length; day++) {
          if (day % 7 < lag || !isKnown(days[day] + days[day - lag])) continue
          const weight = Math.min(weights[hub][day], weights[hub][day - lag])
          products += weight * days[day] * days[day - lag]
          squares += (weight * (days[day] ** 2 + days[day - lag] ** 2)) / 2
          pairs += weight
        }
      }
    })
    return (pairs * (products / squares / attenuation || 0) + PRIOR.pairs * prior) / (pairs + PRIOR.pairs)
  }
  const priorNext = PRIOR.weeklyShare + (1 - PRIOR.weeklyShare) * PRIOR.autocorrelation
  const next = clamp(correlation([1], priorNext), 0, MAX_CORRELATION)
  const far = correlation([3, 4], PRIOR.weeklyShare)
  // Days n apart correlate by w + (1 − w)·autocorrelationⁿ, and the far pairs lie 3.4 days apart on average.
  let [weeklyShare, autocorrelation] = [0, next]
  for (let round = 0; round < 20; round++) {
    weeklyShare = clamp((far - autocorrelation ** 3.4) / (1 - autocorrelation ** 3.4), 0, next)
    autocorrelation = (next - weeklyShare) / (1 - weeklyShare)
  }
  return { weeklyShare, autocorrelation, scores, shares: neighbourhoods.measure(scores, PRIOR.shares, attenuation) }
}

/** The mean and variance of the standard normal distribution truncated to this interval. */
function truncatedNormal(low: number, high: number): { mean: number; variance: number } {
  if (high - low < 0.5) return { mean: (low + high) / 2, variance: (high - low) ** 2 / 12 }
  const share = Math.sqrt(2 * Math.PI) * (normalCdf(high) - normalCdf(low))
  const [atLow, atHigh] = [Math.exp(-(low * low) / 2) / share, Math.exp(-(high * high) / 2) / share]
  const mean = atLow - atHigh
  return { mean, variance: 1 + low * atLow - high * atHigh - mean * mean }
}
