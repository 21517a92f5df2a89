import type { PeriodCounts } from '../../model/plan'
import type { Engine } from '../engine/highs'
import { NEGLIGIBLE_M3 } from '../window'
import type { BaseTables } from './base-tables'
import type { CellWeek } from './cell-week'
import { CutBuilder } from './cut-builder'
import type { RecourseLp } from './pooling-graph'
import { SlotSolver } from './slot-solver'

/** The recourse of a cell-week at one stock. Every field is a sum over scenarios, so parts can be added up. */
export interface Evaluation {
  cost: number
  /** One for each group of periods. */
  readonly cuts: Float64Array[]
  /** For integer stocks only: the expected volume on each arc, and then consigned at each hub. */
  readonly columnM3: Float64Array
  /** For integer stocks only, by hub. */
  readonly overflowDays: Float64Array
  readonly periods: PeriodCounts
}

export interface StockTrial {
  /** For the cell's hubs. It may be fractional. */
  readonly stock: Float64Array
  readonly firstScenario: number
  readonly endScenario: number
  /** For an estimate: one slot in so many is solved, and stands for the others. */
  readonly sampleOf?: number
}

export function evaluate(cellWeek: CellWeek, base: BaseTables, trial: StockTrial, engine: Engine): Evaluation {
  const accumulator = new Accumulator(cellWeek, base, new SlotSolver(cellWeek, base.index, trial.stock, engine))
  const step = trial.sampleOf ?? 1
  for (let scenario = trial.firstScenario; scenario < trial.endScenario; scenario++) {
    accumulator.addScenario(scenario, step, step * cellWeek.probabilities[scenario])
  }
  return accumulator.result()
}

/** Spreads a sample's first periods evenly, whatever its step. */
const PRIME = 7919

class Accumulator {
  private readonly builder: CutBuilder
  private readonly isInteger: boolean
  private readonly groups: Int32Array
  private readonly days: Int32Array
  private readonly hubPrice: Float64Array
  private readonly lastOverflowDay: Int32Array
  private readonly cost = new Float64Array(1)
  private readonly cuts: Float64Array[]
  private readonly columnM3: Float64Array
  private readonly overflowDays: Float64Array
  private readonly periods = { nearest: 0, kernel: 0, highs: 0 }
  /** Whether most periods of the last scenario needed an LP. */
  private isBusy = false

  constructor(
    cellWeek: CellWeek,
    base: BaseTables,
    private readonly solver: SlotSolver,
  ) {
    const { graph, demand, groups, groupCount } = cellWeek
    const hubCount = graph.nodeCount
    this.builder = new CutBuilder(cellWeek, base, solver.slot)
    this.isInteger = solver.nodes.graph === graph
    this.groups = groups
    this.days = new Int32Array(demand.periodStarts.map((start) => Math.floor(start / 24)))
    this.hubPrice = new Float64Array(hubCount)
    this.lastOverflowDay = new Int32Array(hubCount).fill(-1)
    const size = base.start[hubCount]
    const tables = new Float64Array(groupCount * size)
    this.cuts = Array.from({ length: groupCount }, (_, group) => tables.subarray(group * size, (group + 1) * size))
    this.columnM3 = new Float64Array(this.isInteger ? graph.arcTo.length + hubCount : 0)
    this.overflowDays = new Float64Array(this.isInteger ? hubCount : 0)
  }

  /** Takes every `step`th period, from a start that moves on with the scenario. */
  addScenario(scenario: number, step: number, weight: number): void {
    const { solver, groups, periods } = this
    const { lp } = solver.period
    const before = periods.kernel
    if (step === 1 && this.isBusy) solver.slot.prefetch(scenario)
    for (let period = (scenario * PRIME) % step; period < groups.length; period += step) {
      const path = solver.solve(scenario, period)
      if (path === undefined) continue
      this.cost[0] += weight * lp.cost()
      if (this.isInteger) this.addVolumes(lp, weight, 7 * scenario + this.days[period])
      if (path === 'nearest') periods.nearest++
      else {
        periods[path]++
        this.addToCut(weight, this.cuts[groups[period]])
      }
    }
    this.isBusy = periods.kernel - before > groups.length / 2
  }

  result(): Evaluation {
    const { cuts, columnM3, overflowDays, periods } = this
    return { cost: this.cost[0], cuts, columnM3, overflowDays, periods }
  }

  private addToCut(weight: number, cut: Float64Array): void {
    const { hubPrice } = this
    const { nodes, period } = this.solver
    // Both nodes of a hub have the same arcs in, and so the same price.
    for (let hub = 0; hub < hubPrice.length; hub++) hubPrice[hub] = period.roomPrice[nodes.firstNode[hub]]
    this.builder.add(hubPrice, period.lp.duals[2 * nodes.hub.length], weight, cut)
  }

  private addVolumes(lp: RecourseLp, weight: number, day: number): void {
    const { columnM3, lastOverflowDay, overflowDays } = this
    for (let at = 0; at < lp.usedCount; at++) {
      const hub = lp.usedColumn[at] - lp.graph.arcTo.length
      columnM3[lp.usedColumn[at]] += weight * lp.usedM3[at]
      if (hub < 0 || lp.usedM3[at] <= NEGLIGIBLE_M3 || lastOverflowDay[hub] === day) continue
      lastOverflowDay[hub] = day
      overflowDays[hub] += weight
    }
  }
}

/** Adds `part` into `total`, which it returns. */
export function addEvaluation(total: Evaluation, part: Evaluation): Evaluation {
  total.cost += part.cost
  total.cuts.forEach((cut, group) => addInto(cut, part.cuts[group]))
  addInto(total.columnM3, part.columnM3)
  addInto(total.overflowDays, part.overflowDays)
  addPeriods(total.periods, part.periods)
  return total
}

export function addPeriods(total: PeriodCounts, part: PeriodCounts): PeriodCounts {
  total.nearest += part.nearest
  total.kernel += part.kernel
  total.highs += part.highs
  return total
}

export function addInto(sums: Float64Array, values: Float64Array): void {
  for (let at = 0; at < values.length; at++) sums[at] += values[at]
}
