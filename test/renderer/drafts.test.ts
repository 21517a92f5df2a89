import { expect, test } from 'vitest'
import { openDesktop } from '../support/screens'
import { helpersFor, movesOf, TOWN, WEEKS } from '../support/workspace'
import { plannerAt } from './planner'

const soon = (read) => expect.poll(read, { timeout: 30_000 })

function editorAt({ page, call }, networkId) {
  const planner = plannerAt(page)
  const { ended, inNetwork } = helpersFor(call)
  const town = inNetwork(networkId)
  const open = (runId) => page.evaluate(`location.hash = '#/plan/${runId}'`)
  async function selectMoveTo(site) {
    await page.getByRole('tab', { name: /^Moves/ }).click()
    await page.getByRole('table', { name: 'Moves' }).getByRole('cell', { name: site, exact: true }).click()
  }
  /** The run that `act` starts, once it has ended. */
  async function runFrom(act) {
    const latestId = async () => (await town.ask('listRuns'))[0].runId
    const before = await latestId()
    await act()
    await soon(latestId).not.toBe(before)
    return ended(await latestId())
  }
  return { ...planner, ...town, open, selectMoveTo, runFrom }
}

test(
  'edits are seen by every screen, outlast a restart, and follow their run',
  { timeout: 300_000 },
  async (context) => {
    const size = { width: 1280, height: 720 }
    const first = await openDesktop(context, size)
    const { networkId, plan } = await helpersFor(first.call).addCase(TOWN)
    const original = await plan({ weeks: 3, lookahead: 0 })
    const before = editorAt(first, networkId)
    await before.goTo('Plan')
    for (const [done, site] of ['A', 'B'].entries()) {
      await before.selectMoveTo(site)
      await before.press('Drop')
      await before.see(new RegExp(`${done + 1} moves? edited, not saved yet`))
    }
    await before.press('Undo')
    await before.see('1 move edited, not saved yet')
    await first.close()

    const app = await openDesktop(context, { ...size, home: first.home })
    const { press, see, confirm, goTo, open, selectMoveTo, runFrom, ask, button, dialog } = editorAt(app, networkId)
    const save = () => runFrom(() => press('Save edits…').then(() => confirm('Save as a new run')))

    // This week does not issue the dropped move.
    await goTo('This week')
    await see('has 1 edit that is not saved, and so not counted here')
    await press('Review and approve…')
    await see('On Plan, save or undo it first')
    expect(await button(/^Issue/).isDisabled()).toBe(true)
    await dialog.getByRole('button', { name: 'Open the edits' }).click()
    await see('1 move edited, not saved yet')
    await press('Redo')
    await see('2 moves edited, not saved yet')
    await press('Undo')
    await see('1 move edited, not saved yet')
    const edited = await save()

    // A re-plan from a conflict sets out from the edited run, though it is not the latest.
    await runFrom(() => ask('startPlan', { weeks: 3, lookahead: 0, threads: 1 }))
    const rules = [
      { kind: 'cap', modules: 2 },
      { kind: 'hub', hub_id: 'C', from: WEEKS[2], to: WEEKS[2], min_modules: 12 },
    ]
    for (const rule of rules) await ask('saveRule', { rule })
    await open(edited.runId)
    await see('1 move edited by hand')
    expect((await runFrom(() => press('Plan'))).status).toBe('failed')
    await see('There is no plan')
    for (const rule of rules) await ask('deleteRule', { rule })
    const kept = await runFrom(() => press('Re-plan'))
    expect([movesOf(kept.plan.weeks[0]), kept.nearRunId]).toEqual([['D>B 2'], edited.runId])

    // The only edit is taken back.
    await selectMoveTo('A')
    await press('Put back')
    const unedited = await runFrom(() => press('Re-plan without edits'))
    expect([unedited.plan.weeks.map(movesOf), unedited.edited]).toEqual([original.plan.weeks.map(movesOf), null])

    // A deleted run is said to be gone, and its original is as the solver planned it.
    await app.call('deleteRun', { runId: edited.runId })
    await open(edited.runId)
    await see('This run has been deleted')
    await open(original.runId)
    await press('Review and approve')
    await confirm('Issue 2 orders')

    // Its first week stays approved in a run that edits the third.
    const step = [{ week: WEEKS[2], from: 'D', to: 'C', modules: 1 }]
    await app.call('editDraft', { runId: original.runId, step })
    await open(original.runId)
    const later = await runFrom(() => press('Re-plan the rest…').then(() => confirm('Save and re-plan the rest')))
    expect(later.approvedWeeks).toEqual([WEEKS[0]])
    await see('1 move edited by hand')
    await button('Approved: see orders').waitFor()
    expect((await ask('getThisWeek')).step).toBe('print')
  },
)
