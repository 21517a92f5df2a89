/** Forecasts weekly levels by averaging Kalman filters, weighted by how well each predicted one to six weeks ahead. */
import { sum } from '../../model/statistics'
import {
  runFilter,
  relativeError,
  type FilterModel,
  type Observations,
  type FilteredStates,
  type Trend,
} from './level-filter'
import { isKnown, knownMedian, robustDeviation } from './statistics'
import { WEEKS_PER_YEAR, type YearlySeason } from './yearly-season'

export interface LevelSeries {
  /** By week. NaN for none. */
  readonly values: Float64Array
  /** The relative sampling variance of each. */
  readonly variances: Float64Array
  /** A level so small that it is as good as 0. */
  readonly padding: number
  readonly season: YearlySeason
}

/** The level in `week`, as forecast from the weeks up to and including `origin`. NaN if none of those is observed. */
export type LevelForecast = (origin: number, week: number) => number

const FILTERED_WEEKS = 78
const QUARTER = 13
/** The next week has weights of its own, since a busy spell that it would share may be over by the later ones. */
const HORIZONS = [[1], [2, 3, 4, 5, 6]]
/** Each week multiplies the weight of earlier errors by this. */
const FORGETTING_FACTOR = 0.96
/** In deviations of the change from one week to the next. */
const OUTLIER_SCORE = 3
/** The pooled log likelihood of all series counts as much as this many series' own. */
const POOLED_SERIES = 2
/** The weight of one week in the log likelihood. With independent normal errors it would be 0.5, but these overlap. */
const LIKELIHOOD_WEIGHT = 0.3
/** The scales of exponential priors on the relative variances of a week's change in level and of the growth. */
const PRIOR_SCALE = { level: 0.1, trend: 0.05 }
const NEGLIGIBLE_WEIGHT = 0.002

const PROCESS_VARIANCES = [0.001, 0.01, 0.05, 0.2, 1, 5]
/** No trend, a persistent one, and a short-lived one. */
const TRENDS: readonly Trend[] = [
  { initialVariance: 0, processVariance: 0, damping: 0 },
  { initialVariance: 0.1, processVariance: 0.001, damping: 0.99 },
  { initialVariance: 0.5, processVariance: 0.05, damping: 0.9 },
]
/** The damping of the trend in forecasts, whatever the filter's own. */
const DAMPING = 0.92

/** Undefined for a series with no observation. The filters' weights are partly pooled over the series. */
export function forecastLevels(all: readonly LevelSeries[]): (LevelForecast | undefined)[] {
  const weeks = all[0].values.length
  const models = filterModels(weeks > WEEKS_PER_YEAR)
  const typical = knownMedian(Float64Array.from(all, ({ variances }) => knownMedian(variances, weeks - 26))) || 1
  const states = { levels: new Float64Array(weeks), growths: new Float64Array(weeks) }
  const filtered = all.map((series) => {
    const last = series.values.findLastIndex(isKnown)
    if (last < 0) return undefined
    const first = Math.max(0, last + 1 - FILTERED_WEEKS)
    const observations = observationsOf(series, typical)
    return { observations, first, fits: logLikelihoods(observations, models, first, states) }
  })
  const known = filtered.filter((one) => one !== undefined)
  const share = Math.min(1, POOLED_SERIES / known.length)
  const pooled = HORIZONS.map((_, set) => models.map((_, at) => share * sum(known.map(({ fits }) => fits[set][at]))))
  return filtered.map((one, index) => {
    if (!one) return undefined
    const weights = one.fits.map((fits, set) =>
      weightsOf(models.map((model, at) => logPrior(model, typical) + (1 - share) * fits[at] + pooled[set][at])),
    )
    const mixed = weights.map(() => ({
      levels: new Float64Array(weeks).fill(NaN, 0, one.first),
      growths: new Float64Array(weeks),
      season: 0,
    }))
    models.forEach((model, at) => {
      if (weights.every((ofSet) => ofSet[at] === 0)) return
      runFilter(one.observations, model, one.first, states)
      mixed.forEach((mix, set) => {
        const weight = weights[set][at]
        for (let week = one.first; week < weeks; week++) {
          mix.levels[week] += weight * states.levels[week]
          mix.growths[week] += weight * states.growths[week]
        }
        if (model.hasSeason) mix.season += weight
      })
    })
    const { drift, spike } = all[index].season
    return (origin, week) => {
      const { levels, growths, season } = mixed[week - origin > 1 ? 1 : 0]
      let seasonal = 0
      for (let next = origin + 1; next <= week; next++) seasonal += drift[next]
      return levels[origin] * Math.exp(dampedSum(week - origin) * growths[origin] + season * seasonal + spike[week])
    }
  })
}

/** How many weeks' growth a damped trend adds in so many weeks. */
function dampedSum(weeks: number): number {
  return (1 - DAMPING ** weeks) / (1 - DAMPING)
}

function filterModels(mayHaveSeason: boolean): FilterModel[] {
  return (mayHaveSeason ? [false, true] : [false]).flatMap((hasSeason) =>
    [false, true].flatMap((trustsRises) =>
      TRENDS.flatMap((trend) =>
        PROCESS_VARIANCES.map((processVariance) => ({ processVariance, trend, hasSeason, trustsRises })),
      ),
    ),
  )
}

/**
 * The log prior. It favours a yearly season, no trend and a small process variance, however noisy the observations.
 * `typical` is their relative variance.
 */
function logPrior({ processVariance, trend, hasSeason }: FilterModel, typical: number): number {
  const penalty = typical * (processVariance / PRIOR_SCALE.level + trend.initialVariance / PRIOR_SCALE.trend)
  return (hasSeason ? 1 : 0) - TRENDS.indexOf(trend) - penalty
}

function weightsOf(logs: readonly number[]): number[] {
  const best = Math.max(...logs)
  const weights = logs.map((log) => Math.exp(log - best)).map((weight) => (weight < NEGLIGIBLE_WEIGHT ? 0 : weight))
  const total = sum(weights)
  return weights.map((weight) => weight / total)
}

function observationsOf({ season, padding, ...series }: LevelSeries, typical: number): Observations {
  const values = series.values.map((value, week) => value / Math.exp(season.spike[week]))
  const variances = series.variances.map((variance, week) => variance + season.spikeVariance[week])
  const changes = values.map((value, week) => relativeError(value, values[week - 1] ?? NaN, padding))
  const usualChange = robustDeviation(changes.subarray(-FILTERED_WEEKS)) || 0
  return {
    values,
    variances: variances.map((variance) => variance / typical),
    limits: variances.map((variance) => OUTLIER_SCORE * Math.max(usualChange, Math.sqrt(2 * variance))),
    usual: usualLevels(values),
    drifts: season.drift.map(Math.exp),
    padding,
  }
}

function usualLevels(values: Float64Array): Observations['usual'] {
  const low = values.map((_, week) => knownMedian(values, week - QUARTER, week))
  // That median lies half a quarter back.
  const high = low.map((median, week) => median * Math.max(1, Math.sqrt(median / low[week - QUARTER]) || 1))
  return { low, high }
}

/** By set of horizons, then by model: the log likelihood of its forecasts, less the best model's. */
function logLikelihoods(
  observations: Observations,
  models: readonly FilterModel[],
  first: number,
  states: FilteredStates,
): number[][] {
  const { values, variances, limits, drifts, padding } = observations
  const weights = values.map((_, week) => FORGETTING_FACTOR ** (values.length - 1 - week))
  const precisions = variances.map((variance) => 1 / (1 + variance))
  const losses = HORIZONS.map(() => models.map(() => 0))
  const farthest = HORIZONS[1].at(-1)!
  models.forEach((model, at) => {
    runFilter(observations, model, first, states)
    let [near, far] = [0, 0]
    for (let origin = first; origin < values.length - 1; origin++) {
      let level = states.levels[origin]
      let growth = states.growths[origin]
      if (!isKnown(level)) continue
      for (let week = origin + 1; week <= origin + farthest && week < values.length; week++) {
        level *= (1 + growth) * (model.hasSeason ? drifts[week] : 1)
        growth *= DAMPING
        if (!isKnown(values[week])) continue
        // Huber's loss, so that one outlier does not choose the filter.
        const error = Math.abs(relativeError(values[week], level, padding))
        const threshold = limits[week]
        const loss =
          weights[week] * precisions[week] * (error < threshold ? error * error : threshold * (2 * error - threshold))
        if (week === origin + 1) near += loss
        else far += loss
      }
    }
    ;[losses[0][at], losses[1][at]] = [near, far]
  })
  const scoredWeights = weights.filter((_, week) => week > first && isKnown(values[week]))
  const scored = Math.max(0, sum(scoredWeights) - 1)
  return losses.map((ofSet) => {
    const best = Math.min(...ofSet)
    return ofSet.map((loss) => -LIKELIHOOD_WEIGHT * scored * Math.log((loss + 1e-9) / (best + 1e-9)))
  })
}
