/** Follows a weekly level with a Kalman filter: a local level, with a damped trend, that is slow to believe outliers. */
import { clamp, isKnown } from './statistics'

/** A level's readings, a week each, with any yearly peaks taken out. */
export interface Readings {
  /** NaN for none. */
  readonly values: Float64Array
  /** Each reading's relative variance, as a multiple of a typical reading's. */
  readonly variances: Float64Array
  /** A reading that misses the level by more than this is an outlier. */
  readonly limits: Float64Array
  /** The median of the quarter before each week, and that with its trend if that is higher. NaN before there is one. */
  readonly usual: { readonly low: Float64Array; readonly high: Float64Array }
  /** The yearly season's factor from the week before. */
  readonly drifts: Float64Array
  /** Added to levels before they are compared, so that a parcel or two is never a large miss. */
  readonly padding: number
}

/** One account of how a level behaves. Variances are multiples of a typical reading's, so they suit any network. */
export interface FilterModel {
  /** The variance of each week's lasting change in the level. */
  readonly levelVariance: number
  readonly trend: Trend
  /** Whether it rises and falls as it did at this time in earlier years. */
  readonly hasSeason: boolean
  /** Whether a sudden rise is half believed in its first week. */
  readonly trustsRises: boolean
}

/** The variance of the weekly growth at first and of each week's change in it, and what each week leaves of it. */
export interface Trend {
  readonly first: number
  readonly change: number
  readonly kept: number
}

/** By week: the level once that week has been read, and its relative growth per week. NaN before the first reading. */
export interface Track {
  readonly levels: Float64Array
  readonly growths: Float64Array
}

const MAX_GROWTH = 0.15
/**
 * So many outliers in a row are a step. A fall takes longer: holidays and bad weather pass, and a hub that was stripped
 * for them overflows.
 */
const WEEKS_TO_BELIEVE = { rise: 2, fall: 4 }

/** About log(value/level) for small misses, and never beyond ±2. */
export function missOf(value: number, level: number, padding: number): number {
  return (2 * (value - level)) / (value + level + padding)
}

/** Fills `track` from the week `first` on. */
export function follow(readings: Readings, model: FilterModel, first: number, track: Track): void {
  const { values, variances, limits, usual, drifts, padding } = readings
  const { trend } = model
  let [level, growth, variance, covariance, growthVariance] = [NaN, 0, 0, 0, trend.first]
  // Outliers in a row, negative for falls.
  let run = 0
  for (let week = first; week < values.length; week++) {
    const value = values[week]
    const hasBegun = isKnown(level)
    if (hasBegun) {
      level *= (1 + growth) * (model.hasSeason ? drifts[week] : 1)
      growth *= trend.kept
      variance += 2 * covariance + growthVariance + model.levelVariance
      covariance = trend.kept * (covariance + growthVariance)
      growthVariance = trend.kept * trend.kept * growthVariance + trend.change
    } else [level, variance] = [Math.max(value, padding / 2), variances[week]]
    if (hasBegun && isKnown(value)) {
      const limit = limits[week]
      // A sudden return from a rush or a dip is believed at once, as far as the usual level.
      const back = value < level ? Math.max(value, usual.high[week]) : Math.min(value, usual.low[week])
      const away = missOf(back, level, padding)
      if (Math.abs(away) > limit && away * (value - level) > 0) {
        ;[level, growth, variance, covariance, run] = [back, 0, variances[week], 0, 0]
      }
      const miss = missOf(value, level, padding)
      const believed = clamp(miss, -limit, limit)
      const side = believed === miss ? 0 : Math.sign(miss)
      run = side * run > 0 ? run + side : side
      if (Math.abs(run) >= (run > 0 ? WEEKS_TO_BELIEVE.rise : WEEKS_TO_BELIEVE.fall)) {
        ;[level, variance, covariance, run] = [value, variances[week], 0, 0]
      } else if (side >= 0) {
        const total = variance + variances[week]
        const gain = variance / total
        const step = side === 0 ? gain : (gain * believed) / miss
        level += (side !== 0 && model.trustsRises ? Math.max(step, 0.5) : step) * (value - level)
        growth = clamp(growth + (covariance / total) * believed, -MAX_GROWTH, MAX_GROWTH)
        growthVariance -= (covariance * covariance) / total
        covariance *= 1 - gain
        variance *= 1 - gain
      }
    }
    track.levels[week] = level
    track.growths[week] = growth
  }
}
