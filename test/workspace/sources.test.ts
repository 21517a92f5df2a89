import { expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { csv, openWorkspace, TOWN } from '../support/workspace'

/** Each day, `parcels` stay at A and at B from the morning to the evening. They come at minutes of the carrier's own. */
function stays(firstDate, days, parcels, minute) {
  const dates = Array.from({ length: days }, (_, day) => dateOf(dayOf(firstDate) + day))
  const row = (hub, date, parcel) => `${hub},${date} 09:${minute + parcel},${date} 18:30`
  return dates.flatMap((date) =>
    ['A', 'B'].flatMap((hub) => Array.from({ length: parcels }, (_, n) => row(hub, date, n))),
  )
}
const HEADINGS = 'hub_id,arrived,left'
const dhl = (from, days = 28) => csv(HEADINGS, ...stays(from, days, 10, 10))
const ups = (from, days = 28) => csv(HEADINGS, ...stays(from, days, 6, 30))

async function town() {
  const workspace = openWorkspace()
  const { 'scenarios.csv': _, ...files } = TOWN
  const settings = JSON.stringify({ module_m3: 4, parcel_m3: 1, period_hours: 24, pooling_km: 0 })
  const network = await workspace.addCase({ ...files, 'settings.json': settings, 'history.csv': dhl('2027-01-04') })
  const { ask, preview } = network
  return {
    ...workspace,
    ...network,
    bringIn: async (...file) => workspace.call('commitImport', { preview: (await preview(...file)).preview }),
    peak: async () => Math.max(...(await ask('getPlaceDemand', { place: { hubId: 'A' } })).history.peaks),
    sources: async () => (await ask('listExports')).map(({ source }) => source),
  }
}
const NAMES = { mapping: { source: 'UPS' }, earlierSource: 'DHL' }

test('a second carrier’s file is asked about, names the earlier exports too, and adds to them until it is undone', async () => {
  const { call, preview, bringIn, peak, sources } = await town()
  const file = ['other.csv', ups('2027-01-04')]
  const question = { severity: 'question', option: 'source' }
  expect(await preview(...file)).toMatchObject({
    preview: null,
    problems: [question],
    sourceQuestion: { asksOwn: true },
  })
  expect(await preview(...file, { mapping: NAMES.mapping })).toMatchObject({
    preview: null,
    sourceQuestion: { asksOwn: false, known: ['UPS'] },
  })
  expect((await preview(...file, { mapping: { source: '' } })).changes).toMatchObject({
    overlapDays: 28,
    addsToOthers: false,
  })
  expect((await preview(...file, NAMES)).changes).toMatchObject({ overlapDays: 0, addsToOthers: true })

  const { importId } = await bringIn(...file, NAMES)
  expect([await sources(), await peak()]).toEqual([['UPS', 'DHL'], 16])
  await call('undoImport', { importId })
  expect([await sources(), await peak()]).toEqual([[''], 10])
})

test('where two sources share their headings, the next file is asked about, unless its name says which', async () => {
  const { preview, bringIn } = await town()
  await bringIn('other.csv', ups('2027-01-04'), NAMES)
  const next = dhl('2027-02-01', 7)
  expect(await preview('week 5.csv', next)).toMatchObject({ preview: null, sourceQuestion: { known: ['DHL', 'UPS'] } })
  const taken = { sourceQuestion: null, changes: { exports: [{ source: 'DHL' }] } }
  expect(await preview('dhl_week5.csv', next)).toMatchObject(taken)
  expect(await preview('week 5.csv', next, { mapping: { source: 'dhl' } })).toMatchObject(taken)
})

test('a source with headings of its own is remembered, and doubted if the overlap does not bear it out', async () => {
  const { preview, bringIn } = await town()
  const headed = (file) => file.replace(HEADINGS, 'Locker,Delivered,Collected')
  await bringIn('other.csv', headed(ups('2027-01-04')), NAMES)
  expect((await preview('a.csv', headed(ups('2027-01-25', 14)))).changes.exports).toMatchObject([{ source: 'UPS' }])
  expect((await preview('b.csv', dhl('2027-01-25', 14))).changes.exports).toMatchObject([{ source: 'DHL' }])
  expect(await preview('c.csv', headed(dhl('2027-01-18', 14)))).toMatchObject({
    preview: null,
    sourceQuestion: { asksOwn: true },
  })
})

test('a column of sources gives an export for each, in one import', async () => {
  const { ask, bringIn, sources, peak } = await town()
  const rows = (source, ...args) => stays('2027-02-01', 7, ...args).map((row) => `${row},${source}`)
  const file = csv(`${HEADINGS},source`, ...rows('DHL', 10, 10), ...rows('UPS', 6, 30))
  await bringIn('both.csv', file)
  expect([(await sources()).sort(), await peak()]).toEqual([['', 'DHL', 'UPS'], 16])
  expect(await ask('listImports')).toHaveLength(2)
})

test('a list of refusals makes the history no longer, and is told from scans with its headings', async () => {
  const { ask, bringIn, preview } = await town()
  const file = csv('hub_id,time', 'A,2027-01-29 13:00', 'A,2027-02-03 14:00')
  const { summary } = await bringIn('turned away.csv', file, { mapping: { shape: 'refusals' } })
  expect(summary).toBe('2 refusals at 1 hub')
  expect((await ask('getNetwork')).history).toEqual({ from: '2027-01-04', to: '2027-01-31' })

  await bringIn('scans.csv', csv('hub_id,time', 'C,2027-01-29 13:00'), { mapping: { shape: 'scans' } })
  await bringIn('turned away 2.csv', file.replace('13:00', '15:00'))
  expect(await preview('week 6.csv', file)).toMatchObject({ shape: 'scans', isRecognised: true })
  expect(await preview('turned away 3.csv', file)).toMatchObject({ shape: 'refusals', isRecognised: true })
})

test('a correction makes plans stale until it is taken back, while a run keeps what it was made from', async () => {
  const { call, ask, plan, bringIn, peak } = await town()
  // Within one source these would be parcels that it already has.
  await bringIn('other.csv', csv(HEADINGS, ...stays('2027-01-04', 28, 6, 10)), NAMES)
  const { runId, plan: made } = await plan({ lookahead: 0 })
  const [{ exportId }] = await ask('listExports')
  const [{ week, moves }] = made.weeks
  const changes = [{ week, from: moves[0].from, to: moves[0].to, modules: moves[0].modules - 1 }]
  const price = async () => (await call('priceEdits', { runId, changes })).weeks
  const priced = await price()
  expect(await peak()).toBe(16)

  await ask('correctExport', { exportId, source: 'UPS', coversTo: '2027-01-10' })
  expect((await call('getRun', { runId })).stale).toMatchObject({ data: true })
  await ask('correctExport', { exportId, source: 'UPS' })
  expect((await call('getRun', { runId })).stale).toBeNull()

  await ask('correctExport', { exportId, source: 'DHL' })
  expect((await call('getRun', { runId })).stale).toMatchObject({ data: true })
  expect(await peak()).toBe(10)
  // This plan's process takes the place of the first one's.
  await plan({ lookahead: 0 })
  expect(await price()).toEqual(priced)
  expect(await ask('listImports')).toHaveLength(2)
})

test('a stretch is corrected in the review and afterwards, moves the week to plan, and goes with an exported case', async () => {
  const { ask, bringIn, download, addCase } = await town()
  await bringIn('week 5.csv', dhl('2027-02-01', 9), { corrections: [{ place: 0, coversTo: '2027-02-07' }] })
  expect(await ask('getThisWeek')).toMatchObject({ week: '2027-02-08', historyTo: '2027-02-07' })
  const [{ exportId }] = await ask('listExports')
  const correct = (facts) => ask('correctExport', { exportId, source: 'DHL', renamesSource: true, ...facts })
  await expect(correct({ coversTo: '2072-02-07' })).rejects.toThrow('Enter a day from 2027-02-01 to 2027-03-12')
  await expect(correct({ coversFrom: '2027-02-05', coversTo: '2027-02-04' })).rejects.toThrow('from 2027-02-05')
  await correct({ coversTo: '2027-02-09' })
  expect(await ask('getThisWeek')).toMatchObject({ week: '2027-02-15', historyTo: '2027-02-09' })

  await correct({ coversTo: '2027-02-06' })
  for (const format of ['folder', 'workbook']) {
    const copy = await addCase(await download(await ask('exportCase', { format })))
    const exports = (await copy.ask('listExports')).map(({ source, to }) => `${source} ${to}`)
    expect(exports.sort()).toEqual(['DHL 2027-01-31', 'DHL 2027-02-06'])
  }
})
