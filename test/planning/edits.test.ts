import { expect, test } from 'vitest'
import { addWeeks } from '../../src/model/calendar'
import { upgradePlan } from '../../src/model/old-sentences'
import { withRules } from '../../src/model/rules'
import { NO_TABLES } from '../../src/model/tables'
import { checkPlanFits, priceEditedPlan } from '../../src/planning/edits/price-edits'
import { worded } from '../../src/text/say'
import { dice, MONDAY, randomCase, scenariosOf, TRAITS } from '../support/networks'
import { expectClose, expectExactlyPriced, movesOf, openPlanner, unlessRefused } from './planner'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 3)
const NEXT = addWeeks(MONDAY, 1)

/** Makes changes at random, until some that can be done are left. */
async function randomEdits(planner, plan, { pick, whole, chance }) {
  const ids = planner.network.sites.map(({ id }) => id)
  let [changes, edited] = [[], plan]
  for (let tries = 0, wanted = whole(1, 3); tries < 30 && changes.length < wanted; tries++) {
    const { week, moves } = pick(...edited.weeks)
    const { from, to } = moves.length > 0 && chance(0.6) ? pick(...moves) : { from: pick(...ids), to: pick(...ids) }
    const more = [...changes, { week, from, to, modules: whole(0, 3), by: 'Ana' }]
    const priced = await unlessRefused(priceEditedPlan(planner, planner, plan, more))
    if (priced?.edits.length) [changes, edited] = [more, priced]
  }
  return edited
}

function expectEditsHold({ weeks, edits }) {
  for (const { week, from, to, modules, was } of edits) {
    const found = weeks.find((one) => one.week === week).moves.filter((move) => move.from === from && move.to === to)
    expect(found).toMatchObject(modules === 0 ? [] : [{ modules, edit: { was, by: 'Ana' } }])
  }
}

test.each(TRAITS)('an edit costs what plain pricing says, and a re-plan keeps it: %s', async (trait) => {
  let replans = 0
  for (let seed = 1; seed <= SEEDS; seed++) {
    const roll = dice(seed + 1000 * TRAITS.indexOf(trait))
    const given = randomCase(roll.whole(1, 1e6), trait, { weeks: 3 })
    const options = { weeks: roll.whole(1, 3), lookahead: roll.whole(0, 1), gap: 0 }
    const planner = await openPlanner(given, options)
    const plan = await unlessRefused(planner.plan())
    const edited = plan && (await randomEdits(planner, plan, roll))
    if (!edited?.edits) continue
    await expectExactlyPriced(planner, edited)
    expectEditsHold(edited)
    const isChanged = ({ week }) => edited.edits.some((edit) => edit.week === week)
    for (const { window } of edited.weeks.filter(isChanged)) expect(window).toMatchObject({ stop: 'edited', bound: 0 })

    const replanned = await unlessRefused(planner.plan({ near: edited, keepsEdits: true }))
    const isTight = edited.edit_warnings.length > 0 || planner.network.settings.max_moved_per_week !== undefined
    expect(replanned !== undefined || isTight || trait === 'scarce modules').toBe(true)
    if (!replanned) continue
    replans++
    expect(replanned.edits).toEqual(edited.edits)
    expectEditsHold(replanned)
    await expectExactlyPriced(planner, replanned)
    const extensive = await openPlanner(given, { ...options, method: 'extensive' })
    const [{ window: best }] = (await extensive.plan({ near: edited, keepsEdits: true, options: { weeks: 1 } })).weeks
    const [{ window }] = replanned.weeks
    expectClose(window.bound, best.bound)
    if (window.weeks > 1 || planner.network.settings.tail_weeks > 0 || edited.edit_warnings.length > 0) continue
    expect(window.bound).toBeLessThanOrEqual(edited.weeks[0].cost.total * (1 + 1e-6))
  }
  expect(replans).toBeGreaterThan(0)
})

/** The first week takes 3 modules to A and 2 to B, and the second takes A's 3 to B. */
async function town(more = {}) {
  const hubs = ['A', 'B', 'C'].map((hub_id, at) => ({
    hub_id,
    lat: 50,
    lon: 8 + at / 100,
    modules: at === 2 ? 4 : 0,
    cell: 'N',
  }))
  const settings = { module_m3: 1, pooling_km: 0, holding_cost: 100, ...more.settings }
  const tables = { ...NO_TABLES, hubs, depots: [{ depot_id: 'D', lat: 50.1, lon: 8, modules: 10 }], ...more, settings }
  const needs = [
    [3, 2, 4],
    [0, 5, 4],
  ]
  const planner = await openPlanner(
    { tables, scenarios: scenariosOf({ hubs: 3, weeks: 2 }, (week, _s, _p, hub) => needs[week][hub]) },
    { lookahead: 0 },
  )
  const plan = await planner.plan()
  const edit = (...changes) =>
    priceEditedPlan(
      planner,
      planner,
      plan,
      changes.map(([from, to, modules, week = MONDAY]) => ({ week, from, to, modules })),
    )
  return { planner, plan, edit }
}

test('a later move is cut to the modules that are left, and a re-plan makes up for it', async () => {
  const { planner, edit } = await town()
  const edited = await edit(['D', 'A', 1])
  expect(movesOf(edited)).toEqual([['D>A 1', 'D>B 2'], ['A>B 1']])
  expect(worded(edited.edit_warnings)).toEqual([
    expect.stringContaining('from A to B in the week of 11 Jan 2027 is cut from 3 to 1 module'),
  ])
  const replanned = await planner.plan({ near: edited, keepsEdits: true })
  expect(movesOf(replanned)).toEqual([
    ['D>A 1', 'D>B 2'],
    ['A>B 1', 'D>B 2'],
  ])
  expect(replanned.weeks.map(({ window }) => window.stop)).toEqual(['gap-reached', 'gap-reached'])
})

test('a dropped move does not come back by another road', async () => {
  const { planner, edit } = await town()
  const replanned = await planner.plan({ near: await edit(['D', 'A', 0]), keepsEdits: true })
  expect(replanned.weeks[0].modules.A).toBe(0)
})

test('a move that is put back is no edit', async () => {
  const { plan, edit } = await town()
  const edited = await edit(['D', 'A', 0], ['D', 'A', 3])
  expect([edited.edits, edited.total_cost, movesOf(edited)]).toEqual([[], plan.total_cost, movesOf(plan)])
})

test.each([
  [[['D', 'C', 6]], 'D cannot send 6 modules to C in the week of 4 Jan 2027: it has 5 to spare after its other moves'],
  [
    [
      ['A', 'C', 2, NEXT],
      ['A', 'B', 0, NEXT],
      ['D', 'A', 1],
    ],
    'A cannot send 2 modules to C in the week of 11 Jan 2027: it has 1 to spare',
  ],
  [
    [
      ['D', 'A', 0],
      ['D', 'B', 0],
      ['A', 'B', 1],
      ['B', 'A', 1],
    ],
    'round in a circle through A and B',
  ],
  [[['C', 'A', 0]], 'There is no move from C to A'],
  [[['A', 'A', 1]], 'two different sites'],
  [[['DD', 'A', 1]], 'Did you mean "D"?'],
  [[['D', 'A', 1, '2027-02-01']], 'The plan has no week of 2027-02-01'],
])('refuses %j', async (changes, message) => {
  await expect((await town()).edit(...changes)).rejects.toThrow(message)
})

test('names each limit that an edit breaks', async () => {
  const rules = [{ hub_id: 'B', from: MONDAY, to: MONDAY, max_modules: 2, by: 'Ben', note: 'Landlord' }]
  const { edit } = await town({ rules, settings: { max_moved_per_week: 5, no_removals_until: NEXT, max_modules: 5 } })
  expect(worded((await edit(['D', 'B', 3], ['C', 'A', 1])).edit_warnings)).toEqual([
    'In the week of 4 Jan 2027, B holds 3 modules, against the rule of at most 2 (Ben: “Landlord”).',
    'In the week of 4 Jan 2027, C holds 3 modules, after a removal, although none is allowed until 11 Jan 2027.',
    'In the week of 4 Jan 2027, the crew moves 7 modules, over the cap of 5 a week.',
    'In the week of 11 Jan 2027, B holds 6 modules, over its maximum of 5.',
  ])
})

test('refuses a plan that was made from another case', async () => {
  const [{ plan }, { planner }] = [await town(), await town({ settings: { holding_cost: 90 } })]
  await expect(checkPlanFits(planner, planner.network, plan)).rejects.toThrow('no longer costs what it says')
})

test('a re-plan keeps an edit that overruled a rule knowingly', async () => {
  const { planner, edit } = await town({ rules: [{ hub_id: 'B', from: MONDAY, to: MONDAY, max_modules: 2 }] })
  const replanned = await planner.plan({ near: await edit(['D', 'B', 3]), keepsEdits: true })
  expect(worded(replanned.edit_warnings)).toEqual([
    expect.stringContaining('B holds 3 modules, against the rule of at most 2'),
  ])
})

test.each([
  {},
  { by: 'Ben, of Lettings' },
  { date: MONDAY },
  { note: 'Landlord (see “lease”)\nuntil 4 Jan 2027' },
  { by: 'Ben', date: MONDAY, note: 'Landlord' },
])('the limits that an edit overruled are known again from the sentences of plan.json: %j', async (signature) => {
  const rules = [{ hub_id: 'B', from: MONDAY, to: MONDAY, max_modules: 2, ...signature }]
  const { edit } = await town({ rules, settings: { max_moved_per_week: 5, no_removals_until: NEXT, max_modules: 5 } })
  const edited = await edit(['D', 'B', 3], ['C', 'A', 1])
  expect(edited.edit_warnings).toHaveLength(4)
  expect(JSON.stringify(upgradePlan(worded(edited)).edit_warnings)).toBe(JSON.stringify(edited.edit_warnings))
})

test('an edit does not overrule a rule that came later', async () => {
  const rule = { kind: 'hub', hub_id: 'B', from: MONDAY, to: MONDAY, max_modules: 2 }
  const { planner, edit } = await town({ rules: [rule] })
  const near = upgradePlan(worded(await edit(['D', 'B', 3])))
  const replanUnder = (one) => planner.plan({ network: withRules(planner.network, [one]), near, keepsEdits: true })
  expect((await replanUnder(rule)).weeks[0].modules.B).toBe(3)
  for (const change of [{ max_modules: 1 }, { by: 'Ben' }]) {
    await expect(replanUnder({ ...rule, ...change })).rejects.toMatchObject({
      problems: [{ message: { code: 'hand-edit.new-breach' }, conflict: { constraints: [change, { kind: 'held' }] } }],
    })
  }
})
