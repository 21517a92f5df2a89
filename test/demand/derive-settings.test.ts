import { describe, expect, test } from 'vitest'
import { dayOf, MINUTES_PER_DAY } from '../../src/model/calendar'
import { deriveSettings } from '../../src/demand/derive-settings'
import { HistoryBuilder } from '../../src/demand/history/history-builder'
import { completeNetwork } from '../../src/model/network'
import { tablesFromAnswers, USUAL_ANSWERS } from '../../src/model/network-answers'
import { NO_TABLES } from '../../src/model/tables'
import { generateCity } from '../../src/samples/city'
import { historyBlocks, workingTables } from '../../src/samples/sample-city'
import { CITY_SIZES } from '../../src/samples/sizes'
import { worded } from '../../src/text/say'

const MONDAY = dayOf('2027-01-04')
const hubs = [{ hub_id: 'A', lat: 50, lon: 8, modules: 2 }]
const depots = [{ depot_id: 'D', lat: 50.3, lon: 8, modules: 5 }]

/** Two weeks at hub A, with a record at each of these hours of each day. */
function historyOf(shape, hours, recordAt) {
  const builder = new HistoryBuilder('export.csv', shape, Object.keys(recordAt(0, 0)))
  for (let day = 0; day < 14; day++) {
    for (const hour of hours) {
      const time = (MONDAY + day) * MINUTES_PER_DAY + 60 * hour
      builder.add('A', { time, ...recordAt(time, day) })
    }
  }
  return builder.finish()
}

const stays = (hours) => historyOf('stays', [9, 10], (time) => ({ left: time + 60 * hours }))
const counts = (hours, parcels = 10) => historyOf('counts', hours, () => ({ parcels }))

function derive(history, tables = {}, before = undefined) {
  const made = deriveSettings({ ...NO_TABLES, hubs, depots, ...tables }, history, before)
  return worded({ ...completeNetwork(made.tables), warnings: made.warnings.map(({ message }) => message) })
}
const periodOf = (...args) => derive(...args).settings.period_hours

test.each([0.5, 5, 20, 72])('parcels that stay %f hours get the four settings that the set-up gives', (stayHours) => {
  const answers = { ...USUAL_ANSWERS, stayHours, moduleCostPerWeek: 30, costThatStopsPerWeek: 12, depot: depots[0] }
  const { tables } = tablesFromAnswers(answers, hubs)
  const { period_hours, consignment_cost, tail_weeks, min_slack_min, dwell_periods: _, ...settings } = tables.settings
  const derived = derive(stays(stayHours), { ...tables, settings })
  expect(derived.settings).toMatchObject({ period_hours, consignment_cost, tail_weeks, min_slack_min })
  expect([tail_weeks, derived.warnings]).toEqual([18, []])
})

test('each derived setting is listed once with its value, and a given one is kept and not listed', () => {
  const { assumed, settings } = derive(stays(20), { settings: { tail_weeks: 0, module_m3: 0.12 } })
  expect(settings.tail_weeks).toBe(0)
  expect(assumed.join(' ').match(/(period_hours|consignment_cost|tail_weeks|min_slack_min)=[\d.]+/g)).toEqual([
    'period_hours=24',
    'consignment_cost=60',
    'min_slack_min=10',
  ])
  expect(assumed).toContain('period_hours=24: parcels in the history stay 20.0 hours on average')
  expect(derive(stays(20), { settings: { period_hours: 2, module_m3: 0.12 } }).settings.consignment_cost).toBe(5)
})

describe('the period', () => {
  test('owes nothing to stays from the first planned day on', () => {
    const history = historyOf('stays', [9], (time, day) => ({ left: time + 60 * (day < 7 ? 2 : 48) }))
    expect([periodOf(history, {}, MONDAY + 7), periodOf(history)]).toEqual([2, 24])
  })

  test('follows the stay even where a price is given, which it then remarks on, but fits a roster', () => {
    expect(derive(stays(20), { settings: { consignment_cost: 60 } })).toMatchObject({
      settings: { period_hours: 24, consignment_cost: 60 },
      warnings: [expect.stringContaining('24 hours. That decides the meaning of consignment_cost')],
    })
    const roster = [8, 9].map((hour) => ({ weekday: 1, hour, place: 'A', staff: 1 }))
    expect(periodOf(stays(20), { roster })).toBe(1)
  })

  test('is a day for daily counts, which refuse figures that were meant for hours', () => {
    expect(derive(counts([0], 5000), { settings: { consignment_cost: 60, dwell_periods: 2 } })).toMatchObject({
      settings: { period_hours: 24 },
      warnings: [],
    })
    expect(() => derive(counts([0]), { settings: { dwell_periods: 48 } })).toThrow('for 48 days')
    const roster = [{ weekday: 1, hour: 8, place: 'A', staff: 1 }]
    expect(() => derive(counts([0]), { roster })).toThrow('a row for hour 8')
  })

  test('is a day for hourly counts, unless the hubs could not be holding a day’s parcels', () => {
    expect([periodOf(counts([9, 10], 30)), periodOf(counts([9, 10], 150))]).toEqual([24, 1])
    expect(periodOf(counts([8, 12, 16], 150))).toBe(4)
  })

  test('is that of the counts where they give volumes, or where the case has figures for each period', () => {
    expect(periodOf(historyOf('counts', [9, 10], () => ({ volumeM3: 0.3 })))).toBe(1)
    for (const settings of [{ dwell_periods: 30 }, { shift_hours: 1 }, { consignment_cost: 5 }]) {
      expect(periodOf(counts([9, 10]), { settings })).toBe(1)
    }
    expect(derive(counts([9, 10]), { settings: { consignment_cost: 5 } }).warnings).toEqual([
      expect.stringContaining('set period_hours to 24'),
    ])
  })

  test.each(CITY_SIZES)('is an hour for a generated city of size %s that does not set it', (size) => {
    const city = generateCity(size)
    const history = historyBlocks(city, 2)
    for (const tables of [city.tables, { ...workingTables(city), settings: { consignment_cost: 1000 } }]) {
      expect(derive(history, tables)).toMatchObject({ settings: { period_hours: 1 }, warnings: [] })
    }
  })
})
