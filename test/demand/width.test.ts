import { describe, expect, test } from 'vitest'
import { Random } from '../../src/demand/forecast/random'
import { quantile } from '../../src/demand/forecast/statistics'
import { ahead, expectNear } from './forecasts'
import { historyOf, networkOf } from './histories'

const network = networkOf([{}, {}, {}, {}, {}, {}], { settings: { scenario_count: 1000 } })

/** Thirty weeks of days within about 2% of 1,000 parcels, times `factor(day)`, with the same luck whatever that is. */
function forecastOf(factor, deviation = 20) {
  const random = new Random(3)
  const history = historyOf(network, 210, (_, day) => Math.round(factor(day) * (1000 + deviation * random.normal())))
  const { at, level } = ahead(network, history, { weeks: 2 })
  const line = (share, day = 2) =>
    quantile(
      at(0, day).toSorted((a, b) => a - b),
      share,
    )
  return { level, line }
}

describe('the width of a forecast comes from the history', () => {
  test('a network that has never surged gets no scenario that does', () => {
    const { line } = forecastOf(() => 1)
    expectNear(line(0.95) - line(0.5), 1.645 * 20, 0.2)
    expect(line(1)).toBeLessThan(1100)
    expect(line(1, 9)).toBeLessThan(1100)
  })

  test('a noisier one is as much wider', () => {
    const { line } = forecastOf(() => 1, 100)
    expectNear(line(0.95) - line(0.5), 1.645 * 100, 0.2)
  })

  test('one that does surge now and then gets scenarios that do', () => {
    const { line } = forecastOf((day) => (day % 19 === 3 ? 1.4 : 1))
    expectNear(line(0.5), 1000, 0.03)
    expect(line(0.99)).toBeGreaterThan(1150)
  })
})

// A rise that came as a surprise does widen it, to about its own height.
test.each([
  ['single days that are shut', (day) => (day % 23 === 5 ? 0 : 1)],
  ['single days that are quiet', (day) => (day % 17 === 5 ? 0.6 : 1)],
  ['a week that is shut', (day) => (day >= 175 && day < 182 ? 0 : 1)],
  ['a quiet fortnight that has just ended', (day) => (day >= 189 && day < 203 ? 0.7 : 1)],
  ['a short rush, and then a fortnight shut', (day) => (day < 175 ? 1 : day < 196 ? 1.5 : 0.05), 1600],
  [
    'a rush that built up, a fortnight shut and a usual week',
    (day) => (day >= 203 ? 1 : day >= 189 ? 0.05 : 1 + Math.max(0, day - 154) / 70),
    1500,
  ],
  ['months of closure', (day) => (day >= 63 && day < 189 ? 0 : 1)],
  ['the end of a rush', (day) => (day < 182 ? 1.5 : 1)],
])('a fall neither widens the upper tail nor lowers the level: %s', (_, factor, highest = 1085) => {
  const { line } = forecastOf(factor)
  expectNear(line(0.5), 1000, 0.025)
  expect(line(0.95)).toBeGreaterThan(1015)
  expect(line(0.99)).toBeLessThan(highest)
})
