/** One thread's share of a round: the subproblems of a few scenarios of one cell-week. */
import type { Engine } from '../engine/highs'
import { clockMs, type Deadline } from '../engine/program'
import type { CellWeek } from '../recourse/cell-week'
import type { CellVolumes } from '../recourse/week-recourse'
import { NEGLIGIBLE_M3 } from '../window'
import { roundingError, Subproblems, type LinearCut } from './subproblem'

export interface Chunk {
  /** The shared cell-week. */
  readonly key: number
  readonly firstScenario: number
  readonly endScenario: number
  /** By the cell's hubs, as is `core`. */
  readonly stock: Int32Array
  /** By slot of the chunk: the master's lower bound on the recourse at this stock. Without it, no cuts are made. */
  readonly estimates?: Float64Array
  /** Given for Pareto-optimal cuts. */
  readonly core?: Float64Array
  readonly deadline: Deadline
}

/** A cut on one slot of a cell-week, numbered `scenario × periods + period`. */
export interface SlotCut extends LinearCut {
  readonly slot: number
}

export interface ChunkResult extends CellVolumes {
  /** One for each slot whose estimate is too low. */
  readonly cuts: readonly SlotCut[]
}

/** Starts from no basis, so the result is the same on any thread. Undefined if time ran out. */
export function solveChunk(cellWeek: CellWeek, chunk: Chunk, engine: Engine): ChunkResult | undefined {
  const { graph, probabilities, demand } = cellWeek
  const { firstScenario, endScenario, stock, estimates, core } = chunk
  const periods = demand.periodStarts.length
  const arcCount = graph.arcCost.length
  const columnM3 = new Float64Array(arcCount + graph.nodeCount)
  const overflowDays = new Float64Array(graph.nodeCount)
  const cuts: SlotCut[] = []
  const subproblems = new Subproblems(cellWeek, engine)
  try {
    for (let scenario = firstScenario; scenario < endScenario; scenario++) {
      if (clockMs() >= chunk.deadline) return undefined
      const probability = probabilities[scenario]
      if (probability === 0) continue
      const lastOverflowDay = new Int32Array(graph.nodeCount).fill(-1)
      demand.periodStarts.forEach((start, period) => {
        const solved = subproblems.solve(scenario, period, stock)
        if (!solved) return
        const day = Math.floor(start / 24)
        solved.columnM3.forEach((m3, column) => {
          if (m3 > 0) columnM3[column] += probability * m3
          const node = column - arcCount
          if (node < 0 || m3 <= NEGLIGIBLE_M3 || lastOverflowDay[node] === day) return
          lastOverflowDay[node] = day
          overflowDays[node] += probability
        })
        const { cost, duals } = solved
        const estimate = estimates?.[(scenario - firstScenario) * periods + period] ?? Infinity
        if (cost - estimate <= 2 * roundingError(cost)) return
        const cut = (core && subproblems.paretoCut(stock, cost, core)) ?? subproblems.cutFrom(duals)
        cuts.push({ ...cut, slot: scenario * periods + period })
      })
    }
  } finally {
    subproblems.release()
  }
  return { columnM3, overflowDays, cuts }
}
