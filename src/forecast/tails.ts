import { normalShareBelow, skewed } from './distributions'
import { clamp } from './statistics'

/** How the days' extremes differ from those of counts with the same mean and variance. */
export interface Tails {
  /** The busiest of a day's hours is steadier than a count, but with a longer tail; so are days with sudden surges. */
  readonly extraSkew: number
  /** From 0 to 1: how far the days keep between a floor and a ceiling, as where a van or a contract limits them. */
  readonly flatness: number
}

/** Once each week's mean is taken out: the share of a skew that shows, and the excess kurtosis that counts as flat. */
const VISIBLE = { skew: 0.6, flatKurtosis: -0.55 }
/** Days of evidence that no extra skew is worth. */
const PRIOR_DAYS = 300
const MOST_SKEW = 1

/** From each hub's days: their fitted means and variances, and their departures in deviations. */
export function fitTails(hubs: readonly Record<'means' | 'variances' | 'scores', Float64Array>[]): Tails {
  let [squares, cubes, fourths, expectedSkew, days] = [0, 0, 0, 0, 0]
  for (const { means, variances, scores } of hubs) {
    means.forEach((mean, day) => {
      if (!(mean >= 1)) return
      const square = scores[day] * scores[day]
      squares += square
      cubes += square * scores[day]
      fourths += square * square
      expectedSkew += Math.max(0, (2 * variances[day]) / mean - 1) / Math.sqrt(variances[day])
      days++
    })
  }
  // Too short a tail is the costlier mistake, so flatness counts only beyond two standard errors of the kurtosis.
  const kurtosis = (days * fourths) / squares ** 2 - 3 + 2 * Math.sqrt(24 / days)
  const flatness = clamp(kurtosis / VISIBLE.flatKurtosis, 0, 1) || 0
  const extra = clamp((cubes / VISIBLE.skew - expectedSkew) / (days + PRIOR_DAYS), 0, MOST_SKEW)
  // Days under a ceiling lack even the skew of counts.
  return { flatness, extraSkew: (1 - flatness) * extra - (flatness * expectedSkew) / Math.max(1, days) }
}

/** Gives a normal score these tails, keeping its order, its mean and very nearly its variance. */
export function withTails(score: number, { extraSkew, flatness }: Tails): number {
  const flat = flatness > 0 ? score + flatness * (Math.sqrt(12) * (normalShareBelow(score) - 0.5) - score) : score
  return extraSkew < 0 ? -skewed(-flat, -extraSkew) : skewed(flat, extraSkew)
}
