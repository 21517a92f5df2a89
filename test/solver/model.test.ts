// Each part of the model, on networks small enough to work by hand.
import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { worded } from '../../src/text/say'
import { MONDAY, planOf, scenariosOf } from '../support/networks'
import { testCase } from '../support/product'

/** Hubs on one spot with the depot, so that every move costs just 40. `volumes` is by week and hub. */
function onOneSpot({ hubs, spares = 10, settings = {}, ...tables }, volumes) {
  const spot = { lat: 0, lon: 0 }
  return {
    tables: {
      hubs: hubs.map((hub, at) => ({ hub_id: 'ABC'[at], ...spot, stop_density: 100, ...hub })),
      depots: [{ depot_id: 'DEPOT', ...spot, modules: spares }],
      settings: { module_m3: 1, holding_cost: 50, consignment_cost: 1000, pooling_km: 0, ...settings },
      ...tables,
    },
    scenarios: scenariosOf({ hubs: hubs.length, weeks: volumes.length }, (week, _s, _p, hub) => volumes[week][hub]),
  }
}

const stocksAt = (plan, id) => plan.weeks.map((week) => week.modules[id])

describe.each(['tuned', 'extensive'])('the %s method', (method) => {
  const plan = (input, options) => planOf(input, { method, gap: 0, weeks: input.scenarios.weeks.length, ...options })

  test("gives the worked example's plan, costs and yardsticks", async () => {
    const result = await plan(await readCase(testCase('by-hand')))
    const near = (value) => expect.closeTo(value, 2)
    expect(result).toMatchObject({
      total_cost: near(239.12),
      static_cost: 360,
      no_moves_cost: near(272.44),
      capacity: 2,
    })
    expect(result.weeks[0]).toMatchObject({
      modules: { WEST: 2, EAST: 0, DEPOT: 1 },
      moves: [{ from: 'WEST', to: 'DEPOT', modules: 1, km: near(11.12), cost: near(56.68) }],
      cost: { holding: 180, relocation: near(56.68), pooling: near(2.44), consignment: 0 },
      diversions: [{ from: 'EAST', to: 'WEST', m3: near(0.6) }],
      extra_km: { couriers: near((2 * 0.556 * 0.6) / 0.48) },
      overflow_risk: 0,
      hubs: { WEST: { peak_m3: near(0.6), peak_95_m3: near(0.9) } },
    })
  })

  test('keeps a module through a lull only when it looks far enough ahead', async () => {
    const input = onOneSpot({ hubs: [{ modules: 1 }] }, [[1], [0], [1]])
    expect(stocksAt(await plan(input, { lookahead: 0 }), 'A')).toEqual([1, 0, 1])
    expect(stocksAt(await plan(input, { lookahead: 1 }), 'A')).toEqual([1, 1, 1])
  })

  test('makes a slow-paying move only with a tail, which counts in the window but not in the week', async () => {
    const idle = (tail_weeks) =>
      onOneSpot({ hubs: [{ modules: 2 }], settings: { holding_cost: 15, tail_weeks } }, [[1]])
    const short = await plan(idle(0))
    expect(stocksAt(short, 'A')).toEqual([2])
    expect(worded(short.warnings)).toEqual([expect.stringMatching(/costs 40.00.*Set tail_weeks to 2 or more/)])
    const long = await plan(idle(2))
    expect(long.weeks[0]).toMatchObject({ cost: { total: 55 }, window: { cost: 40 + 3 * 15 } })
    expect(long.warnings).toEqual([])
    expect(long.savings.no_moves).toMatchObject({ amount: -25, one_off_cost: 40, weekly_saving: 15, repays_in_week: 3 })
  })

  test('holds modules at a hub only in weeks that its opening dates touch', async () => {
    const hubs = [{ modules: 0, min_modules: 1, opens: '2027-01-17', closes: '2027-01-18' }]
    const result = await plan(onOneSpot({ hubs }, [[0], [0], [0], [0]]))
    expect(stocksAt(result, 'A')).toEqual([0, 1, 1, 0])
    expect(result.weeks.map((week) => week.static_cost)).toEqual([0, 50, 50, 0])
  })

  test("lets a rule's limit override the hub's opposite limit", async () => {
    const rules = [
      { hub_id: 'A', from: '2027-01-10', to: '2027-01-10', max_modules: 0 },
      { hub_id: 'A', from: '2027-01-11', to: '2027-01-11', min_modules: 3 },
    ]
    const input = onOneSpot({ hubs: [{ modules: 1, min_modules: 1, max_modules: 2 }], rules }, [[1], [1], [1]])
    expect(stocksAt(await plan(input), 'A')).toEqual([0, 3, 1])
  })

  test('removes nothing in weeks that start before no_removals_until, but for a lower maximum', async () => {
    const hubs = [{ modules: 3 }, { modules: 3, max_modules: 2 }]
    const result = await plan(
      onOneSpot({ hubs, settings: { no_removals_until: '2027-01-12' } }, [
        [0, 0],
        [0, 0],
        [0, 0],
      ]),
    )
    expect([stocksAt(result, 'A'), stocksAt(result, 'B')]).toEqual([
      [3, 3, 0],
      [2, 2, 0],
    ])
  })

  test('spreads moves over weeks under a cap', async () => {
    const result = await plan(
      onOneSpot({ hubs: [{ modules: 0 }], settings: { max_moved_per_week: 2 } }, [[5], [5], [5]]),
    )
    expect(stocksAt(result, 'A')).toEqual([2, 4, 5])
    expect(result.weeks.map((week) => week.overflow_risk)).toEqual([1 / 7, 1 / 7, 0])
    expect(result.relocation_share).toBeCloseTo(5 / 3 / 5)
  })

  test('passes a module through a third site where the roads make that cheaper, and lists the legs in turn', async () => {
    const distances = [{ from: 'DEPOT', to: 'A', km: 100 }]
    const result = await plan(onOneSpot({ hubs: [{ modules: 0 }, { modules: 0 }], distances }, [[1, 0]]))
    expect(result.weeks[0].moves.map(({ from, to }) => `${from} → ${to}`)).toEqual(['DEPOT → B', 'B → A'])
  })

  test('finds the first deployment where the stock is unknown, and says so', async () => {
    const result = await plan(onOneSpot({ hubs: [{}, { consignment_cost: 2000 }], spares: 4 }, [[3, 2]]))
    expect(result.starting_modules).toEqual({ A: 2, B: 2, DEPOT: 0 })
    expect(result.weeks[0].moves).toEqual([])
    expect(worded(result.warnings)).toEqual([
      expect.stringContaining('starting stock is assumed'),
      expect.stringMatching(/No depot has a module to spare.*whole fleet/),
    ])
  })

  test('sizes the static yardstick for the worst reported week, whatever the maximum', async () => {
    const hubs = [
      { modules: 0, max_modules: 1 },
      { modules: 0, min_modules: 2 },
    ]
    const result = await plan(
      onOneSpot({ hubs }, [
        [3, 0],
        [0.2, 0],
        [9, 9],
      ]),
      { weeks: 2 },
    )
    expect(result).toMatchObject({ static_cost: 2 * 50 * (3 + 2), static_capacity: 5, relocation_potential: 0.2 })
  })

  test.each([
    [
      { hubs: [{ modules: 1, min_modules: 3 }], spares: 1 },
      /minimums add up to 3 modules.*hold 2.*A \(3, by min_modules\)/,
    ],
    [
      { hubs: [{ modules: 0 }], spares: 1, rules: [{ hub_id: 'A', from: MONDAY, to: MONDAY, min_modules: 2 }] },
      /A \(2, by a rule\)/,
    ],
    [
      { hubs: [{ modules: 5, max_modules: 2 }], settings: { max_moved_per_week: 1 } },
      /max_moved_per_week is 1.*of A by.*Raise it to 3/,
    ],
    [
      {
        hubs: [{ modules: 0 }],
        rules: [
          { hub_id: 'A', from: MONDAY, to: '2027-01-05', min_modules: 2 },
          { hub_id: 'A', from: '2027-01-06', to: '2027-01-07', max_modules: 1 },
        ],
      },
      /Rules for A conflict.*2027-01-05 asks for at least 2.*2027-01-07 allows at most 1/,
    ],
  ])('explains an impossible plan (%#)', async (tables, message) => {
    await expect(plan(onOneSpot(tables, [[0]]))).rejects.toThrow(message)
  })
})

test('warns of a small roster, riders with no shift, demand at a closed hub, and the paper’s penalty', async () => {
  const input = onOneSpot(
    {
      hubs: [
        { modules: 1, cell: 'NEAR' },
        { modules: 1, cell: 'FAR', consignment_cost: 100_000, closes: '2026-01-01' },
      ],
      cells: [{ cell: 'FAR', lat: 1, lon: 0 }],
      roster: [{ weekday: 1, hour: 9, place: 'A', staff: 1 }],
    },
    [
      [
        [1, 50],
        [1, 1],
      ],
    ],
  )
  expect(worded((await planOf(input)).warnings)).toEqual([
    expect.stringContaining("paper's 100,000"),
    expect.stringContaining('whole shift in cell FAR'),
    expect.stringContaining('ordinary work at A in'),
    expect.stringContaining('demand at B in weeks outside'),
  ])
})

test('the extensive method refuses a window past its size', async () => {
  const hubs = Array.from({ length: 45 }, (_, at) => ({ hub_id: `H${at}`, modules: 1 }))
  const input = onOneSpot({ hubs, settings: { pooling_km: 1 } }, [[]])
  const scenarios = scenariosOf({ hubs: 45, count: 800 }, () => 0)
  await expect(planOf({ ...input, scenarios }, { method: 'extensive' })).rejects.toThrow(
    /1,622,116 columns, and the limit is/,
  )
})
