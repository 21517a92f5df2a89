import { expect, test } from 'vitest'
import { mishapTown } from '../support/mishap-town'
import { openBrowser } from '../support/screens'
import { helpersFor } from '../support/workspace'
import { plannerAt } from './planner'

test('a planner closes a hub for some weeks, regroups the cells and sees what a deletion takes', async (context) => {
  const { page, call } = await openBrowser(context)
  const files = mishapTown()
  const town = await helpersFor(call).addCase({ ...files, 'hubs.csv': files['hubs.csv'].replace(/^(H2.*)C$/m, '$1X') })
  const { goTo, pick, press, confirm, field, see } = plannerAt(page)
  await town.ask('saveLists', { roster: ['X', 'H3'].map((place) => ({ place, weekday: 1, hour: 0, staff: 2 })) })
  await goTo('Data', 'Hubs')
  await pick(/^More.* H1$/, 'Close the hub…')
  await field('Opens again on').fill('2027-04-05')
  await confirm('Close the hub')
  await see(/Closed .*15 Mar.* to .*4 Apr/)
  await press('Regroup cells…')
  await see('The shifts of the riders for X are deleted')
  await confirm('Regroup the cells')
  expect((await town.ask('getNetwork')).layout.cells).toHaveLength(1)
  await pick(/^More.* H3$/, 'Delete…')
  await see('will no longer count in any forecast')
  await see('1 shift of the roster goes with it')
  await press('Cancel')
  await press('Edit H1')
  await see(/Closed from 15 Mar 2027 to 4 Apr 2027\. Its parcels go to H\d/)
  await press(/^Remove the closure/)
  await confirm('Save')
  expect((await town.ask('getNetwork')).layout.hubs.flatMap(({ closures = [] }) => closures)).toEqual([])

  await town.ask('addWhatIf', { name: 'More', changes: [{ kind: 'modules', change: 1 }] })
  await goTo('What-ifs')
  await page.getByRole('region').getByText('More').first().waitFor({ timeout: 10_000 })
  const picture = async () => (await page.getByRole('application').screenshot()).toString('base64')
  const open = await picture()
  await town.ask('closeHub', { hubId: 'H1' })
  await expect.poll(async () => (await picture()) === open, { timeout: 10_000 }).toBe(false)
  await town.ask('openHub', { hubId: 'H1' })
  await expect.poll(async () => (await picture()) === open, { timeout: 10_000 }).toBe(true)
})
