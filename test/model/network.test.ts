import { expect, test } from 'vitest'
import { roadKm } from '../../src/model/distances'
import { greatCircleKm, KM_PER_DEGREE, meanPosition } from '../../src/model/geography'
import { completeNetwork } from '../../src/model/network'
import { completeSettings } from '../../src/model/settings'
import { NO_TABLES } from '../../src/model/tables'
import { stopDensities } from '../../src/solver/operations'
import { worded } from '../../src/text/say'
import { dice, scenariosOf } from '../support/networks'

const networkOf = (hubs, tables) =>
  completeNetwork({
    ...NO_TABLES,
    hubs: hubs.map((hub, at) => ({ hub_id: `H${at}`, lat: 0, lon: 0, ...hub })),
    ...tables,
  })

test('an absent depot lies at the hubs’ mean position and holds the sum of their maximums', () => {
  const { depots, assumed } = networkOf([{ lat: 1, max_modules: 2 }, { lat: 3 }])
  expect(depots).toMatchObject([{ id: 'DEPOT', lat: 2, lon: 0, modules: 17, holding_cost: 0 }])
  expect(worded(assumed)).toContainEqual(expect.stringContaining('17 spare modules'))
})

test('an absent cell has the area of its hubs’ box, and at least 0.1 km² a hub', () => {
  const km = 1 / KM_PER_DEGREE
  expect(networkOf([{}, { lat: 2 * km, lon: 3 * km }]).cells[0].area_km2).toBeCloseTo(6, 5)
  expect(networkOf([{}, { lat: 2 * km }]).cells[0].area_km2).toBe(0.2)
})

test('hubs with no cell form clusters of at most 45 that never join two towns', () => {
  const { between } = dice(1)
  const town = (count, lon) =>
    Array.from({ length: count }, () => ({ lat: between(0, 0.05), lon: lon + between(0, 0.05) }))
  const { cells, hubs } = networkOf([
    ...town(100, 0),
    ...town(12, 1),
    ...Array.from({ length: 50 }, () => ({ lon: 2 })),
  ])
  expect(cells.flatMap((cell) => cell.hubs)).toHaveLength(162)
  expect(cells.length).toBeLessThanOrEqual(7)
  for (const cell of cells) {
    expect(cell.hubs.length).toBeLessThanOrEqual(45)
    expect(new Set(cell.hubs.map((hub) => Math.round(hubs[hub].lon))).size).toBe(1)
  }
})

test('a network may straddle the date line', () => {
  const positions = [
    { lat: 0, lon: 179.9 },
    { lat: 0, lon: -179.7 },
  ]
  expect(meanPosition(positions).lon).toBeCloseTo(-179.9)
  expect(greatCircleKm(...positions)).toBeCloseTo(0.4 * KM_PER_DEGREE)
})

test('a listed distance serves both ways unless the reverse has a row', () => {
  const distances = [
    { from: 'H1', to: 'H0', km: 7 },
    { from: 'H0', to: 'H1', km: 5 },
    { from: 'H0', to: 'H2', km: 9 },
  ]
  const km = roadKm(networkOf([{}, {}, { lat: 1 }], { distances, settings: { road_factor: 2 } }))
  expect([km(0, 1), km(1, 0), km(2, 0), km(1, 2)]).toEqual([5, 7, 9, expect.closeTo(2 * KM_PER_DEGREE)])
})

test('a shift lasts a period, and at most 8 hours', () => {
  expect([1, 6, 24].map((period_hours) => completeSettings({ period_hours }).shift_hours)).toEqual([1, 6, 8])
})

test('an absent stop density is the mean stops per period over a share of the cell, and at least 1', () => {
  const network = networkOf([{ cell: 'C' }, { cell: 'C' }, { cell: 'C', stop_density: 7 }], {
    cells: [{ cell: 'C', area_km2: 6 }],
  })
  const scenarios = scenariosOf({ hubs: 3, count: 2, periodStarts: [9, 10] }, (_, scenario, period, hub) =>
    hub === 0 && period === 0 ? [1, 40 + 40 * scenario] : 0,
  )
  expect(stopDensities(network, scenarios, [0.75, 0.25])).toEqual([(0.75 * 40 + 0.25 * 80) / 2 / 2, 1, 7])
})
