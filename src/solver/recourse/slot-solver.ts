import type { Engine } from '../engine/highs'
import type { StockChange } from '../window'
import type { CellWeek } from './cell-week'
import { FEASIBLE_M3 } from './kernel'
import { nodesAt, type Nodes } from './nodes'
import { PeriodSolver, type SolvePath } from './period-solver'
import { Slot } from './slot'
import { OverflowFinder, type SlotIndex } from './slot-index'

/** Once this share of a cell's hubs overflows, it is quicker to read them all. */
const CROWDED_SHARE = 0.2

/** Solves the slots of a cell-week at one stock, and reads no more of each than it must. */
export class SlotSolver {
  readonly nodes: Nodes
  /** Holds the last solution. */
  readonly period: PeriodSolver
  /** Read in full, unless the path is `nearest`. */
  readonly slot: Slot
  private readonly finder: OverflowFinder
  private readonly riderM3: Float64Array
  private readonly periods: number
  private readonly moduleM3: number

  constructor(cellWeek: CellWeek, index: SlotIndex, stock: Float64Array, engine: Engine) {
    this.nodes = nodesAt(cellWeek, stock)
    this.period = new PeriodSolver(this.nodes.graph, engine)
    this.slot = new Slot(cellWeek)
    this.finder = new OverflowFinder(index, stock)
    this.riderM3 = index.riderM3
    this.periods = cellWeek.groups.length
    this.moduleM3 = cellWeek.settings.module_m3
  }

  /** Undefined, with no answer written, if nothing overflows. */
  solve(scenario: number, period: number): SolvePath | undefined {
    const count = this.finder.find(scenario * this.periods + period)
    if (count === 0) return undefined
    if (count > 1 + CROWDED_SHARE * this.finder.hubs.length) {
      this.loadAllNodes(scenario, period)
      return this.period.solve()
    }
    this.loadSenders(scenario, period, count)
    if (this.period.sendToNearest()) return 'nearest'
    this.loadAllNodes(scenario, period)
    return this.period.solveLp()
  }

  /** For an integer stock. */
  solveChanged(scenario: number, period: number, change: StockChange): void {
    this.loadAllNodes(scenario, period)
    const { overflow } = this.period.lp
    for (const { site, modules } of change) {
      if (this.slot.hasDoors) overflow[site] = this.slot.overflowAt(site, this.nodes.modules[site] + modules)
      else overflow[site] -= modules * this.moduleM3
    }
    this.period.solve()
  }

  /** For an integer stock: each hub's room once it has taken in all that the solution sends it, and sent nothing on. */
  findRoom(scenario: number, period: number, roomM3: Float64Array): void {
    const { usedCount, usedColumn, usedM3, graph } = this.period.lp
    this.slot.moveTo(scenario, period)
    for (let hub = 0; hub < roomM3.length; hub++) roomM3[hub] = -this.slot.overflowAt(hub, this.nodes.modules[hub])
    for (let at = 0; at < usedCount; at++) {
      if (usedColumn[at] < graph.arcTo.length) roomM3[graph.arcTo[usedColumn[at]]] -= usedM3[at]
    }
  }

  /** Fills in the right-hand sides of the nodes that overflow, and the room of their nearest neighbours. */
  private loadSenders(scenario: number, period: number, count: number): void {
    const { slot, finder } = this
    const { lp } = this.period
    const { hub, firstNode, share, modules, graph } = this.nodes
    slot.moveTo(scenario, period)
    lp.senderCount = 0
    lp.riderM3 = this.riderM3[scenario * this.periods + period]
    for (let at = 0; at < count; at++) {
      const full = finder.hubs[at]
      for (let node = firstNode[full]; node < firstNode[full + 1]; node++) {
        lp.overflow[node] = share[node] * slot.overflowAt(full, modules[node])
        if (lp.overflow[node] <= FEASIBLE_M3) continue
        lp.senders[lp.senderCount++] = node
        lp.courierHours[node] = share[node] * slot.courierHoursAt(full)
        if (graph.arcStart[node] === graph.arcStart[node + 1]) continue
        const nearest = graph.arcTo[graph.arcStart[node]]
        lp.overflow[nearest] = share[nearest] * slot.overflowAt(hub[nearest], modules[nearest])
      }
    }
  }

  private loadAllNodes(scenario: number, period: number): void {
    const { slot } = this
    const { lp } = this.period
    const { hub, share, modules } = this.nodes
    slot.readVolumes(scenario, period)
    slot.readSlack()
    for (let node = 0; node < hub.length; node++) {
      lp.overflow[node] = share[node] * slot.overflowAt(hub[node], modules[node])
      lp.courierHours[node] = share[node] * slot.courierHours[hub[node]]
    }
    lp.riderM3 = slot.riderM3
  }
}
