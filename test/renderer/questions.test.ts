import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { DAYS, DUE, mishapTown, parcels, silentFrom, stays } from '../support/mishap-town'
import { timeOf } from '../../src/model/calendar'
import { parcelsOf, turnAway } from '../demand/parcel-streams'
import { scratchFolder } from '../support/product'
import { openBrowser } from '../support/screens'
import { csv, helpersFor } from '../support/workspace'
import { plannerAt } from './planner'
import { writeHubList } from './town'

const soon = (read) => expect.poll(read, { timeout: 30_000 })

async function openTown(context, files) {
  const { page, call } = await openBrowser(context)
  const town = await helpersFor(call).addCase(files)
  const planner = plannerAt(page)
  const hub = async (id) => (await town.ask('getNetwork')).given.hubs.find(({ hub_id }) => hub_id === id)
  const answers = async () => (await town.ask('getNetwork')).given.settings.silences
  const answer = (name, words) =>
    page
      .getByRole('group', { name: `Answers for ${name}` })
      .getByRole('button', { name: words })
      .click()
  await planner.goTo('This week')
  return { page, call, town, hub, answers, answer, ...planner }
}

test('This week asks about silent hubs and listed sites, and the answers are found under Data', async (context) => {
  const files = mishapTown(silentFrom(DAYS - 14, 'H1', 'H2'), { listed: 17 })
  const { page, hub, answers, answer, see, press, confirm, field, goTo, rowsOf, ...more } = await openTown(
    context,
    files,
  )
  await see('H1: offline, closed or quiet?')
  await see('17 listed sites have no parcels or modules')
  await more.expectAccessibleInBothThemes()
  await answer('H1', 'Quiet')
  await soon(answers).toEqual([{ hub_id: 'H1', from: '2027-03-01', was: 'quiet' }])
  await answer('H2', 'Closed…')
  await field('Its parcels will go to').selectOption('H4')
  await confirm('Close the hub')
  expect(await hub('H2')).toMatchObject({ closes: '2027-02-28', demand_to: 'H4' })
  await soon(() => page.getByText('offline, closed or quiet?').count()).toBe(0)

  await press('Open some…')
  await field('N2').check()
  await field('Demand at N3 is like').selectOption('H5')
  await more.expectAccessibleInBothThemes()
  await confirm('Open 2 sites')
  await see('15 listed sites')
  expect(await hub('N3')).toMatchObject({ opens: DUE, like: 'H5' })

  await goTo('Data', 'Hubs')
  const statuses = async () => Object.fromEntries((await rowsOf('Hubs')).map((row) => [row[0], row.at(-2)]))
  await soon(statuses).toMatchObject({ H1: 'Quiet on 1 Mar', H3: 'Open', N1: 'Not open yet', N2: 'Opens 15 Mar 2027' })
  await press('Edit H1')
  await press('Take that back')
  await see('H1: offline or quiet?')
  await confirm('Cancel')
  await soon(statuses).toMatchObject({ H1: 'Silent since 1 Mar' })
  await press('Edit N2')
  await field('First day open').fill('')
  await confirm('Save')
  await soon(statuses).toMatchObject({ N2: 'Not open yet' })
})

test('many silent hubs are one question, beside a missed export and a first day that is too late', async (context) => {
  const rows = silentFrom(DAYS - 7, 'H1', 'H2', 'H3').filter(({ day }) => day < 49 || day >= 56)
  const { town, hub, answers, answer, see, press, confirm } = await openTown(context, mishapTown(rows))
  const { modules: _, ...row } = await hub('H6')
  await town.ask('updateHub', { hub: { ...row, opens: DUE } })
  await see('No export covers 22 Feb 2027 to 28 Feb 2027.')
  await see('Has H6 been open since 4 Jan 2027?')
  await press('Yes, count them')
  await soon(() => hub('H6')).toMatchObject({ opens: '2027-01-04' })
  await press('Answer each…')
  await answer('H3', 'Quiet')
  await see('Those days count as quiet at H3')
  await soon(answers).toHaveLength(1)
  await confirm('All were offline')
  expect((await answers()).map(({ hub_id, was }) => `${hub_id} ${was}`)).toEqual([
    'H3 quiet',
    'H1 offline',
    'H2 offline',
  ])
})

test('a hub added by hand has its position checked, and keeps the history that is dropped on any screen', async (context) => {
  const { page, town, hub, see, press, confirm, field, goTo, drop, pick } = await openTown(context, mishapTown())
  await goTo('Data', 'Hubs')
  await press('Add a hub…')
  await field('Id').fill('N')
  await field('Latitude').fill('8.63')
  await field('Longitude').fill('50.125')
  await press('Add the hub')
  await press('Use 50.125, 8.63')
  await confirm('Add the hub')
  expect(await hub('N')).toEqual({ hub_id: 'N', lat: 50.125, lon: 8.63, cell: 'C', modules: 0 })

  await goTo('Data', 'Depots')
  await press('Edit D')
  await field('Latitude').fill('53.55')
  await press('Save')
  await press('It really is there')
  await confirm('Save')

  await goTo('Runs')
  const path = join(scratchFolder(), 'with-n.csv')
  writeFileSync(path, stays([...parcels(), ...parcels({ hubs: ['N'], rate: () => 30 })]))
  const address = page.url()
  await drop(path)
  await confirm('Import')
  expect(page.url()).toBe(address)
  const { forecastWeeks } = await town.ask('getPlaceDemand', { place: { hubId: 'N' } })
  expect(forecastWeeks[0].p50).toBeGreaterThan(27)

  const { whatIfId } = await town.ask('addWhatIf', { name: 'Berlin', changes: [] })
  await page.evaluate((id) => (location.hash = `#/what-ifs/${id}`), whatIfId)
  await pick('Add a change', 'A new hub')
  await field('Latitude').fill('52.52')
  await field('Longitude').fill('13.41')
  await see('420 km from the nearest hub')
  await press('It really is there')
  await confirm('Add the change')
  await see('A new hub opens')
  expect((await town.ask('listWhatIfs'))[0].changes).toMatchObject([{ lat: 52.52, is_distant: true }])
})

test('This week names a late source, and a dragged file says where it would go', async (context) => {
  const { 'history.csv': _, ...files } = mishapTown()
  const { page, main, goTo, see } = await openTown(context, {
    ...files,
    'history-1.csv': stays(parcels(), 'Red'),
    'history-2.csv': stays(parcels({ to: DAYS - 7, rate: () => 8 }), 'Blue'),
  })
  await see('Blue is late: its parcels end on Sun 7 Mar.')
  await goTo('Data', 'Hubs')
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer()
    transfer.items.add(new File([], 'export.csv'))
    return transfer
  })
  await main.dispatchEvent('dragover', { dataTransfer })
  await see('Drop to import into')
  await main.dispatchEvent('dragleave', { dataTransfer })
  await expect.poll(() => page.getByText('Drop to import into').count()).toBe(0)
})

test('Demand says where a full hub’s demand is estimated', async (context) => {
  const rows = parcels({ rate: (hub) => (hub === 'H1' ? 23 : 16) }).filter(({ number }) => number < 20)
  const { page, goTo } = await openTown(context, mishapTown(rows, { modules: 2 }))
  await goTo('Demand')
  expect(
    await page
      .getByRole('region', { name: 'H1' })
      .getByText(/^It was full/)
      .innerText(),
  ).toMatch(/on \d+ days, last on 14 Mar 2027.*estimate/)
})

test('with no network, a dropped list of hubs starts one', async (context) => {
  const { drop, see, button } = plannerAt((await openBrowser(context)).page)
  await see('New network…')
  await drop(writeHubList(scratchFolder()))
  await see('Found 5 hubs')
  expect(await button('Next').isEnabled()).toBe(true)
})

test('This week asks about a hub whose scans are too even, and the answer can be taken back', async (context) => {
  const ids = { A: 'H1', B: 'H2', C: 'H3', D: 'H4', E: 'H5', F: 'H6' }
  const all = parcelsOf({ hubs: Object.keys(ids).map((id) => ({ id })) }, 126, (hub) => (hub === 0 ? 45 : 16))
  const scans = turnAway(all, () => 20).taken.map(({ id, time }) => [ids[id], timeOf(time)])
  const files = { ...mishapTown([], { modules: 2 }), 'history.csv': csv('hub_id,time', ...scans) }
  const { page, town, answer, see, press, goTo } = await openTown(context, files)
  const answers = async () => (await town.ask('getNetwork')).given.settings.full_hubs
  await see('H1: full, or just steady?')
  await answer('H1', 'Just steady')
  await soon(answers).toEqual([{ hub_id: 'H1', was: 'steady' }])
  await soon(() => page.getByText('full, or just steady?').count()).toBe(0)
  await goTo('Data', 'Hubs')
  await press('Edit H1')
  await press('Take that back')
  await see('H1: full, or just steady?')
  await answer('H1', 'Often full')
  await see('You said that it is often full.')
  expect(await answers()).toEqual([{ hub_id: 'H1', was: 'full' }])
})
