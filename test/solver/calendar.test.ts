import { range, sum } from 'd3-array'
import { expect, test } from 'vitest'
import { addWeeks } from '../../src/model/calendar'
import { InputError } from '../../src/model/problems'
import { NO_TABLES } from '../../src/model/tables'
import { say } from '../../src/text/say'
import { dice, MONDAY, planOf, randomCase, scenariosOf, TRAITS } from '../support/networks'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 22)
const week = (ahead) => addWeeks(MONDAY, ahead)
const capped = (first, last, max_moved_per_week) => ({ from: week(first), to: week(last), max_moved_per_week })
const movedIn = ({ moves }) => sum(moves, ({ modules }) => modules)

/** One hub that needs so many modules in each week. A module costs 10 a week, a move 25 and a shortfall 100. */
function hubNeeding(needs, modules, settings, hub = {}) {
  const prices = {
    module_m3: 1,
    holding_cost: 10,
    consignment_cost: 100,
    relocation_fixed_cost: 25,
    relocation_cost_per_km: 0,
  }
  return {
    tables: {
      ...NO_TABLES,
      hubs: [{ hub_id: 'A', lat: 50, lon: 8, modules, ...hub }],
      depots: [{ depot_id: 'D', lat: 50.01, lon: 8, modules: 9 }],
      settings: { ...prices, tail_weeks: 2, ...settings },
    },
    scenarios: scenariosOf({ hubs: 1, weeks: needs.length }, (at) => needs[at]),
  }
}

const stocksOf = async (input, options) =>
  (await planOf(input, { weeks: input.scenarios.weeks.length, ...options })).weeks.map(({ modules }) => modules.A)

test.each(['tuned', 'extensive', 'BPE'])(
  'a hub is built up before a freeze for a peak past the lookahead, by %s',
  async (method) => {
    const input = hubNeeding([1, 1, 1, 1, 3, 1, 1], 1, { crew_calendar: [capped(2, 4, 0)] })
    const plan = await planOf(input, { weeks: 6, method })
    expect(plan.weeks.map(({ modules }) => modules.A)).toEqual([1, 3, 3, 3, 3, 1])
    // Fourteen module-weeks and four moves.
    expect(plan.total_cost).toBeCloseTo(14 * 10 + 4 * 25)
  },
)

test('it is built up as slowly as the crew’s calendar forces', async () => {
  const crew_calendar = [capped(0, 3, 1), capped(4, 5, 0)]
  expect(await stocksOf(hubNeeding([1, 1, 1, 1, 4, 4], 1, { crew_calendar }))).toEqual([1, 2, 3, 4, 4, 4])
})

test('a module stays that would be wanted back before its two moves had repaid', async () => {
  const needs = [1, 1, 1, 1, 2, 2]
  expect(await stocksOf(hubNeeding(needs, 2, {}))).toEqual([1, 1, 1, 1, 2, 2])
  expect(await stocksOf(hubNeeding(needs, 2, { crew_calendar: [capped(4, 5, 0)] }))).toEqual([2, 2, 2, 2, 2, 2])
})

test('a calendar’s week can allow more than the usual cap', async () => {
  expect(await stocksOf(hubNeeding([4, 4], 0, { max_moved_per_week: 1, crew_calendar: [capped(0, 0, 3)] }))).toEqual([
    3, 4,
  ])
})

test('a hub that opens in a freeze is fitted before it, and one that closes is emptied after it', async () => {
  const settings = { min_modules: 1, crew_calendar: [capped(2, 3, 0)] }
  expect(await stocksOf(hubNeeding([0, 0, 0, 2, 2], 0, settings, { opens: week(3) }))).toEqual([0, 2, 2, 2, 2])
  expect(await stocksOf(hubNeeding([1, 1, 1, 0, 0], 1, settings, { closes: week(2) }))).toEqual([1, 1, 1, 1, 0])
})

test('a rule that only a frozen week could meet is named, with the calendar', async () => {
  const { tables, scenarios } = hubNeeding([1], 1, { crew_calendar: [capped(0, 0, 0)] })
  const rules = [{ hub_id: 'A', from: MONDAY, to: MONDAY, min_modules: 2 }]
  const error = await planOf({ tables: { ...tables, rules }, scenarios }).catch((thrown) => thrown)
  expect(error.problems[0].conflict.constraints.map(({ kind }) => kind)).toEqual(['hub', 'calendar'])
  expect(say(error.text)).toContain('No moves, week of 4 Jan 2027')
})

test('with a van, a day off has no trips, a second crew works, and a freeze is built up for within the crew’s hours', async () => {
  const van = { van_modules: 4, crew_days: 'Mo-Tu', crew_hours: 0.7, crew_cost_per_hour: 10 }
  const crew_calendar = [
    { from: MONDAY, to: MONDAY, crews: 0 },
    { from: '2027-01-05', to: '2027-01-05', crews: 2 },
  ]
  const short = await planOf(hubNeeding([3], 0, { ...van, crew_calendar }))
  expect(short.weeks[0].trips.map(({ date, crew }) => [date, crew])).toEqual([
    ['2027-01-05', 1],
    ['2027-01-05', 2],
  ])
  expect(short.warnings.map(({ code }) => code)).not.toContain('trips.further-crews')
  expect(await stocksOf(hubNeeding([0, 0, 0, 0, 6, 6], 0, { ...van, crew_calendar: [capped(4, 5, 0)] }))).toEqual([
    0, 2, 4, 6, 6, 6,
  ])
})

test('the tuned solver agrees with the extensive form under random crew calendars', async () => {
  const seen = { planned: 0, stages: 0 }
  for (const seed of range(SEEDS)) {
    const { whole, pick } = dice(seed + 5)
    const crew_calendar = range(whole(1, 3))
      .map(() => whole(0, 4))
      .map((first) => capped(first, first + whole(0, 2), pick(0, 0, 1, 3)))
    const input = randomCase(seed, TRAITS[seed % TRAITS.length], {
      weeks: whole(2, 6),
      hubCount: whole(2, 5),
      settings: { crew_calendar },
    })
    const options = { lookahead: whole(0, 2), gap: 1e-4 }
    const [tuned, exact] = [
      await planOf(input, options).catch((error) => error),
      await planOf(input, { ...options, gap: 0, method: 'extensive' }).catch((error) => error),
    ]
    expect(
      [tuned, exact].filter((outcome) => outcome instanceof Error && !(outcome instanceof InputError)),
      `seed ${seed}`,
    ).toEqual([])
    expect(tuned instanceof InputError, `seed ${seed}`).toBe(exact instanceof InputError)
    if (tuned instanceof InputError) continue
    const [{ window, outlook }, optimum] = [tuned.weeks[0], exact.weeks[0].window.cost]
    expect(window.bound, `seed ${seed}`).toBeLessThanOrEqual(optimum * (1 + 1e-7))
    expect(window.cost, `seed ${seed}`).toBeGreaterThanOrEqual(optimum * (1 - 1e-7))
    expect(window.cost, `seed ${seed}`).toBeLessThanOrEqual(optimum * (1 + 2e-4))
    const isFrozen = crew_calendar.some(({ from, max_moved_per_week }) => from === MONDAY && max_moved_per_week === 0)
    expect(isFrozen ? movedIn(tuned.weeks[0]) : 0, `seed ${seed}`).toBe(0)
    seen.planned++
    seen.stages += Number(outlook?.stages.length > 0)
  }
  expect(seen.planned).toBeGreaterThan(SEEDS / 2)
  expect(seen.stages).toBeGreaterThan(SEEDS / 5)
})
