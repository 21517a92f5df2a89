import { expect, test } from 'vitest'
import { HistoryBuilder } from '../../src/demand/history/history-builder'
import { timesToEmpty } from '../../src/demand/history/time-to-empty'
import { dayOf } from '../../src/model/calendar'

const FIRST = dayOf('2026-01-05')

/** For each hub, two parcels at 10:00 on each of 200 days (one on day 150), which stay so many hours. Null is none. */
function historyOf(hubs) {
  const builder = new HistoryBuilder('stays.csv', 'stays', ['left'])
  for (const [hub, hoursOn] of Object.entries(hubs)) {
    for (let day = 0; day < 200; day++) {
      const [time, hours] = [1440 * (FIRST + day) + 600, hoursOn(day)]
      for (let count = 0; hours !== null && count < (day === 150 ? 1 : 2); count++)
        builder.add(hub, { time, left: hours && time + 60 * hours })
    }
  }
  return builder.finish()
}

const hoursOf = (times) => Object.fromEntries([...times].map(([hub, { minutes }]) => [hub, minutes / 60]))

test("a module is empty once nearly all of its last day's parcels have left", () => {
  const times = timesToEmpty(
    historyOf({
      quick: () => 3,
      slowAtTimes: (day) => (day % 10 === 0 ? 72 : 20),
      oneForgotten: (day) => (day === 150 ? 900 : 20),
      neverEmptied: () => 900,
      reformed: (day) => (day < 80 ? 200 : 20),
      new: (day) => (day > 195 ? 20 : null),
      unrecorded: () => undefined,
    }),
  )
  expect(hoursOf(times)).toEqual({ quick: 0, slowAtTimes: 58, oneForgotten: 6, neverEmptied: 336, reformed: 6, new: 6 })
  expect([...times].filter(([, { isSure }]) => !isSure).map(([hub]) => hub)).toEqual(['new'])
})

test('a plan for a past week knows nothing of later stays', () => {
  const history = historyOf({ hub: (day) => (day < 80 ? 40 : 100) })
  expect([hoursOf(timesToEmpty(history, FIRST + 80)), hoursOf(timesToEmpty(history))]).toEqual([
    { hub: 26 },
    { hub: 86 },
  ])
})
