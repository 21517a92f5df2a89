import { expect, test } from 'vitest'
import { DAYS, DUE, mishapTown, parcels, stays } from '../support/mishap-town'
import { openWorkspace } from '../support/workspace'

/** About 23 parcels a day come to H1, which has room for 20 until it is given more modules. */
const rate = (hub) => (hub === 'H1' ? 23 : 16)
const withRoomFor = (places, days) =>
  parcels({ ...days, rate }).filter(({ hub, number }) => hub !== 'H1' || number < places)

async function approveFirstWeek() {
  const workspace = openWorkspace()
  const town = await workspace.addCase(mishapTown(withRoomFor(20, {}), { modules: 2 }))
  const run = await town.plan({ weeks: 1 })
  await workspace.call('approveWeek', { runId: run.runId, week: DUE })
  const orders = (await town.ask('getThisWeek')).orders
  const bring = async (days, places) =>
    workspace.call('commitImport', {
      preview: (await town.preview('week.csv', stays(withRoomFor(places, days)))).preview,
    })
  const mark = (status) => town.ask('markOrders', { marks: orders.map(({ number }) => ({ number, status })) })
  const pastOf = ({ layout }) => layout.hubs[0].past_modules
  return { ...workspace, ...town, run, bring, mark, pastOf, after: (await town.stock('expected')).H1 }
}

test('a hub that was full stays so in the history once it has been given modules', async () => {
  const { call, ask, plan, run, mark, pastOf, after } = await approveFirstWeek()
  expect(after).toBeGreaterThan(2)
  const { fullDays, forecastWeeks } = await ask('getPlaceDemand', { place: { hubId: 'H1' } })
  expect(fullDays.length).toBeGreaterThan(40)
  expect(forecastWeeks[0].p50).toBeGreaterThan(21)
  expect((await ask('getPlaceDemand', { place: { hubId: 'H2' } })).fullDays).toEqual([])

  const again = await plan({ from: DUE, weeks: 1 })
  expect([pastOf(run), pastOf(again)]).toEqual([undefined, [{ until: DUE, modules: 2 }]])
  expect(again.result.weeks[0].moves).toBe(0)
  await mark('done')
  for (const { runId } of [run, again]) expect((await call('getRun', { runId })).stale).toBeNull()
})

test('an order counts from its week, and a run keeps the past that it was made from', async () => {
  const { call, plan, bring, mark, pastOf, after } = await approveFirstWeek()
  await bring({ from: DAYS, to: DAYS + 7 }, 10 * after)
  const unmarked = await plan({ weeks: 1 })
  await mark('done')
  expect(pastOf(await plan({ weeks: 1 }))).toEqual([{ until: DUE, modules: 2 }])
  await mark('still-coming')
  const notYetThere = [{ until: '2027-03-22', modules: 2 }]
  expect(pastOf(await plan({ weeks: 1 }))).toEqual(notYetThere)
  await mark('done')
  expect(pastOf(await call('getRun', { runId: unmarked.runId }))).toEqual(notYetThere)
})

test('an order that came a week late counts from then', async () => {
  const { call, plan, bring, mark, pastOf, after } = await approveFirstWeek()
  await bring({ from: DAYS, to: DAYS + 7 }, 20)
  await mark('still-coming')
  await call('approveWeek', { runId: (await plan({ weeks: 1 })).runId, week: '2027-03-22' })
  await bring({ from: DAYS + 7, to: DAYS + 14 }, 10 * after)
  await mark('done')
  expect(pastOf(await plan({ weeks: 1 }))[0]).toEqual({ until: '2027-03-22', modules: 2 })
})

test('a what-if’s modules and a later count leave the past as it was, and an exported case carries it', async () => {
  const { addCase, download } = openWorkspace()
  const { ask, plan } = await addCase(mishapTown(withRoomFor(20, {}), { modules: 2 }))
  const past = [{ until: DUE, modules: 2 }]
  const { whatIfId } = await ask('addWhatIf', { name: 'More', changes: [{ kind: 'modules', site: 'H1', change: 3 }] })
  const tried = await plan({ weeks: 1, whatIfId })
  expect([tried.layout.hubs[0].past_modules, tried.stale]).toEqual([past, null])

  await ask('commitCount', { counts: [{ siteId: 'H1', counted: 5 }] })
  const files = await download(await ask('exportCase', { format: 'folder' }))
  expect(String(files['hubs.csv'])).toContain(`2 until ${DUE}`)
  const copy = await addCase(files)
  const { modules: _, past_modules: _past, ...hub } = (await copy.ask('getNetwork')).given.hubs[0]
  await copy.ask('updateHub', { hub: { ...hub, name: 'Station' } })
  const place = { hubId: 'H1' }
  expect(await copy.ask('getPlaceDemand', { place })).toEqual(await ask('getPlaceDemand', { place }))
})
