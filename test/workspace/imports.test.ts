import { describe, expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { USUAL_ANSWERS } from '../../src/model/network-answers'
import { csv, openWorkspace, TOWN } from '../support/workspace'

const HUBS = csv('Locker,Latitude,Longitude,Modules', 'North,50,8,1', '__proto__,50,8.02,1')
const answers = { ...USUAL_ANSWERS, parcelsPerModule: 4, depot: { lat: 50.05, lon: 8, modules: 9 } }

/** A carrier's export, with 10 parcels a day at North, which it calls "Nord", and 2 at the other hub. */
function carrierExport(firstDate, days) {
  const dates = Array.from({ length: days }, (_, day) => dateOf(dayOf(firstDate) + day))
  const stays = (hub, parcels, date) => Array(parcels).fill(`${hub};${date} 09:10;${date} 18:30`)
  return csv('Wo;Eins;Zwei', ...dates.flatMap((date) => [...stays('Nord', 10, date), ...stays('__proto__', 2, date)]))
}

const mapping = { map: { hub_id: 'Wo', arrived: 'Eins', left: 'Zwei' }, aliases: { Nord: 'North' } }

async function newNetwork() {
  const workspace = openWorkspace()
  const { call, upload } = workspace
  const hubs = await call('previewImport', { upload: await upload('lockers.csv', HUBS), table: 'hubs' })
  const history = await call('previewImport', {
    upload: await upload('january.csv', carrierExport('2027-01-04', 28)),
    table: 'history',
    hubsPreview: hubs.preview,
    mapping,
  })
  const request = { name: 'Town', hubsPreview: hubs.preview, historyPreview: history.preview, answers }
  return { ...workspace, ...workspace.inNetwork((await call('createNetwork', request)).networkId), hubs }
}

test('two Fridays: a hub list and an export make a network, and next week’s file needs no mapping', async () => {
  const { call, ask, plan, preview, stock, hubs } = await newNetwork()
  expect(hubs.hubList).toMatchObject({ hubs: [{ id: 'North' }, { id: '__proto__' }], hasStock: true })
  expect(await ask('getThisWeek')).toMatchObject({ week: '2027-02-01', step: 'plan', historyTo: '2027-01-31' })
  const { runId } = await plan()
  expect(await ask('getThisWeek')).toMatchObject({ step: 'approve', run: { runId } })
  await call('approveWeek', { runId, week: '2027-02-01' })
  const { step, orders } = await ask('getThisWeek')
  expect([step, orders]).toMatchObject(['print', [{ to: { id: 'North' }, modules: 2 }]])
  expect(Object.entries(await stock('expected'))).toEqual([
    ['North', 3],
    ['__proto__', 1],
    ['DEPOT', 7],
  ])

  const next = await preview('friday.csv', carrierExport('2027-01-30', 7))
  expect(next).toMatchObject({
    isRecognised: true,
    problems: [],
    changes: { to: '2027-02-05', overlapDays: 2, gapDays: 0 },
  })
  const commits = await Promise.allSettled([1, 2].map(() => call('commitImport', { preview: next.preview })))
  expect(commits.map(({ status }) => status)).toEqual(['fulfilled', 'rejected'])
  expect(await ask('getThisWeek')).toMatchObject({ week: '2027-02-08', step: 'settle', earlierOrders: [{ number: 1 }] })
  expect((await call('getRun', { runId })).stale).toMatchObject({ data: true, stock: false })
  await ask('markOrders', { marks: [{ number: 1, status: 'done' }] })
  expect(await ask('getThisWeek')).toMatchObject({ step: 'plan', earlierOrders: [{ status: 'done' }] })

  const north = await ask('getPlaceDemand', { place: { hubId: 'North' } })
  expect([north.capacity, north.history.peaks]).toEqual([12, Array(33).fill(10)])
  expect(await ask('getWeekReview')).toMatchObject({ week: '2027-02-01', days: 5 })

  await call('undoImport', { importId: commits[0].value.importId })
  expect((await call('getRun', { runId })).stale).toBeNull()
  expect((await ask('getPlaceDemand', { place: 'network' })).history.peaks).toEqual(Array(28).fill(12))
  expect((await ask('getBacktest')).methods[0]).toMatchObject({ method: 'ours', label: 'This forecast' })
})

test('a file with a fault or an open question cannot be committed', async () => {
  const { preview, ask } = await openWorkspace().addCase(TOWN)
  const unsure = await preview('week.csv', csv('hub_id,time', 'A,03/04/2027 09:00', 'B,04/05/2027 09:00'))
  expect(unsure).toMatchObject({ preview: null, problems: [{ severity: 'question', option: 'date_order' }] })
  const clash = await preview('hubs.csv', csv('hub_id,lat,lon', 'D,50,8'), { table: 'hubs' })
  expect(clash).toMatchObject({ preview: null, problems: [{ message: expect.stringContaining('duplicate') }] })
  expect(await ask('listImports')).toHaveLength(1)
})

describe('a hub list that is imported again', () => {
  const list = csv('hub_id,lat,lon,name,modules', 'A,50,8,Abbey,2', 'E,50,8.03,Edge,1')

  test('is merged by id, leaves the recorded stock alone, and can be undone', async () => {
    const workspace = openWorkspace()
    const { ask, preview, stock, plan } = await workspace.addCase(TOWN)
    const before = (await ask('getNetwork')).given
    const read = await preview('hubs.csv', list)
    expect(read.changes).toMatchObject({
      added: 1,
      missing: ['B', 'C'],
      edits: [{ id: 'A', column: 'name', before: null, after: 'Abbey' }],
      stock: [{ siteId: 'A', recorded: 0, inFile: 2 }],
    })
    const { importId } = await workspace.call('commitImport', { preview: read.preview })
    expect(await stock()).toEqual({ A: 0, B: 0, C: 4, E: 1, D: 10 })
    expect((await ask('getNetwork')).given.hubs[0]).toMatchObject({ name: 'Abbey', cell: 'N' })
    // The scenarios were stored for three hubs.
    expect((await plan({ lookahead: 0 })).plan.weeks[0].modules).toMatchObject({ A: 3, B: 2, C: 4, E: 0 })
    await workspace.call('undoImport', { importId })
    expect((await ask('getNetwork')).given).toEqual(before)
  })

  test('is a count if the planner says so, and cannot be undone once that has been built on', async () => {
    const workspace = openWorkspace()
    const { ask, preview, stock } = await workspace.addCase(TOWN)
    const outdated = await preview('hubs.csv', list)
    await ask('closeHub', { hubId: 'C' })
    await expect(workspace.call('commitImport', { preview: outdated.preview })).rejects.toMatchObject({ code: 'stale' })
    const request = { preview: (await preview('hubs.csv', list)).preview, takeStock: true }
    const { importId } = await workspace.call('commitImport', request)
    expect(await stock()).toEqual({ A: 2, B: 0, C: 4, E: 1, D: 10 })
    await ask('recordModules', { kind: 'broken', siteId: 'A', modules: 1 })
    await expect(workspace.call('undoImport', { importId })).rejects.toThrow(/stock that it set has been used/)
  })

  test('makes an unknown stock known, out of the depot’s fleet, until it is undone', async () => {
    const workspace = openWorkspace()
    const { ask, preview, stock } = await workspace.addCase({
      ...TOWN,
      'hubs.csv': csv('hub_id,lat,lon', 'A,50,8', 'B,50,8.01', 'C,50,8.02'),
    })
    const request = { preview: (await preview('hubs.csv', list)).preview, takeStock: true }
    const { importId } = await workspace.call('commitImport', request)
    expect([await stock(), (await ask('getStock')).isKnown]).toEqual([{ A: 2, B: 0, C: 0, E: 1, D: 7 }, true])
    await workspace.call('undoImport', { importId })
    expect([await stock(), (await ask('getStock')).isKnown]).toEqual([{ A: 0, B: 0, C: 0, D: 10 }, false])
  })
})
