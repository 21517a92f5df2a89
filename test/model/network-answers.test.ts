import { expect, test } from 'vitest'
import { networkAnswersSchema, tablesFromAnswers, USUAL_ANSWERS } from '../../src/model/network-answers'
import { parseSettings } from '../../src/model/settings'
import { worded } from '../../src/text/say'

const depot = { lat: 0, lon: 0, modules: 5 }
const setUp = (answers) => tablesFromAnswers({ ...USUAL_ANSWERS, depot, ...answers }, [{ hub_id: 'A', lat: 0, lon: 0 }])
const settingsFor = (answers) => setUp(answers).tables.settings

test('four parcels a module at 15 a parcel-day cost 60 a module and day, or 2.5 an hour', () => {
  const answers = { parcelsPerModule: 4, overflowCostPerParcelDay: 15 }
  expect(settingsFor(answers)).toMatchObject({
    module_m3: 0.12,
    period_hours: 24,
    consignment_cost: 60,
    min_slack_min: 10,
  })
  expect(settingsFor({ ...answers, stayHours: 1 })).toMatchObject({ period_hours: 1, consignment_cost: 2.5 })
})

test.each([
  [0.25, 1, 1],
  [5, 6, 1],
  [18, 24, 1],
  [72, 24, 3],
])('parcels that stay %f hours get periods of %i hours, and stay %i', (stayHours, period_hours, dwell_periods) => {
  expect(settingsFor({ stayHours })).toMatchObject({ period_hours, dwell_periods })
})

test('the tail lets a trip to the depot and back repay, within bounds, whatever is free', () => {
  const tailOf = (moveCost, moduleCostPerWeek) =>
    parseSettings(settingsFor({ moveCost, moduleCostPerWeek, costThatStopsPerWeek: undefined }), '').tail_weeks
  expect([tailOf(100, 25), tailOf(1, 25), tailOf(100, 0), tailOf(0, 0)]).toEqual([8, 4, 26, 4])
})

test('with a van, the tail lets a module’s share of real trips repay', () => {
  // 35 minutes at 60 an hour and 480 for a day of 8 hours are 70 each way, against 10 a week.
  const van = { van_modules: 4, crew_hours: 8, crew_day_cost: 480, crew_cost_per_hour: 60 }
  const { tables, explanations } = setUp({ van, costThatStopsPerWeek: 10 })
  expect(tables.settings.tail_weeks).toBe(14)
  expect(worded(explanations).at(-1)).toContain('a typical move from the depot costs 70 USD a module')
})

test('what does not stop at the depot is its holding cost, and only what stops repays a trip', () => {
  const outcome = (costThatStopsPerWeek) => {
    const { tables } = setUp({ moveCost: 100, moduleCostPerWeek: 25, costThatStopsPerWeek })
    return [tables.depots[0].holding_cost, tables.settings.tail_weeks]
  }
  expect([25, 10, 0].map(outcome)).toEqual([
    [0, 8],
    [15, 20],
    [25, 26],
  ])
  expect(worded(setUp({ costThatStopsPerWeek: 10 }).explanations)).toContain(
    'A spare at the depot costs 15 USD a week, so sending a module back saves 10 USD a week.',
  )
  const tooMuch = networkAnswersSchema.safeParse({ ...USUAL_ANSWERS, depot, costThatStopsPerWeek: 26 })
  expect(tooMuch.error.issues).toMatchObject([{ path: ['costThatStopsPerWeek'] }])
})
