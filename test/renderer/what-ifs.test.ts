import { expect, test } from 'vitest'
import { openBrowser } from '../support/screens'
import { helpersFor, TOWN } from '../support/workspace'
import { plannerAt } from './planner'

async function openTown(context) {
  const { page, call } = await openBrowser(context)
  const town = await helpersFor(call).addCase(TOWN)
  return { page, town, ...plannerAt(page) }
}

test('a plan is compared with the one before it', async (context) => {
  const { town, goTo, press, see, expectRow, page, expectAccessibleInBothThemes } = await openTown(context)
  await town.plan({ lookahead: 0 })
  await town.ask('updateSettings', { set: { min_modules: 3 } })
  await town.plan({ lookahead: 0 })
  await goTo('Runs')
  await press('Compare')
  await see(/B costs .* more than A over 1 week/)
  await expectRow('Costs and risk', ['Modules moved', 5, 6, '+1'])
  await expectRow('Differences in the input', ['Settings', 'A hub has at least', '0 modules', '3 modules'])
  await expectAccessibleInBothThemes()
  await press('Swap A and B')
  await page.getByRole('tab', { name: /^Sites/ }).click()
  await expectRow('Differences by site', ['B', 3, 2, '−1'])
})

test('a what-if is made, compared with the real plan and adopted', async (context) => {
  const { town, goTo, press, pick, confirm, field, see, button, dialog, expectAccessibleInBothThemes } =
    await openTown(context)
  await goTo('What-ifs')
  await press('New what-if…')
  await field('What is it called?').fill('<b>B</b> closes')
  await field('Your name').fill('Ana')
  await confirm('Create what-if')

  await pick('Add a change', 'A closed hub')
  await field('Hub').selectOption('B')
  await see('The parcels of B go to A (50%) and C (50%).')
  await confirm('Add the change')
  await pick('Add a change', 'A new hub')
  await dialog.getByRole('application').click({ position: { x: 60, y: 200 } })
  await field('Its parcels').selectOption('C')
  await field('It has').fill('0')
  await press('Add the change')
  await see('Enter a number from 1 to 10,000.')
  await field('It has').fill('50')
  await confirm('Add the change')
  await see('like 50% of C')
  await expectAccessibleInBothThemes()

  await press('Compare with the real plan')
  await see('A has 3 hubs and B 4')
  await see('Only in B: B is closed from 4 Jan 2027')
  await press('Open plan B')
  await see('This is not the real network')
  expect(await button('Review and approve').isDisabled()).toBe(true)
  await town.ask('updateSettings', { set: { holding_cost: 90 } })
  await press('Re-plan')
  await see('Rules that you set here are real')
  expect((await town.ask('listRuns')).map(({ whatIf }) => whatIf !== null)).toEqual([true, true, false])
  await press('See the what-if')
  await press('Adopt…')
  await confirm('Adopt the changes')
  await button('<b>B</b> closes 2 changes, adopted').waitFor()
  await press('Adopted demand (2)…')
  const { hubs } = (await town.ask('getNetwork')).given
  expect(hubs).toMatchObject([{}, { closes: '2027-01-03' }, {}, { hub_id: 'NEW1', opens: '2027-01-04' }])
})

test('a what-if in conflict with a rule leads to both, and is planned again as a what-if', async (context) => {
  const { town, goTo, press, pick, confirm, field, see, expectRow } = await openTown(context)
  await town.ask('saveRule', { rule: { kind: 'cap', modules: 3 } })
  await goTo('What-ifs')
  await press('New what-if…')
  await field('What is it called?').fill('C closes')
  await field('Your name').fill('Ana')
  await confirm('Create what-if')
  await pick('Add a change', 'A closed hub')
  await field('Hub').selectOption('C')
  await confirm('Add the change')
  await press('Compare with the real plan')
  await see('There is no plan.')
  await see('Change the what-if')
  await press('Delete')
  await press('Re-plan')
  await expectRow('Hubs and depots', ['C', 0])
  await see('This is not the real network')
})
