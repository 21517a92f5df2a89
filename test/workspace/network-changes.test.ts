import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { closuresAsText, closuresFromText } from '../../src/model/closures'
import { townCase } from '../renderer/town'
import { mishapTown, parcels } from '../support/mishap-town'
import { openWorkspace, TOWN } from '../support/workspace'

async function openTown(files) {
  const workspace = openWorkspace()
  const town = await workspace.addCase(files)
  const peaks = async (hubId) =>
    (await town.ask('getPlaceDemand', { place: { hubId } })).forecastWeeks.map(({ p50 }) => p50)
  return { ...workspace, ...town, peaks }
}

test('closures are read back as written, and refused if they overlap or run backwards', () => {
  const closures = [
    { from: '2027-01-04', to: '2027-01-10', heir: 'a; b: c' },
    { from: '2027-02-01', to: '2027-02-01' },
  ]
  expect(closuresFromText(closuresAsText(closures))).toEqual(closures)
  for (const text of ['May', '2027-01-10 to 2027-01-04', '2027-01-04 to 2027-01-10; 2027-01-10 to 2027-01-12'])
    expect(closuresFromText(text)).toBeUndefined()
})

test('each heir has a closed hub’s parcels for its own closure, and no longer', async () => {
  const { ask, peaks } = await openTown(mishapTown())
  const [usual] = await peaks('H2')
  await ask('closeHub', { hubId: 'H1', demandTo: 'H2' })
  await ask('openHub', { hubId: 'H1', firstDay: '2027-03-22' })
  await ask('closeHub', { hubId: 'H1', lastDay: '2027-03-28', reopens: '2027-04-05', demandTo: 'H3' })
  const shares = async (hubId) => (await peaks(hubId)).map((peak) => Math.round(peak / usual))
  expect(await shares('H1')).toEqual([0, 1, 0, 1])
  expect(await shares('H2')).toEqual([2, 1, 1, 1])
  expect(await shares('H3')).toEqual([1, 1, 2, 1])
  await expect(ask('closeHub', { hubId: 'H2', reopens: '2027-03-15' })).rejects.toThrow('Choose a day after')
  await expect(ask('closeHub', { hubId: 'H2', reopens: '2027-03-22', demandTo: 'H2' })).rejects.toThrow(
    'its own parcels',
  )
})

test('parcels that an heir has already taken count once, and go back when the hub reopens', async () => {
  const files = mishapTown(parcels())
  const [usual] = await (await openTown(files)).peaks('H2')
  const moved = (line) => (line.match(/\d{4}-\d\d-\d\d/)?.[0] >= '2027-02-22' ? line.replace('H1', 'H2') : line)
  const { peaks, ask } = await openTown({
    ...files,
    'history.csv': files['history.csv'].split('\n').map(moved).join('\n'),
    'hubs.csv': files['hubs.csv'].replace('cell', 'cell,closures').replace(/^H1.*/m, '$&,2027-02-22 to 2027-03-21: H2'),
  })
  const shares = async (hubId) => (await peaks(hubId)).map((peak) => Math.round(peak / usual))
  expect(await shares('H2')).toEqual([2, 1, 1, 1])
  expect(await shares('H1')).toEqual([0, 1, 1, 1])
  expect((await ask('getFindings')).silences).toEqual([])
})

test('hubs keep their cells when one is added, imported or deleted, and events keep their hubs in a regrouping', async () => {
  const rows = Array.from({ length: 45 }, (_, at) => `H${at},${50 + (at % 5) / 200},${8 + at / 400}`)
  const list = (...more) => ['hub_id,lat,lon', ...rows, ...more].join('\n')
  const files = { ...mishapTown(), 'hubs.csv': list() }
  const { ask, call, preview } = await openTown(files)
  const cells = async () => (await ask('getNetwork')).layout.cells.map(({ id, hubs }) => [id, hubs.length])
  await ask('saveLists', { events: [{ cell: 'C1', from: '2027-04-05', to: '2027-04-06', factor: 2 }] })
  const { importId } = await call('commitImport', {
    preview: (await preview('hubs.csv', list('N,50.01,8.05'))).preview,
  })
  expect(await cells()).toEqual([['C1', 46]])
  await call('undoImport', { importId })
  for (const hub_id of ['N', 'M']) await ask('addHub', { hub: { hub_id, lat: 50.01, lon: 8.05 } })
  await ask('deleteSite', { siteId: 'M' })
  expect(await cells()).toEqual([['C1', 46]])
  expect(await ask('previewRegrouping')).toHaveLength(2)
  await ask('regroupCells')
  expect(await cells()).toHaveLength(2)
  expect((await ask('getLists', { names: ['events'] })).events).toHaveLength(46)
  expect(await ask('previewRegrouping')).toEqual([])
})

test.skipIf(!process.env.HUBSHIFT_DATA)('a hub that is added to the post offices of Paris moves no other', async () => {
  const list = readFileSync(join(process.env.HUBSHIFT_DATA, 'site-lists/laposte-paris.csv'))
  const { ask } = await openTown({ 'hubs.csv': list })
  const cells = async () => (await ask('getNetwork')).layout.hubs.map(({ id, cell }) => [id, cell])
  const before = await cells()
  await ask('addHub', { hub: { hub_id: 'NEW', lat: 48.9, lon: 2.41 } })
  expect(before).toHaveLength(213)
  expect((await cells()).slice(0, -1)).toEqual(before)
})

test('imported scenarios go to a closed hub’s heir, and on to the heir’s own', async () => {
  const hubs = ['hub_id,lat,lon,modules,closes,demand_to,closures', 'A,50,8,0,2027-01-03,B,', 'C,50,8.02,4,,,']
  const closedB = 'B,50,8.01,0,,,2027-01-04 to 2027-01-10: C'
  for (const [b, modules] of [
    ['B,50,8.01,0,,,', { A: 0, B: 5, C: 4 }],
    [closedB, { A: 0, B: 0, C: 9 }],
  ]) {
    const town = await openTown({ ...TOWN, 'hubs.csv': [...hubs, b].join('\n') })
    expect((await town.plan({ lookahead: 0 })).plan.weeks[0]).toMatchObject({ modules, overflow_risk: 0 })
  }
})

test('the roster has the same staff at every hour after a change of period', async () => {
  const { ask } = await openTown(mishapTown())
  const roster = async () => (await ask('getLists', { names: ['roster'] })).roster
  const shift = { place: 'H1', weekday: 1, hour: 0, staff: 2 }
  const period = (period_hours) => ask('updateSettings', { set: { period_hours } })
  await ask('saveLists', { roster: [shift] })
  await period(12)
  expect(await roster()).toEqual([shift, { ...shift, hour: 12 }])
  await period(8)
  await period(24)
  expect(await roster()).toEqual([shift])
  await period(12)
  await ask('saveLists', { roster: [shift] })
  await expect(period(24)).rejects.toThrow('The roster for H1 is not the same from 0:00 to 24:00')
})

test.each(['folder', 'workbook'])(
  'closures are kept in a case (%s), and lose an heir that is deleted',
  async (format) => {
    const { ask, addCase, download } = await openTown(TOWN)
    const closuresIn = async (town) => (await town('getNetwork')).layout.hubs[2].closures
    const days = { from: '2027-01-04', to: '2027-01-10' }
    await ask('addHub', { hub: { hub_id: 'E', lat: 50, lon: 8.03, cell: 'S' } })
    await ask('closeHub', { hubId: 'C', reopens: '2027-01-11', demandTo: 'E' })
    const copy = await addCase(await download(await ask('exportCase', { format })))
    expect(await closuresIn(copy.ask)).toEqual([{ ...days, heir: 'E' }])
    await ask('deleteSite', { siteId: 'E' })
    expect(await closuresIn(ask)).toEqual([days])
  },
)

test('a hub that is reopened does not share its parcels out again when it next closes', async () => {
  const files = townCase()
  const shift = { kind: 'hand_over', hub_id: 'L2', shares: [{ hub_id: 'L5', share: 1 }] }
  const settings = JSON.stringify({ ...JSON.parse(files['settings.json']), demand_shifts: [shift] })
  const { ask, peaks } = await openTown({ ...files, 'settings.json': settings })
  await ask('closeHub', { hubId: 'L2' })
  expect((await peaks('L5'))[0]).toBeGreaterThan(40)
  await ask('openHub', { hubId: 'L2' })
  await ask('closeHub', { hubId: 'L2' })
  expect((await peaks('L5'))[0]).toBeLessThan(10)
})
