/** Turns a standard normal score into demand, so that hubs whose scores are correlated peak together. */

/** Φ(z), to 1e-7 (Abramowitz and Stegun, 26.2.17). */
export function normalShareBelow(score: number): number {
  const t = 1 / (1 + 0.2316419 * Math.abs(score))
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))))
  const tail = (series * Math.exp(-(score * score) / 2)) / Math.sqrt(2 * Math.PI)
  return score > 0 ? 1 - tail : tail
}

/** Above this mean, counts are as good as continuous. */
const MOST_SUMMED = 15
const MOST_SKEW = 2.5

/**
 * The whole number at this score, in the one family that has any mean and variance: Poisson where they are equal,
 * negative binomial for lumpier counts and binomial for steadier ones.
 */
export function countAt(score: number, mean: number, variance: number): number {
  if (mean <= 0) return 0
  const dispersion = Math.max(variance / mean, 1 - mean)
  if (mean > MOST_SUMMED || (mean > 1 && dispersion < 0.6)) {
    // Rounding adds 1/12 to the variance.
    const deviation = Math.sqrt(Math.max(0, variance - 1 / 12))
    return Math.round(skewedAt(score, mean, deviation, (2 * dispersion - 1) / Math.sqrt(variance)))
  }
  // Katz's recursion:  p(k+1) = p(k)·(α + β·k)/(k + 1),  with mean α/(1 − β) and dispersion 1/(1 − β).
  const bounded = Math.max(dispersion, 0.05)
  const alpha = mean / bounded
  const beta = 1 - 1 / bounded
  let chance = Math.abs(beta) < 1e-6 ? Math.exp(-mean) : (1 - beta) ** (alpha / beta)
  let left = normalShareBelow(Math.min(score, 5)) - chance
  let count = 0
  while (left > 0) {
    chance *= (alpha + beta * count) / (count + 1)
    if (chance <= 1e-14) break
    left -= chance
    count++
  }
  return count
}

/** The amount at this score: gamma, or where demand is too sparse for that, a Poisson number of equal lumps. */
export function amountAt(score: number, mean: number, variance: number): number {
  if (mean <= 0) return 0
  const deviation = Math.sqrt(variance)
  if (deviation < 0.75 * mean) return skewedAt(score, mean, deviation, (2 * deviation) / mean)
  const lump = variance / mean
  return lump * countAt(score, mean / lump, mean / lump)
}

/** A score with this skew g, and still a mean of 0 and a variance near 1:  (2/g)·((1 − g²/36 + g·z/6)³ − 1). */
export function skewed(score: number, skew: number): number {
  if (!(skew > 0.001)) return score
  // Wilson and Hilferty's cube, which is close to a shifted gamma.
  const g = Math.min(skew, MOST_SKEW)
  const root = 1 - (g * g) / 36 + (g * score) / 6
  return (2 / g) * (root * root * root - 1)
}

function skewedAt(score: number, mean: number, deviation: number, skew: number): number {
  return Math.max(0, mean + deviation * skewed(score, skew))
}

/** A factor with mean 1 whose logarithm has this deviation. */
export function factorAt(score: number, deviation: number): number {
  return Math.exp(deviation * (score - deviation / 2))
}
