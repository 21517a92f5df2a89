import { range } from 'd3-array'
import { describe, expect, test } from 'vitest'
import { drawScenarios, fitForecast } from '../../src/demand/forecast/forecast'
import { Random } from '../../src/demand/forecast/random'
import { demandHistory } from '../../src/demand/history/history'
import { completeNetwork } from '../../src/model/network'
import { DEFAULT_PLAN_OPTIONS, gapBetween } from '../../src/model/plan'
import { median } from '../../src/model/statistics'
import { givenStock } from '../../src/solver/window'
import { transfersOf, windowModules } from '../../src/planning/earlier-plan'
import { stockFromIds } from '../../src/planning/plan-report'
import { Planner } from '../../src/planning/planner'
import { windowAt } from '../../src/planning/rolling-horizon'
import { estimate, meanOf, oneSidedT, sampleVariance } from '../../src/planning/check/estimate'
import { freshBatches } from '../../src/planning/check/fresh'
import { checkedScenarios, checkPlan } from '../../src/planning/check/plan-check'
import { sampledGap } from '../../src/planning/check/sampled-gap'
import { validationOf } from '../../src/planning/check/validation'
import { dice, paths } from '../support/networks'
import { caseOf, week } from '../studies/history-subjects'

const batchesOf = (...batches) =>
  batches.map((costs) => costs.map((cost) => ({ cost, consignment: 0, overflowRisk: 0 })))

describe('by hand', () => {
  /** Batch means of 990, 1,000 and 1,010: s² is 100, and t is 2.92. The scenarios' own variance is 12,080. */
  const fresh = batchesOf([890, 1090], [900, 1100], [910, 1110])
  const gapOf = (cost, scenarios, outcomes = fresh) =>
    sampledGap({ cost, bound: cost - 1, gap: 1 / cost }, scenarios, outcomes)
  const margin = 2.92 * Math.sqrt(100 / 3 + (2 * 100) / 50)

  test("it is the solver's gap, what the plan flatters itself by, and the error of both samples", () => {
    expect(gapOf(980, 50)).toBeCloseTo((1 + 20 + margin) / 1000, 9)
  })

  test('a draw smaller than a batch is taken to gain nothing from being stratified', () => {
    expect(gapOf(1000, 1)).toBeCloseTo((1 + 2.92 * Math.sqrt(100 / 3 + 12_080)) / 1000, 9)
  })

  test('harder scenarios of its own never narrow it, and much harder ones widen it', () => {
    expect(gapOf(1010, 50)).toBeCloseTo((1 + margin) / 1000, 9)
    expect(gapOf(1200, 50)).toBeCloseTo((1 + 200) / 1000, 9)
  })

  test("where demand is certain it is the solver's gap", () => {
    expect(gapOf(1000, 50, batchesOf([1000], [1000]))).toBe(0.001)
  })

  test("the cost's interval is from the spread between batches, and not between scenarios", () => {
    const network = completeNetwork(caseOf({ days: 1 }, () => 1).tables)
    const { cost, scenarios } = validationOf(network, { cost: 1000, fixedCost: 0, scenarios: 50 }, fresh)
    expect([scenarios, cost]).toEqual([6, estimate([990, 1000, 1010])])
  })
})

test.each([2, 5, 8])('with %i values, the one-sided limit is passed 5 times in 100', (count) => {
  const random = new Random(count)
  const passed = range(10_000).filter(() => {
    const values = range(count).map(() => random.normal())
    return meanOf(values) > oneSidedT(count - 1) * Math.sqrt(sampleVariance(values) / count)
  })
  expect(Math.abs(passed.length / 10_000 - 0.05)).toBeLessThan(0.007)
})

test('the claim holds against the true optimum, and widens with few scenarios', { timeout: 240_000 }, async () => {
  const { whole } = dice(5)
  // Modules of two parcels, so that the luck of a draw changes the stocks.
  const settings = { module_m3: 0.06, holding_cost: 2, consignment_cost: 8, relocation_fixed_cost: 1 }
  const hubs = range(3).map(() => ({ max_modules: 60 }))
  const { tables, history } = caseOf({ days: 70, hubs, spares: 150, settings }, () => whole(5, 45))
  const network = completeNetwork(tables)
  const fitted = fitForecast(network, demandHistory(history, network), { from: week(10), weeks: 2 })
  const options = { ...DEFAULT_PLAN_OPTIONS, threads: 1 }
  const open = (count, seed, gap = options.gap) =>
    Planner.open({ network, scenarios: drawScenarios({ ...fitted, count }, seed), options: { ...options, gap } }, paths)

  const truth = await open(30_000, 1000, 0)
  const optimum = (await truth.plan()).weeks[0].window.cost
  const window = windowAt(truth, truth.weeks, 0, givenStock(network))

  async function trial(count, seed) {
    const planner = await open(count, seed)
    const plan = await planner.plan()
    const forecaster = { ...fitted, count }
    const sampler = { instance: planner.instance, forecaster, engine: await planner.engine(), seed }
    const check = [...checkPlan(plan, sampler, freshBatches(sampler, checkedScenarios(network, forecaster)))].at(-1)
    planner.close()
    const [first] = plan.weeks
    const stocks = windowModules(first).map((modules) => stockFromIds(network, modules))
    const { cost } = await truth.priceWindow(window, stocks, transfersOf(network, first.moves))
    return { claimed: check.gap, proven: first.window.gap, real: gapBetween(cost, optimum) }
  }
  const [few, many] = [[], []]
  for (const seed of range(60)) {
    few.push(await trial(5, seed))
    many.push(await trial(200, seed))
  }
  truth.close()

  const misses = (trials, claim) => trials.filter((one) => one.real > one[claim]).length
  const usual = (trials) => median(trials.map(({ claimed }) => claimed))
  expect(misses(few, 'claimed')).toBeLessThanOrEqual(3)
  expect(misses(many, 'claimed')).toBeLessThanOrEqual(3)
  expect(misses(few, 'proven')).toBeGreaterThan(20)
  expect([...few, ...many].filter(({ claimed, proven }) => claimed < proven)).toEqual([])
  expect(usual(few)).toBeGreaterThan(2 * usual(many))
  expect(usual(many)).toBeLessThan(0.1)
})
