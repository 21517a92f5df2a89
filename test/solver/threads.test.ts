import { once } from 'node:events'
import { setTimeout } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { completeNetwork } from '../../src/model/network'
import { loadEngine } from '../../src/solver/engine/load-engine'
import { buildInstance, windowOf } from '../../src/solver/horizon'
import { Pool } from '../../src/solver/threads/pool'
import { tunedMethod } from '../../src/solver/tuned/tuned-method'
import { fleetSize, givenStock } from '../../src/solver/window'
import { ENGINES, paths, randomCase, TRAITS } from '../support/networks'

const SIZE = {
  hubCount: 24,
  cellCount: 3,
  weeks: 2,
  count: 12,
  periodStarts: Array.from({ length: 30 }, (_, period) => 5 * period),
  settings: { max_moved_per_week: undefined, pooling_km: 2, consignment_cost: 30 },
}

async function solveOn(pool, { tables, scenarios }) {
  const network = completeNetwork({ ...tables, rules: [] })
  const start = givenStock(network)
  const method = tunedMethod(buildInstance(network, scenarios), pool, fleetSize(start))
  return method.solve(windowOf(network, scenarios.weeks, start), {
    gap: 0.01,
    deadline: Infinity,
    onProgress: async () => {},
  })
}

test.each(ENGINES)('one, two and three threads give the same plan to the last digit, on %s HiGHS', async (name) => {
  const { engine } = await loadEngine({ ...paths, engine: name })
  const pools = [1, 2, 3].map((threads) => new Pool({ ...paths, engine, threads }))
  try {
    // A case this small could be over before a worker has started.
    await Promise.all(pools.map((pool) => pool.ready))
    for (const [seed, trait] of TRAITS.slice(0, name === ENGINES[0] ? 7 : 1).entries()) {
      const input = randomCase(seed, trait, SIZE)
      const alone = await solveOn(pools[0], input)
      expect(alone.stop).toBe('gap-reached')
      for (const pool of pools.slice(1)) expect(await solveOn(pool, input), trait).toEqual(alone)
    }
    expect(pools.map((pool) => pool.tasksDelegated > 0)).toEqual([false, true, true])
  } finally {
    for (const pool of pools) pool.close()
  }
})

test('a worker that cannot start fails the batch rather than hanging it', async () => {
  const { engine } = await loadEngine(paths)
  const pool = new Pool({ engine, threads: 2, workerPath: `${paths.workerPath}.missing` })
  await pool.ready
  await expect(pool.run('tabulate', [1, 2])).rejects.toThrow(/Cannot find module/)
})

test.each(ENGINES)('a pool may be closed at any moment of its start, and its workers end (%s)', async (name) => {
  const { engine } = await loadEngine({ ...paths, engine: name })
  for (let wait = 0; wait < 120; wait += name === 'native' ? 3 : 30) {
    const pool = new Pool({ ...paths, engine, threads: 2 })
    const exit = once(pool.workers[0], 'exit')
    await setTimeout(wait)
    pool.close()
    // A terminated thread exits with 1.
    expect(await exit).toEqual([0])
  }
})
