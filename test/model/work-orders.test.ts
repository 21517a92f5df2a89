import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ordersIn, workOrdersOf } from '../../src/model/work-orders'
import { move, networkOf, ordersOf, stockOf } from '../export/work-orders/fixtures'

const routesOf = (orders) => orders.map(({ from, to }) => `${from.id}>${to.id}`)
const groupsOf = ({ weeks }) =>
  weeks[0].groups.map(({ scope, orders }) => [scope.cell ?? scope.kind, ...routesOf(orders)])

describe('grouping', () => {
  test('an order goes with the cell that it delivers to, or the one that it returns modules from', () => {
    const network = networkOf([{ cell: 'C10' }, { cell: 'C2' }])
    const orders = ordersOf(network, [move('H1', 'D', 1), move('D', 'H2', 1), move('H1', 'H2', 1)])
    expect(groupsOf(orders)).toEqual([
      ['C2', 'D>H2', 'H1>H2'],
      ['C10', 'H1>D'],
    ])
  })

  test('a cell waits for the cell that its modules pass through', () => {
    const network = networkOf([{ cell: 'A' }, { cell: 'B', modules: 0 }])
    const orders = ordersOf(network, [move('D', 'H1', 1), move('D', 'H2', 2), move('H2', 'H1', 2)])
    expect(groupsOf(orders)).toEqual([
      ['B', 'D>H2'],
      ['A', 'D>H1', 'H2>H1'],
    ])
    expect(ordersIn(orders.weeks[0]).map(({ waitsFor }) => waitsFor)).toEqual([[], [], [1]])
  })

  test('cells that wait for each other get a second visit', () => {
    const network = networkOf([{ cell: 'A', modules: 0 }, { cell: 'B', modules: 0 }, { cell: 'A' }])
    const { weeks } = ordersOf(network, [move('D', 'H1', 1), move('H1', 'H2', 1), move('H2', 'H3', 1)])
    expect(weeks[0].groups.map(({ scope }) => `${scope.cell}${scope.visit}`)).toEqual(['A1', 'B1', 'A2'])
  })

  test('orders from earlier weeks come first, and a cancelled order changes no stock', () => {
    const orders = ordersOf(networkOf([{}, {}]), [
      move('H1', 'H2', 3, { number: 8, status: 'cancelled' }),
      move('D', 'H1', 2, { number: 7, status: 'still-coming', issuedFor: '2026-12-28' }),
    ])
    expect(groupsOf(orders).map(([name]) => name)).toEqual(['earlier-weeks', 'North'])
    expect(ordersIn(orders.weeks[0])).toMatchObject([
      { number: 7, to: { before: 5, after: 7 } },
      { number: 8, modules: 3, from: { before: 7, after: 7 }, to: { before: 5, after: 5 } },
    ])
  })

  test('whatever can be followed as given can be followed as grouped, and ends in the same stock', () => {
    const hub = fc.record({ cell: fc.constantFrom('A', 'B', 'C'), modules: fc.nat(2) })
    const wishes = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: 1, max: 3 })), {
      maxLength: 30,
      size: 'max',
    })
    const property = fc.property(fc.array(hub, { minLength: 2, maxLength: 6 }), wishes, (hubs, wished) => {
      const network = networkOf(hubs)
      const ids = network.sites.map(({ id }) => id)
      const last = stockOf(network)
      const moves = wished.flatMap(([a, b, most]) => {
        const [from, to] = [ids[a % ids.length], ids[b % ids.length]]
        const modules = from === to ? 0 : Math.min(most, last[from])
        last[from] -= modules
        last[to] += modules
        return modules > 0 ? [move(from, to, modules)] : []
      })
      const orders = ordersIn(ordersOf(network, moves).weeks[0])
      const stock = stockOf(network)
      for (const { step, from, to, modules, waitsFor } of orders) {
        expect([from.before, to.before]).toEqual([stock[from.id], stock[to.id]])
        expect([from.after, to.after]).toEqual([(stock[from.id] -= modules), (stock[to.id] += modules)])
        expect(from.after).toBeGreaterThanOrEqual(0)
        expect(waitsFor.filter((other) => other >= step || orders[other - 1].to.id !== from.id)).toEqual([])
      }
      expect(orders.map(({ step }) => step)).toEqual(moves.map((_, index) => index + 1))
      expect(stock).toEqual(last)
    })
    fc.assert(property, { seed: 1, numRuns: 400 })
  })
})

test('the loading list has what leaves the depot and what returns, cell by cell', () => {
  const network = networkOf([{ cell: 'A' }, { cell: 'A' }, { cell: 'B' }, { cell: 'C' }])
  const moves = [move('D', 'H1', 4), move('H2', 'D', 1), move('D', 'H3', 2), move('H3', 'H4', 1)]
  const [{ depot, loads }] = ordersOf(network, moves).weeks[0].loadingLists
  expect(depot).toMatchObject({ id: 'D', before: 2000, after: 1995 })
  expect(loads.map(({ scope, out, back }) => [scope.cell, routesOf(out), routesOf(back)])).toEqual([
    ['A', ['D>H1'], ['H2>D']],
    ['B', ['D>H3'], []],
  ])
})

test("a plan's later weeks are provisional and start from the week before, with diversions in parcels", () => {
  const network = networkOf([{ hub_id: '__proto__' }, {}], { parcel_m3: 0.05 })
  const diversions = [
    { from: 'H2', to: '__proto__', m3: 0.1 },
    { from: '__proto__', to: 'H2', m3: 0.5 },
  ]
  const modules = JSON.parse('{"__proto__": 3, "H2": 7, "D": 2000}')
  const weeks = [
    { week: '2027-01-04', modules, moves: [move('__proto__', 'H2', 2)], diversions },
    { week: '2027-01-11', modules: {}, moves: [move('__proto__', 'D', 1)], diversions: [] },
  ]
  const orders = workOrdersOf(network, { starting_modules: stockOf(network), weeks }, { networkName: 'Riverside' })
  expect(orders.weeks.map(({ isProvisional }) => isProvisional)).toEqual([false, true])
  expect(orders.weeks.map((week) => ordersIn(week)[0].from.before)).toEqual([5, 3])
  expect(orders.weeks[0].diversions.map(({ parcels }) => parcels)).toEqual([10, 2])
})

test('an order for a site that the network lacks is refused by name', () => {
  expect(() => ordersOf(networkOf([{}]), [move('D', 'Gone', 1)])).toThrow('"Gone", which is not a hub or a depot')
})
