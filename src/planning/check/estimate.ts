import { sum } from 'd3-array'
import type { Estimate } from '../../model/plan'

/** Student's t at 97.5%, for 1 to 4 degrees of freedom. From 5 on, Fisher's expansion is good to 0.3%. */
function twoSidedT(degrees: number): number {
  const few = [12.706, 4.303, 3.182, 2.776]
  return few[degrees - 1] ?? 1.96 + 2.372 / degrees + 2.823 / degrees ** 2 + 2.556 / degrees ** 3
}

/** Student's t at 95%, likewise. */
export function oneSidedT(degrees: number): number {
  const few = [6.314, 2.92, 2.353, 2.132]
  return few[degrees - 1] ?? 1.645 + 1.524 / degrees + 1.42 / degrees ** 2 + 0.983 / degrees ** 3
}

export function meanOf(values: readonly number[]): number {
  return sum(values) / values.length
}

/** s², of two or more values. */
export function sampleVariance(values: readonly number[]): number {
  const mean = meanOf(values)
  return sum(values, (value) => (value - mean) ** 2) / (values.length - 1)
}

/** The mean of two or more independent values, ± t·s/√n, and no lower than the `least` that a value could be. */
export function estimate(values: readonly number[], least = -Infinity): Estimate {
  const mean = meanOf(values)
  const error = twoSidedT(values.length - 1) * Math.sqrt(sampleVariance(values) / values.length)
  return { mean, low: Math.min(mean, Math.max(least, mean - error)), high: mean + error }
}

/** `a` less `b`, pair by pair, so that what they share cancels out. */
export function pairedDifference(a: readonly number[], b: readonly number[]): Estimate {
  return estimate(a.map((value, at) => value - b[at]))
}
