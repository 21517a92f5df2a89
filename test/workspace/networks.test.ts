import { expect, test } from 'vitest'
import { Store } from '../../src/store/store'
import { movesOf, openWorkspace, TOWN, WEEKS } from '../support/workspace'

async function town() {
  const workspace = openWorkspace()
  return { ...workspace, ...(await workspace.addCase(TOWN)) }
}

test('a closed hub keeps its modules until a plan takes them, and reopens with its closure on record', async () => {
  const { ask, plan, stock } = await town()
  expect(await ask('closeHub', { hubId: 'C', demandTo: 'B' })).toEqual({
    emptyFrom: WEEKS[0],
    modules: 4,
    incomingOrders: [],
  })
  expect((await stock()).C).toBe(4)
  await ask('openHub', { hubId: 'C', firstDay: '2027-01-11' })
  expect((await ask('getNetwork')).layout.hubs[2].closures).toEqual([
    { from: '2027-01-04', to: '2027-01-10', heir: 'B' },
  ])
  expect((await plan({ weeks: 2, lookahead: 0 })).plan.weeks.map(({ modules }) => modules.C)).toEqual([0, 4])
  await ask('openHub', { hubId: 'C' })
  await expect(ask('openHub', { hubId: 'C' })).rejects.toThrow(/already open/)
})

test('a site is deleted, with what refers to it, only while it is empty and in no order', async () => {
  const { call, ask, plan } = await town()
  await expect(ask('addHub', { hub: { hub_id: 'D', lat: 50, lon: 8 } })).rejects.toMatchObject({
    problems: [{ column: 'hub.hub_id' }],
  })
  await ask('addHub', { hub: { hub_id: 'E', lat: 50, lon: 8.03, cell: 'S' } })
  await ask('updateHub', { hub: { hub_id: 'A', lat: 50, lon: 8, cell: 'N', like: 'E' } })
  const dates = { from: WEEKS[0], to: WEEKS[1] }
  await ask('saveLists', {
    rules: [{ hub_id: 'E', ...dates, max_modules: 1 }],
    events: [{ cell: 'S', ...dates, factor: 2 }],
  })
  await ask('deleteSite', { siteId: 'E' })
  const { given, rowCounts } = await ask('getNetwork')
  expect([given.hubs[0].like, given.hubs.length, rowCounts.rules, rowCounts.events]).toEqual([undefined, 3, 0, 0])

  await expect(ask('deleteSite', { siteId: 'C' })).rejects.toThrow(/holds 4 modules/)
  await call('approveWeek', { runId: (await plan()).runId, week: WEEKS[0] })
  await expect(ask('deleteSite', { siteId: 'B' })).rejects.toThrow(/order \d names it/)
})

test('an edit that the network cannot take names its field, and changes nothing', async () => {
  const { ask } = await town()
  const before = await ask('getNetwork')
  const fieldOf = (name, request) => ask(name, request).catch(({ problems }) => problems[0].column)
  const event = { from: WEEKS[0], to: WEEKS[0], factor: 2 }
  expect(await fieldOf('saveLists', { events: [event, { ...event, hub_id: 'Z' }] })).toBe('events.1.hub_id')
  expect(await fieldOf('updateSettings', { set: { period_hours: 5 } })).toBe('set.period_hours')
  expect(await fieldOf('updateSettings', { set: { period_hours: 24 } })).toBe('set.period_hours')
  expect(await fieldOf('addHub', { hub: { hub_id: 'E', lat: 50, lon: 8, modules: 2, like: 'Z' } })).toBe('hub.like')
  await expect(ask('updateSettings', { set: { min_modules: 20 } })).rejects.toThrow(/above max_modules/)
  expect(await ask('getNetwork')).toEqual(before)
  expect(await ask('listStockEntries', { siteId: 'E' })).toEqual([])
})

test('modules are bought, broken, repaired and scrapped, and plans use only those that work', async () => {
  const { ask, plan, stock } = await town()
  await ask('recordModules', { kind: 'bought', siteId: 'A', modules: 3 })
  await ask('recordModules', { kind: 'broken', siteId: 'C', modules: 4 })
  await ask('recordModules', { kind: 'repaired', siteId: 'B', modules: 2 })
  await ask('recordModules', { kind: 'scrapped', modules: 1 })
  await expect(ask('recordModules', { kind: 'repaired', siteId: 'D', modules: 2 })).rejects.toThrow(
    /Only 1 broken module/,
  )
  expect([await stock(), (await ask('getStock')).broken]).toEqual([{ A: 3, B: 2, C: 0, D: 10 }, 1])
  expect(movesOf((await plan({ lookahead: 0 })).plan.weeks[0])).toEqual(['D>C 4'])
})

test('a base map keeps its shapes and none of its text, and must be in degrees', async () => {
  const { ask, upload } = await town()
  const road = (coordinates) => ({ type: 'Feature', geometry: { type: 'LineString', coordinates } })
  const attach = async (map) => ask('setBaseMap', { upload: await upload('roads.geojson', JSON.stringify(map)) })
  const line = [
    [8, 50],
    [8.1, 50],
  ]
  await attach({ ...road(line), properties: { name: '<img src=x>' } })
  await expect(attach(road([[659309, 5096930]]))).rejects.toThrow(/not GeoJSON in degrees/)
  expect(await ask('getBaseMap')).toEqual({ name: 'roads.geojson', geoJson: road(line) })
})

test('deleting a network takes its runs, orders and demand, and leaves the others', async () => {
  const { call, ask, plan, addCase, close, path } = await town()
  const other = await addCase(TOWN)
  await call('approveWeek', { runId: (await plan()).runId, week: WEEKS[0] })
  await ask('startPlan')
  await ask('deleteNetwork')
  await expect(ask('getStock')).rejects.toMatchObject({ code: 'not-found' })
  expect(await call('listNetworks')).toMatchObject([{ name: 'Imported case (2)' }])
  expect((await other.plan()).status).toBe('done')
  await close()
  const { db } = new Store(path)
  const counts = ['blocks', 'orders', 'runs'].map((table) => db.get(`SELECT count(*) AS n FROM ${table}`).n)
  db.close()
  expect(counts).toEqual([WEEKS.length, 0, 1])
})
