import { expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { readPdf } from '../export/work-orders/read-back'
import { scratchFolder } from '../support/product'
import { openBrowser } from '../support/screens'
import { helpersFor } from '../support/workspace'
import { plannerAt } from './planner'
import { HUBS, townCase, writeFile } from './town'

const WEEK = '2027-02-15'

test('every screen follows a planner who goes back to an earlier run', { timeout: 120_000 }, async (context) => {
  const { page, call } = await openBrowser(context)
  const { addCase, download } = helpersFor(call)
  const { press, confirm, see, goTo, drop, button, main, rowsOf } = plannerAt(page)
  page.setDefaultTimeout(15_000)
  const town = await addCase(townCase())
  const best = await town.plan({ weeks: 1, lookahead: 0 })
  await call('renameRun', { runId: best.runId, name: 'The best' })
  const capped = await town.plan({ weeks: 1, lookahead: 0, mostMoved: 1 })
  await call('setPreferences', { networkId: town.networkId })
  await page.reload()

  // This week names the cap that Plan again would keep.
  await goTo('This week')
  await see(/^This run has its own cap of 1 module/)
  await button('Plan without the cap').waitFor()
  await press('Review and approve…')
  await confirm('Issue 1 order')

  // A run whose orders are all cancelled is not called approved.
  await town.ask('markOrders', { marks: [{ number: 1, status: 'cancelled' }] })
  await goTo('Plan')
  await button('Cancelled: see orders').waitFor()

  // Once the earlier run is approved, it is the one that the screens and the sheet speak of.
  await call('approveWeek', { runId: best.runId, week: WEEK, note: 'Second thoughts' })
  await see(/^The best · made/)
  await button('Approved: see orders').waitFor()
  await goTo('This week')
  await see(/Second thoughts/)
  expect(await main.innerText()).not.toMatch(/stale|own cap/)
  expect((await main.innerText()).match(/Approved/g)).toHaveLength(1)
  await goTo('Runs')
  await expect.poll(async () => (await rowsOf('Runs')).map((row) => row[2])).toEqual(['Cancelled', 'Approved'])
  const files = await download(await town.ask('exportOrders', { week: WEEK, formats: ['pdf', 'csv'] }))
  const { text } = await readPdf(files[`work-orders-${WEEK}.pdf`])
  expect(text).toContain('Second thoughts')
  expect(text).not.toContain('own cap')

  // A plan made after that leads again.
  const again = await town.plan({ from: WEEK, weeks: 1, lookahead: 0 })
  expect(again.runId).toBeGreaterThan(capped.runId)
  expect((await town.ask('getThisWeek')).run.runId).toBe(again.runId)

  // Once the newer export is in, This week no longer asks for it.
  await town.plan({ from: '2027-02-22', weeks: 1, lookahead: 0 })
  await goTo('This week')
  async function importDays(firstDay, count) {
    const hours = Array.from({ length: count }, (_, day) => `${dateOf(dayOf(firstDay) + day)}T00:00`)
    const rows = hours.flatMap((hour) => HUBS.map(({ id, parcels }) => [id, hour, parcels]))
    await drop(writeFile(scratchFolder(), `${firstDay}.csv`, [['hub_id', 'hour', 'parcels'], ...rows]))
    await confirm('Import')
  }
  await importDays(WEEK, 4)
  await see('Getting ready for the week of 22 Feb 2027')
  await see('This plan is stale.')
  expect(await main.innerText()).not.toContain('If you have a newer export')

  // A closed hub is not among those with the least room.
  await town.ask('closeHub', { hubId: 'L4' })
  const emptied = await town.plan({ weeks: 1, lookahead: 0 })
  await call('approveWeek', { runId: emptied.runId, week: '2027-02-22' })
  await goTo('Demand')
  await expect.poll(async () => (await rowsOf('Hubs')).at(-1)?.[0], { timeout: 15_000 }).toBe('Mill Lane')
})
