import { expect, test, vi } from 'vitest'
import { FleetBranching } from '../../src/solver/tuned/fleet-branching'
import { planOf, randomCase } from '../support/networks'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 16)
const GAP = 1e-5

test('where the fleet is shared out by a knapsack, no bound on the way passes the optimum, and the plan reaches it', async () => {
  const rounds = vi.spyOn(FleetBranching.prototype, 'runRound')
  let sharedOut = 0
  for (let seed = 0; seed < SEEDS; seed++) {
    const settings = { pooling_km: 2, staffing_buffer: 0.5, consignment_cost: 1000 }
    const size = { hubCount: 9, cellCount: 3, weeks: 1 + (seed % 2), count: 2, periodStarts: [9, 33], settings }
    const { tables, scenarios } = randomCase(seed, 'scarce modules', size)
    const hubs = tables.hubs.map((hub) => ({ ...hub, modules: hub.modules + 1, min_modules: 0, max_modules: 6 }))
    const input = { tables: { ...tables, hubs, rules: [] }, scenarios }
    const optimum = (await planOf(input, { method: 'extensive', gap: 1e-9 })).weeks[0].window.cost
    const bounds = []
    rounds.mockClear()
    const plan = await planOf(input, { gap: GAP }, async ({ progress }) => void bounds.push(progress.bound))
    expect(Math.max(...bounds), `seed ${seed}`).toBeLessThanOrEqual(optimum * (1 + 1e-8))
    expect(plan.weeks[0].window.cost * (1 - GAP), `seed ${seed}`).toBeLessThanOrEqual(optimum * (1 + 1e-8))
    if (rounds.mock.calls.length > 0) sharedOut++
  }
  expect(sharedOut).toBeGreaterThan(SEEDS / 4)
})
