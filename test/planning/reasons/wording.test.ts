import { describe, expect, test } from 'vitest'
import { priceEditedPlan } from '../../../src/planning/edits/price-edits'
import { explainHubs } from '../../../src/planning/reasons/explain-hub'
import { explainPlan } from '../../../src/planning/reasons/explain-plan'
import { withPlainReasons } from '../../../src/planning/reasons/plain-reasons'
import { say } from '../../../src/text/say'
import { MONDAY, scenariosOf } from '../../support/networks'
import { withPlan } from './with-plan'

/** Hubs 0.7 km apart, whose modules hold 10 parcels. `needs` has the modules' worth that comes, by week and hub. */
function town(hubs, needs, { settings, ...tables } = {}) {
  return {
    tables: {
      hubs: hubs.map((hub, at) => ({ hub_id: 'ABC'[at], lat: 50, lon: 8 + 0.01 * at, cell: 'N', ...hub })),
      depots: [{ depot_id: 'D', lat: 50.1, lon: 8, modules: 9 }],
      settings: {
        module_m3: 1,
        parcel_m3: 0.1,
        pooling_km: 0,
        holding_cost: 10,
        consignment_cost: 100,
        relocation_fixed_cost: 46,
        relocation_cost_per_km: 0,
        ...settings,
      },
      ...tables,
    },
    scenarios: scenariosOf(
      { hubs: hubs.length, weeks: needs.length },
      (week, _scenario, _period, hub) => needs[week][hub],
    ),
  }
}

const reasonsIn = (input) =>
  withPlan(input, {}, async (plan, planner) =>
    (await explainPlan(plan, planner)).weeks[0].moves.map(({ reason }) => say(reason)),
  )

describe('the wording', () => {
  test('of an addition', async () => {
    expect(await reasonsIn(town([{ modules: 1 }], [[1.4], [1.4]]))).toEqual([
      'Holds 10 parcels without the move and 20 with it; expect up to 14, most on Mondays; overflow falls from 14% of ' +
        'days to 0%; the move costs 46 USD, saves 30 USD a week and repays in 2 weeks.',
    ])
  })

  test('of a removal', async () => {
    expect(await reasonsIn(town([{ modules: 2 }], [[1]], { settings: { tail_weeks: 9 } }))).toEqual([
      'Holds 20 parcels without the move and 10 with it; expect up to 10, most on Mondays; no overflow either way; ' +
        'the move costs 46 USD, saves 10 USD a week and repays in 5 weeks.',
    ])
  })

  test('of a move between hubs names both', async () => {
    const [reason] = await reasonsIn(
      town(
        [
          { modules: 1, name: 'Elm St' },
          { modules: 0, name: 'Quay' },
        ],
        [[0, 1]],
      ),
    )
    expect(reason).toBe(
      'Quay holds 0 parcels without the move and 10 with it; expect up to 10, most on Mondays; overflow falls from 14% ' +
        'of days to 0%. Elm St holds 10 parcels without the move and 0 with it; expect hardly any; no overflow either ' +
        'way. The move costs 46 USD and repays in its first week, when it saves 100 USD.',
    )
  })

  test.each([
    [
      { modules: 0, min_modules: 1 },
      [],
      /^Needed: A must keep at least 1 module\. Holds.* costs 46 USD and adds 10 USD a week\.$/,
    ],
    [{ modules: 2, max_modules: 1 }, [], /^Needed: A has space for at most 1 module\. /],
    [{ modules: 0 }, [{ min_modules: 2 }], /^Needed: a rule asks for at least 2 modules at A\. /],
    [{ modules: 1 }, [{ max_modules: 0 }], /^Needed: a rule empties A\. /],
    [{ modules: 1, closes: '2027-01-01' }, [], /^Needed: A is closed\. The move costs 46 USD, saves 10 USD a week/],
    [{ modules: 1, opens: '2027-06-01' }, [], /^Needed: A is not open yet\. /],
  ])('of a move forced on %o by %o', async (hub, limits, expected) => {
    const rules = limits.map((limit) => ({ hub_id: 'A', from: MONDAY, to: MONDAY, ...limit }))
    expect(await reasonsIn(town([hub], [[0]], { rules }))).toEqual([expect.stringMatching(expected)])
  })

  test('of a move that two rules force names both, with who set them', async () => {
    const rules = [
      { hub_id: 'A', max_modules: 0, by: 'Ana', date: '2027-01-01', note: 'Street dug up' },
      { hub_id: 'B', min_modules: 1 },
    ].map((rule) => ({ from: MONDAY, to: MONDAY, ...rule }))
    const [reason] = await reasonsIn(town([{ modules: 1 }, { modules: 0 }], [[0, 0]], { rules }))
    expect(reason).toContain(
      'Needed: a rule asks for at least 1 module at B, and a rule empties A (Ana, 1 Jan 2027: “Street dug up”). ',
    )
  })

  test('of a move made a week early, because the crew could not do it all then', async () => {
    const settings = { max_moved_per_week: 1 }
    expect(await reasonsIn(town([{ modules: 0 }], [[0], [2]], { settings }))).toEqual([
      expect.stringMatching(
        /^Made ahead, for the week of 11 Jan\. .*; in the week of 11 Jan, expect up to [1-9].* adds 10 USD in week 1, then saves 90 USD a week and repays in 2 weeks\.$/,
      ),
    ])
    const rules = [{ hub_id: 'A', from: '2027-01-11', to: '2027-01-11', min_modules: 2 }]
    expect(await reasonsIn(town([{ modules: 0 }], [[0], [0]], { settings, rules }))).toEqual([
      expect.stringMatching(
        /^Ahead of the week of 11 Jan: a rule asks for at least 2 modules at A\. .* by itself never repays\.$/,
      ),
    ])
  })

  test('of legs through a site is about the whole journey', async () => {
    const distances = [
      { from: 'D', to: 'B', km: 90 },
      { from: 'D', to: 'A', km: 1 },
      { from: 'A', to: 'B', km: 2 },
    ]
    const settings = { relocation_fixed_cost: 1, relocation_cost_per_km: 1 }
    const reasons = await reasonsIn(town([{ modules: 0 }, { modules: 0 }], [[0, 1]], { distances, settings }))
    const leg =
      /^One leg of a journey from D to B, by way of A\. B holds 0 parcels .* the whole journey costs 5 USD and repays in its first week, when it saves 90 USD\.$/
    expect(reasons).toEqual([expect.stringMatching(leg), expect.stringMatching(leg)])
  })

  test('of a plan that was never priced again says so', async () => {
    const plan = await withPlan(town([{ modules: 0 }], [[1]]), {}, (bare, { network }) =>
      withPlainReasons(bare, network),
    )
    expect(say(plan.weeks[0].moves[0].reason)).toBe(
      'Holds 0 parcels without the move and 10 with it; expect up to 10; no overflow; the move costs 46 USD. ' +
        'The work ended before its saving was priced.',
    )
  })
})

test('a hub says when a change that would pay is held back by the cap, or by no removals', async () => {
  const hubsUnder = (settings) =>
    withPlan(town([{ modules: 3 }, { modules: 0 }], [[1, 3]], { settings }), {}, (plan, planner) =>
      explainHubs(plan, 0, [0, 1], planner),
    )
  const signatures = { no_removals_until: { by: 'Ben' } }
  const [kept, short] = await hubsUnder({ no_removals_until: '2027-01-05', max_moved_per_week: 2, signatures })
  expect(kept.one_fewer.barred_by).toMatchObject({ cause: 'no-removals', modules: 3, signature: { by: 'Ben' } })
  expect(short).toMatchObject({ planned: { modules: 2 }, cap_used_up: 2 })
  expect(short.one_fewer.barred_by).toBeUndefined()
  for (const [inCalendar, usedUp] of [
    [0, 0],
    [1, 1],
    [4, undefined],
  ]) {
    const crew_calendar = [{ from: MONDAY, to: MONDAY, max_moved_per_week: inCalendar }]
    expect((await hubsUnder({ max_moved_per_week: 2, crew_calendar }))[1].cap_used_up).toBe(usedUp)
  }
  for (const hub of await hubsUnder({ no_removals_until: MONDAY, max_moved_per_week: 4 })) {
    expect([hub.one_fewer.barred_by, hub.cap_used_up]).toEqual([undefined, undefined])
  }
})

test("an edit elsewhere leaves a move's reason as it was, with the weeks ahead", async () => {
  const input = town(
    [{ modules: 1 }, { modules: 1 }],
    [
      [1.4, 1],
      [2, 1],
    ],
  )
  await withPlan(input, {}, async (plan, planner) => {
    const edited = await priceEditedPlan(planner, planner, plan, [{ week: MONDAY, from: 'D', to: 'B', modules: 1 }])
    const reasonIn = async (one) =>
      say((await explainPlan(one, planner)).weeks[0].moves.find(({ to }) => to === 'A').reason)
    expect(await reasonIn(plan)).toContain('saves 30 USD in week 1, then saves 90 USD a week')
    expect(await reasonIn(edited)).toBe(await reasonIn(plan))
  })
})
