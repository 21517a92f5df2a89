export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value))
}

export const isKnown = (value: number): boolean => !Number.isNaN(value)

export function countKnown(values: Float64Array): number {
  let count = 0
  for (let at = 0; at < values.length; at++) if (isKnown(values[at])) count++
  return count
}

/** The least of the sorted values that at least this share do not exceed. Unlike d3's quantile, it never interpolates. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.max(0, Math.ceil(share * sorted.length - 1e-9) - 1)]
}

/** Reused, since a fit takes millions of short medians. Nothing in it outlasts a call. */
let scratch = new Float64Array(0)

/** The median of the known values from `start` up to `end`, or NaN. It sorts by insertion: keep the stretch short. */
export function knownMedian(values: Float64Array, start = 0, end = values.length, step = 1): number {
  if (scratch.length < values.length) scratch = new Float64Array(values.length)
  const stop = Math.min(end, values.length)
  let count = 0
  for (let at = Math.max(0, start); at < stop; at += step) {
    const value = values[at]
    if (!isKnown(value)) continue
    let place = count++
    for (; place > 0 && scratch[place - 1] > value; place--) scratch[place] = scratch[place - 1]
    scratch[place] = value
  }
  return count === 0 ? NaN : (scratch[(count - 1) >> 1] + scratch[count >> 1]) / 2
}

/** A robust standard deviation around 0, from the upper quartile of the absolute values. NaN if none is known. */
export function robustDeviation(values: Float64Array): number {
  const known = countKnown(values)
  // NaN sorts last.
  const sizes = values.map(Math.abs).sort().subarray(0, known)
  // Three quarters of a normal distribution lie within 1.15 deviations.
  return sizes.length === 0 ? NaN : quantile(sizes, 0.75) / 1.15
}
