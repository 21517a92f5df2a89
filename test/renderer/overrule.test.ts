import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readPdf } from '../export/work-orders/read-back'
import { scratchFolder } from '../support/product'
import { openDesktop } from '../support/screens'
import { csv, helpersFor, TOWN, WEEKS } from '../support/workspace'
import { plannerAt } from './planner'

const soon = (read) => expect.poll(read, { timeout: 30_000 })

const NAMED_TOWN = {
  ...TOWN,
  'hubs.csv': csv(
    'hub_id,name,lat,lon,modules,cell',
    'A,Abbey,50,8,0,N',
    'B,Bridge,50,8.01,0,N',
    'C,Castle,50,8.02,4,N',
  ),
}

test('pin, re-plan, edit, compare, approve, and find the edit in the PDF', { timeout: 300_000 }, async (context) => {
  const { page, call, answerDialogsWith } = await openDesktop(context, { width: 1280, height: 720 })
  const town = await helpersFor(call).addCase(NAMED_TOWN)
  const { press, pick, confirm, field, see, goTo, rowsOf, main, ...planner } = plannerAt(page)
  const summary = page.getByRole('region', { name: 'Summary' })
  const choose = (name) => page.getByRole('cell', { name, exact: true }).click()
  const loads = async () => Object.fromEntries((await rowsOf('Moves')).map(([, to, load]) => [to, load]))
  const latest = async () => call('getRun', { runId: (await town.ask('listRuns'))[0].runId })
  const figure = (value) => Math.round(value).toLocaleString('en-US')

  await goTo('Plan')
  await field('Weeks').selectOption('1')
  await field('Look ahead').selectOption('None')
  await press('Plan')
  await choose('Castle')
  const free = await latest()

  await pick('Rule', 'Pin its stock…')
  await planner.dialog.getByLabel(/^Exactly/).fill('5')
  await field('Your name').fill('Ana')
  await confirm('Save rule')
  await press('Re-plan')
  const rulesCost = await main.getByText(/^The rules cost/).innerText()
  const pinned = await latest()
  expect(rulesCost).toContain(figure(pinned.plan.weeks[0].window.cost - free.plan.weeks[0].window.cost))
  await page.getByRole('tab', { name: /^Moves/ }).click()
  await soon(loads).toEqual({ Abbey: '3', Bridge: '2', Castle: '1' })

  await choose('Abbey')
  await press('Drop')
  await soon(loads).toMatchObject({ Abbey: 'Dropped' })
  await see(/Abbey then has 0 modules, and overflows on .+ of days \(was 0%\)/)
  await press('Undo')
  await soon(loads).toMatchObject({ Abbey: '3' })
  await page.keyboard.press('Control+y')
  await soon(loads).toMatchObject({ Abbey: 'Dropped' })
  await page.keyboard.press('Control+z')
  await soon(loads).toMatchObject({ Abbey: '3' })

  await choose('Bridge')
  await press('Change…')
  await planner.dialog.getByLabel(/^Load/).fill('40')
  await press('Change move')
  await see('it has 6 to spare')
  await planner.dialog.getByLabel(/^Load/).fill('4')
  await confirm('Change move')
  // Two more modules cost twice what one does to move, and 100 each to keep where the depot kept them for nothing.
  const cost = pinned.plan.total_cost + pinned.plan.weeks[0].moves.find(({ to }) => to === 'B').cost + 200
  await soon(() => summary.innerText()).toContain(figure(cost))
  await planner.expectAccessibleInBothThemes()

  await press('Save edits…')
  await field('Note (optional)').fill('Fair on the quay')
  await confirm('Save as a new run')
  await see(/^1 move edited by hand\. Ana, .*Fair on the quay/)
  await press('Compare')
  await page.getByRole('tab', { name: 'Moves (1)' }).click()
  await planner.expectRow('Differences in the moves', ['D', 'Bridge', 2, 4])
  await press('Open plan B')

  await press('Review and approve')
  await confirm('Issue 3 orders')
  const folder = scratchFolder()
  await answerDialogsWith(folder)
  await press('Export…')
  await confirm('Export')
  const { text } = await readPdf(readFileSync(join(folder, `work-orders-${WEEKS[0]}.pdf`)))
  expect(text).toMatch(/Changed by hand from 2 modules\. Ana, .*Fair on the quay/)
  expect(await town.stock('expected')).toEqual({ A: 3, B: 4, C: 5, D: 2 })
})
