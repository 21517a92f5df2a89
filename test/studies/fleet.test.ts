import { expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { fleet } from '../../src/studies/fleet/fleet'
import { caseOf, resultOf, week } from './history-subjects'

// Each hub has about 15 parcels a day, and so needs the 2 modules that it may hold.
const steady = (hub, day) => 14 + ((day + hub) % 3)
const STOCKED = { modules: 2, max_modules: 2 }
const advise = (town, parameters = {}) =>
  resultOf(fleet, caseOf({ days: 70, hubs: [STOCKED, STOCKED], ...town }, steady), { parameters })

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

test('a fleet that cannot meet the minimums must grow, whatever the price', async () => {
  const hubs = [STOCKED, STOCKED, { opens: week(12), min_modules: 2, max_modules: 2 }].map((hub) => ({
    ...hub,
    min_modules: 2,
  }))
  const { headlines } = await advise({ hubs, spares: 0 }, { price: 1e6 })
  expect(headlines).toEqual([
    expect.stringMatching(/^Buy 2 modules .* by 29 Mar 2027/),
    expect.stringMatching(/cannot meet/),
  ])
})
