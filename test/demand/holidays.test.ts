import { describe, expect, test } from 'vitest'
import { publicHolidays } from '../../src/demand/forecast/holiday-calendar'
import { dateOf, dayOf } from '../../src/model/calendar'
import { ahead, expectNear, noisyHistory } from './forecasts'
import { mean, networkOf, START } from './histories'

const datesOf = (country, from, to) => publicHolidays(country, dayOf(from), dayOf(to)).map(({ day }) => dateOf(day))

test('a country has its own holidays, a region more, and none has none', () => {
  expect(datesOf('DE', '2026-01-01', '2026-04-30')).toEqual(['2026-01-01', '2026-04-03', '2026-04-06'])
  expect(datesOf('DE-BY', '2026-01-01', '2026-01-31')).toEqual(['2026-01-01', '2026-01-06'])
  expect(datesOf('US', '2026-07-01', '2026-07-31')).toEqual(['2026-07-03', '2026-07-04'])
  expect(datesOf('none', '2026-01-01', '2026-12-31')).toEqual([])
})

describe('the week of Labor Day, which the history has not seen', () => {
  const holidays = new Set(publicHolidays('US', dayOf(START), dayOf('2026-09-06')).map(({ day }) => day - dayOf(START)))
  const backlog = (day) => (holidays.has(day) ? 0.1 : holidays.has(day - 1) ? 1.4 : 1)

  function firstDays(factor, country, events = []) {
    const network = networkOf([{}, {}, {}, {}], { settings: { country }, events })
    const { at, freakDays } = ahead(
      network,
      noisyHistory(network, 245, (_, day) => 200 * factor(day)),
    )
    return { means: [0, 1, 2].map((day) => mean(at(0, day))), freakDays }
  }

  test('is as the other holidays were: nearly shut, with a backlog the day after', () => {
    const { means, freakDays } = firstDays(backlog, 'US')
    expect(means[0]).toBeLessThan(60)
    expectNear(means[1], 270)
    expectNear(means[2], 200, 0.05)
    expect(freakDays).toEqual([])
  })

  test('is an ordinary week where holidays have changed nothing, or the country is none', () => {
    for (const parcels of firstDays(() => 1, 'US').means) expectNear(parcels, 200, 0.05)
    for (const parcels of firstDays(backlog, 'none').means) expectNear(parcels, 200, 0.1)
  })

  test('does not count twice where the planner has entered the backlog as an event', () => {
    const { means } = firstDays(backlog, 'US', [{ from: '2026-09-08', to: '2026-09-08', factor: 1.5 }])
    expectNear(means[1], 300, 0.05)
  })
})
