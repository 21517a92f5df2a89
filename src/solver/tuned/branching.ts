import { INTEGRALITY_TOLERANCE } from './block-columns'

/** The integer column with index `at` among them, rounded down (side 0) or up (side 1) by `distance`. */
export interface Branch {
  readonly at: number
  readonly side: number
  readonly distance: number
}

/** At `2 × at + side`: the total gain in the bound, and the total distance that it took. A pseudo-cost is their ratio. */
export interface PseudoCosts {
  readonly gains: Float64Array
  readonly distances: Float64Array
}

export function emptyPseudoCosts(columns: number): PseudoCosts {
  return { gains: new Float64Array(2 * columns), distances: new Float64Array(2 * columns) }
}

export function recordGain({ gains, distances }: PseudoCosts, { at, side, distance }: Branch, gain: number): void {
  gains[2 * at + side] += gain
  distances[2 * at + side] += distance
}

export function expectedGain({ gains, distances }: PseudoCosts, { at, side, distance }: Branch): number {
  return distances[2 * at + side] > 0 ? (distance * gains[2 * at + side]) / distances[2 * at + side] : NaN
}

/** The two branches of each fractional column. */
export function candidates(columns: Int32Array, values: Float64Array): [Branch, Branch][] {
  const found: [Branch, Branch][] = []
  columns.forEach((column, at) => {
    const fraction = values[column] - Math.floor(values[column])
    if (fraction <= INTEGRALITY_TOLERANCE || fraction >= 1 - INTEGRALITY_TOLERANCE) return
    found.push([
      { at, side: 0, distance: fraction },
      { at, side: 1, distance: 1 - fraction },
    ])
  })
  return found
}

/** The candidate with the largest product of gains, its cheaper side first. `gainOf` may solve an LP. */
export function chooseBranches(pairs: readonly [Branch, Branch][], gainOf: (branch: Branch) => number): Branch[] {
  let best = { score: -1, branches: pairs[0] }
  for (const [down, up] of pairs) {
    const [downGain, upGain] = [gainOf(down), gainOf(up)]
    const score = (1e-3 + downGain) * (1e-3 + upGain)
    if (score > best.score) best = { score, branches: downGain < upGain ? [down, up] : [up, down] }
  }
  return best.branches
}
