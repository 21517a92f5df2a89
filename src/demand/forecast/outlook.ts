/** From weekly levels to their forecasts, by weighing many filters on how well each foresaw the next six weeks. */
import { sum } from '../../model/statistics'
import { follow, missOf, type FilterModel, type Readings, type Track, type Trend } from './level-filter'
import { isKnown, knownMedian, range, robustDeviation } from './statistics'
import { WEEKS_PER_YEAR, type YearlySeason } from './yearly-season'

export interface LevelSeries {
  /** By week. NaN for none. */
  readonly values: Float64Array
  /** The relative variance that its days leave in each. */
  readonly variances: Float64Array
  /** A level too small to tell from none. */
  readonly padding: number
  readonly season: YearlySeason
}

/** The level in `week`, as forecast from the weeks up to and including `origin`. NaN if none of those has a reading. */
export type Outlook = (origin: number, week: number) => number

const FOLLOWED_WEEKS = 78
const QUARTER = 13
/** The next week has weights of its own, since a busy spell that it would share may be over by the later ones. */
const HORIZONS = [[1], [2, 3, 4, 5, 6]]
/** What each week leaves of the weight of earlier misses. */
const MEMORY = 0.96
/** In deviations of the change from one week to the next. */
const OUTLIER_SCORE = 3
/** The record of all series together counts as much as this many times a series' own. */
const POOLED_SERIES = 2
/** What a week's miss adds to a log likelihood. Were misses independent and normal, it would be 0.5. */
const WEEK_WORTH = 0.3
/** Relative variances, of a week's change in level and of a weekly growth, past which a filter needs evidence. */
const WILD = { level: 0.1, trend: 0.05 }
const NEGLIGIBLE_WEIGHT = 0.002

const LEVEL_VARIANCES = [0.001, 0.01, 0.05, 0.2, 1, 5]
/** None, a steady one, and one that soon turns. */
const TRENDS: readonly Trend[] = [
  { first: 0, change: 0, kept: 0 },
  { first: 0.1, change: 0.001, kept: 0.99 },
  { first: 0.5, change: 0.05, kept: 0.9 },
]
/** Looking ahead, each week keeps this much of any trend. */
const DAMPING = 0.92

/** Undefined for a series with no reading. Series forecast together lend each other evidence about the filters. */
export function outlooks(all: readonly LevelSeries[]): (Outlook | undefined)[] {
  const weeks = all[0].values.length
  const models = filterModels(weeks > WEEKS_PER_YEAR)
  const typical = knownMedian(Float64Array.from(all, ({ variances }) => knownMedian(variances, weeks - 26))) || 1
  const track = { levels: new Float64Array(weeks), growths: new Float64Array(weeks) }
  const followed = all.map((series) => {
    const last = series.values.findLastIndex(isKnown)
    if (last < 0) return undefined
    const first = Math.max(0, last + 1 - FOLLOWED_WEEKS)
    const readings = readingsOf(series, typical)
    return { readings, first, fits: fitsOf(readings, models, first, track) }
  })
  const known = followed.filter((one) => one !== undefined)
  const share = Math.min(1, POOLED_SERIES / known.length)
  const pooled = HORIZONS.map((_, set) => models.map((_, at) => share * sum(known.map(({ fits }) => fits[set][at]))))
  return followed.map((one, index) => {
    if (!one) return undefined
    const weights = one.fits.map((fits, set) =>
      weightsOf(models.map((model, at) => priorOf(model, typical) + (1 - share) * fits[at] + pooled[set][at])),
    )
    const mixed = weights.map(() => ({
      levels: new Float64Array(weeks).fill(NaN, 0, one.first),
      growths: new Float64Array(weeks),
      season: 0,
    }))
    models.forEach((model, at) => {
      if (weights.every((ofSet) => ofSet[at] === 0)) return
      follow(one.readings, model, one.first, track)
      mixed.forEach((mix, set) => {
        const weight = weights[set][at]
        for (let week = one.first; week < weeks; week++) {
          mix.levels[week] += weight * track.levels[week]
          mix.growths[week] += weight * track.growths[week]
        }
        if (model.hasSeason) mix.season += weight
      })
    })
    const { drift, spike } = all[index].season
    return (origin, week) => {
      const { levels, growths, season } = mixed[week - origin > 1 ? 1 : 0]
      let seasonal = 0
      for (let next = origin + 1; next <= week; next++) seasonal += drift[next]
      return levels[origin] * Math.exp(grown(week - origin) * growths[origin] + season * seasonal + spike[week])
    }
  })
}

/** How many weeks' growth a damped trend adds in so many weeks. */
function grown(weeks: number): number {
  return (1 - DAMPING ** weeks) / (1 - DAMPING)
}

function filterModels(mayHaveSeason: boolean): FilterModel[] {
  return (mayHaveSeason ? [false, true] : [false]).flatMap((hasSeason) =>
    [false, true].flatMap((trustsRises) =>
      TRENDS.flatMap((trend) =>
        LEVEL_VARIANCES.map((levelVariance) => ({ levelVariance, trend, hasSeason, trustsRises })),
      ),
    ),
  )
}

/**
 * As a logarithm. Before any evidence, a level is taken to repeat its year, to have no trend, and not to leap about,
 * however noisy its readings. `typical` is the relative variance of those.
 */
function priorOf({ levelVariance, trend, hasSeason }: FilterModel, typical: number): number {
  const leaps = typical * (levelVariance / WILD.level + trend.first / WILD.trend)
  return (hasSeason ? 1 : 0) - TRENDS.indexOf(trend) - leaps
}

function weightsOf(logs: readonly number[]): number[] {
  const best = Math.max(...logs)
  const weights = logs.map((log) => Math.exp(log - best)).map((weight) => (weight < NEGLIGIBLE_WEIGHT ? 0 : weight))
  const total = sum(weights)
  return weights.map((weight) => weight / total)
}

function readingsOf({ season, padding, ...series }: LevelSeries, typical: number): Readings {
  const values = series.values.map((value, week) => value / Math.exp(season.spike[week]))
  const variances = series.variances.map((variance, week) => variance + season.doubt[week])
  const changes = values.map((value, week) => missOf(value, values[week - 1] ?? NaN, padding))
  const usualChange = robustDeviation(changes.subarray(-FOLLOWED_WEEKS)) || 0
  return {
    values,
    variances: variances.map((variance) => variance / typical),
    limits: variances.map((variance) => OUTLIER_SCORE * Math.max(usualChange, Math.sqrt(2 * variance))),
    usual: usualLevels(values),
    drifts: season.drift.map(Math.exp),
    padding,
  }
}

function usualLevels(values: Float64Array): Readings['usual'] {
  const low = values.map((_, week) => knownMedian(values, week - QUARTER, week))
  // That median lies half a quarter back.
  const high = low.map((median, week) => median * Math.max(1, Math.sqrt(median / low[week - QUARTER]) || 1))
  return { low, high }
}

/** By set of horizons, then by model: the log likelihood of its forecasts, less the best model's. */
function fitsOf(readings: Readings, models: readonly FilterModel[], first: number, track: Track): number[][] {
  const { values, variances, limits, drifts, padding } = readings
  const weights = values.map((_, week) => MEMORY ** (values.length - 1 - week))
  const precisions = variances.map((variance) => 1 / (1 + variance))
  const losses = HORIZONS.map(() => models.map(() => 0))
  const farthest = HORIZONS[1].at(-1)!
  models.forEach((model, at) => {
    follow(readings, model, first, track)
    let [near, far] = [0, 0]
    for (let origin = first; origin < values.length - 1; origin++) {
      let level = track.levels[origin]
      let growth = track.growths[origin]
      if (!isKnown(level)) continue
      for (let week = origin + 1; week <= origin + farthest && week < values.length; week++) {
        level *= (1 + growth) * (model.hasSeason ? drifts[week] : 1)
        growth *= DAMPING
        if (!isKnown(values[week])) continue
        // Huber's loss, so that one wild week does not choose the filter.
        const miss = Math.abs(missOf(values[week], level, padding))
        const bend = limits[week]
        const loss = weights[week] * precisions[week] * (miss < bend ? miss * miss : bend * (2 * miss - bend))
        if (week === origin + 1) near += loss
        else far += loss
      }
    }
    ;[losses[0][at], losses[1][at]] = [near, far]
  })
  const scored = Math.max(
    0,
    sum(range(values.length).map((week) => (week > first && isKnown(values[week]) ? weights[week] : 0))) - 1,
  )
  return losses.map((ofSet) => {
    const best = Math.min(...ofSet)
    return ofSet.map((loss) => -WEEK_WORTH * scored * Math.log((loss + 1e-9) / (best + 1e-9)))
  })
}
