import type { WeekRecourse } from '../window'
import type { CellWeek } from './cell-week'

/** What one cell is expected to pool and to consign over a week. */
export interface CellVolumes {
  /** By column of the cell's `RecourseLp`. */
  readonly columnM3: Float64Array
  /** By node: the expected number of days on which it consigns anything. */
  readonly overflowDays: Float64Array
}

/** The network's recourse in a week, from that of every cell. */
export function sumWeekRecourse(cellWeeks: readonly CellWeek[], volumes: readonly CellVolumes[]): WeekRecourse {
  const hubCount = cellWeeks[0]?.hubCount ?? 0
  const totals = { pooling: 0, consignment: 0, riderKm: 0, courierKm: 0 }
  const consignedM3 = new Float64Array(hubCount)
  const overflowDays = new Float64Array(hubCount)
  const pooled: WeekRecourse['pooled'][number][] = []
  cellWeeks.forEach(({ cell, graph, arcKm, settings }, at) => {
    const { columnM3 } = volumes[at]
    const { arcCost } = graph
    for (let arc = 0; arc < arcCost.length; arc++) {
      const m3 = columnM3[arc]
      if (m3 === 0) continue
      pooled.push({ from: cell.hubs[graph.arcFrom[arc]], to: cell.hubs[graph.arcTo[arc]], m3 })
      totals.pooling += arcCost[arc] * m3
      totals.courierKm += (2 * arcKm[arc] * m3) / settings.courier_m3
      totals.riderKm += (cell.legKm * m3) / settings.rider_m3
    }
    cell.hubs.forEach((hub, node) => {
      consignedM3[hub] = columnM3[arcCost.length + node]
      overflowDays[hub] = volumes[at].overflowDays[node]
      totals.consignment += graph.consignmentPrice[node] * consignedM3[hub]
    })
  })
  return { ...totals, consignedM3, overflowDays, pooled }
}
