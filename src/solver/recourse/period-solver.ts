import type { Engine } from '../engine/highs'
import { Program, withProgram } from '../engine/program'
import { FEASIBLE_M3, Kernel } from './kernel'
import { RecourseLp, type PoolingGraph } from './pooling-graph'
import { recourseModel } from './recourse-model'

/**
 * How a period was solved: with no LP, by our simplex kernel, or by HiGHS after the kernel's solution failed its check.
 */
export type SolvePath = 'nearest' | 'kernel' | 'highs'

const PROOF_TOLERANCE = 1e-9

/** Solves one period after another on the same graph. Fill in `lp`, call `solve`, and read `lp` and `roomPrice`. */
export class PeriodSolver {
  readonly lp: RecourseLp
  /**
   * The least price on each node's room that supports the solution, which makes the strongest cut:
   * price[j] = max(0, max over arcs n→j of π[n] − cost − μ − λ[n]·hours). Not set for the path `nearest`, where all are 0.
   */
  readonly roomPrice: Float64Array
  private readonly kernel: Kernel
  private readonly surplus: Float64Array

  constructor(
    graph: PoolingGraph,
    private readonly engine: Engine,
  ) {
    this.lp = new RecourseLp(graph)
    this.kernel = new Kernel(this.lp)
    this.roomPrice = new Float64Array(graph.nodeCount)
    this.surplus = new Float64Array(2 * graph.nodeCount)
  }

  solve(): SolvePath {
    const { lp } = this
    lp.senderCount = 0
    for (let node = 0; node < lp.overflow.length; node++) {
      if (lp.overflow[node] > FEASIBLE_M3) lp.senders[lp.senderCount++] = node
    }
    return this.sendToNearest() ? 'nearest' : this.solveLp()
  }

  solveLp(): SolvePath {
    if (this.kernel.solve() && this.isProvenOptimal()) return 'kernel'
    solveWithHighs(this.lp, this.engine)
    this.priceRoom()
    return 'highs'
  }

  /**
   * Each overflowing node sends what its couriers have time for to its nearest neighbour, and consigns the rest. That is
   * optimal if every receiver has room for it and the riders have time. It reads only `lp.senders` and their receivers.
   */
  sendToNearest(): boolean {
    const { lp, surplus: received } = this
    const { overflow, courierHours, senders, senderCount } = lp
    const { arcStart, arcTo, arcHours } = lp.graph
    let pooled = 0
    lp.usedCount = 0
    for (let at = 0; at < senderCount; at++) if (lp.canSend(senders[at])) received[arcTo[arcStart[senders[at]]]] = 0
    for (let at = 0; at < senderCount; at++) {
      const node = senders[at]
      let left = overflow[node]
      if (lp.canSend(node)) {
        const arc = arcStart[node]
        const sent = left * arcHours[arc] <= courierHours[node] ? left : courierHours[node] / arcHours[arc]
        received[arcTo[arc]] += sent
        if (received[arcTo[arc]] + overflow[arcTo[arc]] > FEASIBLE_M3) return false
        lp.use(arc, sent)
        pooled += sent
        left -= sent
      }
      if (left > 0) lp.use(arcTo.length + node, left)
    }
    return pooled <= lp.riderM3
  }

  /** Checks from scratch for primal feasibility, dual feasibility and strong duality. */
  private isProvenOptimal(): boolean {
    const { lp, surplus, roomPrice } = this
    const { overflow, courierHours, duals } = lp
    const { nodeCount, arcFrom, arcTo, arcHours, consignmentPrice } = lp.graph
    let pooled = 0
    for (let row = 0; row < surplus.length; row++) surplus[row] = 0
    for (let at = 0; at < lp.usedCount; at++) {
      const column = lp.usedColumn[at]
      const m3 = lp.usedM3[at]
      if (column < arcTo.length) {
        surplus[arcFrom[column]] += m3
        surplus[arcTo[column]] -= m3
        surplus[nodeCount + arcFrom[column]] -= arcHours[column] * m3
        pooled += m3
      } else surplus[column - arcTo.length] += m3
    }
    if (!(pooled <= lp.riderM3 + PROOF_TOLERANCE)) return false
    this.priceRoom()
    const riderPrice = duals[2 * nodeCount]
    let dualValue = riderPrice > 0 ? -riderPrice * lp.riderM3 : 0
    for (let node = 0; node < nodeCount; node++) {
      const roomDual = duals[node]
      const isMet =
        surplus[node] >= overflow[node] - PROOF_TOLERANCE &&
        surplus[nodeCount + node] >= -courierHours[node] - PROOF_TOLERANCE
      const allowance = PROOF_TOLERANCE * (1 + roomDual)
      if (!isMet || roomPrice[node] > roomDual + allowance || roomDual > consignmentPrice[node] + allowance)
        return false
      dualValue += roomDual * overflow[node] - duals[nodeCount + node] * courierHours[node]
    }
    const cost = lp.cost()
    return Math.abs(cost - dualValue) <= 10 * PROOF_TOLERANCE * Math.max(1, cost)
  }

  private priceRoom(): void {
    const { lp, roomPrice } = this
    const { duals } = lp
    const { nodeCount, arcStart, arcTo, arcCost, arcHours } = lp.graph
    for (let node = 0; node < nodeCount; node++) roomPrice[node] = 0
    for (let node = 0; node < nodeCount; node++) {
      const netDual = duals[node] - duals[2 * nodeCount]
      if (netDual <= 0 || !lp.canSend(node)) continue
      const noise = 1e-13 * netDual
      for (let arc = arcStart[node]; arc < arcStart[node + 1]; arc++) {
        const price = netDual - arcCost[arc] - arcHours[arc] * duals[nodeCount + node]
        if (price <= noise) break
        if (price > roomPrice[arcTo[arc]]) roomPrice[arcTo[arc]] = price
      }
    }
  }
}

/** Solves from scratch, so that the answer does not depend on what the thread solved before. */
export function solveWithHighs(lp: RecourseLp, engine: Engine): void {
  const options = { presolve: 'off', primal_feasibility_tolerance: 1e-10 }
  withProgram(new Program(engine, recourseModel(lp), "a period's recourse", options), (program) => {
    if (program.solveLp() !== 'optimal') throw new Error("HiGHS found no solution to a period's recourse")
    const { values, rowDuals } = program.solution()
    lp.usedCount = 0
    values.forEach((m3, column) => m3 > 0 && lp.use(column, m3))
    rowDuals.forEach((dual, row) => (lp.duals[row] = Math.max(0, dual)))
  })
}
