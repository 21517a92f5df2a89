import type { Engine } from '../engine/highs'
import { LinearModel } from '../engine/linear-model'
import { Program, withProgram } from '../engine/program'
import {
  holdingCost,
  NEGLIGIBLE_M3,
  type Instance,
  type Stock,
  type WeekRecourse,
  type Window,
  type WindowPlan,
  type WindowWeek,
} from '../window'
import { openArcs, writePeriod, writeWeeklyDecisions } from './extensive-form'

const EXACT = { primal_feasibility_tolerance: 1e-10, dual_feasibility_tolerance: 1e-9 }

function solved(engine: Engine, model: LinearModel, purpose: string): Float64Array {
  return withProgram(new Program(engine, model, purpose, EXACT), (program) => {
    if (program.solveLp() !== 'optimal') throw new Error(`HiGHS found no solution to ${purpose}`)
    return program.solution().values
  })
}

/** A week's recourse at a given stock, by one plain LP for each cell and scenario. */
export function priceWeekPlainly(engine: Engine, instance: Instance, week: WindowWeek, stock: Stock): WeekRecourse {
  const { settings, hubs } = instance.network
  const totals = { pooling: 0, consignment: 0, riderKm: 0, courierKm: 0 }
  const consignedM3 = new Float64Array(hubs.length)
  const overflowDays = new Float64Array(hubs.length)
  const pooled = instance.cells.flatMap((cell) => {
    const arcs = openArcs(cell, week)
    const arcM3 = new Float64Array(arcs.length)
    instance.probabilities.forEach((probability, scenario) => {
      const model = new LinearModel()
      const fixed = cell.hubs.map((hub) => model.column(0, stock[hub], stock[hub]))
      const periods = week.demand.periodStarts.map((_, period) =>
        writePeriod(model, instance, { cell, arcs, week, scenario, period }, fixed, 1),
      )
      const values = solved(engine, model, `the recourse of cell ${cell.id}`)
      const days = cell.hubs.map(() => new Set<number>())
      periods.forEach((columns, period) => {
        columns.pooled.forEach((column, arc) => {
          arcM3[arc] += probability * values[column]
          totals.pooling += probability * values[column] * model.cost[column]
        })
        columns.consigned.forEach((column, at) => {
          consignedM3[cell.hubs[at]] += probability * values[column]
          totals.consignment += probability * values[column] * model.cost[column]
          if (values[column] > NEGLIGIBLE_M3) days[at].add(Math.floor(week.demand.periodStarts[period] / 24))
        })
      })
      days.forEach(({ size }, at) => (overflowDays[cell.hubs[at]] += probability * size))
    })
    arcs.forEach(({ km }, arc) => {
      totals.courierKm += (2 * km * arcM3[arc]) / settings.courier_m3
      totals.riderKm += (cell.legKm * arcM3[arc]) / settings.rider_m3
    })
    return arcs.map(({ from, to }, arc) => ({ from: cell.hubs[from], to: cell.hubs[to], m3: arcM3[arc] }))
  })
  return { ...totals, consignedM3, overflowDays, pooled: pooled.filter(({ m3 }) => m3 > 0) }
}

/** The plan with these feasible stocks, with its cheapest moves and its exact recourse. */
export function priceWindowPlainly(
  engine: Engine,
  instance: Instance,
  window: Window,
  stocks: readonly Stock[],
): WindowPlan {
  const { model, stockColumns, moveColumns } = writeWeeklyDecisions(instance, {
    ...window,
    moveCap: Infinity,
    weeks: window.weeks.map((week) => ({ ...week, moveCap: undefined })),
  })
  stockColumns.forEach((columns, week) =>
    columns.forEach((column, site) => (model.columnLower[column] = model.columnUpper[column] = stocks[week][site])),
  )
  const values = solved(engine, model, 'the moves between given stocks')
  const moves = moveColumns.map((columns) =>
    columns.map((move) => ({ ...move, modules: Math.round(values[move.column]) })).filter(({ modules }) => modules > 0),
  )
  const recourse = window.weeks.map((week, at) => priceWeekPlainly(engine, instance, week, stocks[at]))
  let cost = moves.flat().reduce((sum, { column, modules }) => sum + modules * model.cost[column], 0)
  window.weeks.forEach(({ repeats }, at) => {
    cost += repeats * (holdingCost(instance.network, stocks[at]) + recourse[at].pooling + recourse[at].consignment)
  })
  const firstTransfers = moves[0].map(({ from, to, modules }) => ({ from, to, modules }))
  return { cost, stocks, firstTransfers, firstRecourse: recourse[0] }
}
