import { describe, expect, test } from 'vitest'
import { backtest, pinballLoss, rankAmong } from '../../src/demand/forecast/backtest'
import { describeBacktest } from '../../src/demand/forecast/verdict'
import { addWeeks } from '../../src/model/calendar'
import { say } from '../../src/text/say'
import { historyOf, networkOf, START } from './histories'
import { worldOf } from './worlds'

test('ties are broken evenly, and a miss costs by its side of the line', () => {
  expect(rankAmong(Float64Array.of(1, 2, 2, 5), 2, 0.5)).toBe((1 + 0.5 * 3) / 5)
  expect(pinballLoss(10, 6, 0.75)).toBe(3)
  expect(pinballLoss(6, 10, 0.75)).toBe(1)
})

describe('a network that grows by ten parcels a week', () => {
  const network = networkOf([{}, { opens: addWeeks(START, 6) }])
  const history = historyOf(network, 58, (_, day) => 100 + 10 * Math.floor(day / 7))

  test('is scored on full weeks of hubs with a past, as worked by hand', () => {
    const calls = []
    const result = backtest(network, history, { seed: 1, onProgress: (...call) => calls.push(call) })
    expect(result.weeks.map(({ week, hubs }) => [week, hubs])).toEqual(
      [4, 5, 6, 7].map((week) => [addWeeks(START, week), week < 7 ? 1 : 2]),
    )
    expect(result.rows[1]).toMatchObject({ method: 'last_week', held_80: 0, held_95: 0, pinball: 7.5 })
    expect(calls.at(-1)).toEqual([4, 4])
    expect(say(describeBacktest(result))).toMatch(/^Over 4 past weeks.*too few peaks/)
  })

  test('is scored up to six weeks ahead, where the last week known is ever further behind', () => {
    const { horizons, rows } = backtest(network, history, { seed: 1, since: addWeeks(START, 2) })
    expect(horizons.map(({ weeks_ahead, hub_weeks }) => [weeks_ahead, hub_weeks])).toEqual(
      [7, 5, 4, 3, 2, 1].map((hubWeeks, at) => [at + 1, hubWeeks]),
    )
    expect(horizons.map((horizon) => horizon.rows[1].pinball)).toEqual([7.5, 15, 22.5, 30, 37.5, 45])
    expect(horizons[0].rows).toEqual(rows)
  })

  test('gives each week the same score whatever came later', () => {
    const all = backtest(network, history, { seed: 1, since: addWeeks(START, 2) })
    const early = backtest(network, history, { seed: 1, since: addWeeks(START, 2), before: addWeeks(START, 5) })
    expect(early.weeks).toEqual(all.weeks.slice(0, 3))
  })

  test('says when there is nothing to test', () => {
    expect(() => backtest(network, history, { seed: 1, before: addWeeks(START, 1) })).toThrow(/two weeks of history/)
    expect(() => backtest(network, history, { seed: 1, since: '2027-01-04' })).toThrow(/can be tested is 2026-02-23/)
  })
})

test.each([
  ['sparse', 11],
  ['large', 12],
  ['hourly', 13],
  ['lockers', 14],
  ['shifting', 15],
  ['patchy', 16],
  ['bursty', 17],
])('on a %s history (seed %d), the upper line holds and both baselines are beaten', (kind, seed) => {
  const { network, history } = worldOf(kind, seed, { weeks: 36 })
  const [ours, lastWeek, resampled] = backtest(network, history, { seed: 1 }).rows
  expect(ours.held_95).toBeGreaterThanOrEqual(0.92)
  expect(ours.held_95).toBeLessThanOrEqual(0.98)
  expect(ours.pinball).toBeLessThan(Math.min(lastWeek.pinball, resampled.pinball))
})

test('where a hub has a parcel every other week, both lines still hold', () => {
  const { network, history } = worldOf('rare', 18, { weeks: 36 })
  const [ours] = backtest(network, history, { seed: 1 }).rows
  expect(Math.abs(ours.held_80 - 0.8)).toBeLessThan(0.06)
  expect(Math.abs(ours.held_95 - 0.95)).toBeLessThan(0.03)
})
