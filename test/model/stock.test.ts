import fc from 'fast-check'
import { expect, test } from 'vitest'
import { projectStock, transfersShownBy } from '../../src/model/stock'

const modules = (sites) => new Map(Object.entries(sites))
const move = (from, to, count) => ({ from, to, modules: count })

test('an order carries no more than its site will hold', () => {
  const { expected, carried } = projectStock(modules({ D: 1 }), [move('D', 'A', 3), move('A', 'B', 2)])
  expect([carried, expected]).toEqual([[1, 1], modules({ D: 0, A: 0, B: 1 })])
})

test.each([
  ['both done, through a hub that ends as it began', { A: 0, B: 2 }, [2, 2]],
  ['neither done', { A: 0, B: 0 }, [0, 0]],
  ['only the first', { A: 2, B: 0 }, [2, 0]],
  ['one module of each', { A: 0, B: 1 }, [1, 1]],
  ['more than was ordered', { A: 0, B: 5 }, [2, 2]],
  ['only the depot counted', { D: 4 }, [1, 0]],
])('a count shows what was done of a chain: %s', (_, count, done) => {
  expect(transfersShownBy(modules(count), modules({ D: 5 }), [move('D', 'A', 2), move('A', 'B', 2)])).toEqual(done)
})

test('whatever part of the orders was done, a full count is explained by them with nothing left over', () => {
  const site = fc.constantFrom('A', 'B', 'C', 'D', 'E')
  const order = fc.record({ from: site, to: site, modules: fc.integer({ min: 1, max: 4 }), undone: fc.nat(4) })
  const stock = modules({ A: 20, B: 20, C: 20, D: 20, E: 20 })
  fc.assert(
    fc.property(fc.array(order, { maxLength: 5 }), (drawn) => {
      const orders = drawn.filter(({ from, to }) => from !== to)
      const after = (done) =>
        projectStock(
          stock,
          orders.map((each, at) => ({ ...each, modules: done[at] })),
        ).expected
      const count = after(orders.map((each) => Math.max(0, each.modules - each.undone)))
      expect(after(transfersShownBy(count, stock, orders))).toEqual(count)
    }),
    { seed: 1, numRuns: 2000 },
  )
})
