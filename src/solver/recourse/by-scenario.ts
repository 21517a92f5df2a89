/** The recourse of given stocks, scenario by scenario. It builds no tables and no cuts, so it is cheap to do once. */
import type { ScenarioWeek } from '../../model/scenarios'
import type { Engine } from '../engine/highs'
import { stockLimits } from '../stock-limits'
import { NEGLIGIBLE_M3, type Scene, type Stock } from '../window'
import { describeCellWeek, type CellWeek } from './cell-week'
import { FEASIBLE_M3 } from './kernel'
import { PeriodSolver } from './period-solver'
import { Slot } from './slot'

/** One stock in one week of one scenario. */
export interface ScenarioRecourse {
  pooling: number
  consignment: number
  /** Summed over periods. */
  consignedM3: number
  /** Hub-days on which any volume is consigned. */
  overflowDays: number
}

/** By stock, then by scenario. `demand` has `count` scenarios, which need not be the scene's. */
export function recourseByScenario(
  engine: Engine,
  scene: Scene,
  { demand, count }: { demand: ScenarioWeek; count: number },
  stocks: readonly Stock[],
): ScenarioRecourse[][] {
  const week = { demand, repeats: 1, ...stockLimits(scene.network, demand.week) }
  const results = stocks.map(() =>
    Array.from({ length: count }, () => ({ pooling: 0, consignment: 0, consignedM3: 0, overflowDays: 0 })),
  )
  for (const cell of scene.cells) {
    const cellWeek = describeCellWeek(scene, cell, week, Infinity)
    const solver = new PeriodSolver(cellWeek.graph, engine)
    stocks.forEach((stock, at) => addCell(cellWeek, solver, stock, results[at]))
  }
  return results
}

function addCell(cellWeek: CellWeek, solver: PeriodSolver, stock: Stock, results: ScenarioRecourse[]): void {
  const { cell, graph, demand, settings } = cellWeek
  const { lp } = solver
  const slot = new Slot(cellWeek)
  const capacityM3 = Float64Array.from(cell.hubs, (hub) => stock[hub] * settings.module_m3)
  const lastOverflowDay = new Int32Array(graph.nodeCount).fill(-1)
  results.forEach((result, scenario) => {
    for (let period = 0; period < demand.periodStarts.length; period++) {
      slot.readVolumes(scenario, period)
      let overflows = false
      for (let hub = 0; hub < graph.nodeCount; hub++) {
        lp.overflow[hub] = slot.volumeM3[hub] - capacityM3[hub]
        if (lp.overflow[hub] > FEASIBLE_M3) overflows = true
      }
      if (!overflows) continue
      slot.readSlack()
      lp.courierHours.set(slot.courierHours)
      lp.riderM3 = slot.riderM3
      solver.solve()
      const day = scenario * 7 + Math.floor(demand.periodStarts[period] / 24)
      for (let at = 0; at < lp.usedCount; at++) {
        const m3 = lp.usedM3[at]
        const hub = lp.usedColumn[at] - graph.arcTo.length
        if (hub < 0) result.pooling += m3 * graph.arcCost[lp.usedColumn[at]]
        if (hub < 0 || m3 <= NEGLIGIBLE_M3) continue
        result.consignment += m3 * graph.consignmentPrice[hub]
        result.consignedM3 += m3
        if (lastOverflowDay[hub] !== day) result.overflowDays++
        lastOverflowDay[hub] = day
      }
    }
  })
}
