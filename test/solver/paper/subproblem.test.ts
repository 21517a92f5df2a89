import { describe, expect, test } from 'vitest'
import { completeNetwork } from '../../../src/model/network'
import { NO_TABLES } from '../../../src/model/tables'
import { loadEngine } from '../../../src/solver/engine/load-engine'
import { buildInstance, windowOf } from '../../../src/solver/horizon'
import { solveChunk } from '../../../src/solver/paper/chunk'
import { firstCorePoint, halfwayTo } from '../../../src/solver/paper/core-point'
import { cutAt, Subproblems } from '../../../src/solver/paper/subproblem'
import { describeCellWeek } from '../../../src/solver/recourse/cell-week'
import { givenStock } from '../../../src/solver/window'
import { dice, ENGINES, paths, randomCase, scenariosOf, TRAITS } from '../../support/networks'

function cellWeekOf({ tables, scenarios }) {
  const network = completeNetwork({ ...NO_TABLES, ...tables })
  const instance = buildInstance(network, scenarios)
  const [week] = windowOf(network, scenarios.weeks, givenStock(network)).weeks
  return describeCellWeek(instance, instance.cells[0], week, 100)
}

/** Two hubs that cannot pool, with modules of 0.75 m³. Each module that a hub lacks costs 30. */
function twoHubs(volumes) {
  const hubs = ['WEST', 'EAST'].map((hub_id, at) => ({ hub_id, cell: 'C', lat: 50, lon: 8 + at / 100, modules: 0 }))
  const depots = [{ depot_id: 'D', lat: 50, lon: 8, modules: 9 }]
  return cellWeekOf({
    tables: { hubs, depots, settings: { pooling_km: 0, consignment_cost: 30 } },
    scenarios: scenariosOf(
      { hubs: 2, count: volumes.length },
      (_week, scenario, _period, hub) => volumes[scenario][hub],
    ),
  })
}

describe.each(ENGINES)('on %s HiGHS', (name) => {
  const loading = loadEngine({ ...paths, engine: name })

  test('where a hub is exactly full, the core point decides whether the Pareto cut has a slope for it', async () => {
    const subproblems = new Subproblems(twoHubs([[1.5, 0.75]]), (await loading).engine)
    const { cost } = subproblems.solve(0, 0, [1, 1])
    expect(cost).toBeCloseTo(30, 9)
    const cutFor = (core) => subproblems.paretoCut([1, 1], cost, core)
    // 30·(2 − WEST) + 30·(1 − EAST), and 30·(2 − WEST).
    expect(cutAt(cutFor([1, 0.5]), [0, 0])).toBeCloseTo(90, 6)
    expect(cutAt(cutFor([1, 1.5]), [0, 0])).toBeCloseTo(60, 6)
    subproblems.release()
  })

  test('cuts are tight at their stock and under the recourse at any other, and Pareto cuts are higher at the core', async () => {
    const { engine } = await loading
    const counts = { cuts: 0, pareto: 0, higher: 0 }
    for (let seed = 0; seed < 150; seed++) {
      const { whole, between } = dice(seed)
      const cellWeek = cellWeekOf(randomCase(seed, TRAITS[seed % TRAITS.length], { cellCount: 1 }))
      const stockOf = (draw) => cellWeek.cell.hubs.map(() => draw(0, 3))
      const [stock, core] = [stockOf(whole), stockOf(between)]
      const subproblems = new Subproblems(cellWeek, engine)
      const solved = subproblems.solve(0, 0, stock)
      if (!solved) continue
      const noise = 1e-8 * (1 + solved.cost)
      const ordinary = subproblems.cutFrom(solved.duals)
      const pareto = subproblems.paretoCut(stock, solved.cost, core) ?? ordinary
      expect(cutAt(pareto, core), `seed ${seed}`).toBeGreaterThan(cutAt(ordinary, core) - 1e-3)
      counts.cuts++
      if (pareto !== ordinary) counts.pareto++
      if (cutAt(pareto, core) > cutAt(ordinary, core) + 1) counts.higher++
      for (const cut of [ordinary, pareto]) {
        expect(Math.abs(cutAt(cut, stock) - solved.cost), `seed ${seed}`).toBeLessThan(noise)
        for (let trial = 0; trial < 10; trial++) {
          const other = stockOf(whole)
          const recourse = subproblems.solve(0, 0, other)?.cost ?? 0
          expect(cutAt(cut, other), `seed ${seed}`).toBeLessThan(recourse + noise + 1e-8 * recourse)
        }
      }
      subproblems.release()
    }
    expect(counts.pareto).toBeGreaterThan(0.9 * counts.cuts)
    expect(counts.higher).toBeGreaterThan(5)
  })

  test('a chunk cuts only the slots that overflow and that the master underrates', async () => {
    const cellWeek = twoHubs([
      [1.5, 0],
      [0.5, 0.5],
      [0, 2.25],
    ])
    const chunk = { firstScenario: 0, endScenario: 3, stock: [1, 1], estimates: [30, 0, 59], deadline: Infinity }
    const { engine } = await loading
    const { cuts, overflowDays } = solveChunk(cellWeek, chunk, engine)
    expect(cuts).toEqual([{ slot: 2, intercept: 90, nodes: [1], slopes: [30] }])
    expect([...overflowDays]).toEqual([1 / 3, 1 / 3])
    expect(solveChunk(cellWeek, { ...chunk, deadline: 0 }, engine)).toBeUndefined()
  })
})

test('the core point starts halfway between the limits, fits the fleet, and moves halfway to each solution', () => {
  const weeks = [{ least: Int32Array.of(0, 2, 0), most: Int32Array.of(8, 6, 0) }]
  const coreFor = (fleet) => firstCorePoint({ weeks, start: Int32Array.of(0, 0, 0, fleet) })
  expect([...coreFor(100)[0]]).toEqual([4, 4, 0])
  expect([...coreFor(5)[0]]).toEqual([2, 3, 0])
  expect([...halfwayTo(coreFor(100), [Int32Array.of(1, 6, 0, 93)])[0]]).toEqual([2.5, 5, 0])
})
