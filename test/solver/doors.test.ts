import { expect, test } from 'vitest'
import { InputError } from '../../src/model/problems'
import { sizeColumns, withSizes } from '../../src/model/scenarios'
import { dice, planOf, randomCase, scenariosOf, TRAITS } from '../support/networks'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 2)
const METHODS = ['tuned', 'extensive', 'B', 'BPE']

/** `parcelsAt(at, volumeM3)` gives an entry's parcels of each size. */
function sized(scenarios, sizes, parcelsAt) {
  const weeks = scenarios.weeks.map((plain) => {
    const week = withSizes(plain, sizes)
    week.volumeM3.forEach((m3, at) => {
      const parcels = parcelsAt(at, m3)
      sizeColumns(week).forEach((column, size) => (column[at] = parcels[size]))
      week.volumeM3[at] = 0.03 * parcels.reduce((a, b) => a + b)
    })
    return week
  })
  return { ...scenarios, weeks }
}

/** One hub, a module at 25 a week, a parcel that does not fit at 15 a day, and three days of parcels (S, M, L). */
function byHand(hub) {
  const days = [
    [2, 0, 4],
    [1, 5, 3],
    [17, 0, 0],
  ]
  const settings = { doors: { S: 5, M: 2, L: 1 }, period_hours: 24, holding_cost: 25, consignment_cost: 8 * 15 }
  return {
    tables: {
      settings: { ...settings, relocation_fixed_cost: 0, relocation_cost_per_km: 0 },
      hubs: [{ hub_id: 'A', lat: 50, lon: 8, modules: 2, ...hub }],
      depots: [{ depot_id: 'D', lat: 50, lon: 8, modules: 9 }],
    },
    scenarios: sized(
      scenariosOf({ hubs: 1, periodStarts: [0, 24, 48] }, () => 0),
      ['S', 'M', 'L'],
      (day) => days[day],
    ),
  }
}

test.each(METHODS)('a case worked by hand: %s', async (method) => {
  // Two modules refuse 2 + 2 + 1 parcels, where their volume would refuse 1. Three refuse 1, and four none.
  const plan = await planOf(byHand(), { method, gap: 0 })
  expect(plan.no_moves_cost).toBeCloseTo(50 + 5 * 15, 6)
  expect(plan.weeks[0].modules.A).toBe(3)
  expect(plan.weeks[0].cost.total).toBeCloseTo(75 + 15, 6)
  expect(plan.static_cost).toBeCloseTo(100, 6)
  // With two fixed large doors, two modules hold everything, and one would refuse 1 + 3 + 7.
  const fixed = await planOf(byHand({ fixed_doors: 'l=2' }), { method, gap: 0 })
  expect([fixed.weeks[0].modules.A, fixed.weeks[0].cost.total]).toEqual([2, expect.closeTo(50, 6)])
})

function randomDoors(seed, trait) {
  const { tables, scenarios } = randomCase(seed, trait)
  const { whole, chance, pick, between } = dice(seed + 1)
  const doors = { S: whole(0, 14), M: whole(1, 7), L: whole(0, 4) }
  const hubs = tables.hubs.map((hub) =>
    chance(0.4) ? { ...hub, fixed_doors: `S=${whole(0, 9)}; L=${whole(0, 2)}` } : hub,
  )
  const settings = { ...tables.settings, doors, module_m3: pick(undefined, 0.75) }
  const parcelsAt = (_, m3) =>
    [0.7, 0.25, 0.12, chance(0.05) ? 0.02 : 0].map((share) => Math.round((between(0, 1.6) * share * m3) / 0.03))
  return { tables: { ...tables, hubs, settings }, scenarios: sized(scenarios, ['S', 'M', 'L', 'XL'], parcelsAt) }
}

test('on random networks with doors, every method finds the extensive form’s optimum and proves no more', async () => {
  let [feasible, pooled] = [0, 0]
  for (const [index, trait] of TRAITS.entries()) {
    for (let seed = 1000 * index; seed < 1000 * index + SEEDS; seed++) {
      const input = randomDoors(seed, trait)
      const solve = (method, gap) => planOf(input, { lookahead: 9, method, gap })
      const reference = await solve('extensive', 0).catch((error) =>
        error instanceof InputError ? undefined : Promise.reject(error),
      )
      if (!reference) continue
      feasible++
      if (reference.weeks[0].cost.pooling > 0) pooled++
      const optimum = reference.weeks[0].window.cost
      for (const [method, gap] of [
        ['tuned', 1e-7],
        [seed % 2 ? 'B' : 'BPE', 1e-4],
      ]) {
        const plan = await solve(method, gap)
        const { bound, cost } = plan.weeks[0].window
        const [label, noise] = [`seed ${seed}, ${method}`, 2e-8 * optimum + 1e-6]
        expect(bound, label).toBeLessThanOrEqual(optimum + noise)
        expect(cost, label).toBeGreaterThanOrEqual(optimum - noise)
        expect(cost * (1 - gap), label).toBeLessThanOrEqual(bound + noise)
        expect(Math.abs(plan.no_moves_cost - reference.no_moves_cost), label).toBeLessThan(
          1e-8 * plan.no_moves_cost + 1e-6,
        )
      }
    }
  }
  expect(feasible).toBeGreaterThan(6 * SEEDS)
  expect(pooled).toBeGreaterThan(SEEDS)
})
