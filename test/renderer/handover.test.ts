import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../support/product'
import { openBrowser } from '../support/screens'
import { helpersFor, movesOf, TOWN, WEEKS } from '../support/workspace'
import { plannerAt } from './planner'

test('the plan on screen outlasts an adoption, an upgrade, a conflict and an export', async (context) => {
  const { page, call } = await openBrowser(context, { width: 1280, height: 720 })
  const { addCase, ended, inNetwork } = helpersFor(call)
  const { goTo, press, pick, choose, confirm, see, field, button, main, dialog, expectRow, rowsOf } = plannerAt(page)
  const town = await addCase(TOWN)
  const latest = async ({ ask } = town) => ended((await ask('listRuns'))[0].runId)
  const open = (runId) => page.evaluate(`location.hash = '#/plan/${runId}'`)
  async function runFrom(act) {
    const before = (await latest()).runId
    await act()
    await expect.poll(async () => (await latest()).runId, { timeout: 30_000 }).not.toBe(before)
    return latest()
  }

  // Once a what-if is adopted, Re-plan gives its plan, and Compare finds no changes in only one of the two.
  const real = await town.plan({ weeks: 2, lookahead: 0 })
  const changes = [{ kind: 'demand', hub_id: 'B', factor: 2 }]
  const { whatIfId } = await town.ask('addWhatIf', { name: 'Busy', changes })
  const tried = await town.plan({ weeks: 2, lookahead: 0, whatIfId })
  await goTo('What-ifs')
  await press('Adopt…')
  await confirm('Adopt the changes')
  await open(real.runId)
  const adopted = await runFrom(() => press('Re-plan'))
  expect(adopted.plan.weeks.map(movesOf)).toEqual(tried.plan.weeks.map(movesOf))
  expect(movesOf(adopted.plan.weeks[0])).toEqual(['D>A 3', 'D>B 4'])
  await see(`Stays near “${tried.name}”`)
  await press('Compare')
  await expectRow('Costs and risk', ['Modules moved', 13, 13])
  expect(await main.getByText(/Only in/).count()).toBe(0)

  // The earlier version's unsaved edits are taken in once. One that is refused is written out.
  const drop = { week: WEEKS[0], from: 'D', to: 'A', modules: 0 }
  const drafts = {
    [`${adopted.runId} ${adopted.startedAt}`]: { steps: [[drop], [{ ...drop, to: 'B' }]], done: 1 },
    [`${real.runId} ${real.startedAt}`]: { steps: [[{ ...drop, modules: 99 }]], done: 1 },
    [`${tried.runId} of another workspace`]: { steps: [[drop]], done: 1 },
  }
  await page.evaluate((text) => localStorage.setItem('unsaved-edits', text), JSON.stringify(drafts))
  await open(adopted.runId)
  await page.reload()
  await see('1 move edited, not saved yet')
  await see('99 modules from D to A in the week of 4 Jan 2027')
  await press('Forget these edits')
  const left = await page.evaluate(() => Object.keys(JSON.parse(localStorage.getItem('unsaved-edits'))))
  expect(left).toEqual([`${tried.runId} of another workspace`])
  await press('Compare')
  await see('has 1 edit that is not saved')
  await goTo('Runs')
  await main.getByRole('cell', { name: 'Unsaved' }).waitFor()
  await press('Open the edits')
  const edited = await runFrom(() => press('Save edits…').then(() => confirm('Save as a new run')))

  // A rule that comes later is listed with the edit that it conflicts with.
  const rule = { kind: 'hub', hub_id: 'A', from: WEEKS[0], to: WEEKS[0], min_modules: 2, by: 'Ben' }
  await town.ask('saveRule', { rule })
  await runFrom(() => press('Re-plan'))
  await see('A: at least 2 modules, week of 4 Jan 2027')
  await see('A: edited by hand to hold 0 modules')
  await button('Plan without the edits').waitFor()
  await town.ask('deleteRule', { rule })

  // The copy opens on the same plan.
  await open(edited.runId)
  await see('1 move edited by hand')
  const sites = await rowsOf('Hubs and depots')
  expect(sites).toHaveLength(4)
  await goTo('Start')
  await pick('More for Imported case', 'Export as a case…')
  await dialog.getByRole('radio', { name: 'One workbook' }).check()
  const [download] = await Promise.all([page.waitForEvent('download'), confirm('Export')])
  const workbook = join(scratchFolder(), 'Copy.xlsx')
  await download.saveAs(workbook)
  await choose('Open a workbook…', workbook)
  await see('1 move edited by hand')
  await expect.poll(() => rowsOf('Hubs and depots')).toEqual(sites)
  const copy = inNetwork((await call('listNetworks')).find(({ name }) => name === 'Copy').networkId)
  expect((await latest(copy)).plan.weeks.map(movesOf)).toEqual(edited.plan.weeks.map(movesOf))

  // With its orders cancelled, the plan says so, and does not blame the stock.
  await press('Review and approve')
  await field('Approved by').fill('Ana')
  await confirm('Issue 1 order')
  await copy.ask('markOrders', { marks: [{ number: 1, status: 'cancelled' }] })
  await goTo('Plan')
  await see('Since this plan was made, its orders have been cancelled.')
})
