import { range } from 'd3-array'
import { expect, test } from 'vitest'
import { addWeeks, dateOf, dayOf } from '../../src/model/calendar'
import { csv, openWorkspace } from '../support/workspace'

const NEXT = '2027-03-01'

/** A hub with about eight parcels a day, whose demand is to be four times that for two weeks. */
function townWith(settings, weeksToPeak, modules = 4) {
  const days = range(-84, 0).map(
    (day) => `A,${dateOf(dayOf(NEXT) + day)},${[9, 5, 12, 7, 10, 4, 8, 11, 6, 9, 7][-day % 11]}`,
  )
  const peak = addWeeks(NEXT, weeksToPeak)
  const prices = { holding_cost: 10, consignment_cost: 60, relocation_fixed_cost: 40, relocation_cost_per_km: 0 }
  return {
    'hubs.csv': csv('hub_id,lat,lon,modules', `A,50,8,${modules}`),
    'depots.csv': csv('depot_id,lat,lon,modules', 'D,50.1,8,20'),
    'history.csv': csv('hub_id,date,parcels', ...days),
    'events.csv': csv('from,to,factor', `${peak},${dateOf(dayOf(peak) + 13)},4`),
    'settings.json': JSON.stringify({
      ...prices,
      module_m3: 0.12,
      period_hours: 24,
      tail_weeks: 4,
      scenario_count: 40,
      country: 'none',
      ...settings,
    }),
  }
}

test('a plan sees an event past its lookahead: it keeps spare room for it, builds up under a cap, and says why', async () => {
  const { addCase } = openWorkspace()
  const firstWeek = async (files) => (await (await addCase(files)).plan({ weeks: 1 })).plan
  const [soon, distant] = [await firstWeek(townWith({}, 6, 7)), await firstWeek(townWith({}, 20, 7))]
  expect(soon.weeks[0].modules.A).toBe(7)
  expect(distant.weeks[0].modules.A).toBeLessThan(5)
  expect(distant.weeks[0].outlook).toBeUndefined()

  const frozen = { from: addWeeks(NEXT, 2), to: addWeeks(NEXT, 7), max_moved_per_week: 0 }
  const { weeks, validation } = await firstWeek(townWith({ max_moved_per_week: 2, crew_calendar: [frozen] }, 4))
  expect(weeks[0].moves).toMatchObject([
    { to: 'A', modules: 2, reason: expect.stringMatching(/^Made now for the weeks from .*29/) },
  ])
  // The reason gives the peak's figures. Today's would show no need for the move.
  const [{ reason, figures }] = weeks[0].moves
  const [now, then] = [figures.hubs[0], figures.later.hubs[0]]
  expect(now.peak).toBeLessThan(now.holds_without)
  expect(then.peak).toBeGreaterThan(then.holds)
  expect(then.overflow_risk_without).toBeGreaterThan(then.overflow_risk)
  expect(then.overflow_risk).toBeGreaterThan(0.3)
  expect(reason).toMatch(new RegExp(`in the week of (29 Mar|5 Apr), expect up to ${Math.round(then.peak)}\\b`))
  expect(validation.gap).toBeLessThan(0.1)
})
