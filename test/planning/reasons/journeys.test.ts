import { expect, test } from 'vitest'
import { sum } from '../../../src/model/statistics'
import { undoingsIn, undoingsOf } from '../../../src/planning/reasons/journeys'
import { dice } from '../../support/networks'

test('undoing any move of a tangle, circles included, leaves no site with fewer than no modules', () => {
  for (let seed = 0; seed < 500; seed++) {
    const { whole } = dice(seed)
    const stock = Array.from({ length: 4 }, () => whole(0, 3))
    const moves = Array.from({ length: whole(1, 8) }, () => [whole(0, 3), whole(0, 3)]).flatMap(([from, to]) => {
      const modules = whole(0, stock[from])
      if (from === to || modules === 0) return []
      stock[from] -= modules
      stock[to] += modules
      return { from: String(from), to: String(to), modules, cost: modules }
    })
    undoingsOf(moves).forEach(({ gains, cost }, at) => {
      expect(cost).toBeGreaterThanOrEqual(moves[at].cost)
      expect(sum([...gains.values()])).toBe(0)
      for (const [site, gain] of gains) expect(stock[site] - gain).toBeGreaterThanOrEqual(0)
    })
  }
})

test("a move by hand joins the solver's in a journey only if it passes their modules on", () => {
  const moves = [
    { from: 'A', to: 'D', modules: 1, cost: 40 },
    { from: 'D', to: 'B', modules: 1, cost: 50, edit: { was: 0 } },
  ]
  const undone = (atDepot) =>
    undoingsIn({ moves, modules: { A: 0, B: 1, D: atDepot } }).map(({ gains, ...rest }) => ({
      gains: Object.fromEntries(gains),
      ...rest,
    }))
  expect(undone(9)).toEqual([
    { gains: { A: -1, D: 1 }, cost: 40, via: [] },
    { gains: { D: -1, B: 1 }, cost: 50, via: [] },
  ])
  expect(undone(0)).toEqual(Array(2).fill({ gains: { A: -1, B: 1 }, cost: 90, via: ['D'] }))
})
