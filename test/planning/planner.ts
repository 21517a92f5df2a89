// A warm planner over a random case, and the checks that any plan of it must pass.
import { expect, onTestFinished } from 'vitest'
import { moveCost, roadKm } from '../../src/model/distances'
import { completeNetwork } from '../../src/model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../src/model/plan'
import { InputError } from '../../src/model/problems'
import { priceWeekPlainly } from '../../src/solver/extensive/plain-pricing'
import { stockLimits } from '../../src/solver/stock-limits'
import { Planner } from '../../src/planning/planner'
import { paths } from '../support/networks'

export async function openPlanner({ tables, scenarios }, given = {}) {
  const options = { ...DEFAULT_PLAN_OPTIONS, threads: 1, weeks: scenarios.weeks.length, ...given }
  const planner = await Planner.open({ network: completeNetwork(tables), scenarios, options }, paths)
  onTestFinished(() => planner.close())
  return planner
}

/** Undefined for a plan or an edit that is refused. */
export const unlessRefused = (promise) =>
  promise.catch((error) => {
    if (!(error instanceof InputError)) throw error
  })

export const movesOf = (plan) =>
  plan.weeks.map(({ moves }) => moves.map(({ from, to, modules }) => `${from}>${to} ${modules}`).sort())

export function expectClose(actual, expected) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-6 * Math.max(1, Math.abs(expected)))
}

/** Carries the moves out one by one, and prices each week by plain LPs. */
export async function expectExactlyPriced(planner, plan, network = planner.network) {
  const { sites } = network
  const siteOf = (id) => sites.findIndex((site) => site.id === id)
  const stock = Int32Array.from(sites, ({ id }) => plan.starting_modules[id])
  const engine = await planner.engine()
  let total = 0
  plan.weeks.forEach(({ week, moves, modules, cost, hubs }, at) => {
    let relocation = 0
    for (const move of moves) {
      const [from, to] = [siteOf(move.from), siteOf(move.to)]
      expect(stock[from]).toBeGreaterThanOrEqual(move.modules)
      stock[from] -= move.modules
      stock[to] += move.modules
      relocation += move.modules * moveCost(network, roadKm(network)(from, to))
    }
    expect(sites.map(({ id }) => modules[id])).toEqual([...stock])
    const limits = { demand: planner.weeks[at], repeats: 1, ...stockLimits(network, week) }
    const plain = priceWeekPlainly(engine, planner.instance, limits, stock)
    const holding = sites.reduce((sum, site, index) => sum + site.holding_cost * stock[index], 0)
    expectClose(cost.relocation, relocation)
    expectClose(cost.holding, holding)
    expectClose(cost.pooling + cost.consignment, plain.pooling + plain.consignment)
    // With pooling, equally cheap recourses can consign at different hubs.
    if (network.settings.pooling_km === 0) {
      network.hubs.forEach(({ id }, hub) => expectClose(7 * hubs[id].overflow_risk, plain.overflowDays[hub]))
    }
    total += relocation + holding + plain.pooling + plain.consignment
  })
  expectClose(plan.total_cost, total)
}
