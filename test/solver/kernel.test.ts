import { expect, test } from 'vitest'
import { loadEngine } from '../../src/solver/engine/load-engine'
import { PeriodSolver, solveWithHighs } from '../../src/solver/recourse/period-solver'
import { poolingGraph } from '../../src/solver/recourse/pooling-graph'
import { dice, paths } from '../support/networks'

const PERIODS = Number(process.env.HUBSHIFT_KERNEL_PERIODS ?? 3000)
const PERIODS_PER_CELL = 20

/** On a grid, hubs share distances and spots, and volumes just fill modules: ties of every kind. */
function randomCell(seed) {
  const { between, whole, chance, pick } = dice(seed)
  const isOnGrid = chance(0.5)
  const number = (low, high) => (isOnGrid ? whole(2 * low, 2 * high) / 2 : between(low, high))
  const spots = Array.from({ length: pick(2, 5, 12, 25, 45) }, () => [number(0, 4), number(0, 4)])
  const price = pick(20, 55, 400, 133_333)
  const prices = spots.map(() => (chance(0.2) ? price * number(0, 2) : price))
  const [reach, stop] = [pick(1, 2, 6), pick(0, 0.035, 0.035)]
  const arcs = spots.flatMap(([x, y], from) =>
    spots
      .map(([otherX, otherY], to) => ({ to, km: Math.hypot(x - otherX, y - otherY) }))
      .filter(({ to, km }) => to !== from && km <= reach)
      .sort((a, b) => a.km - b.km)
      .map(({ to, km }) => ({ from, to, cost: 10 * stop + 6 * km, hours: stop + 0.28 * km }))
      .filter(({ cost }) => cost < prices[from]),
  )
  const pose = (lp) => {
    const [spare, time] = [pick(0.5, 1, 3), pick(0.2, 1, 5)]
    lp.overflow.forEach((_, node) => (lp.overflow[node] = number(-spare, 1)))
    lp.courierHours.forEach((_, node) => (lp.courierHours[node] = chance(0.1) ? 0 : time * number(0, 1)))
    lp.riderM3 = pick(Infinity, 100, 100, number(0, 4))
  }
  return { graph: poolingGraph(prices, arcs), pose }
}

test('the kernel agrees with HiGHS, and seldom needs it', { timeout: 40 * PERIODS }, async () => {
  const { engine } = await loadEngine(paths)
  const routes = { nearest: 0, kernel: 0, highs: 0 }
  for (let seed = 0; seed < PERIODS / PERIODS_PER_CELL; seed++) {
    const { graph, pose } = randomCell(seed)
    const solver = new PeriodSolver(graph, engine)
    for (let period = 0; period < PERIODS_PER_CELL; period++) {
      pose(solver.lp)
      routes[solver.solve()]++
      const ours = solver.lp.cost()
      solveWithHighs(solver.lp, engine)
      expect(Math.abs(ours - solver.lp.cost()) / Math.max(1, ours), `seed ${seed}, period ${period}`).toBeLessThan(1e-7)
    }
  }
  if (process.env.HUBSHIFT_KERNEL_PERIODS) console.log(routes)
  expect(routes.nearest).toBeGreaterThan(PERIODS / 20)
  expect(routes.kernel).toBeGreaterThan(PERIODS / 2)
  expect(routes.highs).toBeLessThan(PERIODS / 100)
})
