import type { RecourseLp } from './pooling-graph'

/** A row may be missed by this much. */
export const FEASIBLE_M3 = 1e-11
const SMALLEST_PIVOT = 1e-9
/** Past this many tight rows, a dense inverse loses to HiGHS. */
const MOST_WORKING_ROWS = 1024

/**
 * A dual simplex method for the recourse LP, which allocates nothing as it solves.
 *
 * Only a few hubs overflow, and each uses a few near neighbours, so it keeps the dense inverse of the basis over a small
 * *working set* of rows. A row joins the set, with its surplus basic, when it is found violated. Columns are numbered as
 * in `RecourseLp`, followed by each row's surplus.
 */
export class Kernel {
  private readonly nodes: number
  private readonly arcs: number
  private readonly firstSurplus: number
  private readonly stride: number
  /** The inverse's row p belongs to `basic[p]`, and its column q to `workingRow[q]`. */
  private readonly inverse: Float64Array
  private readonly basic: Int32Array
  private readonly value: Float64Array
  private readonly workingRow: Int32Array
  /** Each row's place in the working set, or −1. */
  private readonly place: Int32Array
  private size = 0
  /** Each row's left side less its right side. */
  private readonly surplus: Float64Array
  /** How each row's dual changes along the step being tried. */
  private readonly direction: Float64Array
  private readonly entering: Float64Array
  private step = 0

  constructor(private readonly lp: RecourseLp) {
    this.nodes = lp.graph.nodeCount
    this.arcs = lp.graph.arcTo.length
    this.firstSurplus = this.arcs + this.nodes
    const rows = 2 * this.nodes + 1
    this.stride = Math.min(rows, MOST_WORKING_ROWS)
    this.inverse = new Float64Array(this.stride * this.stride)
    this.basic = new Int32Array(this.stride)
    this.value = new Float64Array(this.stride)
    this.workingRow = new Int32Array(this.stride)
    this.entering = new Float64Array(this.stride)
    this.place = new Int32Array(rows)
    this.surplus = new Float64Array(rows)
    this.direction = new Float64Array(rows)
  }

  /** Writes an answer into the LP, or returns false if it found none. The answer is still to be proven. */
  solve(): boolean {
    const { lp, basic, value } = this
    if (!this.startFromNearest()) return false
    for (let pivots = 0; pivots < 20 * this.stride; pivots++) {
      const leaving = this.chooseLeaving()
      if (leaving === this.stride) return false
      if (leaving < 0) {
        lp.usedCount = 0
        for (let p = 0; p < this.size; p++) if (basic[p] < this.firstSurplus && value[p] > 0) lp.use(basic[p], value[p])
        return true
      }
      const column = this.chooseEntering(leaving)
      if (column < 0) return false
      this.pivot(leaving, column)
    }
    return false
  }

  /**
   * A dual feasible basis in which each overflowing node sends what it can to its nearest neighbour and consigns the
   * rest. A node whose nearest neighbour overflows too is left to the pivots, which keeps the inverse block-diagonal.
   */
  private startFromNearest(): boolean {
    const { lp, nodes, arcs, stride, inverse } = this
    const { overflow, courierHours, duals } = lp
    const { arcStart, arcTo, arcCost, arcHours, consignmentPrice } = lp.graph
    this.size = 0
    this.place.fill(-1)
    this.direction.fill(0)
    duals.fill(0)
    for (let node = 0; node < nodes; node++) {
      if (overflow[node] <= FEASIBLE_M3) continue
      const p = this.size
      if (p + 2 > stride) return false
      const arc = arcStart[node]
      if (!lp.canSend(node)) {
        this.extend(node, arcs + node, overflow[node])
        inverse[p * stride + p] = 1
        duals[node] = consignmentPrice[node]
      } else if (overflow[arcTo[arc]] > FEASIBLE_M3) {
        continue
      } else if (overflow[node] * arcHours[arc] <= courierHours[node]) {
        this.extend(node, arc, overflow[node])
        inverse[p * stride + p] = 1
        duals[node] = arcCost[arc]
      } else {
        const sent = courierHours[node] / arcHours[arc]
        this.extend(node, arcs + node, overflow[node] - sent)
        this.extend(nodes + node, arc, sent)
        inverse[p * stride + p] = 1
        inverse[p * stride + p + 1] = 1 / arcHours[arc]
        inverse[(p + 1) * stride + p + 1] = -1 / arcHours[arc]
        duals[node] = consignmentPrice[node]
        duals[nodes + node] = (consignmentPrice[node] - arcCost[arc]) / arcHours[arc]
      }
    }
    return true
  }

  /** Adds a row and a basic column, bordering the inverse with zeros. */
  private extend(row: number, column: number, value: number): void {
    const { inverse, stride } = this
    const p = this.size++
    for (let q = 0; q <= p; q++) inverse[p * stride + q] = inverse[q * stride + p] = 0
    this.workingRow[p] = row
    this.place[row] = p
    this.basic[p] = column
    this.value[p] = value
  }

  /** The place of the most negative basic value, taking in a new row if need be. −1 at the optimum, `stride` if full. */
  private chooseLeaving(): number {
    const { lp, nodes, arcs, basic, value, surplus, place } = this
    const { arcFrom, arcTo, arcHours } = lp.graph
    let worst = -FEASIBLE_M3
    let leaving = -1
    for (let node = 0; node < nodes; node++) {
      surplus[node] = -lp.overflow[node]
      surplus[nodes + node] = lp.courierHours[node]
    }
    surplus[2 * nodes] = lp.riderM3
    for (let p = 0; p < this.size; p++) {
      const column = basic[p]
      if (value[p] < worst) {
        worst = value[p]
        leaving = p
      }
      if (column < arcs) {
        surplus[arcFrom[column]] += value[p]
        surplus[arcTo[column]] -= value[p]
        surplus[nodes + arcFrom[column]] -= arcHours[column] * value[p]
        surplus[2 * nodes] -= value[p]
      } else if (column < this.firstSurplus) surplus[column - arcs] += value[p]
    }
    let violated = -1
    for (let row = 0; row <= 2 * nodes; row++) {
      if (surplus[row] < worst && place[row] < 0) {
        worst = surplus[row]
        violated = row
      }
    }
    if (violated < 0) return leaving
    return this.size === this.stride ? this.stride : this.takeIn(violated)
  }

  /** With the row's entries a over the basic columns, the inverse gains the line [a·inverse, −1]. */
  private takeIn(row: number): number {
    const { inverse, stride, nodes, arcs } = this
    const { arcFrom, arcTo, arcHours } = this.lp.graph
    const last = this.size
    this.extend(row, this.firstSurplus + row, this.surplus[row])
    for (let p = 0; p < last; p++) {
      const arc = this.basic[p]
      if (arc >= arcs) continue
      // The row is new, so neither its node's consignment nor, for a room row, any arc out of it can be basic.
      let entry = 0
      if (row === arcTo[arc] || row === 2 * nodes) entry = -1
      else if (row === nodes + arcFrom[arc]) entry = -arcHours[arc]
      else continue
      for (let q = 0; q < last; q++) inverse[last * stride + q] += entry * inverse[p * stride + q]
    }
    inverse[last * stride + last] = -1
    return last
  }

  /** The ratio test: the column whose reduced cost first reaches 0 as the duals move. Sets `direction` and `step`. */
  private chooseEntering(leaving: number): number {
    const { lp, nodes, size, workingRow, direction, inverse } = this
    const { duals } = lp
    const { arcStart, arcTo, arcCost, arcHours, consignmentPrice } = lp.graph
    let step = Infinity
    let best = -1
    for (let q = 0; q < size; q++) {
      const row = workingRow[q]
      const rate = -inverse[leaving * this.stride + q]
      direction[row] = rate
      if (rate < -SMALLEST_PIVOT && duals[row] < -rate * step) {
        step = duals[row] / -rate
        best = this.firstSurplus + row
      } else if (rate > SMALLEST_PIVOT && row < nodes && consignmentPrice[row] - duals[row] < rate * step) {
        step = Math.max(0, consignmentPrice[row] - duals[row]) / rate
        best = this.arcs + row
      }
    }
    if (best < 0) return best
    for (let q = 0; q < size; q++) {
      const node = workingRow[q]
      if (node >= nodes || !lp.canSend(node)) continue
      const worth = duals[node] - duals[2 * nodes]
      const worthRate = direction[node] - direction[2 * nodes]
      const timePrice = duals[nodes + node]
      const timeRate = direction[nodes + node]
      for (let arc = arcStart[node]; arc < arcStart[node + 1]; arc++) {
        const margin = arcCost[arc] + arcHours[arc] * timePrice - worth
        const marginRate = worthRate - arcHours[arc] * timeRate
        // This arc would not pay at the end of the step even if the receiver's room were free; nor will longer ones.
        if (margin >= step * marginRate) break
        const rate = marginRate - direction[arcTo[arc]]
        const reducedCost = margin + duals[arcTo[arc]]
        if (rate > SMALLEST_PIVOT && reducedCost < rate * step) {
          step = Math.max(0, reducedCost) / rate
          best = arc
        }
      }
    }
    this.step = step
    return best
  }

  private pivot(leaving: number, column: number): void {
    const { nodes, arcs, size, stride, inverse, entering, value, workingRow, direction } = this
    const { duals, graph } = this.lp
    for (let q = 0; q < size; q++) {
      const row = workingRow[q]
      duals[row] = Math.max(0, duals[row] + this.step * direction[row])
      direction[row] = 0
      entering[q] = 0
    }
    if (column < arcs) {
      this.addToEntering(graph.arcFrom[column], 1)
      this.addToEntering(graph.arcTo[column], -1)
      this.addToEntering(nodes + graph.arcFrom[column], -graph.arcHours[column])
      this.addToEntering(2 * nodes, -1)
    } else if (column < this.firstSurplus) {
      this.addToEntering(column - arcs, 1)
    } else {
      this.addToEntering(column - this.firstSurplus, -1)
      duals[column - this.firstSurplus] = 0
    }
    const line = leaving * stride
    const scale = 1 / entering[leaving]
    for (let q = 0; q < size; q++) inverse[line + q] *= scale
    value[leaving] *= scale
    for (let p = 0; p < size; p++) {
      const factor = entering[p]
      if (p === leaving || Math.abs(factor) < 1e-14) continue
      for (let q = 0; q < size; q++) inverse[p * stride + q] -= factor * inverse[line + q]
      value[p] -= factor * value[leaving]
    }
    this.basic[leaving] = column
  }

  private addToEntering(row: number, entry: number): void {
    const q = this.place[row]
    if (q < 0) return
    for (let p = 0; p < this.size; p++) this.entering[p] += entry * this.inverse[p * this.stride + q]
  }
}
