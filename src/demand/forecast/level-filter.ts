/** A robust Kalman filter for a weekly level: a local level with a damped trend, whose innovations are clipped. */
import { clamp, isKnown } from './statistics'

/** A level's observations, one a week, with any yearly spikes taken out. */
export interface Observations {
  /** NaN for none. */
  readonly values: Float64Array
  /** Each observation's relative variance, as a multiple of a typical observation's. */
  readonly variances: Float64Array
  /** An observation whose innovation is larger than this is an outlier. */
  readonly limits: Float64Array
  /** The median of the quarter before each week, and that with its trend if that is higher. NaN before there is one. */
  readonly usual: { readonly low: Float64Array; readonly high: Float64Array }
  /** The yearly season's factor from the week before. */
  readonly drifts: Float64Array
  /** Added to levels before they are compared, so that a parcel or two is never a large relative error. */
  readonly padding: number
}

/** One candidate state-space model. Variances are multiples of a typical observation's, so they suit any network. */
export interface FilterModel {
  /** The variance of the level's weekly random walk. */
  readonly processVariance: number
  readonly trend: Trend
  /** Whether it rises and falls as it did at this time in earlier years. */
  readonly hasSeason: boolean
  /** Whether an upward outlier moves the level at least half way in its first week. */
  readonly trustsRises: boolean
}

/** The model of the relative growth per week. Each week multiplies the growth by `damping`. */
export interface Trend {
  readonly initialVariance: number
  readonly processVariance: number
  readonly damping: number
}

/** By week: the filtered level, and its relative growth per week. NaN before the first observation. */
export interface FilteredStates {
  readonly levels: Float64Array
  readonly growths: Float64Array
}

const MAX_GROWTH = 0.15
/**
 * So many outliers in a row are a level shift. A fall needs more: holidays and bad weather pass, and a hub that lost
 * its modules because of them would then overflow.
 */
const OUTLIERS_FOR_SHIFT = { rise: 2, fall: 4 }

/** The symmetric relative error: about log(value/level) when small, and never beyond ±2. */
export function relativeError(value: number, level: number, padding: number): number {
  return (2 * (value - level)) / (value + level + padding)
}

/** Fills `states` from the week `first` on. */
export function runFilter(observations: Observations, model: FilterModel, first: number, states: FilteredStates): void {
  const { values, variances, limits, usual, drifts, padding } = observations
  const { trend } = model
  let [level, growth, variance, covariance, growthVariance] = [NaN, 0, 0, 0, trend.initialVariance]
  // Outliers in a row, negative for falls.
  let run = 0
  const last = values.findLastIndex(isKnown)
  for (let week = first; week < values.length; week++) {
    const value = values[week]
    const hasBegun = isKnown(level)
    if (hasBegun) {
      // Nothing bears a trend out while a hub is silent, so its level waits for it.
      if (week > last) growth = 0
      level *= (1 + growth) * (model.hasSeason ? drifts[week] : 1)
      growth *= trend.damping
      variance += 2 * covariance + growthVariance + model.processVariance
      covariance = trend.damping * (covariance + growthVariance)
      growthVariance = trend.damping * trend.damping * growthVariance + trend.processVariance
    } else [level, variance] = [Math.max(value, padding / 2), variances[week]]
    if (hasBegun && isKnown(value)) {
      const limit = limits[week]
      // A jump back after a spike or a dip resets the state at once, but no further than to the usual level.
      const back = value < level ? Math.max(value, usual.high[week]) : Math.min(value, usual.low[week])
      const away = relativeError(back, level, padding)
      if (Math.abs(away) > limit && away * (value - level) > 0) {
        ;[level, growth, variance, covariance, run] = [back, 0, variances[week], 0, 0]
      }
      const innovation = relativeError(value, level, padding)
      const clipped = clamp(innovation, -limit, limit)
      const side = clipped === innovation ? 0 : Math.sign(innovation)
      run = side * run > 0 ? run + side : side
      if (Math.abs(run) >= (run > 0 ? OUTLIERS_FOR_SHIFT.rise : OUTLIERS_FOR_SHIFT.fall)) {
        ;[level, variance, covariance, run] = [value, variances[week], 0, 0]
      } else if (side >= 0) {
        const innovationVariance = variance + variances[week]
        const gain = variance / innovationVariance
        const step = side === 0 ? gain : (gain * clipped) / innovation
        level += (side !== 0 && model.trustsRises ? Math.max(step, 0.5) : step) * (value - level)
        growth = clamp(growth + (covariance / innovationVariance) * clipped, -MAX_GROWTH, MAX_GROWTH)
        growthVariance -= (covariance * covariance) / innovationVariance
        covariance *= 1 - gain
        variance *= 1 - gain
      }
    }
    states.levels[week] = level
    states.growths[week] = growth
  }
}
