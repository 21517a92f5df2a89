import type { Estimate } from '../../model/plan'
import { sum } from '../../model/statistics'

/** Student's t at 97.5% for 1 to 4 degrees of freedom. From 5 on, Fisher's expansion is good to 0.3%. */
const FEW_DEGREES = [12.706, 4.303, 3.182, 2.776]

function tQuantile(degrees: number): number {
  return FEW_DEGREES[degrees - 1] ?? 1.96 + 2.372 / degrees + 2.823 / degrees ** 2 + 2.556 / degrees ** 3
}

/** The mean of two or more independent values, ± t·s/√n, and no lower than the `least` that a value could be. */
export function estimate(values: readonly number[], least = -Infinity): Estimate {
  const mean = sum(values) / values.length
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1)
  const error = tQuantile(values.length - 1) * Math.sqrt(variance / values.length)
  return { mean, low: Math.min(mean, Math.max(least, mean - error)), high: mean + error }
}

/** `a` less `b`, scenario by scenario, so that what they share cancels out. */
export function pairedDifference(a: readonly number[], b: readonly number[]): Estimate {
  return estimate(a.map((value, at) => value - b[at]))
}
