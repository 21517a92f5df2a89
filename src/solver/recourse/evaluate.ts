import type { Engine } from '../engine/highs'
import { NEGLIGIBLE_M3 } from '../window'
import type { TableLayout } from './base-tables'
import { Slot, type CellWeek } from './cell-week'
import { CutBuilder } from './cut-builder'
import { FEASIBLE_M3 } from './kernel'
import { PeriodSolver } from './period-solver'
import { poolingGraph, type GraphArc, type PoolingGraph, type RecourseLp } from './pooling-graph'

/** The recourse of a cell-week at one stock. Every field is a sum over scenarios, so parts can be added up. */
export interface Evaluation {
  cost: number
  /** One for each group of periods. */
  readonly cuts: Float64Array[]
  /** For whole stocks only: the expected volume on each arc, and then consigned at each hub. */
  readonly columnM3: Float64Array
  /** For whole stocks only, by hub. */
  readonly overflowDays: Float64Array
}

export interface Trial {
  /** For the cell's hubs. It need not be whole. */
  readonly stock: Float64Array
  readonly firstScenario: number
  readonly endScenario: number
}

/**
 * A hub with a fractional stock is two nodes: a share of it with the next whole stock and the rest with the one below,
 * each with that share of the volume and the couriers. The prices of this LP give the table cut that is highest at the
 * fractional point, since the master reads tables by straight lines between whole stocks.
 */
interface Nodes {
  readonly graph: PoolingGraph
  readonly hub: Int32Array
  readonly share: Float64Array
  readonly capacityM3: Float64Array
}

function nodesAt({ graph, settings }: CellWeek, stock: Float64Array): Nodes {
  const nodes: { hub: number; share: number; level: number }[] = []
  const firstNode = [0]
  stock.forEach((modules, hub) => {
    const level = Math.floor(modules)
    if (modules > level) nodes.push({ hub, share: modules - level, level: level + 1 })
    firstNode.push(nodes.push({ hub, share: 1 - (modules - level), level }))
  })
  const splitArcs = (): GraphArc[] => {
    const arcs: GraphArc[] = []
    nodes.forEach(({ hub }, from) => {
      for (let arc = graph.arcStart[hub]; arc < graph.arcStart[hub + 1]; arc++) {
        for (let to = firstNode[graph.arcTo[arc]]; to < firstNode[graph.arcTo[arc] + 1]; to++) {
          arcs.push({ from, to, cost: graph.arcCost[arc], hours: graph.arcHours[arc] })
        }
      }
    })
    return arcs
  }
  const prices = nodes.map(({ hub }) => graph.consignmentPrice[hub])
  return {
    graph: nodes.length === stock.length ? graph : poolingGraph(prices, splitArcs()),
    hub: new Int32Array(nodes.map(({ hub }) => hub)),
    share: new Float64Array(nodes.map(({ share }) => share)),
    capacityM3: new Float64Array(nodes.map(({ level }) => level * settings.module_m3)),
  }
}

export function evaluate(cellWeek: CellWeek, layout: TableLayout, trial: Trial, engine: Engine): Evaluation {
  const { graph, probabilities, demand, groups, groupCount } = cellWeek
  const hubCount = graph.nodeCount
  const nodes = nodesAt(cellWeek, trial.stock)
  const isWhole = nodes.graph === graph
  const slot = new Slot(cellWeek)
  const solver = new PeriodSolver(nodes.graph, engine)
  const builder = new CutBuilder(cellWeek, layout, slot)
  const hubPrice = new Float64Array(hubCount)
  const lastOverflowDay = new Int32Array(hubCount).fill(-1)
  const result: Evaluation = {
    cost: 0,
    cuts: Array.from({ length: groupCount }, () => new Float64Array(layout.start[hubCount])),
    columnM3: new Float64Array(isWhole ? graph.arcTo.length + hubCount : 0),
    overflowDays: new Float64Array(isWhole ? hubCount : 0),
  }
  for (let scenario = trial.firstScenario; scenario < trial.endScenario; scenario++) {
    const weight = probabilities[scenario]
    for (let period = 0; period < groups.length; period++) {
      slot.readVolumes(scenario, period)
      if (!pose(solver.lp, nodes, slot)) continue
      const route = solver.solve()
      result.cost += weight * solver.lp.cost()
      const day = scenario * 7 + Math.floor(demand.periodStarts[period] / 24)
      if (isWhole) recordVolumes(solver.lp, weight, day, lastOverflowDay, result)
      if (route === 'nearest') continue
      // Both nodes of a hub have the same arcs in, and so the same price.
      for (let node = 0; node < nodes.hub.length; node++) hubPrice[nodes.hub[node]] = solver.roomPrice[node]
      builder.add(hubPrice, solver.lp.duals[2 * nodes.hub.length], weight, result.cuts[groups[period]])
    }
  }
  return result
}

/** Fills in the LP's right-hand sides, or returns false if nothing overflows. */
function pose(lp: RecourseLp, { hub, share, capacityM3 }: Nodes, slot: Slot): boolean {
  let overflows = false
  for (let node = 0; node < hub.length; node++) {
    const overflow = share[node] * (slot.volumeM3[hub[node]] - capacityM3[node])
    lp.overflow[node] = overflow
    if (overflow > FEASIBLE_M3) overflows = true
  }
  if (!overflows) return false
  slot.readSlack()
  for (let node = 0; node < hub.length; node++) lp.courierHours[node] = share[node] * slot.courierHours[hub[node]]
  lp.riderM3 = slot.riderM3
  return true
}

function recordVolumes(lp: RecourseLp, weight: number, day: number, lastDay: Int32Array, result: Evaluation): void {
  for (let at = 0; at < lp.usedCount; at++) {
    const hub = lp.usedColumn[at] - lp.graph.arcTo.length
    result.columnM3[lp.usedColumn[at]] += weight * lp.usedM3[at]
    if (hub < 0 || lp.usedM3[at] <= NEGLIGIBLE_M3 || lastDay[hub] === day) continue
    lastDay[hub] = day
    result.overflowDays[hub] += weight
  }
}

/** Adds `part` into `total`, which it returns. */
export function addEvaluation(total: Evaluation, part: Evaluation): Evaluation {
  const add = (sums: Float64Array, values: Float64Array): void => values.forEach((value, at) => (sums[at] += value))
  total.cost += part.cost
  total.cuts.forEach((cut, group) => add(cut, part.cuts[group]))
  add(total.columnM3, part.columnM3)
  add(total.overflowDays, part.overflowDays)
  return total
}
