import { range, sum } from 'd3-array'
import { expect, test } from 'vitest'
import { completeNetwork } from '../../../src/model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../../src/model/plan'
import { NO_TABLES } from '../../../src/model/tables'
import { crewDaysOf, modulesWaiting } from '../../../src/model/trips'
import { Planner } from '../../../src/planning/planner'
import { say } from '../../../src/text/say'
import { ENGINES, MONDAY, paths, planOf, scenariosOf } from '../../support/networks'
import { caseWithVan, checkTrips } from './crews'

/** Hubs a km apart along a street that starts at the depot. `need(hub, week, day)` is in modules. */
function street(stocks, need, settings = {}, more = {}) {
  const hubs = stocks.map((modules, hub) => ({
    hub_id: `H${hub}`,
    lat: 50 + 0.009 * (hub + 1),
    lon: 8,
    modules,
    ...more.hubs?.[hub],
  }))
  return {
    tables: {
      ...NO_TABLES,
      hubs,
      depots: more.depots ?? [{ depot_id: 'D', lat: 50, lon: 8, modules: 20 }],
      settings: { module_m3: 1, pooling_km: 0, holding_cost: 50, consignment_cost: 1000, van_modules: 4, ...settings },
    },
    scenarios: scenariosOf(
      { hubs: hubs.length, weeks: more.weeks ?? 1, periodStarts: range(12, 120, 24) },
      (week, _, day, hub) => need(hub, week, day),
    ),
  }
}

const visitsOf = ({ trips }) =>
  trips.flatMap(({ stops }) => stops.slice(1, -1).map(({ site, loads }) => `${site} ${loads}`))

test('one trip, worked by hand', async () => {
  const { tables, scenarios } = street([0], () => 2, { crew_day_cost: 100 })
  const distances = [
    { from: 'D', to: 'H0', km: 5 },
    { from: 'H0', to: 'D', km: 7.5 },
  ]
  const [week] = (await planOf({ tables: { ...tables, distances }, scenarios })).weeks
  // 12 minutes there, 15 + 2 × 20 at the hub and 18 back: 100 + 85/60 × 50 + 12.5 × 0.8.
  const stops = [
    { site: 'D', arrives: '08:00', loads: 2 },
    { site: 'H0', arrives: '08:12', loads: -2 },
    { site: 'D', arrives: '09:25', loads: 0 },
  ]
  expect(week.trips).toEqual([
    { crew: 1, date: MONDAY, km: 12.5, minutes: expect.closeTo(85), cost: expect.closeTo(180.833), stops },
  ])
  expect(week.moves).toMatchObject([{ from: 'D', to: 'H0', modules: 2, cost: expect.closeTo(180.833) }])
})

test('a small gain waits for a call-out that something else pays for', async () => {
  const settings = { crew_day_cost: 150 }
  const [quiet] = (await planOf(street([2, 1], () => 1, settings))).weeks
  expect([quiet.trips, quiet.cost.relocation]).toEqual([[], 0])
  const [busy] = (await planOf(street([2, 1], (hub) => 1 + hub, settings))).weeks
  expect(visitsOf(busy).sort()).toEqual(['H0 1', 'H1 -1'])
})

test('two weeks’ work is done in one day', async () => {
  const plan = await planOf(
    street([0, 0], (hub, week) => Number(week >= hub), { crew_day_cost: 150 }, { weeks: 2 }),
    { weeks: 2 },
  )
  expect(plan.weeks.map((week) => visitsOf(week).sort())).toEqual([['H0 -1', 'H1 -1'], []])
})

test('a full crew leaves out what pays least, and the plan says what waits and what that costs', async () => {
  const hubs = [300, 1000, 800].map((consignment_cost) => ({ consignment_cost }))
  const plan = await planOf(street([0, 0, 0], () => 1, { crew_days: 'We', crew_hours: 1.5 }, { hubs }))
  const [week] = plan.weeks
  expect(visitsOf(week).sort()).toEqual(['H1 -1', 'H2 -1'])
  // Five days' overflow, less the module's holding, 35 minutes at the hub and 2 km at 2.8.
  expect(week.waiting).toEqual({
    hubs: [{ site: 'H0', modules: 1 }],
    crew_days: 1,
    cost: expect.closeTo(1500 - 50 - 29.17 - 5.6, 1),
    week_cost: expect.closeTo(1500 - 50, 1),
  })
  expect(plan.warnings.map((warning) => say(warning)).join()).toContain('1 module waits at H0')
})

test('what rules force beyond the crews goes to a further crew, with nothing else, and is warned of', async () => {
  const hubs = [{ max_modules: 0 }, { max_modules: 0 }]
  const plan = await planOf(
    street([3, 3, 0], (hub) => Number(hub === 2), { crew_days: 'We', crew_hours: 1.5 }, { hubs }),
  )
  expect(plan.weeks[0].trips.map(({ crew }) => crew)).toEqual([1, 2])
  expect(visitsOf(plan.weeks[0]).sort()).toEqual(['H0 3', 'H1 3'])
  expect(plan.warnings).toContainEqual({
    code: 'trips.further-crews',
    values: { week: MONDAY, days: 1, crews: 1, hired: 1 },
  })
  const three = { hubs: [...hubs, hubs[0]] }
  const { warnings } = await planOf(street([3, 3, 3], () => 0, { crew_days: 'We', crew_hours: 1.6 }, three))
  expect(warnings.map((warning) => say(warning)).join()).toContain('2 days for 2 further crews')
})

test('work waits for a hub’s only open day, counts each module once, and is priced for one week', async () => {
  const hubs = [{ access_hours: 'Tu 08:00-18:00' }]
  const depots = [{ depot_id: 'D', lat: 50, lon: 8, modules: 0 }]
  const settings = { crew_hours: 1.5, tail_weeks: 4 }
  const plan = await planOf(
    street([0, 2], (hub) => (hub === 0 ? 2 : 0), { ...settings, crew_days: 'Tu,We' }, { hubs, depots }),
  )
  // A day has time to move one module, which saves five days' overflow less its holding. On Wednesday the hub is shut.
  expect(plan.weeks[0].modules.H0).toBe(1)
  expect(plan.weeks[0].waiting).toMatchObject({ crew_days: 1, week_cost: expect.closeTo(5000 - 50) })
  expect(plan.weeks[0].waiting.hubs.map(({ modules }) => modules)).toEqual([1])
  expect(modulesWaiting([2, -3, 2].map((modules) => ({ modules })))).toBe(4)
  expect(plan.warnings.map((warning) => say(warning)).join()).toMatch(/1 module waits at H0.*wait costs about 4,950/)
})

test('work that a rule forces next week starts this week, if the crew could not do it all then', async () => {
  const made = street([3, 3], () => 3, { crew_days: 'We', crew_hours: 1.5 }, { weeks: 2 })
  const rules = ['H0', 'H1'].map((hub_id) => ({ hub_id, from: '2027-01-11', to: '2027-01-17', max_modules: 0 }))
  const plan = await planOf({ ...made, tables: { ...made.tables, rules } }, { weeks: 2 })
  expect(plan.weeks.map(({ trips }) => trips.map(({ crew }) => crew))).toEqual([[1], [1]])
})

test.each([
  [
    [3, 1, 2],
    ['H1', 'H2', 'H0'],
  ],
  [
    [1, 3, 2],
    ['H0', 'H2', 'H1'],
  ],
])('hubs that are full from days %j are served in that order', async (days, order) => {
  const [week] = (await planOf(street([0, 0, 0], (hub, _, day) => Number(day >= days[hub]), { crew_hours: 1 }))).weeks
  expect(week.trips.map(({ date, stops }) => [date, stops[1].site])).toEqual(
    order.map((hub, day) => [`2027-01-0${4 + day}`, hub]),
  )
})

test('with no spares and one working day, each crew fetches what it fits', async () => {
  const hubs = [0, 2, 0, 2].map((modules) => ({ min_modules: modules, max_modules: modules }))
  const input = street(
    [2, 0, 2, 0],
    () => 0,
    { crew_days: 'We', crews: 2, crew_hours: 2.5 },
    { hubs, depots: [{ depot_id: 'D', lat: 50, lon: 8, modules: 0 }] },
  )
  const plan = await planOf(input)
  expect(checkTrips(input.tables, plan.starting_modules, MONDAY, plan.weeks[0].trips).stock).toEqual({
    H0: 0,
    H1: 2,
    H2: 0,
    H3: 2,
    D: 0,
  })
  expect(plan.weeks[0].trips.map(({ crew }) => crew)).toEqual([1, 2])
})

test('a crew leaves late rather than wait at a shut hub', async () => {
  const [week] = (await planOf(street([0], () => 1, {}, { hubs: [{ access_hours: 'Tu 13:00-14:00' }] }))).weeks
  expect(week.trips).toMatchObject([
    {
      date: '2027-01-05',
      minutes: expect.closeTo(39.8, 1),
      stops: [{ arrives: '12:57' }, { arrives: '13:00' }, { arrives: '13:37' }],
    },
  ])
})

test('spares go to a depot where they cost less, in full vans', async () => {
  const depots = [
    { depot_id: 'DEAR', lat: 50, lon: 8, modules: 8, holding_cost: 30 },
    { depot_id: 'FREE', lat: 50.02, lon: 8, modules: 0 },
  ]
  const [week] = (await planOf(street([0], () => 0, { crew_day_cost: 150 }, { depots }))).weeks
  expect([week.modules, crewDaysOf(week.trips).length]).toEqual([{ H0: 0, DEAR: 0, FREE: 8 }, 1])
})

test.each([
  [{ lat: 52 }, /hub H1\. Driving the 445 km there and back and fitting one module takes 18\.4 hours/],
  [{ access_hours: 'Sa-Su 10:00-16:00' }, /hub H1\. Its access hours, Sa-Su 10:00-16:00, leave no time/],
])('a hub that no day can reach is named, unless it is never to change: %j', async (hub, message) => {
  const planWith = (more) => planOf(street([1, 1], () => 1, {}, { hubs: [{}, { ...hub, ...more }] }))
  expect(say((await planWith().catch((error) => error)).text)).toMatch(message)
  expect((await planWith({ min_modules: 1, max_modules: 1 })).weeks[0].trips).toEqual([])
})

test('the same seed gives the same trips on any number of threads, and a re-plan keeps them', async () => {
  const input = caseWithVan(5, 'ordinary', {
    hubCount: 6,
    weeks: 2,
    settings: { crew_day_cost: 0, max_moved_per_week: undefined },
  })
  const tripsOf = (plan) => plan.weeks.map(({ trips }) => trips)
  const plan = await planOf(input, { weeks: 2 })
  expect(sum(plan.weeks, (week) => visitsOf(week).length)).toBeGreaterThan(2)
  const network = completeNetwork(input.tables)
  const options = { ...DEFAULT_PLAN_OPTIONS, weeks: 2, threads: 2, engine: ENGINES[0] }
  const planner = await Planner.open({ network, scenarios: input.scenarios, options }, paths)
  expect(tripsOf(await planner.plan())).toEqual(tripsOf(plan))
  expect(tripsOf(await planner.plan({ near: plan, nearNetwork: network, options: { seed: 2 } }))).toEqual(tripsOf(plan))
  expect(tripsOf(await planner.plan({ near: plan }))).toEqual(tripsOf(plan))
  planner.close()
})

test('every plan reported on the way has trips, so a stop keeps one', async () => {
  const input = caseWithVan(5, 'ordinary', { hubCount: 6, weeks: 1 })
  const plans = []
  await planOf(input, {}, async ({ plan }) => void (plan && plans.push(plan)))
  expect(plans.length).toBeGreaterThan(0)
  for (const { starting_modules, weeks } of plans)
    expect(checkTrips(input.tables, starting_modules, MONDAY, weeks[0].trips).stock).toEqual(weeks[0].modules)
})
