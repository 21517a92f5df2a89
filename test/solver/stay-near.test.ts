import { expect, test } from 'vitest'
import { completeNetwork } from '../../src/model/network'
import { sum } from '../../src/model/statistics'
import { loadEngine } from '../../src/solver/engine/load-engine'
import { priceWindowPlainly } from '../../src/solver/extensive/plain-pricing'
import { feasibleStocksNear, isFeasible } from '../../src/solver/feasibility'
import { buildInstance, windowOf } from '../../src/solver/horizon'
import { MoveCosts } from '../../src/solver/moves/move-costs'
import { startSolver } from '../../src/solver/solver'
import { givenStock, modulesMoved } from '../../src/solver/window'
import { dice, paths, randomCase, TRAITS } from '../support/networks'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 12)
const SIZE = { hubCount: 18, cellCount: 3, count: 2, settings: { max_moved_per_week: undefined } }
const { engine } = await loadEngine(paths)
const within = (gap) => ({ gap, deadline: Infinity, onProgress: async () => {} })

async function withSolver({ tables, scenarios }, work) {
  const network = completeNetwork({ ...tables, rules: [] })
  const instance = buildInstance(network, scenarios)
  const solver = await startSolver(instance, { method: 'tuned', threads: 1 }, paths)
  solver.keepWeeks()
  await work(solver, windowOf(network, scenarios.weeks, givenStock(network)), instance).finally(() => solver.close())
}

function pinned(window, hub, modules) {
  const withPin = (limits) => limits.with(hub, modules)
  return {
    ...window,
    weeks: window.weeks.map((week) => ({ ...week, least: withPin(week.least), most: withPin(week.most) })),
  }
}

test('a re-plan near an earlier plan is priced exactly, keeps a true bound, and changes no other hub if that is well within the gap', async () => {
  let changesSpared = 0
  for (let seed = 0; seed < SEEDS; seed++) {
    await withSolver(
      randomCase(seed, seed % 2 ? 'several depots' : 'ordinary', SIZE),
      async (solver, window, instance) => {
        const gap = 0.02
        const { best: old } = await solver.solve(window, within(gap))
        const hub = dice(seed).whole(0, SIZE.hubCount - 1)
        const ruled = pinned(window, hub, old.stocks[0][hub] > 0 ? old.stocks[0][hub] - 1 : 1)
        const near = { near: old.stocks, nearMoves: old.firstTransfers }
        const { best, bound } = await solver.solve({ ...ruled, ...near }, within(gap))
        const { best: optimal } = await solver.solve(ruled, within(1e-7))
        const label = `seed ${seed}`
        expect(isFeasible(ruled, best.stocks), label).toBe(true)
        expect(bound, label).toBeLessThanOrEqual(optimal.cost * (1 + 1e-8))
        expect(best.cost * (1 - gap), label).toBeLessThanOrEqual(bound * (1 + 1e-8))
        const costs = new MoveCosts(instance.network, true)
        const withoutFirstMoves = ({ cost, firstTransfers }) =>
          cost - sum(firstTransfers.map(({ from, to, modules }) => modules * costs.between(from, to)))
        const plainly = priceWindowPlainly(engine, instance, ruled, best.stocks)
        expect(withoutFirstMoves(best) / withoutFirstMoves(plainly), label).toBeCloseTo(1, 7)
        const changed = ({ stocks }) =>
          instance.network.hubs.filter((_, at) => at !== hub && stocks[0][at] !== old.stocks[0][at]).length
        const untouched = priceWindowPlainly(engine, instance, ruled, feasibleStocksNear(engine, ruled, old.stocks))
        if (untouched.cost > optimal.cost * (1 + 0.7 * gap)) return
        expect(changed(best), label).toBe(changed(untouched))
        changesSpared += changed(optimal) - changed(best)
      },
    )
  }
  expect(changesSpared).toBeGreaterThan(0)
})

test('on a sample, the plan leaves out moves as far as the gap allows, and keeps a true bound', async () => {
  const gap = 0.02
  let spared = 0
  for (let seed = 0; seed < SEEDS; seed++) {
    const { tables, scenarios } = randomCase(seed, 'ordinary', SIZE)
    const solved = async (isSample, asked) => {
      let result
      await withSolver({ tables, scenarios: { ...scenarios, isSample } }, async (solver, window) => {
        const { best, bound } = await solver.solve(window, within(asked))
        result = { ...best, bound, moved: modulesMoved(window.start, best.stocks[0]) }
      })
      return result
    }
    const [cheapest, steady] = [await solved(false, 1e-7), await solved(true, gap)]
    expect(steady.bound, `seed ${seed}`).toBeLessThanOrEqual(cheapest.cost * (1 + 1e-8))
    expect(steady.cost * (1 - gap), `seed ${seed}`).toBeLessThanOrEqual(steady.bound * (1 + 1e-8))
    const plain = await solved(false, 0.7 * gap)
    expect(steady.moved, `seed ${seed}`).toBeLessThanOrEqual(plain.moved)
    spared += plain.moved - steady.moved
  }
  expect(spared).toBeGreaterThan(0)
})

test.each(TRAITS)('the best moves into and out of each site are those that a scan of all pairs finds: %s', (trait) => {
  const network = completeNetwork(randomCase(7, trait, { hubCount: 90 }).tables)
  const costs = new MoveCosts(network, true)
  const { between, chance } = dice(1)
  const extra = Float64Array.from(network.sites, () => (chance(0.2) ? Infinity : between(-10, 10)))
  for (const way of ['out', 'in']) {
    const totalOf = (site, other) =>
      site === other
        ? Infinity
        : extra[other] + (way === 'out' ? costs.between(site, other) : costs.between(other, site))
    const { total, partner } = costs.bestMoves(way, extra)
    expect(total).toEqual(extra.map((_, site) => Math.min(...extra.map((_, other) => totalOf(site, other)))))
    expect(total).toEqual(extra.map((_, site) => totalOf(site, partner[site])))
  }
})
