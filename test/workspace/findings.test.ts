import Sqlite from 'better-sqlite3'
import { expect, test } from 'vitest'
import { DAYS, DUE, mishapTown, parcels, silentFrom, START, stays } from '../support/mishap-town'
import { openWorkspace } from '../support/workspace'

async function openTown(files) {
  const workspace = openWorkspace()
  const town = await workspace.addCase(files)
  const nextPeak = async (hubId) => (await town.ask('getPlaceDemand', { place: { hubId } })).forecastWeeks[0].p50
  const bring = async (name, content) =>
    workspace.call('commitImport', { preview: (await town.preview(name, content)).preview })
  return { ...workspace, ...town, nextPeak, bring, findings: () => town.ask('getFindings') }
}

const openIn = ({ peaks, ...lists }) => [...Object.values(lists).flat(), ...peaks.suggested]

test('an ordinary history leaves nothing open', async () => {
  const { findings } = await openTown(mishapTown())
  expect(openIn(await findings())).toEqual([])
})

test('a silent hub is asked about and shown as unknown, and each answer can be taken back', async () => {
  const { ask, findings, nextPeak } = await openTown(mishapTown(silentFrom(DAYS - 14, 'H1')))
  const silences = [{ hubId: 'H1', from: '2027-03-01' }]
  expect((await findings()).silences).toMatchObject([{ ...silences[0], to: '2027-03-14', isOngoing: true }])
  const usual = await nextPeak('H1')
  expect(usual).toBeGreaterThan(14)
  const { history } = await ask('getPlaceDemand', { place: { hubId: 'H1' } })
  expect(history.peaks.slice(-13)).toEqual(Array(13).fill(null))
  const review = await ask('getWeekReview')
  expect(review.hubs.map(({ hubId }) => hubId)).not.toContain('H1')
  expect(review.daily.map(({ came }) => came)).toEqual(Array(7).fill(null))

  await ask('answerSilences', { silences, was: 'offline' })
  expect([(await findings()).silences, await nextPeak('H1')]).toEqual([[], usual])
  await ask('answerSilences', { silences, was: 'quiet' })
  expect((await ask('getNetwork')).given.settings.silences).toEqual([
    { hub_id: 'H1', from: '2027-03-01', was: 'quiet' },
  ])
  expect(await nextPeak('H1')).toBeLessThan(usual)
  await ask('answerSilences', { silences, was: null })
  expect((await findings()).silences).toHaveLength(1)

  await ask('closeHub', { hubId: 'H1', lastDay: '2027-02-28', demandTo: 'H2' })
  expect([(await findings()).silences, await nextPeak('H1')]).toEqual([[], 0])
  expect(await nextPeak('H2')).toBeGreaterThan(1.5 * usual)
  await expect(ask('answerSilences', { silences: [{ hubId: 'X', from: DUE }], was: 'quiet' })).rejects.toThrow('X')
})

test('a hub with modules that has been silent for months is still asked about, and forecast as before', async () => {
  const rows = parcels({ to: 154 }).filter(({ hub, day }) => hub !== 'H1' || day < 42)
  const { ask, findings, nextPeak } = await openTown(mishapTown(rows))
  const [{ hubId, from, isTakenAsQuiet }] = (await findings()).silences
  expect([hubId, from, isTakenAsQuiet]).toEqual(['H1', '2027-02-15', false])
  expect(await nextPeak('H1')).toBeGreaterThan(14)
  await ask('answerSilences', { silences: [{ hubId, from }], was: 'quiet' })
  expect(await nextPeak('H1')).toBeLessThan(3)
})

test('a new source that is late leaves the review, and one that has stopped is named', async () => {
  const { 'history.csv': _, ...town } = mishapTown()
  const { ask, findings } = await openTown({
    ...town,
    'history-1.csv': stays(parcels(), 'Red'),
    'history-2.csv': stays(parcels({ from: 56, to: 63, rate: () => 8 }), 'Blue'),
    'history-3.csv': stays(parcels({ to: 10, rate: () => 3 }), 'Green'),
  })
  expect((await findings()).lateSources).toMatchObject([
    { carrier: 'Blue', hasStopped: false },
    { carrier: 'Green', hasStopped: true },
  ])
  expect(await ask('getWeekReview')).toMatchObject({ week: '2027-03-08', days: 7 })
})

test('listed sites wait until they are opened, and no what-if hands them parcels', async () => {
  const { ask, findings, nextPeak } = await openTown(mishapTown(parcels(), { listed: 3 }))
  expect([(await findings()).unopenedSites, await nextPeak('N1')]).toEqual([['N1', 'N2', 'N3'], 0])
  const [{ flows }] = await ask('tryChanges', { changes: [{ kind: 'close_hub', hub_id: 'H1' }] })
  expect(flows.map(({ to }) => to)).toEqual(['H2', 'H3', 'H4'])

  await ask('openSites', { firstDay: DUE, sites: [{ hubId: 'N1', like: 'H2' }, { hubId: 'N2' }] })
  expect((await findings()).unopenedSites).toEqual(['N3'])
  expect(Math.min(await nextPeak('N1'), await nextPeak('N2'))).toBeGreaterThan(10)
})

test('a missed export and a late source are named until they come', async () => {
  const { 'history.csv': _, ...town } = mishapTown()
  const { ask, findings, bring } = await openTown({
    ...town,
    'history-1.csv': stays(parcels({ to: 49 }), 'Red'),
    'history-2.csv': stays(parcels({ to: 49, rate: () => 8 }), 'Blue'),
  })
  await bring('red-10.csv', stays(parcels({ from: 56 }), 'Red'))
  expect(await findings()).toMatchObject({
    gaps: [{ from: '2027-02-22', to: '2027-02-28' }],
    lateSources: [{ carrier: 'Blue', lastDate: '2027-02-21' }],
    silences: [],
  })
  await bring('red-8.csv', stays(parcels({ from: 49, to: 56 }), 'Red'))
  expect((await ask('getThisWeek')).lastImport.file).toBe('red-10.csv')
  await bring('blue.csv', stays(parcels({ from: 49, rate: () => 8 }), 'Blue'))
  expect(openIn(await findings())).toEqual([])
})

test('an export cut on Monday morning skips no week', async () => {
  const { ask, bring } = await openTown(mishapTown(parcels({ to: DAYS - 7 })))
  const monday = { hub: 'H1', arrived: (START + DAYS) * 1440 + 490 }
  await bring('week.csv', stays([...parcels({ from: DAYS - 7 }), monday]))
  expect(await ask('getThisWeek')).toMatchObject({ week: DUE, historyTo: '2027-03-14' })
  expect(await ask('getWeekReview')).toMatchObject({ week: '2027-03-08', days: 7 })
})

test('nor does one that was stored with that Monday as its last day', async () => {
  const monday = { hub: 'H1', arrived: (START + DAYS) * 1440 + 490 }
  const { path, close, networkId } = await openTown(mishapTown([...parcels(), monday]))
  await close()
  const db = new Sqlite(path)
  expect(db.prepare(`UPDATE imports SET last_day = ? WHERE kind = 'history'`).run(DUE).changes).toBe(1)
  db.close()
  const { ask } = openWorkspace(path).inNetwork(networkId)
  expect(await ask('getThisWeek')).toMatchObject({ week: DUE, historyTo: '2027-03-14' })
})

test('parcels outside a hub’s dates are asked about, also at a hub from an adopted what-if', async () => {
  const { call, ask, findings, bring, nextPeak } = await openTown(mishapTown())
  const changes = [{ kind: 'new_hub', hub_id: 'N', lat: 50.125, lon: 8.63, like: 'H2', factor: 0.25 }]
  const { whatIfId } = await ask('addWhatIf', { name: 'One more', changes })
  await call('adoptWhatIf', { whatIfId, preview: (await call('getWhatIf', { whatIfId })).preview })
  await bring('with-n.csv', stays([...parcels(), ...parcels({ hubs: ['N'], rate: () => 30 })]))
  await ask('closeHub', { hubId: 'H3', lastDay: '2027-03-07' })
  expect((await findings()).parcelsWhileClosed).toEqual([
    { hubId: 'H3', field: 'closes', from: '2027-03-08', to: '2027-03-14' },
    { hubId: 'N', field: 'opens', from: '2027-01-04', to: '2027-03-14' },
  ])
  const { modules: _, ...hub } = (await ask('getNetwork')).given.hubs.at(-1)
  await ask('updateHub', { hub: { ...hub, opens: '2027-01-04' } })
  await ask('openHub', { hubId: 'H3', firstDay: '2027-03-08' })
  expect((await findings()).parcelsWhileClosed).toEqual([])
  expect(await nextPeak('N')).toBeGreaterThan(27)
  expect(await ask('getLists', { names: ['events'] })).toEqual({ events: [] })
})

test('a what-if’s new hub gets the importer’s checks, and only a distant one can be confirmed', async () => {
  const { ask } = await openTown(mishapTown())
  const tried = async (position) =>
    (await ask('tryChanges', { changes: [{ kind: 'new_hub', hub_id: 'N', ...position }] }))[0]
  const refused = (words) => ({ isMade: false, text: expect.stringContaining(words) })
  expect(await tried({ lat: 8.63, lon: 50.125, is_distant: true })).toMatchObject(refused('swapped: 50.125, 8.63'))
  expect(await tried({ lat: -50.125, lon: 8.63 })).toMatchObject(refused('minus sign'))
  expect(await tried({ lat: 52.52, lon: 13.41 })).toMatchObject(refused('"is_distant": true'))
  expect((await tried({ lat: 52.52, lon: 13.41, is_distant: true })).isMade).toBe(true)
  await expect(ask('addHub', { hub: { hub_id: 'N', lat: 8.63, lon: 50.125 } })).rejects.toThrow('swapped')
})
