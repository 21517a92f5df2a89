/** The variance of a day's peak around its forecast, fitted to past errors. */
import { maxIndex, range } from 'd3-array'
import { sum } from '../../model/statistics'
import type { PastErrors } from './past-errors'
import { clamp } from './statistics'

/**
 *     variance = hub's scale · weekday's scale · (linear·μ + quadratic·μ²) · (1 + drift·(weeks ahead − 1)) + u·μ²
 *
 * μ is the forecast mean. Poisson counts have linear = 1 and quadratic = 0, and negative binomial ones quadratic > 0. u
 * is the `uncertainty` of a young or borrowed hub.
 */
export interface Spread {
  readonly linear: number
  readonly quadratic: number
  readonly drift: number
  readonly hubScales: readonly number[]
  readonly weekdayScales: readonly number[]
}

/** Priors for a short history. The first two have the weight of so many hub-days, and the drift of so many days. */
const PRIOR = { linear: 1, quadratic: 0.03, hubDays: 8, drift: 0.03, days: 28 }
const QUADRATIC_RATIOS = [0, 0.001, 0.003, 0.01, 0.02, 0.04, 0.08, 0.16, 0.4, 1]
/** Standardised errors are clipped to these. A fall is clipped sooner, as it says little about how high a day can be. */
const SCORES = { lowest: -1.5, highest: 4 }
/** Further ahead, each week adds this share of the drift of the one before, so that the variance stays bounded. */
const DRIFT_DAMPING = 0.96
const BINS_PER_E = 8

export function dayVariance({ linear, quadratic, weekdayScales }: Spread, mean: number, weekday: number): number {
  return weekdayScales[weekday] * mean * (linear + quadratic * mean)
}

/** What a forecast so many weeks ahead adds to a day's variance, as a share of it. */
export function widening({ drift }: Spread, ahead: number): number {
  return (drift * (1 - DRIFT_DAMPING ** (ahead - 1))) / (1 - DRIFT_DAMPING)
}

export function variancesOf(spread: Spread, { count, hub, day, ahead, mean, uncertainty }: PastErrors): Float64Array {
  const drifts = range(7).map((weeks) => widening(spread, weeks))
  const variances = new Float64Array(count)
  for (let at = 0; at < count; at++) {
    const ofDay = spread.hubScales[hub[at]] * dayVariance(spread, mean[at], day[at] % 7)
    variances[at] = ofDay * (1 + drifts[ahead[at]]) + uncertainty[at] * mean[at] * mean[at]
  }
  return variances
}

export function fitSpread(errors: PastErrors): Spread {
  const { linear, quadratic, drift } = PRIOR
  const ones = (length: number): number[] => range(length).map(() => 1)
  let spread: Spread = { linear, quadratic, drift, hubScales: ones(errors.hubCount), weekdayScales: ones(7) }
  if (errors.count === 0) return spread
  // Clipping depends on the variances, so each round clips the errors again.
  for (let round = 0; round < 3; round++) {
    const squares = clippedSquares(errors, variancesOf(spread, errors))
    spread = { ...spread, ...commonShape(errors, squares, spread) }
    spread = { ...spread, weekdayScales: scalesBy(errors, squares, spread, 'weekdayScales') }
    spread = { ...spread, hubScales: scalesBy(errors, squares, spread, 'hubScales') }
    spread = { ...spread, drift: driftOf(errors, squares, spread) }
  }
  return spread
}

function clippedSquares({ count, observed, mean }: PastErrors, variances: Float64Array): Float64Array {
  const squares = new Float64Array(count)
  for (let at = 0; at < count; at++) {
    const deviation = Math.sqrt(variances[at])
    // An error of up to two parcels is never clipped, however small the variance.
    const error = clamp(observed[at] - mean[at], SCORES.lowest * deviation, Math.max(2, SCORES.highest * deviation))
    squares[at] = error * error
  }
  return squares
}

/** The most likely linear and quadratic terms for one-week-ahead errors, shrunk towards the prior where there are few. */
function commonShape(errors: PastErrors, squares: Float64Array, spread: Spread): Pick<Spread, 'linear' | 'quadratic'> {
  const bins = binsByMean(errors, squares, spread)
  const hubDays = sum(bins.map(({ weight }) => weight))
  if (hubDays === 0) return { linear: PRIOR.linear, quadratic: PRIOR.quadratic }
  const fits = QUADRATIC_RATIOS.map((quadratic) => {
    let [scale, logs, prior] = [0, 0, 0]
    for (const { weight, means, dispersions } of bins) {
      const mean = means / weight
      scale += dispersions / (1 + quadratic * mean) / hubDays
      prior += (weight * (PRIOR.linear + PRIOR.quadratic * mean)) / (1 + quadratic * mean) / hubDays
      logs += weight * Math.log(1 + quadratic * mean)
    }
    scale = Math.max(scale, 1e-4 * prior)
    const linear = prior * (scale / prior) ** (hubDays / (hubDays + PRIOR.hubDays))
    const penalty = Math.log((quadratic + 0.002) / PRIOR.quadratic) ** 2 / 2
    return { linear, quadratic: linear * quadratic, likelihood: -logs - hubDays * Math.log(scale) - penalty }
  })
  const { linear, quadratic } = fits[maxIndex(fits, ({ likelihood }) => likelihood)]
  return { linear, quadratic }
}

/** Weighted sums over next-week errors of about the same mean. A dispersion is the days' part of a square, over its mean. */
function binsByMean(
  { count, hub, day, ahead, mean, uncertainty, weight }: PastErrors,
  squares: Float64Array,
  spread: Spread,
): Record<'weight' | 'means' | 'dispersions', number>[] {
  const bins = range(128).map(() => ({ weight: 0, means: 0, dispersions: 0 }))
  for (let at = 0; at < count; at++) {
    if (ahead[at] !== 1) continue
    const bin = bins[Math.min(bins.length - 1, Math.floor(BINS_PER_E * Math.log1p(mean[at])))]
    const own = spread.hubScales[hub[at]] * dayVariance(spread, mean[at], day[at] % 7)
    const ofDay = (squares[at] * own) / (own + uncertainty[at] * mean[at] * mean[at])
    bin.weight += weight[at]
    bin.means += weight[at] * mean[at]
    bin.dispersions += (weight[at] * ofDay) / (mean[at] * spread.weekdayScales[day[at] % 7])
  }
  return bins.filter((bin) => bin.weight > 0)
}

/** Each hub's or weekday's variance over the common one, shrunk towards 1 by empirical Bayes. */
function scalesBy(
  errors: PastErrors,
  squares: Float64Array,
  spread: Spread,
  kind: 'hubScales' | 'weekdayScales',
): number[] {
  const { count, hub, day, ahead, weight } = errors
  const variances = variancesOf(spread, errors)
  const sums = spread[kind].map(() => ({ weights: 0, weightSquares: 0, squares: 0, fourths: 0 }))
  for (let at = 0; at < count; at++) {
    if (ahead[at] > 2) continue
    const group = sums[kind === 'hubScales' ? hub[at] : day[at] % 7]
    const square = squares[at] / variances[at]
    group.weights += weight[at]
    group.weightSquares += weight[at] * weight[at]
    group.squares += weight[at] * square
    group.fourths += weight[at] * square * square
  }
  // The design effect: days are autocorrelated and count at two horizons, and hubs on one day are correlated.
  const designEffect = kind === 'hubScales' ? 3 : 2 * (1 + 0.1 * errors.hubCount)
  const groups = sums.map(({ weights, weightSquares, squares, fourths }, at) => ({
    scale: (spread[kind][at] * squares) / weights,
    // The relative sampling variance of that scale.
    noise: (designEffect * Math.max(2, (fourths * weights) / squares ** 2 - 1) * weightSquares) / weights ** 2,
  }))
  const informative = groups.filter(({ scale, noise }) => scale > 0 && noise < 0.5)
  const excess = sum(informative.map(({ scale, noise }) => Math.log(scale) ** 2 - noise))
  const between = Math.max(0.005, (excess + 3 * 0.1) / (informative.length + 3))
  return groups.map(({ scale, noise }) => (scale > 0 ? scale ** (between / (between + noise)) : 1))
}

/** The drift that gives standardised errors the same size at every horizon, by one step of weighted least squares. */
function driftOf(errors: PastErrors, squares: Float64Array, spread: Spread): number {
  const { count, day, ahead, weight } = errors
  const variances = variancesOf(spread, errors)
  let [near, nearWeights] = [0, 0]
  for (let at = 0; at < count; at++) {
    if (ahead[at] !== 1) continue
    near += (weight[at] * squares[at]) / variances[at]
    nearWeights += weight[at]
  }
  let [excess, information, firstDay] = [0, 0, errors.days]
  for (let at = 0; at < count; at++) {
    if (ahead[at] === 1) continue
    const slope = (ahead[at] - 1) / (1 + spread.drift * (ahead[at] - 1))
    excess += weight[at] * slope * (((squares[at] / variances[at]) * nearWeights) / near - 1)
    information += weight[at] * slope * slope
    firstDay = Math.min(firstDay, day[at])
  }
  const fitted = Math.max(0, spread.drift + excess / information)
  const days = errors.days - firstDay
  return fitted >= 0 ? (days * fitted + PRIOR.days * PRIOR.drift) / (days + PRIOR.days) : PRIOR.drift
}
