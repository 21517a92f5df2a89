/** Past forecasts beside the observed values. The variance, calibration and correlations are fitted to these. */
import type { HubSeries } from './cleaning'
import type { HubLevel } from './levels'
import { isKnown } from './statistics'
import type { WeekdayProfile } from './weekdays'

/** An entry for each hub, day and horizon, in columns, as a large network has a million. */
export interface PastErrors {
  readonly count: number
  readonly hubCount: number
  /** The days that it spans, from a Monday. */
  readonly days: number
  readonly hub: Int32Array
  readonly day: Int32Array
  /** How many weeks before the day's own the forecast was made. */
  readonly ahead: Int32Array
  readonly observed: Float64Array
  readonly mean: Float64Array
  /** The extra relative variance of the level, while the hub was young. */
  readonly uncertainty: Float64Array
  /** From 0 to 1. Older days count for less, and so do weekdays too quiet to fill the hub. */
  readonly weight: Float64Array
}

const WEEKS = 52
/** Each week multiplies the weight of earlier ones by this. */
const FORGETTING_FACTOR = 0.96
const HORIZONS = [1, 2, 5]
/** In parcels. */
const MIN_MEAN = 0.01

export function pastErrors(
  hubs: readonly HubSeries[],
  levels: readonly (HubLevel | undefined)[],
  profiles: readonly WeekdayProfile[],
): PastErrors {
  const end = hubs[0].parcels.length / 7
  const first = Math.max(0, end - WEEKS)
  const size = hubs.length * HORIZONS.length * 7 * (end - first)
  const [hub, day, ahead] = [0, 1, 2].map(() => new Int32Array(size))
  const [observed, mean, uncertainty, weight] = [0, 1, 2, 3].map(() => new Float64Array(size))
  let count = 0
  levels.forEach((level, index) => {
    const { parcels, factors } = hubs[index]
    const profile = profiles[index]
    const fullness = profile.map((factor) => (factor / Math.max(...profile)) ** 2)
    for (const horizon of level ? HORIZONS : []) {
      for (let week = Math.max(first, horizon); week < end; week++) {
        if (level!.rushWeeks.has(week) || level!.rushWeeks.has(week - horizon)) continue
        const expected = level!.mean(week - horizon, week)
        const recency = FORGETTING_FACTOR ** (end - 1 - week)
        for (let weekday = 0, at = 7 * week; weekday < 7; weekday++, at++) {
          mean[count] = expected * profile[weekday] * factors[at]
          if (!(mean[count] >= MIN_MEAN) || !isKnown(parcels[at])) continue
          hub[count] = index
          day[count] = at - 7 * first
          ahead[count] = horizon
          observed[count] = parcels[at]
          uncertainty[count] = level!.uncertainty[week - horizon]
          weight[count++] = recency * fullness[weekday]
        }
      }
    }
  })
  return {
    count,
    hubCount: hubs.length,
    days: 7 * (end - first),
    hub,
    day,
    ahead,
    observed,
    mean,
    uncertainty,
    weight,
  }
}
