import { Slot, type CellWeek } from './cell-week'
import type { PoolingGraph } from './pooling-graph'

/**
 * How a function of each hub's stock lies in one array. Hub h has its value at 0, 1, … `top[h]` modules from `start[h]`
 * on, and then its slope past `top[h]`. There the hub never overflows, or may hold no more, and every table is linear.
 */
export interface TableLayout {
  readonly top: Int32Array
  /** Ends with the array's length. */
  readonly start: Int32Array
}

/**
 * Each hub's expected recourse cost by its own stock, if every neighbour had unlimited room and riders unlimited time.
 * Their sum never exceeds the cell's true cost, and each is convex.
 */
export interface BaseTables extends TableLayout {
  readonly cost: Float64Array
}

/** A hub's table at any stock, whole or not, by straight lines between whole stocks. */
export function tableAt({ top, start }: TableLayout, table: Float64Array, hub: number, stock: number): number {
  const level = Math.min(Math.floor(stock), top[hub])
  const at = start[hub] + level
  return table[at] + (stock - level) * (level < top[hub] ? table[at + 1] - table[at] : table[at + 1])
}

/** Σ over the cell's hubs of their tables at these stocks. */
export function tablesAt(layout: TableLayout, table: Float64Array, stock: ArrayLike<number>): number {
  let sum = 0
  for (let hub = 0; hub < stock.length; hub++) sum += tableAt(layout, table, hub, stock[hub])
  return sum
}

/** What a hub's couriers have time to take to its nearest neighbour, in m³. */
export function mostSentM3({ arcStart, arcHours }: PoolingGraph, hub: number, courierHours: number): number {
  const arc = arcStart[hub]
  if (arc === arcStart[hub + 1]) return 0
  return arcHours[arc] > 0 ? courierHours / arcHours[arc] : Infinity
}

/** What it costs a hub to send one m³ to its nearest neighbour. */
export function nearestPrice({ arcStart, arcCost }: PoolingGraph, hub: number): number {
  return arcStart[hub] < arcStart[hub + 1] ? arcCost[arcStart[hub]] : 0
}

/**
 * table(S) = nearest price·E[max(0, D − v·S)] + (consignment price − nearest price)·E[max(0, D − most sent − v·S)]
 * D: the hub's volume in a period; v: `module_m3`; E sums over the week's periods.
 */
export function tabulateBase(cellWeek: CellWeek): BaseTables {
  const { graph, probabilities, settings } = cellWeek
  const layout = layOut(cellWeek)
  const overflow = new ExcessTables(layout, settings.module_m3)
  const consigned = new ExcessTables(layout, settings.module_m3)
  const slot = new Slot(cellWeek)
  for (let scenario = 0; scenario < probabilities.length; scenario++) {
    for (let period = 0; period < cellWeek.demand.periodStarts.length; period++) {
      slot.readVolumes(scenario, period)
      slot.readSlack()
      addSlot(graph, slot, probabilities[scenario], overflow, consigned)
    }
  }
  const cost = new Float64Array(layout.start[graph.nodeCount])
  for (let hub = 0; hub < graph.nodeCount; hub++) {
    overflow.addTo(cost, hub, nearestPrice(graph, hub))
    consigned.addTo(cost, hub, graph.consignmentPrice[hub] - nearestPrice(graph, hub))
  }
  return { ...layout, cost }
}

function addSlot(
  graph: PoolingGraph,
  slot: Slot,
  weight: number,
  overflow: ExcessTables,
  consigned: ExcessTables,
): void {
  for (let hub = 0; hub < graph.nodeCount; hub++) {
    overflow.add(hub, slot.volumeM3[hub], weight)
    consigned.add(hub, slot.volumeM3[hub] - mostSentM3(graph, hub, slot.courierHours[hub]), weight)
  }
}

function layOut(cellWeek: CellWeek): TableLayout {
  const { most, demand, hubCount, settings } = cellWeek
  const hubs = Int32Array.from(cellWeek.cell.hubs)
  const { volumeM3 } = demand
  const peakM3 = new Float64Array(hubs.length)
  for (let first = 0; first < volumeM3.length; first += hubCount) {
    for (let hub = 0; hub < hubs.length; hub++) {
      if (volumeM3[first + hubs[hub]] > peakM3[hub]) peakM3[hub] = volumeM3[first + hubs[hub]]
    }
  }
  const top = most.map((modules, hub) => Math.min(modules, Math.ceil(peakM3[hub] / settings.module_m3)))
  const start = new Int32Array(hubs.length + 1)
  top.forEach((levels, hub) => (start[hub + 1] = start[hub] + levels + 2))
  return { top, start }
}

/** Σ weight·max(0, volume − v·S) at every stock S. Each volume touches only the highest stock that it overflows. */
class ExcessTables {
  private readonly weight: Float64Array
  private readonly excessM3: Float64Array
  private readonly modulesPerM3: number

  constructor(
    private readonly layout: TableLayout,
    private readonly moduleM3: number,
  ) {
    this.weight = new Float64Array(layout.start[layout.top.length])
    this.excessM3 = new Float64Array(this.weight.length)
    this.modulesPerM3 = 1 / moduleM3
  }

  add(hub: number, volumeM3: number, weight: number): void {
    if (volumeM3 <= 0) return
    const level = Math.min(volumeM3 * this.modulesPerM3, this.layout.top[hub]) | 0
    const at = this.layout.start[hub] + level
    this.weight[at] += weight
    this.excessM3[at] += weight * (volumeM3 - level * this.moduleM3)
  }

  addTo(table: Float64Array, hub: number, price: number): void {
    const start = this.layout.start[hub]
    for (let at = start + this.layout.top[hub], excessM3 = 0, weightAbove = 0; at >= start; at--) {
      excessM3 += weightAbove * this.moduleM3 + this.excessM3[at]
      weightAbove += this.weight[at]
      table[at] += price * Math.max(0, excessM3)
    }
  }
}
