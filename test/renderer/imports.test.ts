import { expect, test } from 'vitest'
import { openBrowser } from '../support/screens'
import { helpersFor } from '../support/workspace'
import { plannerAt } from './planner'
import { exportRows, HUBS, townCase, writeFile, writeHubList } from './town'

async function openFiles(context) {
  const { page, call, home } = await openBrowser(context)
  const { 'history.csv': _, ...files } = townCase()
  const town = await helpersFor(call).addCase(files)
  const planner = plannerAt(page)
  await planner.goTo('Data', 'Files')
  const dropRows = (name, rows) => planner.drop(writeFile(home, name, rows))
  return { page, town, dropRows, ...planner }
}

/** A fortnight's export, in which the last hub has another name. */
const withQuayAs = (name) => exportRows('2027-01-04', 14).map(([hub, ...rest]) => [hub === 'L5' ? name : hub, ...rest])

test('an answer is given, changed under Files, and forgotten by undo', async (context) => {
  const { page, town, dropRows, press, confirm, field, see, expectRow, ...planner } = await openFiles(context)
  await dropRows('week.csv', withQuayAs('Waterfront'))
  await see('1 name that no hub has')
  await press('Choose a hub…')
  await field('Hub for Waterfront').selectOption('Quay (L5)')
  await see('at 5 hubs')
  await confirm('Import')

  await field('Remembered answers').first().check()
  await expectRow('Remembered answers', ['The hub called “Waterfront”', 'Quay (L5)'])
  await planner.expectAccessibleInBothThemes()
  await press('Change or forget: The hub called “Waterfront”')
  await see('Those already imported stay as they were read')
  await field('The hub called “Waterfront”').selectOption('Mill Lane (L4)')
  await confirm('Save')
  await expectRow('Remembered answers', ['The hub called “Waterfront”', 'Mill Lane (L4)'])
  await press('Change or forget: The hub called “Waterfront”')
  await press('Forget…')
  await confirm('Forget the answer')
  await page.getByText('The hub called “Waterfront”').waitFor({ state: 'detached' })

  await field('Imports').first().check()
  await press('Undo the import of week.csv')
  await confirm('Undo the import')
  expect((await town.ask('listAnswers')).map(({ table }) => table)).not.toContain('history')
})

test('an unknown hub is added from the review, and its rows are imported', async (context) => {
  const { town, dropRows, press, confirm, field, see } = await openFiles(context)
  await dropRows('week.csv', withQuayAs('Waterfront'))
  await press('Add as a new hub: Waterfront')
  await field('Latitude').fill('52.06')
  await field('Longitude').fill('4.37')
  await press('Add the hub')
  await see('at 5 hubs')
  await confirm('Import')
  const { history } = await town.ask('getPlaceDemand', { place: { hubId: 'Waterfront' } })
  expect(history.peaks.filter((peak) => peak >= 4)).toHaveLength(14)
})

test('a second carrier is asked about, and an export is corrected in the review and afterwards', async (context) => {
  const { dropRows, press, confirm, field, see, expectRow, ...planner } = await openFiles(context)
  const rows = exportRows('2027-01-04', 14)
  await dropRows('first.csv', rows)
  await press('Correct this export')
  await field('Last whole day').fill('2027-01-16')
  await press('Save the correction')
  await see('Adds history from 4 Jan 2027 to 16 Jan 2027')
  await confirm('Import')

  const other = rows
    .filter((_, at) => at % 2 === 0)
    .map(([hub, time, ...rest]) => [hub, time.replace(' 09', ' 11'), ...rest])
  await dropRows('second.csv', other)
  await field('This file is from').fill('UPS')
  await field('The earlier exports are from').fill('DHL')
  await planner.expectAccessibleInBothThemes()
  await press('Apply')
  await see('It adds to the parcels of your other sources')
  await confirm('Import')

  await field('Sources and days').first().check()
  await expectRow('Sources and days', ['second.csv', 'UPS'])
  await press('Correct first.csv, DHL')
  await field('Last whole day').fill('')
  await field('Source').fill('Post')
  await planner.expectAccessibleInBothThemes()
  await confirm('Save the correction')
  await expectRow('Sources and days', ['first.csv', 'Post', '4 Jan 2027 to 17 Jan 2027'])
})

test('a hub list without ids names what changes, and asks about a hub that may be a known one', async (context) => {
  const { town, dropRows, confirm, field, see, expectRow } = await openFiles(context)
  const [first, second, , mill] = HUBS.map(({ name }, index) => [name, (52.01 + 0.027 * index).toFixed(4), 4.3571, 1])
  const list = [
    first,
    [second[0], 52.04, 4.3571, 1],
    ['Windmill', ...mill.slice(1)],
    ['Pier', 52.1188, 4.3571, 1],
    ['Park', 52.05, 4.38, 2],
  ]
  await dropRows('lockers.csv', [['Name', 'Latitude', 'Longitude', 'Modules'], ...list])
  await see('Pier may be a hub that you already have')
  await field('Hub for Pier').selectOption('Quay (L5), 89 m away')
  await see('The fleet goes from 24 to 26 modules')
  await expectRow('Sites added, gone, renamed or moved', ['Windmill', 'Renamed from Mill Lane'])
  await confirm('Import')
  expect(await town.stock()).toEqual({ L1: 1, L2: 1, L3: 0, L4: 1, L5: 1, Park: 2, D: 20 })
})

test('New network answers the importer’s questions, and adds a hub that only the history names', async (context) => {
  const { page, home } = await openBrowser(context)
  const { button, press, choose, field, see } = plannerAt(page)
  await press('New network…')
  await choose('Choose a file…', writeHubList(home))
  await press('Next')
  const yearless = withQuayAs('Waterfront').map((row) => row.map((value) => value.replace('/2027', '')))
  await choose('Choose a file…', writeFile(home, 'export.csv', yearless))
  await field('Year of the first date').fill('2027')
  await press('Apply')
  await press('Add as a new hub: Waterfront')
  await field('Latitude').fill('52.06')
  await field('Longitude').fill('4.37')
  await press('Add the hub')
  await see(/Adds history from 4 Jan 2027 to 17 Jan 2027: .* at 5 hubs/)
  expect(await button('Next').isEnabled()).toBe(true)
})

test('the unknown words of a log of steps are answered in the review', async (context) => {
  const { dropRows, button, field, see } = await openFiles(context)
  const steps = ['P1', 'P2', 'P3', 'P4'].flatMap((parcel, day) => [
    [parcel, 'L4', 'Stored', `2027-01-0${4 + day} 09:15`],
    [parcel, 'L4', 'ZX9', `2027-01-0${4 + day} 13:15`],
    [parcel, 'L4', 'Collected', `2027-01-0${4 + day} 18:15`],
  ])
  await dropRows('log.csv', [['Parcel number', 'Locker', 'Event', 'Time'], ...steps])
  await see('What each step means')
  expect([await field('Meaning of ZX9').inputValue(), await button('Import').isDisabled()]).toEqual(['', true])
  await field('Meaning of ZX9').selectOption('skip')
  await see('Adds history')
})
