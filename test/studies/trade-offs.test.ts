import { describe, expect, test } from 'vitest'
import { completeNetwork } from '../../src/model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../src/model/plan'
import { InputError } from '../../src/model/problems'
import { NO_TABLES } from '../../src/model/tables'
import { chartFewerMoves } from '../../src/studies/trade-offs/fewer-moves'
import { MAX_TRIALS, nextPrice } from '../../src/studies/trade-offs/price-search'
import { findRiskTarget } from '../../src/studies/trade-offs/risk-target'
import { worded } from '../../src/text/say'
import { dice, paths, planOf, randomCase, scenariosOf } from '../support/networks'

const host = { paths, networkName: 'Town', report: async () => {} }
const inputOf = ({ tables, scenarios }, options) => ({
  network: completeNetwork({ ...NO_TABLES, ...tables }),
  scenarios,
  options: { ...DEFAULT_PLAN_OPTIONS, threads: 1, ...options },
})

describe('the search for a price', () => {
  function search(riskAt, own, target) {
    const trials = []
    for (let price = own; price !== undefined; price = nextPrice(trials, target, { least: 0.1, most: 100_000 }))
      trials.push({ price, risk: riskAt(price), isSaturated: false })
    return trials
  }

  test('ends near the lowest price that meets the target, from any start, in a few plans', () => {
    for (let seed = 0; seed < 300; seed++) {
      const { between } = dice(seed)
      const [threshold, slope, own] = [10 ** between(0, 4), between(0.3, 2), Math.round(10 ** between(0, 5))]
      const trials = search((price) => Math.min(1, 0.02 * (threshold / price) ** slope), own, 0.02)
      expect(trials.length).toBeLessThanOrEqual(MAX_TRIALS)
      const lowest = Math.min(...trials.filter(({ risk }) => risk <= 0.02).map(({ price }) => price))
      expect(lowest / threshold, `seed ${seed}`).toBeLessThan(1.5)
    }
  })

  test.each([0, 0.5, 1000])('gives up only after the highest price, from %d', (own) => {
    expect(search(() => 0.021, own, 0.02).at(-1).price).toBe(100_000)
  })
})

describe('a risk target', () => {
  /** One hub, where scenario s needs `needs[s]` modules on Monday. The second of every three is held out. */
  const oneHub = (needs, { hub, spares = 20, settings } = {}) =>
    inputOf({
      tables: {
        hubs: [{ hub_id: 'A', name: 'Quay', lat: 50, lon: 8, modules: 0, ...hub }],
        depots: [{ depot_id: 'D', lat: 50, lon: 8, modules: spares }],
        settings: { module_m3: 1, holding_cost: 100, relocation_fixed_cost: 0, consignment_cost: 50, ...settings },
      },
      scenarios: scenariosOf({ hubs: 1, count: needs.length }, (_week, scenario) => needs[scenario]),
    })
  const ONE_TO_FOUR = [1, 2, 3, 4].flatMap((need) => [need, need, need])

  test("is met at the newsvendor's price, on scenarios held out", async () => {
    // The third module is needed half the time, so it pays from a price of 200. With it, one Monday in four overflows.
    const found = worded(await findRiskTarget(oneHub(ONE_TO_FOUR), 0.04, host))
    const point = found.points[found.suggested]
    expect(point.price).toBeGreaterThanOrEqual(200)
    expect(point.price).toBeLessThanOrEqual(240)
    expect(point).toMatchObject({ modules_at_hubs: 3, weekly_cost: expect.closeTo(300) })
    expect(point.overflow_risk.mean).toBeCloseTo(1 / 28)
    expect(point.weekly_cost_with_overflow).toBeCloseTo(300 + 50 / 4)
    expect(found.points[found.suggested - 1].overflow_risk.mean).toBeGreaterThan(0.04)
    expect(found.headlines[0]).toContain('over 4 held-out scenarios')
    expect(found.warnings).toEqual([expect.stringContaining('Only 4 scenarios could be held out')])
  })

  test('weighs the held-out scenarios as the settings do', async () => {
    const input = oneHub([1, 1, 1, 1, 2, 1], { settings: { scenario_weights: { 2: 3 }, consignment_cost: 500 } })
    const { points } = await findRiskTarget(input, 0, host)
    expect(points.at(-1).overflow_risk.mean).toBeCloseTo(1 / 4 / 7)
  })

  test.each([
    ['a maximum', ONE_TO_FOUR, { hub: { max_modules: 2 } }, /Quay overflows with all the modules that it may hold/],
    ['the fleet', ONE_TO_FOUR, { spares: 2 }, /No depot has a module left/],
    ['a cap', ONE_TO_FOUR, { settings: { max_moved_per_week: 2 } }, /cap of 2 modules moved a week is used up/],
    [
      'a freeze',
      ONE_TO_FOUR,
      { settings: { crew_calendar: [{ from: '2027-01-04', to: '2027-02-28', max_moved_per_week: 0 }] } },
      /calendar allows no more moves in the week of 4 Jan/,
    ],
    ['peaks that the plan never sees', [1, 5, 1], {}, /no overflow in its own scenarios.*Add more scenarios/],
  ])('that %s puts out of reach says so', async (_, needs, changes, cause) => {
    const { suggested, headlines } = worded(await findRiskTarget(oneHub(needs, changes), 0.01, host))
    expect(suggested).toBeNull()
    expect(headlines).toEqual([expect.stringMatching(/^No price meets the target of 1%/), expect.stringMatching(cause)])
  })

  test('needs a second scenario', async () => {
    await expect(findRiskTarget(oneHub([1]), 0.01, host)).rejects.toThrow(/has only one/)
  })
})

test('each point of fewer moves is the extensive optimum under its cap, and no plan moves fewer than the first', async () => {
  const refusalOr = (work) => work.catch((error) => (error instanceof InputError ? undefined : Promise.reject(error)))
  const seen = { capped: 0, forced: 0 }
  for (let seed = 0; seed < 16; seed++) {
    const given = randomCase(seed, seed % 2 ? 'tight limits' : 'ordinary')
    const bestUnder = async (cap) => {
      const tables = { ...given.tables, settings: { ...given.tables.settings, max_moved_per_week: cap } }
      return (await refusalOr(planOf({ ...given, tables }, { method: 'extensive', gap: 0 })))?.weeks[0].window.cost
    }
    const { tradeOff, plans } = (await refusalOr(chartFewerMoves(inputOf(given), host))) ?? {}
    if (!tradeOff) continue
    for (const [at, { cap, moved, cost, gap }] of tradeOff.points.entries()) {
      const best = await bestUnder(cap ?? given.tables.settings.max_moved_per_week)
      expect(cost, `seed ${seed}`).toBeGreaterThan(best * (1 - 1e-7) - 1e-6)
      expect(cost * (1 - gap), `seed ${seed}`).toBeLessThan(best * (1 + 1e-7) + 1e-6)
      expect(gap).toBeLessThanOrEqual(0.005 + 1e-9)
      expect(moved).toBeLessThanOrEqual(cap ?? Infinity)
      expect(cost).toBeLessThan(tradeOff.points[at - 1]?.cost ?? Infinity)
      expect(plans[at].weeks[0].window.cost).toBe(cost)
      seen.capped += cap !== null
    }
    const [{ moved: fewest }] = tradeOff.points
    if (fewest === 0) continue
    expect(await bestUnder(fewest - 1), `seed ${seed}`).toBeUndefined()
    seen.forced++
  }
  expect(seen.capped).toBeGreaterThan(16)
  expect(seen.forced).toBeGreaterThan(2)
})
