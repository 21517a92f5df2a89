import { expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { fleet } from '../../src/studies/fleet/fleet'
import { caseOf, resultOf, week } from './history-subjects'

// Each hub has about 15 parcels a day, and so needs the 2 modules that it may hold.
const steady = (hub, day) => 14 + ((day + hub) % 3)
const STOCKED = { modules: 2, max_modules: 2 }
const full_hubs = ['A', 'B'].map((hub_id) => ({ hub_id, was: 'steady' }))
const advise = (town, parameters = {}) =>
  resultOf(
    fleet,
    caseOf({ days: 70, hubs: [STOCKED, STOCKED], ...town, settings: { full_hubs, ...town.settings } }, steady),
    { parameters },
  )

/** From the fifth week, A may hold 4 modules and has the parcels for them. */
const last = dateOf(dayOf(week(30)))
const GROWING = {
  spares: 0,
  hubs: [STOCKED, STOCKED],
  events: [{ from: week(14), to: last, factor: 2.4, hub_id: 'A' }],
  rules: [{ from: week(14), to: last, max_modules: 4, hub_id: 'A' }],
}

test('with modules left over, it says how many are spare, and what fewer would cost', async () => {
  const { headlines, rows, weeks } = await advise({ spares: 7 })
  expect(weeks).toBe(13)
  expect(headlines[0]).toBe('Buy no modules: 7 of your 11 are spare throughout the 13 weeks from 15 Mar 2027.')
  expect(rows.map((row) => [row.fleet, row.is_advised])).toEqual([
    [3, false],
    [4, false],
    [11, true],
    [12, false],
  ])
  expect(rows[0].overflow_risk).toBeGreaterThan(0.4)
  expect(rows[1].overflow_risk).toBeLessThan(0.1)
})

test('where demand outgrows the fleet, it says how many to buy and by when', async () => {
  const { headlines, rows } = await advise(GROWING, { price: 520 })
  expect(headlines[0]).toBe('Buy 2 modules for 1,040\u00a0USD, by 12 Apr 2027.')
  // 520 over 260 weeks is 26 for these 13.
  const buying = rows.filter((row) => row.fleet >= 4)
  expect(buying.map((row) => [row.buy, row.write_off])).toEqual([
    [0, 0],
    [1, 26],
    [2, 52],
    [3, 78],
  ])
  expect(buying[2]).toMatchObject({
    first_needed: week(14),
    total_cost: expect.closeTo(buying[2].running_cost + 52, 6),
  })
})

test('it buys a module only if what that saves beats its share of the price', async () => {
  const [four, five, six] = (await advise(GROWING, { price: 0 })).rows.slice(-4, -1).map((row) => row.running_cost)
  const [fifthSaves, sixthSaves] = [four - five, five - six]
  expect(fifthSaves).toBeGreaterThan(sixthSaves)
  const bought = []
  for (const writeOff of [sixthSaves / 2, (sixthSaves + fifthSaves) / 2, 1.1 * fifthSaves]) {
    bought.push((await advise(GROWING, { price: (writeOff * 260) / 13 })).rows.find((row) => row.is_advised).buy)
  }
  expect(bought).toEqual([2, 1, 0])
})

test('a module that costs more to keep than it saves is not said to save anything', async () => {
  const events = [{ from: week(18), to: week(19), factor: 2.4, hub_id: 'A' }]
  const depots = [{ depot_id: 'DEPOT', lat: 50, lon: 8.1, modules: 0, holding_cost: 100 }]
  const { headlines, rows } = await advise({ ...GROWING, events, depots, settings: { holding_cost: 110 } })
  const today = rows.findIndex((row) => row.is_advised)
  expect(rows[today + 1].running_cost).toBeGreaterThan(rows[today].running_cost)
  expect(headlines).toContainEqual(expect.stringMatching(/^\d more would not lower the running cost/))
})

test('a fleet that cannot meet the minimums must grow, whatever the price', async () => {
  const hubs = [STOCKED, STOCKED, { opens: week(12), min_modules: 2, max_modules: 2 }].map((hub) => ({
    ...hub,
    min_modules: 2,
  }))
  const { headlines, season, advised_season } = await advise({ hubs, spares: 0 }, { price: 1e6 })
  expect([season, advised_season.fleet]).toEqual([undefined, 6])
  expect(headlines.slice(0, 2)).toEqual([
    expect.stringMatching(/^Buy 2 modules .* by 29 Mar 2027/),
    expect.stringMatching(/cannot meet/),
  ])
})

test.each([
  ['by the module', { max_moved_per_week: 2 }],
  ['with a van', { van_modules: 4, crew_day_cost: 20, crew_cost_per_hour: 5 }],
])('the season builds up before a freeze, %s, and is shown before the advice', async (_, crew) => {
  // Last year's dates of weeks 16 to 18, whose 34 to 38 parcels take 4 modules at each hub. Weeks 15 to 18 are frozen.
  const events = [{ from: '2026-04-26', to: '2026-05-16', factor: 2.4, repeats: 'yearly' }]
  const crew_calendar = [{ from: week(15), to: week(18), max_moved_per_week: 0 }]
  const hubs = [{ modules: 2 }, { modules: 2 }].map((hub) => ({ ...hub, max_modules: 4 }))
  const { season, advised_season, headlines, early } = await advise(
    {
      hubs,
      depots: [{ depot_id: 'DEPOT', lat: 50, lon: 8.1, modules: 3, holding_cost: 0 }],
      events,
      settings: { ...crew, crew_calendar },
    },
    { price: 100 },
  )
  expect(early).toMatchObject([{ is_partial: true, rows: [], season }])
  const [before, frozen] = [season.weeks[4], season.weeks.slice(5, 9)]
  expect(before).toMatchObject({ week: week(14), modules: 7, spare: 0, capacity: 70, has_event: false })
  expect(frozen.map(({ moved, move_cap, modules }) => [moved, move_cap, modules])).toEqual(Array(4).fill([0, 0, 7]))
  expect(frozen[1].demand / before.demand).toBeCloseTo(2.4, 0)
  expect(season.weeks.slice(0, 5).reduce((moved, one) => moved + one.moved, 0)).toBe(3)
  expect([before.crew_days, before.crew_days_available, frozen[0].crew_days_available]).toEqual(
    crew.van_modules ? [1, 5, 0] : [null, null, null],
  )
  expect(season.headlines[0]).toMatch(/^Build up from 4 to 7 modules at the hubs (in|by) the week of 12 Apr 2027/)
  expect(headlines[0]).toBe('Buy 1 module for 100\u00a0USD, by 12 Apr 2027.')
  expect(advised_season.weeks[6].modules).toBe(8)
})
