import { mean } from 'd3-array'
import { isKnown, knownMedian, robustDeviation } from './statistics'

/** The yearly season of each week, past or to come. All are logarithms, and 0 where no earlier year has data. */
export interface YearlySeason {
  /** The slow change from the week before. */
  readonly drift: Float64Array
  /** A short peak or dip, such as Christmas. */
  readonly spike: Float64Array
  /** The variance of that spike. */
  readonly spikeVariance: Float64Array
}

export const WEEKS_PER_YEAR = 52
/** A spike stands this far out from the median of the weeks around it. */
const SPIKE = { weeksAround: 6, score: 3, least: 0.1 }
/** The share of a spike seen once that is expected again. A dip gets less, as a wrong one leaves hubs short. */
const SEEN_ONCE = { peak: 0.8, dip: 0.4 }

/**
 * Learns from weekly `levels` (NaN for none) for `weeks` weeks from their first. A spike counts once `minYears` have
 * shown it: one for a network, and two for a single hub, where it is more often chance.
 */
export function yearlySeason(levels: Float64Array, weeks: number, minYears: number): YearlySeason {
  const season = {
    drift: new Float64Array(weeks),
    spike: new Float64Array(weeks),
    spikeVariance: new Float64Array(weeks),
  }
  if (weeks <= WEEKS_PER_YEAR) return season
  const { spikes, smooth } = splitSpikes(levels)
  const yearly = smooth.map((log, week) => (log - (smooth[week - WEEKS_PER_YEAR] ?? NaN)) / WEEKS_PER_YEAR)
  const growth = knownMedian(yearly) || 0
  const changes = smooth.map((log, week) => log - (smooth[week - 1] ?? NaN) - growth)
  for (let week = WEEKS_PER_YEAR; week < weeks; week++) {
    season.drift[week] = mean(inEarlierYears(changes, week)) ?? 0
    const seen = inEarlierYears(spikes, week)
    if (seen.filter((spike) => spike !== 0).length < minYears) continue
    const size = mean(seen)!
    season.spike[week] = seen.length > 1 ? size : size * (size > 0 ? SEEN_ONCE.peak : SEEN_ONCE.dip)
    season.spikeVariance[week] = mean(seen, (spike) => (spike - size) ** 2 + (0.3 * size) ** 2 / seen.length)!
  }
  return season
}

function inEarlierYears(values: Float64Array, week: number): number[] {
  const found: number[] = []
  for (let earlier = week % WEEKS_PER_YEAR; earlier < Math.min(week, values.length); earlier += WEEKS_PER_YEAR) {
    if (isKnown(values[earlier])) found.push(values[earlier])
  }
  return found
}

/** Splits the log levels into short spikes, and a five-week moving average of the rest. */
function splitSpikes(levels: Float64Array): { spikes: Float64Array; smooth: Float64Array } {
  // The padding keeps the logarithm of an empty week finite.
  const padding = (knownMedian(levels) || 0) / 20 + 1e-9
  const logs = levels.map((level) => Math.log(level + padding))
  const steps = logs.map((log, week) => log - (logs[week - 1] ?? NaN))
  const least = Math.max(SPIKE.least, (SPIKE.score * robustDeviation(steps)) / Math.SQRT2 || Infinity)
  const spikes = logs.map((log, week) => {
    const around = SPIKE.weeksAround
    const offset = log - knownMedian(logs, week - around, week + around + 1)
    if (!(Math.abs(offset) > least)) return isKnown(log) ? 0 : NaN
    const before = knownMedian(logs, week - 2 * around, week)
    const after = knownMedian(logs, week + 1, week + 2 * around + 1)
    // It must stand out on both sides, or it is part of a step or a slope. A history's first weeks may show a peak.
    const isPeak = offset > least && !(log - before <= least) && !(log - after <= least)
    const isDip = offset < -least && before - log > least && after - log > least
    return isPeak || isDip ? offset : 0
  })
  const plain = logs.map((log, week) => log - spikes[week])
  const smooth = plain.map((_, week) => {
    const around = [-2, -1, 0, 1, 2].map((step) => plain[week + step] ?? NaN).filter(isKnown)
    return around.length < 4 ? NaN : mean(around)!
  })
  return { spikes, smooth }
}
