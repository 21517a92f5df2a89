import { expect, test } from 'vitest'
import { routesOf, vanTown } from '../support/van-town'
import { openWorkspace, WEEKS } from '../support/workspace'

const [week] = WEEKS
const signature = { by: 'Ana', date: '2027-01-01', note: 'Street dug up' }

async function planned(given, options) {
  const workspace = openWorkspace()
  const town = await workspace.addCase(vanTown(given))
  const run = await town.plan({ weeks: 1, lookahead: 0, gap: 0, ...options })
  const { runId } = run
  const price = (...changes) => workspace.call('priceEdits', { runId, changes })
  const save = async (changes, more) =>
    workspace.ended((await workspace.call('saveEdits', { runId, changes, signature, ...more })).runId)
  return { ...workspace, town, run, runId, price, save }
}

const toDay = (date, crew = 1, trip = 0) => ({ kind: 'trip', week, trip, to: { date, crew } })
const reorder = (from, to) => ({ kind: 'stop-order', week, trip: 0, from, to })
const stop = (site, modules, when = week) => ({ kind: 'stop', week: when, site, modules })
const faultsOf = (plan) => plan.trip_faults?.map(({ message }) => message)

test('trips are arranged by hand, flagged while they cannot be driven, and kept by a re-plan and an approval', async () => {
  const { call, download, addCase, ended, town, run, runId, price, save } = await planned({
    accessOfC: 'Mo-Th 08:00-09:00',
    settings: { crews: 2, crew_calendar: [{ from: '2027-01-07', to: '2027-01-07', crews: 0 }] },
  })
  expect(routesOf(run.plan.weeks[0])).toEqual(['04/1 D2 C-2 B2 A-2 D0'])
  expect(run.plan.weeks[0].cost.relocation).toBeCloseTo(100 + 170 + 40)

  expect(faultsOf(await price(reorder(3, 2)))).toEqual([
    'Mon 4 Jan, crew 1: the van would carry 4 modules, but holds 2.',
  ])
  const shut = await price(toDay('2027-01-08'))
  expect(faultsOf(shut)).toEqual([
    expect.stringContaining('Cedar Court would not fit both the crew’s day and its access hours'),
  ])
  expect(shut.total_cost).toBeCloseTo(run.plan.total_cost)
  await expect(save([toDay('2027-01-08')])).rejects.toThrow('cannot be saved until every trip can be driven')
  await expect(price(toDay('2027-01-09'))).rejects.toThrow('not one of the crews’ days')
  await expect(price(toDay('2027-01-12'))).rejects.toThrow('not one of the crews’ days')
  await expect(price(toDay('2027-01-05', 3))).rejects.toThrow('There is no crew 3')
  await expect(price(toDay('2027-01-07'))).rejects.toThrow('No crew is free on Thu 7 Jan')
  await expect(price(reorder(1, 0))).rejects.toThrow('starts and ends at a depot')

  // A second trip goes out on its own day, and does not fit into the first one's.
  const added = await price(stop('E', 1))
  expect(added.weeks[0].cost.relocation).toBeCloseTo(310 + 100 + 60 + 20)
  const second = added.weeks[0].trips.findIndex(({ stops }) => stops[1].site === 'E')
  const first = added.weeks[0].trips[1 - second]
  const joined = await price(stop('E', 1), toDay(first.date, first.crew, second))
  expect(faultsOf(joined)).toEqual([expect.stringContaining('at least 3.9 hours, but a crew’s day has 3')])
  expect(joined.weeks[0].cost.relocation).toBeCloseTo(310 + 60 + 20)

  const step = (one) => call('editDraft', { runId, step: one })
  await step([toDay('2027-01-08')])
  await expect(call('approveWeek', { runId, week })).rejects.toThrow('not saved')
  expect((await step([toDay('2027-01-04')])).plan).toBeNull()
  expect(faultsOf((await step('undo')).plan)).toHaveLength(1)
  await step('undo-all')

  const moved = ['06/2 D2 C-2 B2 A-2 D0']
  const saved = await save([toDay('2027-01-06', 2)])
  expect(saved).toMatchObject({ edited: { edits: 1 }, plan: { trip_edits: [{ kind: 'trip', ...signature }] } })
  expect(routesOf(saved.plan.weeks[0])).toEqual(moved)
  const exported = await download(await town.ask('exportCase', { format: 'folder' }))
  const elsewhere = await ended((await (await addCase(exported)).ask('listRuns'))[0].runId)
  expect(routesOf(elsewhere.plan.weeks[0])).toEqual(moved)
  expect(elsewhere.plan.trip_edits).toEqual(saved.plan.trip_edits)
  const compared = await call('compareRuns', { runIds: [runId, saved.runId], weekIndex: 0 })
  expect(compared.figures).toContainEqual(expect.objectContaining({ name: 'crew_days', values: [1, 1] }))
  expect(JSON.stringify(compared.inputs)).toContain('is moved from Mon 4 Jan, crew 1 to Wed 6 Jan, crew 2')

  // A new rule is met on another day than the one that the planner has cleared or filled.
  await call('saveRule', {
    networkId: town.networkId,
    rule: { kind: 'hub', hub_id: 'E', from: week, to: week, min_modules: 2 },
  })
  const replanned = await town.plan({ weeks: 1, lookahead: 0, gap: 0, near: saved.runId, keepEdits: true })
  expect(replanned.failure).toBeNull()
  expect(routesOf(replanned.plan.weeks[0])).toEqual(expect.arrayContaining(moved))
  expect(replanned.plan.weeks[0].modules.E).toBe(2)
  expect(routesOf(replanned.plan.weeks[0]).join()).not.toContain('04/1')
  await call('approveWeek', { runId: replanned.runId, week })
  expect(await town.stock('expected')).toEqual({ A: 2, B: 0, C: 2, E: 2, D: 3 })
})

test('what is moved is edited at the real cost, later weeks follow, and reasons give what a visit adds', async () => {
  const needs = [
    [2, 0, 2, 1.01],
    [0, 0, 2, 1.01],
  ]
  const given = { needs, spares: 2, accessOfC: 'Mo 08:00-09:00', settings: { crew_days: 'Mo', holding_cost: 150 } }
  const { call, run, runId, price, save } = await planned(given, { weeks: 2 })
  expect(run.plan.weeks.map(routesOf)).toEqual([['04/1 D2 C-2 B2 A-2 D0'], ['11/1 D0 A2 D-2']])

  // Two stops of 30 minutes, and two legs of 20 minutes and 10 km.
  const relay = run.plan.weeks[0].moves.find(({ from }) => from === 'B')
  expect(relay.figures.cost).toBeCloseTo(120)
  expect(relay.reason).toContain('adds 120 USD to the trips')
  expect(run.plan.weeks[1].moves[0].figures.cost).toBeCloseTo(100 + 70 + 20)
  const whyA = await call('explainHub', { runId, week, hubId: 'A' })
  expect(whyA.one_fewer).toMatchObject({ visit: 'detour', move_cost: expect.closeTo(-10) })

  const drop = { week, from: 'B', to: 'A', modules: 0 }
  const dropped = await price(drop)
  expect(dropped.weeks.map(routesOf)).toEqual([['04/1 D2 C-2 D0'], []])
  expect(dropped.weeks.map(({ cost }) => Math.round(cost.relocation))).toEqual([190, 0])
  expect(dropped.edit_warnings).toEqual([
    expect.stringContaining('from Alder Road to Depot in the week of 11 Jan 2027 falls away'),
  ])
  expect((await price(drop, { ...drop, modules: 2 })).weeks).toEqual(run.plan.weeks)

  expect(faultsOf(await price(reorder(3, 2)))).toContainEqual(expect.stringContaining('Depot would be 2 modules short'))
  await expect(price(stop('E', 1))).rejects.toThrow('The depots would be 1 module short')
  await expect(price(stop('E', -2))).rejects.toThrow('it starts the week of 4 Jan with 1')
  await expect(price(stop('E', -1))).rejects.toThrow('The crew has no time for that')
  await expect(price(stop('D', 1))).rejects.toThrow('is a depot')

  const replanned = await save([drop], { replan: true })
  expect(replanned.plan.edits).toMatchObject([{ ...drop, was: 2 }])
  expect(replanned.plan.weeks.map(routesOf)).toEqual([['04/1 D2 C-2 D0'], ['11/1 D0 B2 D-2']])
})
