import { parse } from 'csv-parse/sync'
import { expect, test, vi } from 'vitest'
import { VAN } from '../../src/model/stock'
import { withStopTicked } from '../../src/model/trip-orders'
import { vanTown } from '../support/van-town'
import { csv, openWorkspace, WEEKS } from '../support/workspace'

/** B can be visited only before C, and C only before A, so the one trip is D +2, B −2, C +3, A −2, D −1. */
const ROUND = {
  'hubs.csv': csv(
    'hub_id,lat,lon,modules,access_hours',
    'A,50,8,0,Mo 12:00-16:00',
    'B,50,8.01,0,Mo 08:00-09:45',
    'C,50,8.02,4,Mo 09:45-12:00',
  ),
  'depots.csv': csv('depot_id,lat,lon,modules', 'D,50.1,8,10', 'E,51,8,0'),
  'settings.json': JSON.stringify({ module_m3: 1, pooling_km: 0, holding_cost: 100, van_modules: 4 }),
  'rules.csv': csv(
    'kind,hub_id,from,to,min_modules,max_modules',
    ...Object.entries({ A: 2, B: 2, C: 1 }).map(
      ([hub, modules]) => `hub,${hub},${WEEKS[0]},2027-01-31,${modules},${modules}`,
    ),
  ),
  'scenarios.csv': csv(
    'scenario,hour,hub_id,volume_m3',
    ...WEEKS.flatMap((week) => [2, 2, 1].map((volume, hub) => `1,${week}T08:00,${'ABC'[hub]},${volume}`)),
  ),
}
const START = { A: 0, B: 0, C: 4, D: 10, E: 0, van: 0 }
const PLANNED = { A: 2, B: 2, C: 1, D: 9, E: 0 }

test('however far a trip came, the stock, the next plan and the papers are right, and the marks can be taken back', async () => {
  const { call, addCase, download, faults } = openWorkspace()
  const { ask, plan, stock } = await addCase(ROUND)
  const approve = async (from) => call('approveWeek', { runId: (await plan({ from, lookahead: 0 })).runId, week: from })
  const trip = async () => (await ask('listTrips', { week: WEEKS[0] }))[0]
  const mark = (given) => ask('markTrips', { marks: [{ number: 1, ...given }] })
  const tick = async (stop, isDone = true) => mark(withStopTicked(await trip(), stop, isDone))
  const expectStock = async (changed) =>
    expect({ ...(await stock()), van: (await ask('getStock')).onVans }).toEqual({ ...START, ...changed })
  async function takeBack() {
    await mark({ handled: [0, 0, 0, 0, 0], rest: 'issued' })
    await expectStock({})
  }
  async function printed(week) {
    const files = await download(await ask('exportOrders', { week, formats: ['csv'] }))
    const rows = parse(files[`work-orders-${week}-trips.csv`], { bom: true, columns: true })
    return rows.map((row) => `${row.site} ${row.loads} on board ${row.on_board} leave ${row.after}`)
  }

  await approve(WEEKS[0])
  expect((await trip()).stops.map(({ site, loads }) => site.id + loads)).toEqual(['D2', 'B-2', 'C3', 'A-2', 'D-1'])

  await tick(1)
  await tick(2)
  await expectStock({ B: 2, C: 1, D: 8, van: 3 })
  expect(await stock('expected')).toEqual(PLANNED)
  await tick(3)
  await expectStock(PLANNED)
  expect((await trip()).status).toBe('done')
  await takeBack()

  // B was shut, and its modules came back.
  await mark({ rest: 'done' })
  await tick(1, false)
  await expectStock({ A: 2, C: 1, D: 11 })
  expect(await stock('expected')).toEqual(PLANNED)
  await takeBack()

  // Only A was served, with the modules that were meant for B.
  await mark({ handled: [2, 0, 0, 2, 0], leftAt: VAN, rest: 'still-coming' })
  await expectStock({ A: 2, D: 8 })
  expect(await stock('expected')).toEqual(PLANNED)
  expect((await printed(WEEKS[0])).slice(2)).toEqual([
    'C 3 on board 3 leave 1',
    'B -2 on board 1 leave 2',
    'D -1 on board 0 leave 9',
  ])
  await expect(mark({ handled: [2, 2, 0, 2, 0] })).rejects.toThrow('2 modules more than the van had on board')
  await expect(mark({ handled: [2, 3, 0, 0, 0] })).rejects.toThrow('Enter from 0 to 2')
  await expect(mark({ handled: [2, 2, 3, 0, 0], leftAt: 'A' })).rejects.toThrow('"A" is no depot')
  await takeBack()

  await mark({ handled: [2, 1, 3, 0, 0], leftAt: 'E', rest: 'cancelled' })
  await expectStock({ B: 1, C: 1, D: 8, E: 4 })
  expect(await stock('expected')).toEqual({ A: 0, B: 1, C: 1, D: 8, E: 4 })
  expect((await printed(WEEKS[0])).at(-1)).toBe('E -4 on board 0 leave 4')
  await expect(ask('deleteSite', { siteId: 'E' })).rejects.toThrow(/order 1/)
  await takeBack()

  // A count finds three modules gone from C that have reached nowhere else.
  const counts = Object.entries({ A: 0, B: 2, C: 1, D: 8 }).map(([siteId, counted]) => ({ siteId, counted }))
  await ask('commitCount', { counts })
  await expectStock({ B: 2, C: 1, D: 8, van: 3 })

  const { runId, plan: next } = await plan({ from: WEEKS[1], lookahead: 0 })
  expect([next.starting_modules, next.weeks[0].trips]).toEqual([PLANNED, []])
  const { cautions } = await call('previewApproval', { runId, week: WEEKS[1] })
  expect(cautions).toContainEqual(expect.stringMatching(/^1 trip from earlier weeks.*40 hours free/))
  await call('approveWeek', { runId, week: WEEKS[1] })
  expect(await printed(WEEKS[1])).toEqual([
    'D 0 on board 3 leave 8',
    'A -2 on board 1 leave 2',
    'D -1 on board 0 leave 9',
  ])
  await mark({ leftAt: 'D' })
  await expectStock({ B: 2, C: 1, D: 11 })
  expect(await printed(WEEKS[1])).toEqual([
    'D 2 on board 2 leave 9',
    'A -2 on board 0 leave 2',
    'D 0 on board 0 leave 9',
  ])
  await call('withdrawApproval', { runId, week: WEEKS[1] })
  await mark({ rest: 'done' })
  await expectStock(PLANNED)
  expect(faults).toEqual([])
})

test('a plan leaves the crew’s days to trips that are approved or still coming, and has none on a day that is past', async () => {
  const { call, addCase } = openWorkspace()
  const { ask, plan } = await addCase(
    vanTown({
      needs: [
        [2, 0, 2, 1],
        [2, 0, 2, 3],
      ],
    }),
  )
  const planned = (from) => plan({ from, lookahead: 0 })
  const datesOf = async (from) => (await planned(from)).plan.weeks[0].trips.map(({ date }) => date)
  const first = await planned(WEEKS[0])
  await call('approveWeek', { runId: first.runId, week: WEEKS[0] })
  expect(await datesOf(WEEKS[1])).toEqual(['2027-01-11'])
  await ask('markTrips', { marks: [{ number: 1, rest: 'still-coming' }] })
  expect(await datesOf(WEEKS[1])).toEqual(['2027-01-12'])

  await ask('saveRule', { rule: { kind: 'hub', hub_id: 'E', from: WEEKS[0], to: WEEKS[0], min_modules: 2 } })
  expect(await datesOf(WEEKS[0])).toEqual(['2027-01-05'])
  vi.stubEnv('HUBSHIFT_TODAY', '2027-01-07')
  expect(await datesOf(WEEKS[0])).toEqual(['2027-01-07'])
})

test('an approval that waits for an earlier trip with too few modules names that trip', async () => {
  const { call, addCase } = openWorkspace()
  const { ask, plan } = await addCase(ROUND)
  const approve = async (from) => call('approveWeek', { runId: (await plan({ from, lookahead: 0 })).runId, week: from })
  await approve(WEEKS[0])
  await ask('recordModules', { kind: 'broken', siteId: 'D', modules: 10 })
  await ask('recordModules', { kind: 'bought', siteId: 'B', modules: 2 })
  await expect(approve(WEEKS[1])).rejects.toThrow('no longer enough modules for trip 1')
})
