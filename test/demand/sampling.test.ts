import { range } from 'd3-array'
import { describe, expect, test } from 'vitest'
import { fitForecast } from '../../src/demand/forecast/forecast'
import { scenarioCount } from '../../src/demand/forecast/scenario-count'
import { weekAfter } from '../../src/demand/history/demand-history'
import { ahead, correlation, covariance, expectNear, noisyHistory } from './forecasts'
import { mean, networkOf, parcelsAt } from './histories'
import { worldOf } from './worlds'

describe('draws under different seeds', () => {
  const { network, history } = worldOf('large', 4, { hubs: 6, weeks: 20 })
  const { draw } = fitForecast(network, history, { from: weekAfter(history), weeks: 1 })
  const tuesdays = (count, seed) => parcelsAt({ names: range(count), weeks: [...draw(count, seed)] }, 6, 0, 24)
  const many = tuesdays(5000, 99)
  const room = many.toSorted((a, b) => a - b)[4500]
  const overflow = (days) => days.map((parcels) => Math.max(0, parcels - room))

  test('agree on a hub’s overflow far better than independent draws would, and have no bias', () => {
    const means = range(40).map((seed) => mean(overflow(tuesdays(100, seed))))
    const ifIndependent = covariance(overflow(many), overflow(many)) / 100
    expect(covariance(means, means)).toBeLessThan(ifIndependent / 5)
    expectNear(mean(means), mean(overflow(many)), 0.05)
  })

  test('have none even one at a time', () => {
    expectNear(mean(range(600).flatMap((seed) => tuesdays(1, seed))), mean(many), 0.03)
  })

  test('are independent of each other', () => {
    expect(Math.abs(correlation(tuesdays(1000, 1), tuesdays(1000, 2)))).toBeLessThan(0.1)
  })
})

test('where a peak is one hour’s luck, the other hours do not rise with it in full', () => {
  const network = networkOf([{}, {}, {}, {}], { settings: { period_hours: 1, scenario_count: 1000 } })
  const { at } = ahead(
    network,
    noisyHistory(network, 84, (_, _day, hour) => (hour >= 8 && hour < 18 ? 30 : 0)),
  )
  const hours = range(10).map((hour) => at(0, 2, 8 + hour))
  const totals = range(1000).map((scenario) => 10 * mean(hours.map((hour) => hour[scenario])))
  // Ten Poisson hours of 30 have a deviation of 17. Were they all to follow their peak, it would be 28.
  expectNear(mean(totals), 300, 0.05)
  expectNear(Math.sqrt(covariance(totals, totals)), 17, 0.35)
})

describe('the number of scenarios', () => {
  const countFor = (hubs, periods, settings) => {
    const rows = range(hubs).map((hub) => ({ hub_id: `H${hub}` }))
    const given = { scenario_count: undefined, holding_cost: 100, consignment_cost: 500, ...settings }
    return scenarioCount(networkOf(rows, { settings: given }), periods)
  }

  test('rises as overflow gets dearer, and as the network gets smaller', () => {
    expect([500, 2500, 1e5].map((consignment_cost) => countFor(100, 7, { consignment_cost }))).toEqual([100, 200, 1000])
    expect([100, 30, 3].map((hubs) => countFor(hubs, 7))).toEqual([100, 250, 1000])
  })

  test('keeps within memory, and is a number even where nothing costs anything', () => {
    expect(countFor(200, 168, { consignment_cost: 1e5 })).toBe(150)
    expect(countFor(100, 7, { holding_cost: 0, relocation_fixed_cost: 0 })).toBe(1000)
    expect(countFor(100, 7, { holding_cost: 0, relocation_fixed_cost: 0, consignment_cost: 0 })).toBe(100)
  })

  test('is the setting, where there is one', () => {
    expect(countFor(3, 7, { scenario_count: 7 })).toBe(7)
  })
})
