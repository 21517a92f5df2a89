/** The variance of a day's peak around its forecast, fitted to past errors. */
import { sum } from '../../model/statistics'
import type { PastErrors } from './past-errors'
import { clamp, indexOfLargest, range } from './statistics'

/**
 *     variance = hub's scale · weekday's scale · (lumps·μ + swings·μ²) · (1 + drift·(weeks ahead − 1)) + doubt·μ²
 *
 * μ is the forecast mean. Poisson counts have 1 for lumps and 0 for swings. Doubt is that of a young or borrowed hub.
 */
export interface Spread {
  readonly lumps: number
  readonly swings: number
  readonly drift: number
  readonly hubScales: readonly number[]
  readonly weekdayScales: readonly number[]
}

/** What is assumed of a history too short to say. The first are worth so many hub-days, and the drift so many days. */
const USUAL = { lumps: 1, swings: 0.03, hubDays: 8, drift: 0.03, days: 28 }
const SWINGS_PER_LUMP = [0, 0.001, 0.003, 0.01, 0.02, 0.04, 0.08, 0.16, 0.4, 1]
/** Errors count up to these scores. A fall is cut off sooner, as it says little about how high a day can be. */
const SCORES = { lowest: -1.5, highest: 4 }
/** Further ahead, each week adds this share of the drift of the one before: a level does not wander off for ever. */
const DRIFT_KEPT = 0.96
const BINS_PER_E = 8

export function dayVariance({ lumps, swings, weekdayScales }: Spread, mean: number, weekday: number): number {
  return weekdayScales[weekday] * mean * (lumps + swings * mean)
}

/** What a forecast so many weeks ahead adds to a day's variance, as a share of it. */
export function widening({ drift }: Spread, ahead: number): number {
  return (drift * (1 - DRIFT_KEPT ** (ahead - 1))) / (1 - DRIFT_KEPT)
}

export function variancesOf(spread: Spread, { count, hub, day, ahead, mean, doubt }: PastErrors): Float64Array {
  const drifts = range(7).map((weeks) => widening(spread, weeks))
  const variances = new Float64Array(count)
  for (let at = 0; at < count; at++) {
    const ofDay = spread.hubScales[hub[at]] * dayVariance(spread, mean[at], day[at] % 7)
    variances[at] = ofDay * (1 + drifts[ahead[at]]) + doubt[at] * mean[at] * mean[at]
  }
  return variances
}

export function fitSpread(errors: PastErrors): Spread {
  const { lumps, swings, drift } = USUAL
  const ones = (length: number): number[] => range(length).map(() => 1)
  let spread: Spread = { lumps, swings, drift, hubScales: ones(errors.hubCount), weekdayScales: ones(7) }
  if (errors.count === 0) return spread
  // Which errors are wild shows only against the spread, so each round cuts them off anew.
  for (let round = 0; round < 3; round++) {
    const squares = cutSquares(errors, variancesOf(spread, errors))
    spread = { ...spread, ...commonShape(errors, squares, spread) }
    spread = { ...spread, weekdayScales: scalesBy(errors, squares, spread, 'weekdayScales') }
    spread = { ...spread, hubScales: scalesBy(errors, squares, spread, 'hubScales') }
    spread = { ...spread, drift: driftOf(errors, squares, spread) }
  }
  return spread
}

function cutSquares({ count, came, mean }: PastErrors, variances: Float64Array): Float64Array {
  const squares = new Float64Array(count)
  for (let at = 0; at < count; at++) {
    const deviation = Math.sqrt(variances[at])
    // A parcel is never wild, however rare.
    const error = clamp(came[at] - mean[at], SCORES.lowest * deviation, Math.max(2, SCORES.highest * deviation))
    squares[at] = error * error
  }
  return squares
}

/** The likeliest mix of lumps and swings in next-week errors, drawn towards the usual one where there are few. */
function commonShape(errors: PastErrors, squares: Float64Array, spread: Spread): Pick<Spread, 'lumps' | 'swings'> {
  const bins = binsByMean(errors, squares, spread)
  const hubDays = sum(bins.map(({ weight }) => weight))
  if (hubDays === 0) return { lumps: USUAL.lumps, swings: USUAL.swings }
  const fits = SWINGS_PER_LUMP.map((swings) => {
    let [scale, logs, usual] = [0, 0, 0]
    for (const { weight, means, dispersions } of bins) {
      const mean = means / weight
      scale += dispersions / (1 + swings * mean) / hubDays
      usual += (weight * (USUAL.lumps + USUAL.swings * mean)) / (1 + swings * mean) / hubDays
      logs += weight * Math.log(1 + swings * mean)
    }
    scale = Math.max(scale, 1e-4 * usual)
    const lumps = usual * (scale / usual) ** (hubDays / (hubDays + USUAL.hubDays))
    const unusual = Math.log((swings + 0.002) / USUAL.swings) ** 2 / 2
    return { lumps, swings: lumps * swings, likelihood: -logs - hubDays * Math.log(scale) - unusual }
  })
  const { lumps, swings } = fits[indexOfLargest(fits.map(({ likelihood }) => likelihood))]
  return { lumps, swings }
}

/** Weighted sums over next-week errors of about the same mean. A dispersion is the days' part of a square, over its mean. */
function binsByMean(
  { count, hub, day, ahead, mean, doubt, weight }: PastErrors,
  squares: Float64Array,
  spread: Spread,
): Record<'weight' | 'means' | 'dispersions', number>[] {
  const bins = range(128).map(() => ({ weight: 0, means: 0, dispersions: 0 }))
  for (let at = 0; at < count; at++) {
    if (ahead[at] !== 1) continue
    const bin = bins[Math.min(bins.length - 1, Math.floor(BINS_PER_E * Math.log1p(mean[at])))]
    const own = spread.hubScales[hub[at]] * dayVariance(spread, mean[at], day[at] % 7)
    const ofDay = (squares[at] * own) / (own + doubt[at] * mean[at] * mean[at])
    bin.weight += weight[at]
    bin.means += weight[at] * mean[at]
    bin.dispersions += (weight[at] * ofDay) / (mean[at] * spread.weekdayScales[day[at] % 7])
  }
  return bins.filter((bin) => bin.weight > 0)
}

/** Each hub's or weekday's variance over the common one, believed as far as they differ by more than chance. */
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
  // Days come in runs and count at two horizons, and a weekday's hubs share its weather.
  const alike = kind === 'hubScales' ? 3 : 2 * (1 + 0.1 * errors.hubCount)
  const groups = sums.map(({ weights, weightSquares, squares, fourths }, at) => ({
    scale: (spread[kind][at] * squares) / weights,
    // The relative variance of that scale by chance.
    chance: (alike * Math.max(2, (fourths * weights) / squares ** 2 - 1) * weightSquares) / weights ** 2,
  }))
  const telling = groups.filter(({ scale, chance }) => scale > 0 && chance < 0.5)
  const excess = sum(telling.map(({ scale, chance }) => Math.log(scale) ** 2 - chance))
  const between = Math.max(0.005, (excess + 3 * 0.1) / (telling.length + 3))
  return groups.map(({ scale, chance }) => (scale > 0 ? scale ** (between / (between + chance)) : 1))
}

/** What brings the errors of later weeks to the size of the next week's, by a step of weighted least squares. */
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
  return fitted >= 0 ? (days * fitted + USUAL.days * USUAL.drift) / (days + USUAL.days) : USUAL.drift
}
