import type { CellWeek } from './cell-week'
import type { PoolingGraph } from './pooling-graph'
import { Slot } from './slot'
import { emptySlotIndex, MAX_NEED, rowBytes, type SlotIndex } from './slot-index'

const OVERFLOWING = 0
const CONSIGNED = 2

/**
 * The layout of a *table*: a piecewise-linear function of each hub's stock, all in one array. Hub h has its values at
 * 0, 1, … `top[h]` modules from `start[h]` on, and then its slope past `top[h]`. There the hub's overflow is
 * linear and no module lessens it, or the hub may hold no more, so every table is linear.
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

/** A hub's table at any stock, by linear interpolation between integer stocks. */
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
export function tabulateVolumes(cellWeek: CellWeek): BaseTables {
  // How far the tables must reach is known only afterwards. A second pass is for hubs of more than a hundred modules.
  const usualTop = cellWeek.most.map((modules) => Math.min(modules, MAX_NEED))
  const first = tabulateUpTo(cellWeek, usualTop)
  const top = cellWeek.most.map((modules, hub) =>
    Math.min(modules, Math.ceil(first.peakM3[hub] / cellWeek.settings.module_m3)),
  )
  const tabulation = top.every((levels) => levels <= MAX_NEED) ? first : tabulateUpTo(cellWeek, top)
  const { graph } = cellWeek
  const layout = layOut(top)
  const cost = new Float64Array(layout.start[graph.nodeCount])
  for (let hub = 0; hub < graph.nodeCount; hub++) {
    const table = cost.subarray(layout.start[hub], layout.start[hub] + top[hub] + 1)
    tabulation.addTo(table, hub, OVERFLOWING, nearestPrice(graph, hub))
    tabulation.addTo(table, hub, CONSIGNED, graph.consignmentPrice[hub] - nearestPrice(graph, hub))
  }
  return { ...layout, cost, index: tabulation.index }
}

export function layOut(top: Int32Array): TableLayout {
  const start = new Int32Array(top.length + 1)
  top.forEach((levels, hub) => (start[hub + 1] = start[hub] + levels + 2))
  return { top, start }
}

function tabulateUpTo(cellWeek: CellWeek, top: Int32Array): Tabulation {
  const tabulation = new Tabulation(cellWeek, layOut(top))
  cellWeek.probabilities.forEach((_, scenario) => tabulation.addScenario(scenario))
  return tabulation
}

/**
 * Gathers Σ weight·max(0, volume − v·S) at every stock S, for whole volumes and for what would be consigned of them. A
 * volume is booked only at the highest stock that it overflows, as its weight and its weighted excess.
 */
class Tabulation {
  readonly peakM3: Float64Array
  readonly index: SlotIndex
  /** Four for each place in the layout: the weight and the excess that overflow, and those that are consigned. */
  private readonly sums: Float64Array
  /** By hub: what its couriers can take to its nearest neighbour in an hour. */
  private readonly sentPerHour: Float64Array
  private readonly probabilities: Float64Array
  private readonly periods: number
  private readonly moduleM3: number
  private readonly slot: Slot

  constructor(
    cellWeek: CellWeek,
    private readonly layout: TableLayout,
  ) {
    const { graph, settings, probabilities, groups } = cellWeek
    this.peakM3 = new Float64Array(graph.nodeCount)
    this.index = emptySlotIndex(probabilities.length * groups.length, graph.nodeCount)
    this.sums = new Float64Array(4 * layout.start[graph.nodeCount])
    this.sentPerHour = this.peakM3.map((_, hub) => mostSentM3(graph, hub, 1))
    this.probabilities = new Float64Array(probabilities)
    this.periods = groups.length
    this.moduleM3 = settings.module_m3
    this.slot = new Slot(cellWeek)
  }

  addScenario(scenario: number): void {
    this.slot.prefetch(scenario)
    for (let period = 0; period < this.periods; period++) this.addSlot(scenario, period)
  }

  /** Adds one of the two sums, times a price, to a hub's table. That may end early, where no volume reaches higher. */
  addTo(table: Float64Array, hub: number, kind: typeof OVERFLOWING | typeof CONSIGNED, price: number): void {
    const first = 4 * this.layout.start[hub] + kind
    for (let level = table.length - 1, excessM3 = 0, weightAbove = 0; level >= 0; level--) {
      excessM3 += weightAbove * this.moduleM3 + this.sums[first + 4 * level + 1]
      weightAbove += this.sums[first + 4 * level]
      table[level] += price * Math.max(0, excessM3)
    }
  }

  private addSlot(scenario: number, period: number): void {
    const { slot, sums, peakM3, sentPerHour, moduleM3 } = this
    const { top, start } = this.layout
    const { needs, riderM3 } = this.index
    const { volumeM3, courierHours } = slot
    const weight = this.probabilities[scenario]
    const modulesPerM3 = 1 / moduleM3
    slot.readVolumes(scenario, period)
    slot.readSlack()
    riderM3[scenario * this.periods + period] = slot.riderM3
    const firstNeed = (scenario * this.periods + period) * rowBytes(peakM3.length)
    for (let hub = 0; hub < peakM3.length; hub++) {
      const volume = volumeM3[hub]
      if (volume <= 0) continue
      if (volume > peakM3[hub]) peakM3[hub] = volume
      const modules = volume * modulesPerM3
      needs[firstNeed + hub] = modules < MAX_NEED ? (modules | 0) + 1 : MAX_NEED
      let level = modules < top[hub] ? modules | 0 : top[hub]
      let at = 4 * (start[hub] + level) + OVERFLOWING
      sums[at] += weight
      sums[at + 1] += weight * (volume - level * moduleM3)
      // NaN where detours take no time and there is none, and then nothing is consigned either.
      const consigned = volume - sentPerHour[hub] * courierHours[hub]
      if (!(consigned > 0)) continue
      level = consigned * modulesPerM3 < top[hub] ? (consigned * modulesPerM3) | 0 : top[hub]
      at = 4 * (start[hub] + level) + CONSIGNED
      sums[at] += weight
      sums[at + 1] += weight * (consigned - level * moduleM3)
    }
  }
}
