import { describe, expect, test } from 'vitest'
import { weekAfter } from '../../src/demand/history/demand-history'
import { addWeeks } from '../../src/model/calendar'
import { demandHistory } from '../../src/demand/history/history'
import { completeNetwork } from '../../src/model/network'
import { networkTablesSchema } from '../../src/model/tables'
import { CITY_FIRST_WEEK, generateCity } from '../../src/samples/city'
import { cityHistory, cityScenarios } from '../../src/samples/demand'
import { withUnreadableHours } from '../../src/model/access-hours'
import { sampleCity } from '../../src/samples/sample-city'
import { CITY_SCALES, CITY_SIZES } from '../../src/samples/sizes'

const sum = (values) => values.reduce((total, value) => total + value, 0)

/** The most modules that each hub needs in each of the benchmark's eight weeks. */
function weeklyNeeds(city, seed) {
  const hubs = city.seasons.length
  return Array.from({ length: 8 }, (_, week) => {
    const from = addWeeks(CITY_FIRST_WEEK, week)
    const { volumeM3 } = cityScenarios(city, { from, weeks: 1, count: 100, seed }).weeks[0]
    const peaks = new Float64Array(hubs)
    for (let at = 0; at < volumeM3.length; at++) peaks[at % hubs] = Math.max(peaks[at % hubs], volumeM3[at])
    return peaks.map((peak) => Math.ceil(peak / 0.75 - 1e-9))
  })
}

describe.each(CITY_SIZES)('city %s', (size) => {
  const city = generateCity(size)
  const scale = CITY_SCALES[size]

  test('has the paper’s network', () => {
    const { hubs, cells, depots } = completeNetwork(networkTablesSchema.parse(city.tables))
    expect([hubs.length, cells.length]).toEqual([scale.hubs, scale.cells])
    expect(sum(cells.map((cell) => cell.area_km2))).toBeCloseTo(scale.areaKm2, 0)
    for (const key of ['id', 'name', 'address']) expect(new Set(hubs.map((hub) => hub[key])).size).toBe(scale.hubs)
    expect(Math.min(...hubs.map((hub) => hub.holding_cost))).toBeGreaterThanOrEqual(84.19)
    expect(Math.max(...hubs.map((hub) => hub.holding_cost))).toBeLessThanOrEqual(93.95)
    expect(depots.map((depot) => depot.modules)).toEqual([5000])
    expect(cells.filter(({ lat, lon }) => lat === depots[0].lat && lon === depots[0].lon)).toHaveLength(1)
  })

  test('matches the paper’s static capacity and relocation potential', () => {
    const needs = weeklyNeeds(city, 7)
    const fixed = needs[0].map((_, hub) => Math.max(...needs.map((week) => week[hub])))
    const holding = (stock) => sum(stock.map((modules, hub) => modules * city.tables.hubs[hub].holding_cost))
    const potential = 1 - sum(needs.map(holding)) / (8 * holding(fixed))
    expect(Math.abs(sum(fixed) / scale.paper.staticModules - 1)).toBeLessThan(0.1)
    expect(Math.abs(potential - scale.paper.relocationPotential)).toBeLessThan(0.02)
  })
})

describe('demand', () => {
  const city = generateCity('A')
  const options = { from: CITY_FIRST_WEEK, weeks: 2, count: 3, seed: 1 }

  test('a week is the same however it is asked for, and differs by seed', () => {
    const { volumeM3, periodStarts } = cityScenarios(city, options).weeks[1]
    const alone = (seed) => cityScenarios(city, { from: addWeeks(CITY_FIRST_WEEK, 1), weeks: 1, count: 5, seed })
    expect(periodStarts).toHaveLength(70)
    expect(alone(1).weeks[0].volumeM3.slice(0, volumeM3.length)).toEqual(volumeM3)
    expect(alone(2).weeks[0].volumeM3.slice(0, volumeM3.length)).not.toEqual(volumeM3)
  })

  test('the history comes from the same process, and is none of the scenarios', () => {
    const history = cityHistory(city, { before: addWeeks(CITY_FIRST_WEEK, 12), weeks: 12, seed: 1 })
    const { weeks } = cityScenarios(city, { ...options, weeks: 12, count: 1 })
    const ratio = sum(history.volumeM3) / sum(weeks.map((week) => sum(week.volumeM3)))
    expect(Math.abs(ratio - 1)).toBeLessThan(0.05)
    expect(Math.abs(ratio - 1)).toBeGreaterThan(1e-6)
  })
})

test('the sample city has a van, and hours that can all be read', () => {
  const { settings, hubs } = sampleCity({ size: 'A', weeks: 0 }).tables
  expect(settings.van_modules).toBe(4)
  expect(new Set(hubs.map(({ access_hours }) => access_hours)).size).toBeGreaterThan(5)
  expect(withUnreadableHours(hubs)).toEqual([])
})

test('the sample city’s history reads back as drawn, and ends before its first week', () => {
  const { tables, history, from } = sampleCity({ size: 'A', weeks: 2 })
  const grid = demandHistory(history, completeNetwork(networkTablesSchema.parse(tables)))
  expect(weekAfter(grid)).toBe(from)
  expect(sum(grid.volumeM3.map((volume) => volume || 0))).toBeCloseTo(
    sum(cityHistory(generateCity('A'), { weeks: 2, seed: 1 }).volumeM3),
  )
})
