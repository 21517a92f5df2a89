import { expect, test } from 'vitest'
import { reviewLastWeek, reviewWeek, weekExpected } from '../../src/demand/forecast/review'
import { summariseDemand } from '../../src/demand/forecast/summary'
import { addWeeks } from '../../src/model/calendar'
import { emptyScenarioWeek } from '../../src/model/scenarios'
import { say } from '../../src/text/say'
import { historyOf, networkOf, PARCEL_M3, START } from './histories'

const network = networkOf([{}, {}], { settings: { period_hours: 12 } })

/** A is busy in the morning and B in the afternoon. The third day is missing, and the history stops on a Thursday. */
const history = historyOf(network, 11, (hub, day, period) => (day === 2 ? NaN : hub === period ? 10 + day : 1))

/** In scenario s of 100, A holds s parcels on Monday morning and 2·s on Saturday morning. */
function scenariosOf(week) {
  const names = Array.from({ length: 100 }, (_, index) => String(index + 1))
  const drawn = emptyScenarioWeek(week, [0, 120], 100, 2)
  names.forEach((name, at) => drawn.volumeM3.set([name * PARCEL_M3, 0, 2 * name * PARCEL_M3, 0], 4 * at))
  return { names, weeks: [drawn] }
}

test('a summary has each place’s peaks, bands and hours, and survives JSON', () => {
  const summary = summariseDemand(network, { scenarios: scenariosOf(addWeeks(START, 2)) }, history)
  const [hub, cell] = [summary.hubs[0], summary.cells[0]]
  expect(hub.history.peaks.slice(0, 4)).toEqual([10, 11, null, 13])
  expect(cell.history.peaks.slice(0, 4)).toEqual([11, 12, null, 14])
  expect(hub.recentPeak).toBe(20)
  expect(hub.heatMap.parcels.slice(0, 3).flat()).toEqual([13.5, 1, 14.5, 1, 19, 1])
  expect(hub.forecast[0]).toEqual({ date: '2026-01-19', p5: 5, p20: 20, p50: 50, p80: 80, p95: 95 })
  expect(hub.forecastWeeks[0].p95).toBe(190)
  expect(JSON.parse(JSON.stringify(summary))).toEqual(summary)
})

test('without history, the hours come from the scenarios', () => {
  const [hub] = summariseDemand(network, { scenarios: scenariosOf(START) }).hubs
  expect(hub.history).toBeNull()
  expect(hub.heatMap.parcels[5]).toEqual([101, 0])
})

test('an unfinished week is reviewed against the same days of the forecast', () => {
  const review = reviewWeek(network, weekExpected(network, scenariosOf(addWeeks(START, 1))), history)
  expect(review.hubs.map(({ hubId, came, forecast }) => [hubId, came, forecast.p95])).toEqual([
    ['B', 20, 0],
    ['A', 20, 95],
  ])
  expect(review.daily.map(({ came }) => came)).toEqual([18, 19, 20, 21, null, null, null])
  expect(say(review.sentence)).toMatch(/first 4 days.* 1 of 2 hubs/)
  expect(reviewWeek(network, weekExpected(network, scenariosOf(addWeeks(START, 2))), history)).toBeUndefined()
})

test('the latest week can be reviewed once there is one before it', () => {
  expect(reviewLastWeek(network, history, 1)).toMatchObject({ week: '2026-01-12', days: 4 })
  expect(
    reviewLastWeek(
      network,
      historyOf(network, 6, () => 3),
      1,
    ),
  ).toBeUndefined()
})
