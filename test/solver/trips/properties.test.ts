import { range, sum } from 'd3-array'
import { describe, expect, test } from 'vitest'
import { roadKm } from '../../../src/model/distances'
import { completeNetwork } from '../../../src/model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../../src/model/plan'
import { InputError } from '../../../src/model/problems'
import { stockFromIds } from '../../../src/planning/plan-report'
import { Planner } from '../../../src/planning/planner'
import { isFeasible } from '../../../src/solver/feasibility'
import { windowOf } from '../../../src/solver/horizon'
import { holdingCost } from '../../../src/solver/window'
import { ENGINES, paths, planOf, TRAITS } from '../../support/networks'
import { caseWithVan, checkTrips } from './crews'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 2)

/** Undefined where the limits conflict, which they then do without a van too. */
async function planOrRefusal(input, options, label) {
  const outcome = await planOf(input, options).catch((error) => error)
  if (!(outcome instanceof Error)) return outcome
  const settings = { ...input.tables.settings, van_modules: undefined }
  const withoutVan = await planOf({ ...input, tables: { ...input.tables, settings } }, options).catch((error) => error)
  expect([outcome, withoutVan], `${label} ${outcome.message}`).toEqual([expect.any(InputError), expect.any(InputError)])
}

describe.each(TRAITS.map((trait, index) => [trait, index]))('trips on random networks: %s', (trait, index) => {
  test('they keep the load, the hours and the stocks, lead to the plan’s stock, and cost what it says', async () => {
    let planned = 0
    for (const seed of range(1000 * index, 1000 * index + SEEDS)) {
      const [input, label] = [caseWithVan(seed, trait), `seed ${seed}`]
      const plan = await planOrRefusal(input, { weeks: input.scenarios.weeks.length }, label)
      if (!plan) continue
      planned++
      const network = completeNetwork(input.tables)
      plan.weeks.forEach((week, at) => {
        const before = plan.weeks[at - 1]?.modules ?? plan.starting_modules
        const { stock, cost } = checkTrips(input.tables, before, week.week, week.trips, label)
        expect(stock, label).toEqual(week.modules)
        expect(week.cost.relocation, label).toBeCloseTo(cost, 6)
        expect(
          sum(week.moves, (move) => move.cost),
          label,
        ).toBeCloseTo(cost, 6)
        const moved = { ...before }
        for (const { from, to, modules } of week.moves) {
          expect((moved[from] -= modules), label).toBeGreaterThanOrEqual(0)
          moved[to] += modules
        }
        expect(moved, label).toEqual(week.modules)
        const window = windowOf(network, [input.scenarios.weeks[at]], stockFromIds(network, before))
        expect(isFeasible(window, [stockFromIds(network, stock)]), label).toBe(true)
        // The bound is cut down to the cost, so it is the solver's own plan that shows its prices to be the least.
        expect(week.window.relaxed_cost * (1 - DEFAULT_PLAN_OPTIONS.gap), label).toBeLessThanOrEqual(
          week.window.cost + 1e-6,
        )
        const isOverworked = week.trips.some(({ crew }) => crew > network.settings.crews)
        const isWarned = plan.warnings.some(
          ({ code, values }) => code === 'trips.further-crews' && values.week === week.week,
        )
        expect(isWarned, label).toBe(isOverworked)
      })
    }
    expect(planned).toBeGreaterThan(0)
  })
})

test('dropping any one visit, trip or day that no rule forces does not lower the window’s cost', async () => {
  let tried = 0
  for (const seed of range(3 * SEEDS)) {
    const made = caseWithVan(seed, 'ordinary', { hubCount: 7, weeks: 2, settings: { max_moved_per_week: undefined } })
    // With no waiting and one ample depot, what a drop saves can be worked out here.
    const hubs = made.tables.hubs.map((hub) => ({ ...hub, access_hours: undefined }))
    const network = completeNetwork({
      ...made.tables,
      hubs,
      rules: [],
      depots: [{ ...made.tables.depots[0], modules: 99 }],
    })
    const { settings, sites } = network
    const options = { ...DEFAULT_PLAN_OPTIONS, threads: 1, engine: ENGINES[0] }
    const planner = await Planner.open({ network, scenarios: made.scenarios, options }, paths)
    const {
      weeks: [week],
      starting_modules,
    } = await planner.plan()
    const window = windowOf(network, planner.weeks, stockFromIds(network, starting_modules))
    const place = (id) => sites.findIndex((site) => site.id === id)
    const tripsCost = (trips) =>
      settings.crew_day_cost * new Set(trips.map(({ crew, date }) => `${crew} ${date}`)).size +
      sum(trips, ({ stops }) => {
        const km = sum(stops.slice(1), ({ site }, at) =>
          site === stops[at].site ? 0 : roadKm(network)(place(stops[at].site), place(site)),
        )
        const minutes = sum(
          stops.slice(1, -1),
          ({ loads }) => settings.visit_min + settings.module_min * Math.abs(loads),
        )
        return settings.van_cost_per_km * km + settings.crew_cost_per_hour * (minutes / 60 + km / settings.van_kmh)
      })
    async function costWithout(dropped) {
      const trips = week.trips
        .map((trip) => ({ ...trip, stops: trip.stops.filter((stop) => !dropped.includes(stop)) }))
        .filter(({ stops }) => stops.length > 2)
      const stocks = [week.modules, { ...week.modules, ...week.ahead[0] }].map((modules) =>
        stockFromIds(network, modules),
      )
      for (const stock of stocks) {
        for (const { site, loads } of dropped)
          [stock[place(site)], stock[hubs.length]] = [stock[place(site)] + loads, stock[hubs.length] - loads]
      }
      const fitsVan = trips.every(({ stops }) => {
        const loads = range(stops.length - 1).map((at) => sum(stops.slice(1, at + 1), (stop) => stop.loads))
        return Math.max(...loads) - Math.min(...loads) <= settings.van_modules
      })
      if (!fitsVan || !isFeasible(window, stocks)) return undefined
      let cost = week.window.relocation - week.cost.relocation + tripsCost(trips)
      for (const [at, each] of window.weeks.entries()) {
        const { pooling, consignment } = await planner.solver.price(each, stocks[at])
        cost += each.repeats * (holdingCost(network, stocks[at]) + pooling + consignment)
      }
      return cost
    }
    expect((await costWithout([])) / week.window.cost, `seed ${seed}`).toBeCloseTo(1, 9)
    const visitsOf = (trips) => trips.flatMap(({ stops }) => stops.slice(1, -1))
    const drops = [
      ...visitsOf(week.trips).map((visit) => [visit]),
      ...week.trips.map((trip) => visitsOf([trip])),
      ...week.trips.map((trip) =>
        visitsOf(week.trips.filter(({ crew, date }) => crew === trip.crew && date === trip.date)),
      ),
    ]
    for (const dropped of drops) {
      const cost = await costWithout(dropped)
      if (cost === undefined) continue
      tried++
      expect(cost, `seed ${seed}`).toBeGreaterThan(week.window.cost * (1 - 1e-9))
    }
    planner.close()
  }
  expect(tried).toBeGreaterThan(5 * SEEDS)
})
