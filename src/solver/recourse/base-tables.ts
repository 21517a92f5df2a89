import type { CellWeek } from './cell-week'
import type { PoolingGraph } from './pooling-graph'
import { Slot } from './slot'
import { emptySlotIndex, MOST_NEED, rowBytes, type SlotIndex } from './slot-index'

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
  /** Made in the same pass. */
  readonly index: SlotIndex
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
  // How far the tables must reach is known only afterwards. A second pass is for hubs of more than a hundred modules.
  const first = tabulateUpTo(cellWeek, cellWeek.most.map((modules) => Math.min(modules, MOST_NEED)))
  const top = cellWeek.most.map((modules, hub) => Math.min(modules, Math.ceil(first.peakM3[hub] / cellWeek.settings.module_m3)))
  const { overflow, consigned, index } = top.every((levels) => levels <= MOST_NEED) ? first : tabulateUpTo(cellWeek, top)
  const { graph } = cellWeek
  const layout = layOut(top)
  const cost = new Float64Array(layout.start[graph.nodeCount])
  for (let hub = 0; hub < graph.nodeCount; hub++) {
    const table = cost.subarray(layout.start[hub], layout.start[hub] + top[hub] + 1)
    overflow.addTo(table, hub, nearestPrice(graph, hub))
    consigned.addTo(table, hub, graph.consignmentPrice[hub] - nearestPrice(graph, hub))
  }
  return { ...layout, cost, index }
}

function layOut(top: Int32Array): TableLayout {
  const start = new Int32Array(top.length + 1)
  top.forEach((levels, hub) => (start[hub + 1] = start[hub] + levels + 2))
  return { top, start }
}

function tabulateUpTo(cellWeek: CellWeek, top: Int32Array): Tabulation {
  const tabulation = new Tabulation(cellWeek, layOut(top))
  const periods = cellWeek.groups.length
  cellWeek.probabilities.forEach((weight, scenario) => {
    for (let period = 0; period < periods; period++) tabulation.addSlot(scenario, period, scenario * periods + period, weight)
  })
  return tabulation
}

class Tabulation {
  readonly overflow: ExcessTables
  readonly consigned: ExcessTables
  readonly peakM3: Float64Array
  readonly index: SlotIndex
  private readonly graph: PoolingGraph
  private readonly slot: Slot
  private readonly modulesPerM3: number

  constructor(cellWeek: CellWeek, layout: TableLayout) {
    const { graph, settings, probabilities, groups } = cellWeek
    this.overflow = new ExcessTables(layout, settings.module_m3)
    this.consigned = new ExcessTables(layout, settings.module_m3)
    this.peakM3 = new Float64Array(graph.nodeCount)
    this.index = emptySlotIndex(probabilities.length * groups.length, graph.nodeCount)
    this.graph = graph
    this.slot = new Slot(cellWeek)
    this.modulesPerM3 = 1 / settings.module_m3
  }

  addSlot(scenario: number, period: number, number: number, weight: number): void {
    const { graph, slot, overflow, consigned, peakM3, modulesPerM3 } = this
    const { needs, riderM3 } = this.index
    slot.readVolumes(scenario, period)
    slot.readSlack()
    riderM3[number] = slot.riderM3
    const first = number * rowBytes(peakM3.length)
    for (let hub = 0; hub < peakM3.length; hub++) {
      const volumeM3 = slot.volumeM3[hub]
      if (volumeM3 <= 0) continue
      if (volumeM3 > peakM3[hub]) peakM3[hub] = volumeM3
      const modules = volumeM3 * modulesPerM3
      needs[first + hub] = modules < MOST_NEED ? (modules | 0) + 1 : MOST_NEED
      overflow.add(hub, volumeM3, weight)
      consigned.add(hub, volumeM3 - mostSentM3(graph, hub, slot.courierHours[hub]), weight)
    }
  }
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
    const modules = volumeM3 * this.modulesPerM3
    const level = modules < this.layout.top[hub] ? modules | 0 : this.layout.top[hub]
    const at = this.layout.start[hub] + level
    this.weight[at] += weight
    this.excessM3[at] += weight * (volumeM3 - level * this.moduleM3)
  }

  /** `table` is the hub's own, and may end below this one's top if no volume reaches higher. */
  addTo(table: Float64Array, hub: number, price: number): void {
    const start = this.layout.start[hub]
    for (let level = table.length - 1, excessM3 = 0, weightAbove = 0; level >= 0; level--) {
      excessM3 += weightAbove * this.moduleM3 + this.excessM3[start + level]
      weightAbove += this.weight[start + level]
      table[level] += price * Math.max(0, excessM3)
    }
  }
}
