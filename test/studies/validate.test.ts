import { describe, expect, test } from 'vitest'
import { Random } from '../../src/demand/forecast/random'
import { completeNetwork } from '../../src/model/network'
import { InputError } from '../../src/model/problems'
import { emptyScenarioWeek } from '../../src/model/scenarios'
import { sum } from '../../src/model/statistics'
import { loadEngine } from '../../src/solver/engine/load-engine'
import { buildInstance, windowOf } from '../../src/solver/horizon'
import { givenStock } from '../../src/solver/window'
import { estimate } from '../../src/planning/check/estimate'
import { costsOn } from '../../src/planning/check/fresh'
import { meanDemand, planForCertain, windowStocks } from '../../src/studies/validate/information'
import { planWindow } from '../../src/studies/solving'
import { validate } from '../../src/studies/validate/validate'
import { dice, paths, randomCase, TRAITS } from '../support/networks'
import { caseOf, resultOf } from './history-subjects'

function oneScenario(demand, scenario, hubs) {
  const one = emptyScenarioWeek(demand.week, demand.periodStarts, 1, hubs)
  const size = one.volumeM3.length
  for (const key of ['volumeM3', 'pickups', 'deliveries'])
    one[key].set(demand[key].subarray(scenario * size, (scenario + 1) * size))
  return one
}

test('for one window, in sample and within the gap: perfect information ≤ ours ≤ the mean-demand plan', async () => {
  const { engine } = await loadEngine(paths)
  const solving = { gap: 1e-4, timeLimitSeconds: Infinity, threads: 1, paths }
  const strict = { perfect: 0, mean: 0 }
  for (let seed = 0; seed < 33; seed++) {
    const { tables, scenarios } = randomCase(seed, TRAITS[seed % TRAITS.length], { count: 4 })
    const network = completeNetwork(tables)
    const [instance, start] = [buildInstance(network, scenarios), givenStock(network)]
    const ours = await planWindow(network, scenarios, start, solving).catch((error) => {
      if (!(error instanceof InputError)) throw error
    })
    if (!ours) continue
    const expected = (costs) => sum(costs.map(({ cost }, scenario) => instance.probabilities[scenario] * cost))
    const priced = ({ best }) => {
      const course = windowStocks({ instance, engine }, windowOf(network, scenarios.weeks, start), best.stocks)
      return expected(costsOn({ instance, engine }, { weeks: scenarios.weeks, count: 4 }, [course])[0])
    }
    const planFor = (pick) => planForCertain(instance, scenarios.weeks.map(pick), start, solving)
    const mean = priced(await planFor((week) => meanDemand(week, instance.probabilities)))
    const foreseen = []
    for (const at of [0, 1, 2, 3])
      foreseen.push((await planFor((week) => oneScenario(week, at, network.hubs.length))).best)
    const [perfect, { cost }] = [expected(foreseen), ours.best]

    const label = `seed ${seed}`
    expect(Math.abs(priced(ours) - cost), label).toBeLessThan(1e-8 * cost + 1e-6)
    expect(perfect * (1 - solving.gap), label).toBeLessThanOrEqual(cost + 1e-6)
    expect(cost * (1 - solving.gap), label).toBeLessThanOrEqual(mean + 1e-6)
    if (perfect < 0.99 * cost) strict.perfect++
    if (cost < 0.99 * mean) strict.mean++
  }
  expect(Math.min(strict.perfect, strict.mean)).toBeGreaterThan(5)
})

describe('confidence intervals', () => {
  test('by hand: 1, 2, 3 have a mean of 2 ± 4.303/√3', () => {
    expect(estimate([1, 2, 3])).toEqual({ mean: 2, low: expect.closeTo(-0.484, 3), high: expect.closeTo(4.484, 3) })
    expect(estimate([1, 2, 3], 1).low).toBe(1)
  })

  test.each([3, 6, 30])('with %i values they hold the true mean 95 times in 100', (count) => {
    const random = new Random(count)
    const intervals = Array.from({ length: 5000 }, () => estimate(Array.from({ length: count }, () => random.normal())))
    const held = intervals.filter(({ low, high }) => low <= 0 && 0 <= high).length / 5000
    expect(Math.abs(held - 0.95)).toBeLessThan(0.01)
  })
})

describe('the study', () => {
  const validated = async (settings, parameters = {}) => {
    const { whole } = dice(5)
    const town = caseOf({ days: 70, hubs: [{}, {}, {}], spares: 40, settings }, () => whole(5, 45))
    const result = await resultOf(validate, town, { parameters: { foresight: 5, ...parameters } })
    return { ...result, figures: Object.fromEntries(result.rows.map((row) => [row.measure, row])) }
  }

  test('a plan on many scenarios holds, and knowing more is worth something', async () => {
    const { figures, headlines, warnings } = await validated({ scenario_count: 1000 })
    expect(headlines[0]).toMatch(/holds/)
    expect(warnings.join()).not.toMatch(/On fresh scenarios/)
    expect(figures.fresh_cost.value).not.toBe(figures.planned_cost.value)
    expect(figures.fresh_cost.value / figures.planned_cost.value).toBeCloseTo(1, 1)
    expect(figures.value_of_uncertainty_per_week.low).toBeGreaterThan(0)
    expect(figures.value_of_perfect_information_per_week.value).toBeGreaterThan(0)
  })

  test("more fresh scenarios narrow the interval, and leave the solver's gap alone", async () => {
    // Where overflow is rare and dear, a small sample misses it and understates its own error.
    const routineOverflow = { consignment_cost: 10 }
    const [few, many] = [
      (await validated(routineOverflow, { samples: 100 })).figures,
      (await validated(routineOverflow, { samples: 1600 })).figures,
    ]
    const width = ({ fresh_cost }) => fresh_cost.high - fresh_cost.low
    expect(width(many)).toBeLessThan(width(few) / 2)
    expect(many.solver_gap).toEqual(few.solver_gap)
  })

  test("at the paper's penalty it says that the plan costs more, and what helps", async () => {
    const { headlines, warnings } = await validated({ scenario_count: 5, consignment_cost: 100_000 })
    expect(headlines[0]).toMatch(/costs clearly more than planned/)
    expect(warnings.join()).toMatch(/Set consignment_cost.*Leave scenario_count unset, rather than at 5/)
  })
})

test("a perfect forecast's share is of the cost of the scenarios that it foresaw", async () => {
  const uneven = caseOf({ days: 70 }, (hub, day) => 5 + ((7 * day * day + 13 * hub) % 31))
  const { steps, headlines } = await resultOf(validate, uneven, { parameters: { samples: 30, foresight: 2 } })
  const [first, second] = steps.slice(-2)
  const saved = 1 - (first.perfect + second.perfect) / (first.ours + second.ours)
  expect(saved).toBeGreaterThan(0)
  expect(headlines.at(-1)).toContain(`or ${(100 * saved).toFixed(1)}%`)
})
