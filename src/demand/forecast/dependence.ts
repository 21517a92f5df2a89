/** How past errors ran together, from day to day and from hub to hub. */
import { uncalibrated, type Calibration, type ErrorScores } from './calibration'
import { normalShareBelow } from './distributions'
import type { PastErrors } from './past-errors'
import { clamp, isKnown, range } from './statistics'
import type { Neighbourhoods, Shares } from './together'

/** A day's normal score is  √weekly · (the week's own score) + √(1 − weekly) · (a score that `carried` links to the next). */
export interface Dependence {
  readonly weekly: number
  readonly carried: number
  readonly shares: Shares
  /** By hub: the score of each recent day under the forecast of a week before, or NaN. */
  readonly scores: readonly Float64Array[]
}

/** What is assumed of a history too short to say, and how many pairs of days that is worth. */
const USUAL = { weekly: 0.15, carried: 0.3, pairs: 30, shares: { network: 0.1, cell: 0.15, near: 0 } }
const MAX_CORRELATION = 0.9
/** So that a few wild days do not make the correlations. */
const MAX_SCORE = 2.75

export function fitDependence(
  errors: PastErrors,
  { lowest, highest }: ErrorScores,
  calibration: Calibration,
  neighbourhoods: Neighbourhoods,
): Dependence {
  const unknown = (): Float64Array => new Float64Array(errors.days).fill(NaN)
  const [scores, weights] = [range(errors.hubCount).map(unknown), range(errors.hubCount).map(unknown)]
  let [hidden, known] = [0, 1]
  for (let at = 0; at < errors.count; at++) {
    if (errors.ahead[at] !== 1) continue
    const low = clamp(uncalibrated(calibration, lowest[at]), -4, 4)
    const high = clamp(uncalibrated(calibration, highest[at]), -4, 4)
    const { mean, variance } = normalBetween(low, high)
    scores[errors.hub[at]][errors.day[at]] = clamp(mean, -MAX_SCORE, MAX_SCORE)
    weights[errors.hub[at]][errors.day[at]] = errors.weight[at]
    hidden += variance
    known++
  }
  // Rounding to small counts hides correlation. This share of it shows.
  const visible = Math.max(0.3, 1 - hidden / known)
  const correlation = (lags: readonly number[], usual: number): number => {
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
    return (pairs * (products / squares / visible || 0) + USUAL.pairs * usual) / (pairs + USUAL.pairs)
  }
  const next = clamp(correlation([1], USUAL.weekly + (1 - USUAL.weekly) * USUAL.carried), 0, MAX_CORRELATION)
  const far = correlation([3, 4], USUAL.weekly)
  // Days n apart correlate by weekly + (1 − weekly)·carriedⁿ, and the far pairs lie 3.4 days apart on average.
  let [weekly, carried] = [0, next]
  for (let round = 0; round < 20; round++) {
    weekly = clamp((far - carried ** 3.4) / (1 - carried ** 3.4), 0, next)
    carried = (next - weekly) / (1 - weekly)
  }
  return { weekly, carried, scores, shares: neighbourhoods.measure(scores, USUAL.shares, visible) }
}

/** The mean and variance of a standard normal score that lies between these. */
function normalBetween(low: number, high: number): { mean: number; variance: number } {
  if (high - low < 0.5) return { mean: (low + high) / 2, variance: (high - low) ** 2 / 12 }
  const share = Math.sqrt(2 * Math.PI) * (normalShareBelow(high) - normalShareBelow(low))
  const [atLow, atHigh] = [Math.exp(-(low * low) / 2) / share, Math.exp(-(high * high) / 2) / share]
  const mean = atLow - atHigh
  return { mean, variance: 1 + low * atLow - high * atHigh - mean * mean }
}
