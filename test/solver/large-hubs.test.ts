// The slot index counts a hub's need only up to 127 modules.
import { expect, test } from 'vitest'
import { completeNetwork } from '../../src/model/network'
import { buildInstance, windowOf } from '../../src/solver/horizon'
import { startSolver } from '../../src/solver/solver'
import { givenStock } from '../../src/solver/window'
import { dice, paths, randomCase } from '../support/networks'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 4)
const HUBS = 6
const SCALE = 90
const control = { gap: 1e-7, deadline: Infinity, onProgress: async () => {} }

/** Runs `work` with each method in turn, on a network whose hubs need up to some hundreds of modules. */
async function byBothMethods(seed, work) {
  const settings = { max_moved_per_week: undefined, pooling_km: 5, min_slack_min: 600 }
  const { tables, scenarios } = randomCase(seed, 'ordinary', { hubCount: HUBS, weeks: 1, count: 3, settings })
  const scaled = (site) => ({ ...site, modules: SCALE * site.modules })
  const hubs = tables.hubs.map((hub) => ({ ...scaled(hub), max_modules: 400 }))
  const network = completeNetwork({ ...tables, hubs, depots: tables.depots.map(scaled), rules: [] })
  const [{ volumeM3 }] = scenarios.weeks
  volumeM3.set(volumeM3.map((volume) => SCALE * volume))
  const window = windowOf(network, scenarios.weeks, givenStock(network))
  const results = []
  for (const method of ['tuned', 'extensive']) {
    const solver = await startSolver(buildInstance(network, scenarios), { method, threads: 1 }, paths)
    results.push(await work(solver, window, method).finally(solver.close))
  }
  return results
}

test('hubs of over 127 modules have the optimum of the extensive form', async () => {
  let largest = 0
  for (let seed = 0; seed < SEEDS; seed++) {
    const [tuned, extensive] = await byBothMethods(seed, (solver, window) => solver.solve(window, control))
    expect(tuned.best.cost / extensive.best.cost, `seed ${seed}`).toBeCloseTo(1, 6)
    expect(tuned.bound, `seed ${seed}`).toBeLessThanOrEqual(extensive.best.cost * (1 + 1e-8))
    largest = Math.max(largest, ...tuned.best.stocks[0].subarray(0, HUBS))
  }
  expect(largest).toBeGreaterThan(127)
})

test('changes to stocks on either side of 127 cost what plain LPs say', async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { whole, pick } = dice(seed)
    const hubStocks = Array.from({ length: HUBS }, () => pick(125, 126, 127, 128, 129, 255, 256))
    const changes = hubStocks.map((_, site) => [
      { site, modules: -pick(1, 2, 100) },
      { site: (site + whole(1, HUBS - 1)) % HUBS, modules: pick(1, 2, 100) },
    ])
    const [quick, plain] = await byBothMethods(seed, async (solver, { weeks: [week], start }, method) => {
      const stock = start.map((modules, site) => hubStocks[site] ?? modules)
      if (method === 'tuned') return (await solver.priceChanges(week, stock, changes)).map(({ recourse }) => recourse)
      const costs = []
      for (const change of changes) {
        const changed = stock.slice()
        for (const { site, modules } of change) changed[site] += modules
        const { pooling, consignment } = await solver.price(week, changed)
        costs.push(pooling + consignment)
      }
      return costs
    })
    plain.forEach((cost, at) => expect((1 + quick[at]) / (1 + cost), `seed ${seed}, change ${at}`).toBeCloseTo(1, 7))
  }
})
