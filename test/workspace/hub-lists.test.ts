import { expect, test } from 'vitest'
import { csv, openWorkspace, TOWN } from '../support/workspace'

const HEADINGS = 'name,lat,lon,modules'
const [NORTH, MILL, QUAY] = ['North,50,8,1', 'Mill,50,8.01,2', 'Quay,50,8.02,3']

async function town(headings = HEADINGS, rows = [NORTH, MILL, QUAY]) {
  const workspace = openWorkspace()
  const depots = csv('depot_id,lat,lon,modules', 'D,50.1,8,10')
  const network = await workspace.addCase({ 'hubs.csv': csv(headings, ...rows), 'depots.csv': depots })
  const read = (list, sameHubs) => network.preview('hubs.csv', csv(headings, ...list), { table: 'hubs', sameHubs })
  const commit = ({ preview }) => workspace.call('commitImport', { preview })
  const hubsIn = async (word, mapping) =>
    network.preview('week.csv', csv('Locker,time', `${word},2027-01-04 14:00`), { mapping })
  return { ...network, read, commit, hubsIn }
}
const changesIn = ({ changes }) => changes.sites.map(({ id, change }) => `${id} ${change}`)
const openIn = ({ hubMatches }) => hubMatches.filter(({ isOpen }) => isOpen).map(({ name }) => name)

test('a renamed hub at the same place keeps its id and stock, and is known by both names', async () => {
  const { read, commit, stock, hubsIn } = await town()
  const list = ['Harbour,50.00005,8,1', MILL, QUAY]
  const renamed = await read(list)
  expect(renamed.changes).toMatchObject({
    sites: [{ id: 'North', name: 'Harbour', change: 'renamed', was: 'North' }],
    fleet: { before: 16, after: 16 },
  })
  const apart = await read(list, [{ rowId: 'Harbour', hubId: null }])
  expect([changesIn(apart), apart.changes.fleet.after]).toEqual([['Harbour added', 'North gone'], 17])

  await commit(renamed)
  expect(await stock()).toEqual({ North: 1, Mill: 2, Quay: 3, D: 10 })
  for (const word of ['North', 'Harbour']) expect((await hubsIn(word)).understood.rows[0][0]).toBe('North')
  expect(await read(list)).toMatchObject({ hubMatches: [], changes: { unchanged: 3, sites: [] } })
})

test('the preview names every hub added, gone or moved, and the change in the fleet', async () => {
  const preview = await (await town()).read(['North,50.01,8,2', MILL, 'Park,50,8.05,4'])
  expect(changesIn(preview)).toEqual(['Park added', 'Quay gone', 'North moved'])
  expect(preview.changes.fleet).toEqual({ before: 16, after: 20, afterCount: 21 })
})

test.each([
  ['a new name 100 m away', ['Harbour,50.0009,8,1', MILL, QUAY], ['Harbour']],
  ['a new name 280 m from a hub that has gone', ['Harbour,50.0025,8,1', MILL, QUAY], ['Harbour']],
  ['two new names at one place', ['Harbour,50,8,1', 'Pier,50,8,1', MILL, QUAY], ['Harbour', 'Pier']],
  ['a list of one hub', ['Harbour,50,8,1'], ['Harbour']],
  ['a name passed on', ['Harbour,50,8,1', 'North,50,8.05,1', MILL, QUAY], ['Harbour', 'North']],
])('%s is asked about', async (_, list, names) => {
  const preview = await (await town()).read(list)
  expect([preview.preview, openIn(preview)]).toEqual([null, names])
})

test('a second hub beside one that is still listed is new, and hubs of one name may change their order', async () => {
  const { read } = await town(HEADINGS, [NORTH, 'Shop,50,8.01,2', 'Shop,50,8.02,3'])
  const preview = await read(['Shop,50,8.02,3', 'Shop,50,8.01,2', NORTH, 'North annex,50,8,1'])
  expect([changesIn(preview), preview.changes.stock]).toEqual([['North annex added'], []])
})

test('a list that has a renamed hub’s old name, far from its place, is asked about', async () => {
  const { read, commit } = await town()
  await commit(await read(['Harbour,50,8,1', MILL, QUAY]))
  expect(openIn(await read(['North,50.01,8,1', MILL, QUAY]))).toEqual(['North'])
})

test('swapped names are asked about, and so is the next export that uses them', async () => {
  const { read, commit, stock, hubsIn } = await town()
  const list = ['Mill,50,8,1', 'North,50,8.01,2', QUAY]
  expect(openIn(await read(list))).toEqual(['Mill', 'North'])
  const byPlace = await read(list, [
    { rowId: 'Mill', hubId: 'North' },
    { rowId: 'North', hubId: 'Mill' },
  ])
  expect(changesIn(byPlace)).toEqual(['North renamed', 'Mill renamed'])
  await commit(byPlace)
  expect(await stock()).toEqual({ North: 1, Mill: 2, Quay: 3, D: 10 })
  const [{ severity, choices }] = (await hubsIn('Mill')).problems
  expect([severity, choices[0].label]).toEqual(['question', 'The names as they are now'])
  const answered = await hubsIn('Mill', choices[0].answer)
  expect([answered.understood.rows[0][0], answered.preview]).toEqual(['North', expect.any(String)])
})

test('a changed id is recognised by name and place, or else asked about, and later files may use it', async () => {
  const { read, commit, stock, hubsIn } = await town(`hub_id,${HEADINGS}`, [`A,${NORTH}`, `B,${MILL}`, `C,${QUAY}`])
  const list = [`X1,${NORTH}`, 'X2,Windmill,50,8.01,2', `C,${QUAY}`]
  expect(openIn(await read(list))).toEqual(['Windmill'])
  await commit(await read(list, [{ rowId: 'X2', hubId: 'B' }]))
  expect(await stock()).toEqual({ A: 1, B: 2, C: 3, D: 10 })
  expect((await hubsIn('X2')).understood.rows[0][0]).toBe('B')
  expect(await read(list)).toMatchObject({ hubMatches: [], changes: { unchanged: 3 } })
})

test('the preview of a hub list that is taken as a count has what the count does to open orders', async () => {
  const { addCase, call } = openWorkspace()
  const { plan, preview, stock } = await addCase(TOWN)
  await call('approveWeek', { runId: (await plan({ lookahead: 0 })).runId, week: '2027-01-04' })
  const shown = await preview('hubs.csv', csv('hub_id,lat,lon,modules', 'A,50,8,3', 'B,50,8.01,1'))
  expect(shown.changes.fleet).toEqual({ before: 14, after: 14, afterCount: 14 })
  expect(shown.changes.count.alsoChanged).toMatchObject([{ siteId: 'D', before: 10, after: 6 }])
  expect(shown.changes.count.orders.map(({ moved, modules }) => `${moved} of ${modules}`).sort()).toEqual([
    '1 of 2',
    '3 of 3',
  ])
  expect((await stock()).D).toBe(10)
  await call('commitImport', { preview: shown.preview, takeStock: true })
  expect(await stock()).toEqual({ A: 3, B: 1, C: 4, D: 6 })
})
