import { expect, test } from 'vitest'
import { openBrowser } from '../support/screens'
import { csv, helpersFor, TOWN } from '../support/workspace'
import { plannerAt } from './planner'

const soon = (read) => expect.poll(read, { timeout: 30_000 })

async function openTown(context, files = {}) {
  const { page, call } = await openBrowser(context)
  const town = await helpersFor(call).addCase({ ...TOWN, ...files })
  await call('setPreferences', { networkId: town.networkId })
  await page.reload()
  const list = (name) => page.getByRole('list', { name, exact: true }).first()
  return { page, call, town, list, ...plannerAt(page) }
}

test('a hub is pinned from the table, marked, re-planned and priced', async (context) => {
  const { page, list, goTo, press, pick, field, confirm, see, expectRow, ...planner } = await openTown(context)
  await goTo('Plan')
  await press('Plan')
  await expectRow('Hubs and depots', ['C', 4])
  await page.getByRole('cell', { name: 'C', exact: true }).click()
  await pick('Rule', 'Pin its stock…')
  expect(await field('Exactly').inputValue()).toBe('4')
  await field('Exactly').fill('6')
  await field('Through the week of').selectOption('No end')
  await field('Your name').fill('Ana')
  await field('Note (optional)').fill('<b>Landlord</b>')
  await planner.expectAccessibleInBothThemes()
  await confirm('Save rule')
  await page.getByRole('img', { name: /^Rule: Pinned at 6 modules, from the week of 4 Jan 2027 on \(Ana/ }).waitFor()
  await list('Legend').getByText('Has a rule').waitFor()

  await press('Re-plan')
  await expectRow('Hubs and depots', ['C', 6])
  await see(/The rules cost (about )?\d+\sUSD over 3 weeks/)
  await press('See the rules')
  await soon(() => list('Rules').innerText()).toMatch(/C: pinned at 6 modules[^]*Ana, .*: “<b>Landlord<\/b>”/)
  await planner.expectAccessibleInBothThemes()

  await press(/^Delete “C: pinned/)
  await see('No rules yet')
  await page.getByRole('button', { name: 'Undo' }).click()
  await list('Rules').getByText('C: pinned at 6 modules').waitFor()
})

test('a conflict is told as it is typed, and a failed plan leads to the rules in it', async (context) => {
  const rules = csv(
    'hub_id,from,to,min_modules,max_modules,by,note',
    'A,2027-01-05,2027-01-06,4,,Ben,Festival',
    'C,2027-01-04,2027-01-31,,9,Ben,Roadworks',
  )
  const { page, town, list, goTo, press, pick, field, confirm, see, expectRow, ...planner } = await openTown(context, {
    'rules.csv': rules,
  })
  await goTo('Data', 'Rules')
  await pick('Add a rule', 'Cap the modules moved a week…')
  await press('Save rule')
  await see('Enter a whole number')
  await field('Move at most').fill('3')
  await see('A cap of 4 modules a week would be enough.')
  await confirm('Save all the same')

  await goTo('Plan')
  await press('Plan')
  await see('There is no plan.')
  await see('This run has no plan')
  expect(await page.getByText('Ready to plan').count()).toBe(0)
  const members = list('In conflict').getByRole('listitem')
  expect(await members.allInnerTexts()).toEqual([
    expect.stringMatching(/^A: at least 4 modules, week of 4 Jan 2027 Ben: “Festival”/),
    expect.stringMatching(/^At most 3 modules moved a week/),
  ])
  await planner.expectAccessibleInBothThemes()
  await members.first().getByRole('button', { name: 'Change…' }).click()
  await field('At least').fill('3')
  await confirm('Save rule')
  await press('Re-plan')
  await expectRow('Hubs and depots', ['A', 3])
  const { rules: saved } = await town.ask('getLists', { names: ['rules'] })
  expect(saved[0]).toMatchObject({ from: '2027-01-05', to: '2027-01-06', min_modules: 3, note: 'Festival' })

  await page.getByRole('cell', { name: 'B', exact: true }).click()
  const [pin, zoom] = await Promise.all(
    ['Rule for B', 'Show all hubs'].map((name) => planner.button(name).boundingBox()),
  )
  expect(pin.x).toBeGreaterThan(zoom.x - 2)
  expect(pin.y).toBeGreaterThan(zoom.y + zoom.height)
  await pick('Rule for B', 'Empty it…')
  await see('Its parcels still come')
})

test('an approval with no moves is withdrawn from This week', async (context) => {
  const { town, goTo, press, field, confirm, see } = await openTown(context)
  await town.ask('saveRule', { rule: { kind: 'cap', modules: 0 } })
  await goTo('This week')
  await press('Plan')
  await press('Review and approve…')
  await field('Approved by').fill('Ana')
  await confirm('Approve the week')
  await see(/Approved by Ana on/)
  await press('Withdraw the approval…')
  expect(await field('Your name').inputValue()).toBe('Ana')
  await confirm('Withdraw approval')
  await goTo('Work orders')
  await see('Withdrawn approvals (1)')
})
