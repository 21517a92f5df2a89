/** Stocks that meet the limits, the fleet and the cap on moves, and the reason when there are none. */
import type { Network } from '../model/network'
import type { InputError } from '../model/problems'
import { conflictError } from './conflicts/conflict-error'
import { findConflict } from './conflicts/find-conflict'
import type { Engine } from './engine/highs'
import { LinearModel } from './engine/linear-model'
import { Program, withProgram } from './engine/program'
import { capIn, detailedWeeks, fleetSize, modulesMoved, type Stock, type Window } from './window'

export function isFeasible(window: Window, stocks: readonly Stock[]): boolean {
  const { weeks, start } = window
  return weeks.every(
    ({ least, most }, week) =>
      stocks[week].every((modules, site) => modules >= (least[site] ?? 0) && modules <= (most[site] ?? Infinity)) &&
      fleetSize(stocks[week]) === fleetSize(start) &&
      modulesMoved(stocks[week - 1] ?? start, stocks[week]) <= capIn(window, week),
  )
}

/** Feasible stocks that keep hubs as near as they can to those wanted. Undefined if the window has no plan at all. */
export function feasibleStocksNear(engine: Engine, window: Window, wanted: readonly Stock[]): Stock[] | undefined {
  const hubCount = window.weeks[0].most.length
  const balanced = wanted.map((stock) => withDepotsBalanced(stock, hubCount, fleetSize(window.start)))
  if (isFeasible(window, balanced)) return balanced

  // A week's moves share one arc whose capacity is the cap. That makes a network flow, so the optimum is integer.
  const model = new LinearModel()
  const columns: number[][] = []
  window.weeks.forEach(({ least, most }, week) => {
    const moves = model.column(0.001, 0, capIn(window, week))
    const [movesIn, movesOut] = [model.row(0, 0), model.row(0, 0)]
    model.entry(movesIn, moves, -1)
    model.entry(movesOut, moves, -1)
    columns[week] = Array.from(window.start, (start, site) => {
      const stock = model.column(0, least[site] ?? 0, most[site] ?? Infinity)
      const balance = week === 0 ? model.row(start, start) : model.row(0, 0)
      model.entry(balance, stock, 1)
      if (week > 0) model.entry(balance, columns[week - 1][site], -1)
      const distance = model.row(wanted[week][site], wanted[week][site])
      model.entry(distance, stock, 1)
      for (const sign of [1, -1]) {
        const moved = model.column(0)
        model.entry(balance, moved, sign)
        model.entry(sign > 0 ? movesIn : movesOut, moved, 1)
        // A hub left short costs more than one with a module too many.
        model.entry(distance, model.column(site >= hubCount ? 0.01 : sign > 0 ? 2 : 1), sign)
      }
      return stock
    })
  })
  return withProgram(new Program(engine, model, 'the search for a feasible stock'), (program) => {
    if (program.solveLp() !== 'optimal') return undefined
    const { values } = program.solution()
    return columns.map((stock) => Int32Array.from(stock, (column) => Math.round(values[column])))
  })
}

/** The feasible stocks that move no more than the limits force. */
export function unchangedStocks(engine: Engine, window: Window): Stock[] | undefined {
  const wanted = window.weeks.map(() => window.start)
  return feasibleStocksNear(engine, window, wanted)
}

/** Depots make up the difference to the fleet, the fullest first. */
function withDepotsBalanced(wanted: Stock, hubCount: number, fleet: number): Stock {
  const stock = wanted.slice()
  let spare = fleet - fleetSize(stock)
  for (const depot of [...stock.keys()].slice(hubCount).sort((a, b) => stock[b] - stock[a])) {
    const change = Math.max(spare, -stock[depot])
    stock[depot] += change
    spare -= change
  }
  return stock
}

/** The error for a window that has no plan. It names the few rules and limits that cannot all hold. */
export function infeasibilityError(network: Network, window: Window): InputError {
  const { start, moveCap, movesCost } = window
  const weeks = detailedWeeks(window)
  const names = weeks.map(({ demand }) => demand.week)
  const span = { weeks: names, start, moveCap, isDeployment: !movesCost }
  const conflict = findConflict(network, span) ?? findConflict(network, { ...span, limits: weeks })
  if (!conflict) throw new Error('A window was found infeasible, although its limits can be met')
  return conflictError(network, conflict)
}
