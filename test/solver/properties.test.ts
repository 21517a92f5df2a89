import { describe, expect, test } from 'vitest'
import { InputError } from '../../src/model/problems'
import { ENGINES, planOf, randomCase, TRAITS } from '../support/networks'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 12)
const WHOLE_WINDOW = { lookahead: 9 }
const refusalOr = (planning) =>
  planning.catch((error) => {
    if (error instanceof InputError) return error
    throw error
  })

function expectMovesLeadToStock(plan, label) {
  const stock = { ...plan.starting_modules }
  for (const week of plan.weeks) {
    for (const { from, to, modules } of week.moves) {
      expect(Number.isInteger(modules) && modules > 0, label).toBe(true)
      stock[from] -= modules
      stock[to] += modules
      expect(stock[from], label).toBeGreaterThanOrEqual(0)
    }
    expect(stock, label).toEqual(week.modules)
  }
}

describe.each(TRAITS.map((trait, index) => [trait, index]))('random networks: %s', (trait, index) => {
  test('bound ≤ extensive optimum ≤ cost ≤ optimum ÷ (1 − gap), and the moves lead to the stock', async () => {
    let feasible = 0
    for (let seed = 100_000 * index; seed < 100_000 * index + SEEDS; seed++) {
      const input = randomCase(seed, trait)
      const engine = ENGINES[seed % 4 === 3 ? ENGINES.length - 1 : 0]
      const reference = await refusalOr(planOf(input, { ...WHOLE_WINDOW, method: 'extensive', gap: 0 }))
      for (const gap of [0.02, 0.001, 1e-7]) {
        const label = `seed ${seed}, gap ${gap}, ${engine}`
        const plan = await refusalOr(planOf(input, { ...WHOLE_WINDOW, gap, engine }))
        expect(plan.message, label).toBe(reference.message)
        if (plan instanceof InputError) continue
        const optimum = reference.weeks[0].window.cost
        const { bound, cost, stop } = plan.weeks[0].window
        const noise = 2e-8 * optimum + 1e-6
        expect(stop, label).toBe('gap-reached')
        expect(bound, label).toBeLessThanOrEqual(optimum + noise)
        expect(cost, label).toBeGreaterThanOrEqual(optimum - noise)
        expect(cost * (1 - gap), label).toBeLessThanOrEqual(bound + noise)
        expect(Math.abs(plan.no_moves_cost - reference.no_moves_cost), label).toBeLessThan(
          1e-8 * plan.no_moves_cost + 1e-6,
        )
        expectMovesLeadToStock(plan, label)
        expectMovesLeadToStock(reference, label)
        feasible++
      }
    }
    expect(feasible).toBeGreaterThan(SEEDS)
  })
})

test('on networks too large for every arc to be in the master, the bound still holds over all moves', async () => {
  for (let seed = 0; seed < SEEDS / 3; seed++) {
    const size = {
      hubCount: 36,
      cellCount: 6,
      weeks: 2,
      count: 2,
      periodStarts: [9, 10],
      settings: { relocation_cost_per_km: 30, max_moved_per_week: undefined },
    }
    const input = randomCase(seed, seed % 2 ? 'scarce modules' : 'road distances', size)
    const reference = await refusalOr(planOf(input, { method: 'extensive', gap: 0 }))
    if (reference instanceof InputError) continue
    const optimum = reference.weeks[0].window.cost
    const { bound, cost } = (await planOf(input, { gap: 1e-7 })).weeks[0].window
    expect(bound / optimum, `seed ${seed}`).toBeLessThanOrEqual(1 + 2e-8)
    expect(cost / optimum, `seed ${seed}`).toBeCloseTo(1, 6)
  }
})

test('over a rolling horizon, each week starts from the stock that the one before left', async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const input = randomCase(seed, 'road distances', {
      weeks: 4,
      settings: { max_moved_per_week: undefined, tail_weeks: 0 },
    })
    const lookahead = seed % 3
    const plan = await refusalOr(planOf(input, { weeks: 4, lookahead }))
    if (plan instanceof InputError) continue
    expectMovesLeadToStock(plan, `seed ${seed}`)
    expect(plan.weeks.map(({ window }) => window.weeks)).toEqual(
      [4, 3, 2, 1].map((left) => Math.min(left, 1 + lookahead)),
    )
    const last = plan.weeks[3]
    expect(last.cost.total).toBeCloseTo(last.window.cost, 5)
  }
})
