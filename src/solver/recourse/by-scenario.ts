/** The recourse of given stocks, scenario by scenario. It builds no tables and no cuts, so it is cheap to do once. */
import type { ScenarioWeek } from '../../model/scenarios'
import type { Engine } from '../engine/highs'
import { stockLimits } from '../stock-limits'
import { isShut, NEGLIGIBLE_M3, type Instance, type Stock } from '../window'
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

/** Hears of each hub's own `excess`, and of what is `consigned` there, in the period that starts at this `hour` of the week. */
export type OverflowListener = (kind: 'excess' | 'consigned', hub: number, hour: number, m3: number) => void

interface DemandToPrice {
  readonly demand: ScenarioWeek
  readonly count: number
  readonly priced?: PricedCells
  /** For one stock that has not been priced before. */
  readonly onOverflow?: OverflowListener
}

/** What has been priced on one week's scenarios: by a cell and its stock, that cell's recourse in each scenario. */
export type PricedCells = Map<string, readonly ScenarioRecourse[]>

/**
 * By stock, then by scenario. `demand` has `count` scenarios, which need not be the instance's. Cells do not affect each
 * other, so stocks that agree in a cell share its pricing. Hand in the same `priced` to share it between calls too.
 */
export function recourseByScenario(
  engine: Engine,
  instance: Instance,
  { demand, count, priced = new Map(), onOverflow }: DemandToPrice,
  stocks: readonly Stock[],
): ScenarioRecourse[][] {
  const week = { demand, repeats: 1, ...stockLimits(instance.network, demand.week) }
  const results = stocks.map(() => noRecourse(count))
  instance.cells.forEach((cell, index) => {
    // Rules can change between calls, and one that shuts a hub ends the pooling into it.
    const cellKey = `${index} ${cell.hubs.filter((hub) => isShut(week, hub))}`
    let cellWeek: CellWeek | undefined
    let solver: PeriodSolver | undefined
    stocks.forEach((stock, at) => {
      const key = `${cellKey} ${cell.hubs.map((hub) => stock[hub])}`
      if (!priced.has(key)) {
        cellWeek ??= describeCellWeek(instance, cell, week, Infinity)
        solver ??= new PeriodSolver(cellWeek.graph, engine)
        priced.set(key, priceCell(cellWeek, solver, stock, count, onOverflow))
      }
      priced.get(key)!.forEach((part, scenario) => add(results[at][scenario], part))
    })
  })
  return results
}

function noRecourse(count: number): ScenarioRecourse[] {
  return Array.from({ length: count }, () => ({ pooling: 0, consignment: 0, consignedM3: 0, overflowDays: 0 }))
}

function add(total: ScenarioRecourse, part: ScenarioRecourse): void {
  total.pooling += part.pooling
  total.consignment += part.consignment
  total.consignedM3 += part.consignedM3
  total.overflowDays += part.overflowDays
}

function priceCell(
  cellWeek: CellWeek,
  solver: PeriodSolver,
  stock: Stock,
  count: number,
  onOverflow?: OverflowListener,
): ScenarioRecourse[] {
  const { cell, graph, demand } = cellWeek
  const { lp } = solver
  const slot = new Slot(cellWeek)
  const modules = Float64Array.from(cell.hubs, (hub) => stock[hub])
  const lastOverflowDay = new Int32Array(graph.nodeCount).fill(-1)
  const results = noRecourse(count)
  results.forEach((result, scenario) => {
    for (let period = 0; period < demand.periodStarts.length; period++) {
      slot.moveTo(scenario, period)
      let overflows = false
      for (let hub = 0; hub < graph.nodeCount; hub++) {
        lp.overflow[hub] = slot.overflowAt(hub, modules[hub])
        if (!(lp.overflow[hub] > FEASIBLE_M3)) continue
        overflows = true
        onOverflow?.('excess', cell.hubs[hub], demand.periodStarts[period], lp.overflow[hub])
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
        onOverflow?.('consigned', cell.hubs[hub], demand.periodStarts[period], m3)
        if (lastOverflowDay[hub] !== day) result.overflowDays++
        lastOverflowDay[hub] = day
      }
    }
  })
  return results
}
