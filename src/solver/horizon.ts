/** The windows of a rolling horizon, and the stock that the first one starts from. */
import { sum } from 'd3-array'
import { weeksBetween, type Week } from '../model/calendar'
import type { Network } from '../model/network'
import { msg } from '../model/message'
import { InputError } from '../model/problems'
import { scenarioProbabilities, type Scenarios, type ScenarioWeek } from '../model/scenarios'
import { describeOperations, stopDensities } from './operations'
import type { Solver } from './solver'
import { stockLimits, withoutRemovals } from './stock-limits'
import { fleetSize, givenStock, type Instance, type Stock, type Window, type WindowControl } from './window'

export function buildInstance(network: Network, scenarios: Scenarios): Instance {
  const probabilities = scenarioProbabilities(scenarios.names, network.settings)
  const cells = describeOperations(network, stopDensities(network, scenarios, probabilities))
  return { network, cells, probabilities, isSample: scenarios.isSample }
}

/** The scenarios' weeks from `from` on. Throws unless they cover the `count` weeks to be planned. */
export function weeksFrom({ weeks }: Scenarios, from: Week | undefined, count: number): readonly ScenarioWeek[] {
  if (weeks.length === 0) throw new InputError(msg('solver.no-scenario-rows'))
  const first = from === undefined ? 0 : weeksBetween(weeks[0].week, from)
  const covered = { weeks: weeks.length, first: weeks[0].week }
  if (weeks[first] === undefined) throw new InputError(msg('solver.start-not-covered', { ...covered, from: from! }))
  if (first + count <= weeks.length) return weeks.slice(first)
  throw new InputError(
    msg('solver.too-few-weeks', { ...covered, wanted: count, from: weeks[first].week, most: weeks.length - first }),
  )
}

export function windowOf(network: Network, weeks: readonly ScenarioWeek[], start: Stock): Window {
  const { tail_weeks, no_removals_until, max_moved_per_week } = network.settings
  return {
    start,
    movesCost: true,
    moveCap: max_moved_per_week ?? Infinity,
    weeks: weeks.map((demand, at) => {
      const limits = stockLimits(network, demand.week)
      const keepsStock = no_removals_until !== undefined && demand.week < no_removals_until
      const repeats = at === weeks.length - 1 ? 1 + tail_weeks : 1
      return { demand, repeats, ...(keepsStock ? withoutRemovals(limits, start) : limits) }
    }),
  }
}

/** The given stock. Where that is unknown, the optimal stock for the first week when moves are free. */
export async function startingStock(
  network: Network,
  demand: ScenarioWeek,
  solver: Solver,
  control: WindowControl,
): Promise<Stock> {
  if (network.isStockKnown) return givenStock(network)
  const weeks = [{ demand, repeats: 1, ...stockLimits(network, demand.week) }]
  const window = { start: givenStock(network), movesCost: false, moveCap: Infinity, weeks }
  await solver.prepare(window)
  return withSparesInPlace(network, (await solver.solve(window, control)).best.stocks[0])
}

/** With free moves, spares could end up at any of the cheapest depots. They stay there in proportion to what each had. */
function withSparesInPlace({ hubs, sites, depots }: Network, deployed: Stock): Stock {
  const stock = deployed.slice()
  const cheapest = Math.min(...depots.map((depot) => depot.holding_cost))
  const homes = [...sites.keys()].filter((site) => site >= hubs.length && sites[site].holding_cost === cheapest)
  let spares = fleetSize(stock.subarray(hubs.length))
  let had = sum(homes, (site) => sites[site].modules)
  stock.fill(0, hubs.length)
  for (const site of homes) {
    stock[site] = had > 0 ? Math.round((spares * sites[site].modules) / had) : spares
    spares -= stock[site]
    had -= sites[site].modules
  }
  return stock
}
