/** Stocks that meet the limits, the fleet and the cap on moves, and the reason when there are none. */
import type { Network } from '../model/network'
import { counted, listSome } from '../model/problems'
import type { Engine } from './engine/highs'
import { LinearModel } from './engine/linear-model'
import { Program, withProgram } from './engine/program'
import { fleetSize, modulesMoved, type Stock, type Window } from './window'

export function isFeasible({ weeks, start, moveCap }: Window, stocks: readonly Stock[]): boolean {
  return weeks.every(
    ({ least, most }, week) =>
      stocks[week].every((modules, site) => modules >= (least[site] ?? 0) && modules <= (most[site] ?? Infinity)) &&
      fleetSize(stocks[week]) === fleetSize(start) &&
      modulesMoved(stocks[week - 1] ?? start, stocks[week]) <= moveCap,
  )
}

/** Feasible stocks that keep hubs as near as they can to those wanted. Undefined if the window has no plan at all. */
export function feasibleStocksNear(engine: Engine, window: Window, wanted: readonly Stock[]): Stock[] | undefined {
  const hubCount = window.weeks[0].most.length
  const balanced = wanted.map((stock) => withDepotsBalanced(stock, hubCount, fleetSize(window.start)))
  if (isFeasible(window, balanced)) return balanced

  // Each week's moves pass through one pipe, as wide as the cap. That makes a network flow, whose optimum is whole.
  const model = new LinearModel()
  const columns: number[][] = []
  window.weeks.forEach(({ least, most }, week) => {
    const pipe = model.column(0.001, 0, window.moveCap)
    const [pipeIn, pipeOut] = [model.row(0, 0), model.row(0, 0)]
    model.entry(pipeIn, pipe, -1)
    model.entry(pipeOut, pipe, -1)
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
        model.entry(sign > 0 ? pipeIn : pipeOut, moved, 1)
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

/** Why a window has no plan: the fleet is too small for the minimums, or else the cap on moves is too low. */
export function explainInfeasible(engine: Engine, network: Network, window: Window): string {
  const { hubs } = network
  const fleet = fleetSize(window.start)
  const short = window.weeks.find(({ least }) => fleetSize(least) > fleet)
  if (short) {
    const largest = [...hubs.keys()]
      .filter((hub) => short.least[hub] > 0)
      .sort((a, b) => short.least[b] - short.least[a])
    const cause = (hub: number): string => {
      if (short.least[hub] === hubs[hub].min_modules) return 'min_modules'
      const isKept =
        short.demand.week < (network.settings.no_removals_until ?? '') && short.least[hub] <= window.start[hub]
      return isKept ? 'no_removals_until' : 'a rule'
    }
    return (
      `In the week of ${short.demand.week} the hubs' minimums add up to ${counted(fleetSize(short.least), 'module')}, ` +
      `but hubs and depots together hold ${fleet}. The largest are ` +
      `${listSome(largest.map((hub) => `${hubs[hub].id} (${short.least[hub]}, by ${cause(hub)})`))}. ` +
      'Lower the minimums, or add modules to a depot.'
    )
  }
  const canMeet = (weeks: number, moveCap: number): boolean => {
    const cut = { ...window, weeks: window.weeks.slice(0, weeks), moveCap }
    return feasibleStocksNear(engine, cut, Array<Stock>(weeks).fill(window.start)) !== undefined
  }
  const weekCount = 1 + window.weeks.findIndex((_, week) => !canMeet(week + 1, window.moveCap))
  if (weekCount === 0) throw new Error('A window was found infeasible, although its limits can be met')
  let [tooLow, enough] = [window.moveCap, fleet]
  while (enough - tooLow > 1) {
    const middle = Math.floor((tooLow + enough) / 2)
    if (canMeet(window.weeks.length, middle)) enough = middle
    else tooLow = middle
  }
  const weeks = window.weeks.slice(0, weekCount)
  const mustChange = hubs.filter((_, hub) =>
    weeks.some(({ least, most }) => window.start[hub] < least[hub] || window.start[hub] > most[hub]),
  )
  return (
    `max_moved_per_week is ${window.moveCap}, which is too few moves to meet the limits of ` +
    `${listSome(mustChange.map(({ id }) => id))} by the week of ${weeks[weekCount - 1].demand.week}. ` +
    `Raise it to ${enough}, or ease those hubs' limits and rules.`
  )
}
