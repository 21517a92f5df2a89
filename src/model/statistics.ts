import { median as d3Median } from 'd3-array'

/** For the inner loops of the solver and the forecast. Elsewhere use d3-array's, which is slower and skips NaN. */
export function sum(values: ArrayLike<number>): number {
  let total = 0
  for (let at = 0; at < values.length; at++) total += values[at]
  return total
}

/** 0 for no values. d3 cannot interpolate towards infinity, so that counts as the largest number. */
export function median(values: Iterable<number>): number {
  return d3Median(values, (value) => Math.min(value, Number.MAX_VALUE)) ?? 0
}

/** `part ÷ whole`, or 0 if the whole is not positive. */
export function share(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0
}
