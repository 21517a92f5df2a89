import { expect, test } from 'vitest'
import { openBrowser } from '../support/screens'
import { csv, helpersFor, TOWN } from '../support/workspace'
import { plannerAt } from './planner'

/** In each of three scenarios, A needs 3 modules and B needs 2. */
const FILES = {
  ...TOWN,
  'scenarios.csv': csv(
    'scenario,hour,hub_id,volume_m3',
    ...[1, 2, 3].flatMap((scenario) => ['A,3', 'B,2', 'C,4'].map((need) => `${scenario},2027-01-04T08:00,${need}`)),
  ),
}

test('a planner asks why, sets a risk target, picks fewer moves, and reads the reason on the order', async (context) => {
  const { page, call } = await openBrowser(context)
  const town = await helpersFor(call).addCase(FILES)
  await town.plan()
  const { press, see, field, goTo, confirm, expectRow, expectAccessibleInBothThemes } = plannerAt(page)
  await page.reload()
  await goTo('Plan')
  await field('Find a hub').fill('A')
  await page.keyboard.press('Enter')
  await press('Price one module more and one fewer')
  await see('100 USD a week more; no overflow')
  await see('99,900 USD a week more; overflow on 14% of days')

  await press('What if…')
  await press(/^Risk target/)
  await field('Overflow on at most').fill('200')
  await press('Find the price')
  await see('Enter a number from 0 to 100')
  await field('Overflow on at most').fill('1')
  await page.keyboard.press('Enter')
  await see(/^A price of .* a parcel a day meets the target of 1%/)
  await expectAccessibleInBothThemes()
  await confirm('Done')

  await press(/^Fewer moves/)
  await press('Draw the chart')
  await see(/^Moving 4 modules a week brings 80% of the saving/)
  await page.getByRole('group', { name: 'The best plan for each number of modules' }).press('ArrowUp')
  await expectRow('Moves at this point', ['D', 'A', 3])
  await confirm('Plan with 3 modules moved')
  await see(/, 3 modules moved/)
  await see(/best plan under this cap/)
  await press('Plan')
  await see(/^Stays near “.*, 3 modules moved”/)
  await see(/^This run has its own cap of 3 modules/)
  await see(/best plan under this cap/)
  await press('Review and approve')
  await field('Approved by').fill('Ana')
  await confirm('Issue 1 order')
  await expect
    .poll(() => page.getByRole('region', { name: 'Why' }).innerText())
    .toMatch(/Reason for order 1\s+Holds 0 parcels without the move and 100 with it/)
  await expectAccessibleInBothThemes()
})
