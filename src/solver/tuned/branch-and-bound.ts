import { now, type Deadline, type Program } from '../engine/program'
import {
  candidates,
  chooseBranches,
  emptyRecord,
  expectedGain,
  recordGain,
  type Branch,
  type BranchingRecord,
} from './branching'

export interface SearchProblem {
  /** An LP whose whole columns are to be branched on. */
  readonly program: Program
  /** Adds known cuts that a solution violates, and says whether the LP is worth solving again. */
  tighten(values: Float64Array, isWhole: boolean): boolean
  /** Whether to price a solution that is not whole, for the sake of its cuts. */
  isWorthPricing(lpCount: number): boolean
  /** The true cost, if the solution is whole. It may make new cuts known. Undefined ends the turn, to price it elsewhere. */
  price(values: Float64Array): number | undefined
  /** Whether this turn's work is done. It is asked between dives. */
  isSpent(lpCount: number): boolean
  /** Stop once no open node can beat the best solution by more than this. */
  readonly tolerance: number
  readonly deadline: Deadline
  readonly known?: Known
}

interface Node {
  readonly lower: Int32Array
  readonly upper: Int32Array
  readonly bound: number
  /** How it differs from its parent, until its LP has been solved. */
  readonly branch?: Branch
}

/** A search between turns. Plain data, so that any thread can carry it on, with the same model built afresh. */
export interface Tree {
  readonly open: Node[]
  /** The least bound of the nodes that were closed short of the best cost, by rounding error. */
  closedBound: number
  cost: number
  /** The whole columns of the best solution, or those of them that matter. */
  best?: Int32Array
  readonly record: BranchingRecord
}

/** From a search like this one. A cost with no solution leaves out all that cost as much. */
export type Known = Pick<Tree, 'cost' | 'best' | 'record'>

/** No solution costs less. */
export function treeBound({ open, closedBound, cost }: Tree): number {
  return open.reduce((least, node) => Math.min(least, node.bound), Math.min(closedBound, cost))
}

/**
 * Takes one turn of a branch and bound with lazy cuts, which HiGHS's own MIP solver cannot take. It dives from the open
 * node with the least bound, so one tree serves for every round of cuts, and each LP starts from the last one's basis.
 */
export function branchAndBound(problem: SearchProblem, from?: Tree): Tree {
  const search = new Search(problem, from)
  search.run()
  return search.tree
}

class Search {
  readonly tree: Tree
  private readonly columns: Int32Array
  private lpCount = 0
  private isPaused = false

  constructor(
    private readonly problem: SearchProblem,
    from: Tree | undefined,
  ) {
    const { wholeColumns, columnLower, columnUpper } = problem.program.model
    const columns = (this.columns = Int32Array.from(wholeColumns))
    const root = {
      lower: columns.map((at) => columnLower[at]),
      upper: columns.map((at) => columnUpper[at]),
      bound: -Infinity,
    }
    const tree = from ?? {
      open: [root],
      closedBound: Infinity,
      ...(problem.known ?? { cost: Infinity, record: emptyRecord(columns.length) }),
    }
    this.tree = { ...tree, open: [...tree.open], record: structuredClone(tree.record) }
  }

  run(): void {
    const { open } = this.tree
    while (open.length > 0 && !this.isPaused && !(this.tree.cost < Infinity && this.problem.isSpent(this.lpCount))) {
      const least = open.reduce((best, { bound }, at) => (bound < open[best].bound ? at : best), 0)
      if (!this.isWorthExploring(open[least].bound)) return
      let node: Node | undefined = open.splice(least, 1)[0]
      while (node) node = this.explore(node)
    }
  }

  private isWorthExploring(bound: number): boolean {
    return bound < this.tree.cost - this.problem.tolerance && now() < this.problem.deadline
  }

  /** The node's LP optimum: Infinity if it has none, and NaN if time ran out. */
  private solve({ lower, upper }: Node): number {
    const { program, deadline } = this.problem
    this.lpCount++
    program.setBounds(this.columns, new Float64Array(lower), new Float64Array(upper))
    const outcome = program.solveLp(deadline)
    return outcome === 'optimal' ? program.objective() : outcome === 'infeasible' ? Infinity : NaN
  }

  /** Returns the child to dive into, if any. The other child, or the node itself if it may yet matter, stays open. */
  private explore({ branch, ...parent }: Node): Node | undefined {
    const { problem, tree, columns } = this
    for (let node: Node = parent; ; branch = undefined) {
      const optimum = this.solve(node)
      if (branch && optimum < Infinity) recordGain(tree.record, branch, Math.max(0, optimum - node.bound))
      if (optimum > node.bound) node = { ...node, bound: optimum }
      if (Number.isNaN(optimum) || !this.isWorthExploring(node.bound)) return this.leaveOpen(node)
      const { values } = problem.program.solution()
      const pairs = candidates(columns, values)
      if (problem.tighten(values, pairs.length === 0)) continue
      const isPriced = pairs.length === 0 || problem.isWorthPricing(this.lpCount)
      const cost = isPriced ? problem.price(values) : Infinity
      if (cost === undefined) {
        this.isPaused = true
        return this.leaveOpen(node)
      }
      if (pairs.length > 0) {
        if (isPriced && problem.tighten(values, false)) continue
        const childOf = (branch: Branch): Node => child(node, branch, values[columns[branch.at]])
        const [first, second] = chooseBranches(pairs, (branch) => this.gainOf(branch, childOf)).map(childOf)
        this.leaveOpen(second)
        return first
      }
      if (cost < tree.cost) Object.assign(tree, { cost, best: columns.map((column) => Math.round(values[column])) })
      if (problem.tighten(values, true)) continue
      tree.closedBound = Math.min(tree.closedBound, node.bound)
      return undefined
    }
  }

  private leaveOpen(node: Node): undefined {
    if (node.bound < this.tree.cost) this.tree.open.push(node)
  }

  /** A branch that has never been taken is tried out. */
  private gainOf(branch: Branch, childOf: (branch: Branch) => Node): number {
    const expected = expectedGain(this.tree.record, branch)
    if (!Number.isNaN(expected)) return expected
    const node = childOf(branch)
    const gain = Math.max(0, this.solve(node) - node.bound)
    if (gain < Infinity) recordGain(this.tree.record, branch, gain)
    return gain || 0
  }
}

function child(parent: Node, branch: Branch, value: number): Node {
  const node = { ...parent, branch, lower: parent.lower.slice(), upper: parent.upper.slice() }
  if (branch.side === 0) node.upper[branch.at] = Math.floor(value)
  else node.lower[branch.at] = Math.ceil(value)
  return node
}
