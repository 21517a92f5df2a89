import { now, type Deadline, type Program } from '../engine/program'
import { WHOLE_TOLERANCE } from './block-columns'

export interface SearchProblem {
  /** An LP whose whole columns are to be branched on. */
  readonly program: Program
  /** Adds known cuts that a solution violates, and says whether the LP is worth solving again. */
  tighten(values: Float64Array, isWhole: boolean): boolean
  /** The true cost of a solution that is whole. It may make new cuts known. */
  price(values: Float64Array): number
  /** Stop once no open node can beat the best solution by more than this. */
  readonly tolerance: number
  readonly mostNodes: number
  readonly deadline: Deadline
}

export interface SearchResult {
  readonly bound: number
  readonly cost: number
  readonly best?: Float64Array
  readonly nodes: number
}

interface Node {
  readonly lower: Float64Array
  readonly upper: Float64Array
  readonly bound: number
  /** How it differs from its parent: which whole column was pushed up (1) or down (0), and how far. */
  readonly branch?: { readonly at: number; readonly side: number; readonly distance: number }
}

/**
 * Branch and bound with lazy cuts, which HiGHS's own MIP solver cannot take. It dives from the open node with the least
 * bound, so one tree serves for every round of cuts, and each LP starts from the basis of the one before.
 */
export function branchAndBound(problem: SearchProblem): SearchResult {
  const { program, tolerance } = problem
  const { model } = program
  const columns = Int32Array.from(model.wholeColumns)
  const gains = new BranchingGains(columns.length)
  const open: Node[] = []
  let best: { cost: number; values?: Float64Array } = { cost: Infinity }
  let closedBound = Infinity
  let nodes = 0

  /** Solves a node, and returns its children, the more promising first. */
  function explore(node: Node): Node[] {
    program.setBounds(columns, node.lower, node.upper)
    for (let isFirst = true, bound = node.bound; ; isFirst = false) {
      const outcome = program.solveLp(problem.deadline)
      if (outcome === 'infeasible') return []
      if (outcome === 'optimal') bound = Math.max(bound, program.objective())
      if (isFirst && node.branch) gains.record(node.branch, bound - node.bound)
      if (outcome === 'optimal' && bound < best.cost - tolerance && now() < problem.deadline) {
        const { values } = program.solution()
        const at = gains.choose(columns, values)
        if (problem.tighten(values, at < 0)) continue
        if (at >= 0) return children({ ...node, bound }, at, values[columns[at]], gains)
        const cost = problem.price(values)
        if (cost < best.cost) best = { cost, values }
        if (bound < best.cost - tolerance && problem.tighten(values, true)) continue
      }
      closedBound = Math.min(closedBound, bound)
      return []
    }
  }

  let node: Node | undefined = {
    lower: Float64Array.from(columns, (column) => model.columnLower[column]),
    upper: Float64Array.from(columns, (column) => model.columnUpper[column]),
    bound: -Infinity,
  }
  while (node && node.bound < best.cost - tolerance && nodes < problem.mostNodes && now() < problem.deadline) {
    nodes++
    const [first, second]: Node[] = explore(node)
    if (second) open.push(second)
    node = first ?? takeLeast(open)
  }
  const bound = open.reduce((least, { bound }) => Math.min(least, bound), node?.bound ?? Infinity)
  return { bound: Math.min(bound, closedBound, best.cost), cost: best.cost, best: best.values, nodes }
}

function takeLeast(open: Node[]): Node | undefined {
  const least = open.reduce((best, { bound }, at) => (bound < open[best].bound ? at : best), 0)
  return open.splice(least, 1)[0]
}

function children(parent: Node, at: number, value: number, gains: BranchingGains): Node[] {
  const floor = Math.floor(value)
  const down = { ...parent, upper: parent.upper.slice(), branch: { at, side: 0, distance: value - floor } }
  const up = { ...parent, lower: parent.lower.slice(), branch: { at, side: 1, distance: floor + 1 - value } }
  down.upper[at] = floor
  up.lower[at] = floor + 1
  return gains.expect(at, 0) * down.branch.distance < gains.expect(at, 1) * up.branch.distance ? [down, up] : [up, down]
}

/** Pseudo-costs: how much the bound has risen, for each unit that a column was pushed down or up. */
class BranchingGains {
  private readonly sum: Float64Array
  private readonly count: Float64Array
  private readonly overall = { sum: 1, count: 1 }

  constructor(columns: number) {
    this.sum = new Float64Array(2 * columns)
    this.count = new Float64Array(2 * columns)
  }

  record({ at, side, distance }: NonNullable<Node['branch']>, gain: number): void {
    this.sum[2 * at + side] += gain
    this.count[2 * at + side] += distance
    this.overall.sum += gain
    this.overall.count += distance
  }

  expect(at: number, side: number): number {
    const count = this.count[2 * at + side]
    return count > 0 ? this.sum[2 * at + side] / count : this.overall.sum / this.overall.count
  }

  /** The fractional column that promises most on both sides, or −1 if all are whole. */
  choose(columns: Int32Array, values: Float64Array): number {
    let best = -1
    let bestScore = -1
    for (let at = 0; at < columns.length; at++) {
      const fraction = values[columns[at]] - Math.floor(values[columns[at]])
      if (fraction <= WHOLE_TOLERANCE || fraction >= 1 - WHOLE_TOLERANCE) continue
      const score = (1e-3 + this.expect(at, 0) * fraction) * (1e-3 + this.expect(at, 1) * (1 - fraction))
      if (score > bestScore) [best, bestScore] = [at, score]
    }
    return best
  }
}
