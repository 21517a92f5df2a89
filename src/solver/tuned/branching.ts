import { WHOLE_TOLERANCE } from './block-columns'

/** A whole column, by its place among them, pushed down (side 0) or up (side 1) by `distance`. */
export interface Branch {
  readonly at: number
  readonly side: number
  readonly distance: number
}

/** Pseudo-costs: how far the bound has risen, and how far columns were pushed for it, at `2 × place + side`. */
export interface BranchingRecord {
  readonly gained: Float64Array
  readonly pushed: Float64Array
}

export function emptyRecord(columns: number): BranchingRecord {
  return { gained: new Float64Array(2 * columns), pushed: new Float64Array(2 * columns) }
}

export function recordGain({ gained, pushed }: BranchingRecord, { at, side, distance }: Branch, gain: number): void {
  gained[2 * at + side] += gain
  pushed[2 * at + side] += distance
}

export function expectedGain({ gained, pushed }: BranchingRecord, { at, side, distance }: Branch): number {
  return pushed[2 * at + side] > 0 ? (distance * gained[2 * at + side]) / pushed[2 * at + side] : NaN
}

/** The two branches of each column that is not whole. */
export function candidates(columns: Int32Array, values: Float64Array): [Branch, Branch][] {
  const found: [Branch, Branch][] = []
  columns.forEach((column, at) => {
    const fraction = values[column] - Math.floor(values[column])
    if (fraction <= WHOLE_TOLERANCE || fraction >= 1 - WHOLE_TOLERANCE) return
    found.push([
      { at, side: 0, distance: fraction },
      { at, side: 1, distance: 1 - fraction },
    ])
  })
  return found
}

/** The candidate that promises most on both sides, its cheaper side first. `gainOf` may try a branch out. */
export function chooseBranches(pairs: readonly [Branch, Branch][], gainOf: (branch: Branch) => number): Branch[] {
  let best = { score: -1, branches: pairs[0] }
  for (const [down, up] of pairs) {
    const [downGain, upGain] = [gainOf(down), gainOf(up)]
    const score = (1e-3 + downGain) * (1e-3 + upGain)
    if (score > best.score) best = { score, branches: downGain < upGain ? [down, up] : [up, down] }
  }
  return best.branches
}
