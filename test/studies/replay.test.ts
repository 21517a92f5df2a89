import { join } from 'node:path'
import { randomLcg, randomPoisson } from 'd3-random'
import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { dateOf, dayOf } from '../../src/model/calendar'
import { sum } from '../../src/model/statistics'
import { replay } from '../../src/studies/replay/replay'
import { MONDAY } from '../support/networks'
import { rowOf, stocksOf, driftingDemand, weeksOf } from './replays'
import { caseOf, resultOf, week } from './history-subjects'

const RULES = ['static', 'never_move', 'last_four_weeks_peak', 'balance']
const sizesForPeak = ({ policy }) => policy !== 'ours' && policy !== 'balance'

// A has 15 parcels a day and B has 5, but for one busy day at A in week 0, and one at B in each of weeks 5 and 6.
const BUSY = [{ 2: 35 }, { 37: 25, 44: 15 }]
const parcels = (hub, day) => BUSY[hub][day] ?? [15, 5][hub]

describe('worked by hand', () => {
  const replayed = (tables = {}, demand = parcels) =>
    resultOf(replay, caseOf({ days: 49, ...tables }, demand), { weeks: 2 })

  test('all start from the peaks of the weeks before, 4 and 1 modules, and each rule pays as it should', async () => {
    const result = await replayed()
    expect(result.from).toBe(week(5))
    const expected = {
      // Holds 5 modules and then 7, moves 2, and consigns 15 parcels in week 5.
      static: {
        stocks: [
          [4, 1, 5],
          [4, 3, 3],
        ],
        holding: 120,
        moves: 50,
        consigned: 150,
        risk: 1 / 28,
      },
      never_move: {
        stocks: [
          [4, 1, 5],
          [4, 1, 5],
        ],
        holding: 100,
        moves: 0,
        consigned: 200,
        risk: 2 / 28,
      },
      // Week 0 is out of its sight, so 2 modules leave A.
      last_four_weeks_peak: {
        stocks: [
          [2, 1, 7],
          [2, 3, 5],
        ],
        holding: 80,
        moves: 100,
        consigned: 150,
        risk: 1 / 28,
      },
      // In place, A's third module saves 120 in six weeks and its fourth 60, either over the 35 that it would save by
      // going. In week 6 a second at B would save 100, for 85, and A's fourth still saves 50.
      balance: {
        stocks: [
          [4, 1, 5],
          [4, 2, 4],
        ],
        holding: 110,
        moves: 25,
        consigned: 150,
        risk: 1 / 28,
      },
    }
    for (const [policy, { stocks, holding, moves, consigned, risk }] of Object.entries(expected)) {
      expect(stocksOf(result, policy)).toEqual(stocks)
      expect(rowOf(result, policy)).toMatchObject({
        holding_cost: holding,
        relocation_cost: moves,
        consignment_cost: expect.closeTo(consigned, 6),
        total_cost: expect.closeTo(holding + moves + consigned, 6),
        overflow_risk: risk,
      })
    }
  })

  test('our plans pay the same prices, and the headline sets them against the best rule', async () => {
    const result = await replayed({ settings: { tail_weeks: 20 } })
    const stocks = [[4, 1, 5], ...stocksOf(result, 'ours')]
    let cost = 0
    for (const at of [1, 2]) {
      const [a, b] = stocks[at]
      cost += 10 * (a + b) + 25 * sum(stocks[at].map((modules, site) => Math.max(0, modules - stocks[at - 1][site])))
      for (let day = 28 + 7 * at; day < 35 + 7 * at; day++) {
        cost += 10 * (Math.max(0, parcels(0, day) - 10 * a) + Math.max(0, parcels(1, day) - 10 * b))
      }
    }
    expect(rowOf(result, 'ours').total_cost).toBeCloseTo(cost, 6)
    expect(result.headlines[0]).toContain('cost balancing, the best of four')
  })

  test('a day that is missing from the history costs holding, and nobody any overflow', async () => {
    const result = await replayed({}, (hub, day) => (day === 37 ? undefined : parcels(hub, day)))
    expect(result.steps[0]).toMatchObject({ hubDays: 12, missingHubDays: 2 })
    for (const { consignment } of Object.values(result.steps[0].policies)) expect(consignment).toBe(0)
    expect(rowOf(result, 'never_move')).toMatchObject({ total_cost: expect.closeTo(150, 6), overflow_risk: 1 / 26 })
  })

  test('a short fleet goes where it was needed on the most days', async () => {
    expect(stocksOf(await replayed({ spares: 3 }), 'static')).toEqual([
      [2, 1, 0],
      [2, 1, 0],
    ])
  })

  test('the rules send modules to the nearest depot', async () => {
    const depots = [
      { depot_id: 'FAR', lat: 50, lon: 9, modules: 10 },
      { depot_id: 'NEAR', lat: 50, lon: 8.01, modules: 0 },
    ]
    const result = await replayed({ depots, settings: { relocation_cost_per_km: 1 } })
    expect(stocksOf(result, 'last_four_weeks_peak')).toEqual([
      [2, 1, 5, 2],
      [2, 3, 5, 0],
    ])
  })

  test('the rules know of closures and events, as our forecast does', async () => {
    const closing = await replayed(
      { hubs: [{ closes: dateOf(dayOf(week(5)) - 1), demand_to: 'B' }, {}] },
      (hub, day) => (day < 35 ? [15, 5][hub] : [0, 20][hub]),
    )
    for (const policy of RULES) expect(stocksOf(closing, policy)[0]).toEqual([0, 2, 8])
    const festival = await replayed({ events: [{ from: week(5), to: week(5), factor: 3, hub_id: 'A' }] })
    expect(stocksOf(festival, 'last_four_weeks_peak')[0]).toEqual([5, 1, 4])
  })
})

test("no week's decisions depend on that week, on later ones, or on where the modules stand today", async () => {
  const demand = driftingDemand(1, 3, 70)
  const options = { from: week(6), weeks: 4 }
  const town = { hubs: [{}, {}, {}], spares: 40, days: 70, settings: { pooling_km: 1 } }
  const plain = await resultOf(
    replay,
    caseOf(town, (hub, day) => demand[hub][day]),
    options,
  )
  for (const changedWeek of [6, 8]) {
    const later = { ...town, hubs: [{ modules: 15 }, {}, { modules: 5 }], spares: 20 }
    const changed = caseOf(later, (hub, day) => demand[hub][day] * (day >= 7 * changedWeek ? 3 : 1))
    const result = await resultOf(replay, changed, options)
    const blind = changedWeek - 6 + 1
    for (const policy of ['ours', ...RULES]) {
      expect(stocksOf(result, policy).slice(0, blind)).toEqual(stocksOf(plain, policy).slice(0, blind))
      expect(result.steps[blind - 1].policies[policy].total).toBeGreaterThan(
        plain.steps[blind - 1].policies[policy].total,
      )
    }
    expect(stocksOf(result, 'ours')[blind]).not.toEqual(stocksOf(plain, 'ours')[blind])
  }
})

test('every policy keeps to the limits, the fleet and the cap on moves', async () => {
  const demand = driftingDemand(2, 4, 98)
  const hubs = [{ max_modules: 2 }, { min_modules: 2 }, { closes: dateOf(dayOf(week(10)) - 1) }, { opens: week(8) }]
  const town = caseOf(
    { hubs, spares: 9, days: 98, settings: { max_moved_per_week: 3 } },
    (hub, day) => demand[hub][day],
  )
  const result = await resultOf(replay, town, { from: week(5) })
  expect(result.weeks).toBe(9)
  for (const { week: monday, policies } of weeksOf(result)) {
    for (const { stock, moved } of Object.values(policies)) {
      expect([sum(stock), moved <= 3, stock[0] <= 2, stock[1] >= 2]).toEqual([9, true, true, true])
      expect(stock[monday < week(8) ? 3 : 2] === 0 || (monday >= week(8) && monday < week(10))).toBe(true)
    }
  }
})

test('on generated Poisson counts, whose peaks are luck, we beat every rule that sizes for a peak', async () => {
  const poisson = randomPoisson.source(randomLcg(0.5))
  const town = caseOf({ hubs: Array.from({ length: 8 }, () => ({})), spares: 80, days: 7 * 48 }, (hub) =>
    poisson(12 + 4 * hub)(),
  )
  const { rows } = await resultOf(replay, town)
  for (const { policy, our_saving } of rows.filter(sizesForPeak)) expect(our_saving, policy).toBeGreaterThan(0)
})

test('no time limit leaves a week with a poor plan', async () => {
  const demand = driftingDemand(6, 8, 56)
  const town = { hubs: demand.map(() => ({})), spares: 60, days: 56, settings: { pooling_km: 2 } }
  const subject = caseOf(town, (hub, day) => demand[hub][day])
  const result = await resultOf(replay, subject, { parameters: { 'time-limit': 0 } })
  for (const { gap } of weeksOf(result)) expect(gap).toBeLessThanOrEqual(0.02)
})

test('a replay resumes from the weeks that it finished', async () => {
  const town = caseOf({ days: 49 }, parcels)
  const whole = await resultOf(replay, town)
  const resumed = await resultOf(
    replay,
    town,
    {},
    new Map(whole.events.slice(0, 2).map(({ digest, json }) => [digest, json])),
  )
  expect(resumed.events.map(({ isRecalled }) => isRecalled)).toEqual([true, true, false, false])
  expect(resumed.rows).toEqual(whole.rows)
  expect(resumed.foresight).toEqual(whole.foresight)
})

test.each([
  [9, {}, /needs a week to learn from and one to replay/],
  [49, { weeks: 7 }, /too short to replay 7 weeks\. Ask for at most 6/],
  [49, { from: MONDAY }, /cannot start on 2027-01-04\. Choose a Monday from 2027-01-11 to 2027-02-15/],
  [49, { from: week(7) }, /cannot start on/],
])('%i days of history with %j are refused', async (days, options, message) => {
  await expect(resultOf(replay, caseOf({ days }, parcels), options)).rejects.toThrow(message)
})

test.skipIf(!process.env.HUBSHIFT_DATA)(
  'on LockerNYC we beat every rule that sizes for a peak, over 40 weeks',
  async () => {
    const lockers = await readCase(join(process.env.HUBSHIFT_DATA, 'lockernyc'))
    const { rows } = await resultOf(replay, lockers, { weeks: 40 })
    for (const { policy, our_saving } of rows.filter(sizesForPeak)) expect(our_saving, policy).toBeGreaterThan(0)
  },
)

test('a replay that ends before its moves repay says when they would', async () => {
  // One early rush sizes the hub at 6 modules, where 1 will do. Five go for 125, and save 50 a week.
  const rush = caseOf({ hubs: [{}], days: 15 * 7 }, (_hub, day) => (day === 3 ? 55 : 3))
  const { rows, headlines, tables } = await resultOf(replay, rush, { weeks: 1 })
  expect(rows[0].repays_in_week).toBeNull()
  expect(rows[2]).toMatchObject({ policy: 'never_move', one_off_cost: 125, weekly_saving: 50, repays_in_week: 3 })
  expect(headlines[1]).toContain('would repay in week 3')
  expect(tables[0].columns.map(({ key }) => key)).toContain('repays_in_week')
})
