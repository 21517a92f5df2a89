import { mostSentM3, nearestPrice, type TableLayout } from './base-tables'
import type { CellWeek } from './cell-week'
import type { PoolingGraph } from './pooling-graph'
import type { Slot } from './slot'

/**
 * Turns one period's duals into a Lagrangian cut. With a price on each hub's room and a price μ on rider time, the
 * recourse LP separates by hub:
 *
 *     table[h](S) = min Σ_j (cost + μ + price[j])·P[j] + consignment price·Z − price[h]·I         P, Z, I ≥ 0
 *                   such that Σ_j P[j] + Z − I ≥ overflow[h](S), and h's courier row
 *     Q(S) ≥ Σ_h table[h](S[h]) − μ·(the m³ that riders have time for)
 *
 * I is volume taken in, which the hub may pass on. This holds for any prices, and is tight where they came from.
 * A *cut* holds these tables less the base tables, summed over periods: a bound on what hubs cost one another.
 */
export class CutBuilder {
  /** The cost of disposing of y m³ is convex in y: these are its breakpoints, and its slope after each. */
  private readonly breakpointM3: Float64Array
  private readonly breakpointCost: Float64Array
  private readonly slope: Float64Array
  private breakpoints = 0
  private readonly graph: PoolingGraph
  private readonly moduleM3: number

  constructor(
    { graph, settings }: CellWeek,
    private readonly layout: TableLayout,
    private readonly slot: Slot,
  ) {
    this.graph = graph
    this.moduleM3 = settings.module_m3
    const most = graph.nodeCount + 1
    this.breakpointM3 = new Float64Array(most)
    this.breakpointCost = new Float64Array(most)
    this.slope = new Float64Array(most)
  }

  /** Adds the slot's share to `cut`. The constant goes into the first hub's table. */
  add(roomPrice: Float64Array, riderPrice: number, weight: number, cut: Float64Array): void {
    const { graph, layout, slot } = this
    const { arcStart, arcTo } = graph
    for (let hub = 0; hub < graph.nodeCount; hub++) {
      const arc = arcStart[hub]
      const isNearestPriced = arc < arcStart[hub + 1] && riderPrice + roomPrice[arcTo[arc]] > 0
      if (roomPrice[hub] === 0 && !isNearestPriced) continue
      this.traceDisposal(hub, roomPrice, riderPrice)
      this.addTable(hub, roomPrice[hub], weight, cut)
    }
    if (riderPrice === 0) return
    for (let level = 0; level <= layout.top[0]; level++) cut[level] -= weight * riderPrice * slot.riderM3
  }

  /**
   * The cheapest arc is used until the couriers' time runs out. More volume then needs arcs that are quicker and cost
   * more, along the lower convex hull of (hours, price), which ends with consignment at no hours.
   */
  private traceDisposal(hub: number, roomPrice: Float64Array, riderPrice: number): void {
    const { breakpointM3, breakpointCost, slope } = this
    const { arcStart, arcTo, arcCost, arcHours, consignmentPrice } = this.graph
    const budget = this.slot.courierHours[hub]
    const first = arcStart[hub]
    let way = -1
    let price = consignmentPrice[hub]
    for (let arc = first; arc < arcStart[hub + 1] && arcCost[arc] + riderPrice < price; arc++) {
      if (budget === 0 && arcHours[arc] > 0) break
      const arcPrice = arcCost[arc] + riderPrice + roomPrice[arcTo[arc]]
      if (arcPrice < price) {
        price = arcPrice
        way = arc
      }
    }
    breakpointM3[0] = breakpointCost[0] = 0
    slope[0] = price
    let breakpoint = 1
    while (way >= 0 && arcHours[way] > 0) {
      const hours = arcHours[way]
      let next = -1
      let nextPrice = consignmentPrice[hub]
      let pricePerHourSaved = (nextPrice - price) / hours
      for (let arc = first; arcHours[arc] < hours; arc++) {
        const arcPrice = arcCost[arc] + riderPrice + roomPrice[arcTo[arc]]
        if (arcPrice - price < pricePerHourSaved * (hours - arcHours[arc])) {
          pricePerHourSaved = (arcPrice - price) / (hours - arcHours[arc])
          nextPrice = arcPrice
          next = arc
        }
      }
      breakpointM3[breakpoint] = budget / hours
      breakpointCost[breakpoint] = (price * budget) / hours
      slope[breakpoint++] = price + pricePerHourSaved * hours
      way = next
      price = nextPrice
    }
    this.breakpoints = breakpoint
  }

  /** The hub takes volume in, at its room's price, for as long as passing it on costs less. */
  private addTable(hub: number, price: number, weight: number, cut: Float64Array): void {
    const { breakpointM3, breakpointCost, slope, graph, moduleM3 } = this
    const sendPrice = nearestPrice(graph, hub)
    const mostSent = mostSentM3(graph, hub, this.slot.courierHours[hub])
    const top = this.layout.top[hub]
    const start = this.layout.start[hub]
    const doors = this.slot.hasDoors ? this.slot.doorsAt(hub) : undefined
    let least = 0
    while (least < this.breakpoints - 1 && slope[least] < price) least++
    let breakpoint = this.breakpoints - 1
    for (let level = 0; level <= top; level++) {
      const overflow = doors ? doors.overflowM3(level) : this.slot.volumeM3[hub] - moduleM3 * level
      while (breakpoint > least && overflow < breakpointM3[breakpoint]) breakpoint--
      const beyond = overflow - breakpointM3[breakpoint]
      let cost = breakpointCost[breakpoint] + beyond * (beyond > 0 ? slope[breakpoint] : price)
      if (overflow > mostSent) cost -= sendPrice * mostSent + graph.consignmentPrice[hub] * (overflow - mostSent)
      else if (overflow > 0) cost -= sendPrice * overflow
      cut[start + level] += weight * cost
    }
    cut[start + top + 1] -= weight * price * (doors ? doors.overflowM3(top) - doors.overflowM3(top + 1) : moduleM3)
  }
}
