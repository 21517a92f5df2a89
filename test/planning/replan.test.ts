import { expect, test } from 'vitest'
import { withLimits } from '../../src/planning/limits'
import { dice, planOf, randomCase, TRAITS } from '../support/networks'
import { expectExactlyPriced, movesOf, openPlanner, unlessRefused } from './planner'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 3)

async function* plannedCases(trait, first) {
  for (let seed = first; seed < first + SEEDS; seed++) {
    const { pick, whole, chance } = dice(seed + 1000 * TRAITS.indexOf(trait))
    const given = randomCase(whole(1, 1e6), trait, { weeks: 4 })
    if (chance(0.2)) for (const hub of given.tables.hubs) hub.modules = undefined
    const options = { weeks: whole(1, 3), lookahead: whole(0, 2), gap: pick(0, 0.001, 0.05) }
    const planner = await openPlanner(given, options)
    const plan = await unlessRefused(planner.plan())
    if (!plan) continue
    const { week, modules } = pick(...plan.weeks)
    const hub_id = pick(...planner.network.hubs).id
    const pinnedAt = (stock) => {
      const rules = [...given.tables.rules, { hub_id, from: week, to: week, min_modules: stock, max_modules: stock }]
      return { ...given.tables, rules }
    }
    yield { given, options, planner, plan, pinnedAt, stock: modules[hub_id], week, hub_id, whole }
  }
}

test.each(TRAITS)('pinning a hub at the stock that the plan gives it changes no move: %s', async (trait) => {
  for await (const { given, options, planner, plan, pinnedAt, stock } of plannedCases(trait, 1)) {
    const tables = pinnedAt(stock)
    const network = withLimits(planner.network, tables)
    const again = await planner.plan({ network, near: plan, nearNetwork: planner.network })
    expect(movesOf(again)).toEqual(movesOf(plan))
    await expectExactlyPriced(planner, again, network)
    expect(again.weeks.filter(({ window }) => window.gap > options.gap + 1e-6 && window.stop !== 'kept')).toEqual([])

    // From a file, nothing is known of the earlier case. A pin at 0 also ends pooling through the hub, which can cost.
    if (stock === 0) continue
    const cold = await openPlanner({ ...given, tables }, options)
    expect(movesOf(await cold.plan({ near: JSON.parse(JSON.stringify(plan)) }))).toEqual(movesOf(plan))
  }
})

test.each(TRAITS)('a warm re-plan proves no more than is true, as a rule comes and goes: %s', async (trait) => {
  for await (const { given, options, planner, plan, pinnedAt, stock, week, hub_id, whole } of plannedCases(
    trait,
    500,
  )) {
    if (!planner.network.isStockKnown) continue
    const pin = (stock + whole(1, 4)) % 5
    const tables = pinnedAt(pin)
    const network = withLimits(planner.network, tables)
    const pinned = await unlessRefused(planner.plan({ network, near: plan, nearNetwork: planner.network }))
    if (!pinned) continue
    const freed = await planner.plan({ near: pinned, nearNetwork: network })
    expect(pinned.weeks.find((one) => one.week === week).modules[hub_id]).toBe(pin)
    await expectExactlyPriced(planner, pinned, network)
    for (const [made, from] of [
      [pinned, { ...given, tables }],
      [freed, given],
    ]) {
      const best = (await planOf(from, { ...options, weeks: 1, gap: 0, method: 'extensive' })).weeks[0].window.cost
      const { bound, cost, gap, stop } = made.weeks[0].window
      expect(bound).toBeLessThanOrEqual(best * (1 + 1e-6) + 1e-6)
      expect(cost).toBeGreaterThanOrEqual(best * (1 - 1e-6) - 1e-6)
      expect(gap).toBeLessThanOrEqual(stop === 'kept' ? 1 : options.gap + 1e-6)
    }
  }
})
