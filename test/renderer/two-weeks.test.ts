import * as XLSX from '@e965/xlsx'
import { parse } from 'csv-parse/sync'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readPdf } from '../export/work-orders/read-back'
import { scratchFolder } from '../support/product'
import { openBrowser, openDesktop } from '../support/screens'
import { plannerAt } from './planner'
import { exportRows, HUBS, SPARES, writeFile } from './town'

const WINDOW = { width: 1280, height: 720 }
const [FORMULA, MARKUP, GREEK] = HUBS

const readCsv = (path) => parse(readFileSync(path), { bom: true, columns: true })

async function exportWeek(app, week) {
  const { goTo, press, confirm } = plannerAt(app.page)
  const folder = scratchFolder()
  await goTo('Work orders')
  await app.answerDialogsWith(folder)
  await press('Export…')
  await confirm('Export')
  const path = (format) => join(folder, `work-orders-${week}.${format}`)
  return {
    csv: readCsv(path('csv')),
    sheet: XLSX.read(readFileSync(path('xlsx')), { cellFormula: true }).Sheets['Work orders'],
    pdf: (await readPdf(readFileSync(path('pdf')))).text,
  }
}

function expectNamesStayText({ csv, sheet, pdf }) {
  expect(csv.find(({ to }) => to === FORMULA.id).to_name).toBe("'=1+1")
  expect(csv.find(({ to }) => to === MARKUP.id).to_name).toBe(MARKUP.name)
  const values = Object.values(sheet)
  expect(values.filter(({ f }) => f)).toEqual([])
  for (const { name } of [FORMULA, MARKUP, GREEK]) {
    expect(values).toContainEqual(expect.objectContaining({ t: 's', v: name }))
    expect(pdf).toContain(name)
  }
}

test('two weeks on the desktop, with a restart between them', { timeout: 300_000 }, async (context) => {
  const files = scratchFolder()
  const first = await openDesktop(context, WINDOW)
  let planner = plannerAt(first.page)
  await planner.setUpTown(files)
  await planner.planAndApprove()

  const weekOne = await exportWeek(first, '2027-02-15')
  expect(weekOne.csv.map(({ order, status }) => [order, status])).toEqual([1, 2, 3].map((n) => [`${n}`, 'issued']))
  expectNamesStayText(weekOne)
  expect(weekOne.pdf).toContain('Approved by The planner')
  const [done, coming, cancelled] = [FORMULA, MARKUP, GREEK].map((hub) => {
    const { order, modules } = weekOne.csv.find(({ to }) => to === hub.id)
    expect(12 * (hub.modules + Number(modules))).toBeGreaterThan(hub.parcels)
    return { hub, number: order, modules: Number(modules) }
  })

  await planner.mark(cancelled.number, 'Cancelled')
  await planner.see(`Marked order ${cancelled.number} as cancelled`)
  await planner.mark(coming.number, 'Still coming')
  await planner.see(`Marked order ${coming.number} as still coming`)
  expect(first.faults).toEqual([])
  await first.close()

  const second = await openDesktop(context, { ...WINDOW, home: first.home })
  planner = plannerAt(second.page)
  await planner.see('Getting ready for the week of 15 Feb 2027')
  await planner.drop(writeFile(files, 'next export.csv', exportRows('2027-02-13', 9)))
  await planner.see('Same as last time')
  await planner.see('You already have 2 days of it')
  await planner.confirm('Import')
  await planner.see('Getting ready for the week of 22 Feb 2027')
  await planner.pick('Mark all', 'Done: 1 unmarked order')
  await planner.see('1 done, 1 still coming and 1 cancelled')
  await planner.expectRow('Each hub’s peak', [MARKUP.name])
  await planner.planAndApprove()

  const [{ networkId }] = await second.call('listNetworks')
  const [{ runId }] = await second.call('listRuns', { networkId })
  const { plan, layout } = await second.call('getRun', { runId })
  expect(plan.starting_modules).toEqual({
    ...Object.fromEntries(HUBS.map(({ id, modules }) => [id, modules])),
    [done.hub.id]: done.hub.modules + done.modules,
    [coming.hub.id]: coming.hub.modules + coming.modules,
    [layout.depots[0].id]: SPARES - done.modules - coming.modules,
  })

  // What is still coming keeps its number and is not ordered again. What was cancelled is still needed.
  const weekTwo = await exportWeek(second, '2027-02-22')
  expect(weekTwo.csv.map(({ order, to, modules, status }) => [order, to, Number(modules), status])).toEqual([
    [coming.number, coming.hub.id, coming.modules, 'still coming'],
    ['4', cancelled.hub.id, cancelled.modules, 'issued'],
  ])
  expect(weekTwo.pdf).toContain(GREEK.name)

  await planner.goTo('Data', 'Stock')
  await planner.expectRow('Stock by site', [MARKUP.name, 'Hub', 1, coming.modules, '–', 1 + coming.modules])
  expect(await planner.main.locator('img').count()).toBe(0)
})

test('a first week in a browser, through serve', { timeout: 300_000 }, async (context) => {
  const { page } = await openBrowser(context)
  const planner = plannerAt(page)
  const { expectAccessibleInBothThemes } = planner
  await planner.see('Open the sample city')
  await expectAccessibleInBothThemes()
  await planner.setUpTown(scratchFolder(), expectAccessibleInBothThemes)
  await planner.planAndApprove()
  await planner.expectRow('Each hub’s peak', [FORMULA.name])
  await expectAccessibleInBothThemes()

  await page.keyboard.press('Control+e')
  await planner.dialog.getByRole('checkbox', { name: 'PDF' }).uncheck()
  await planner.dialog.getByRole('checkbox', { name: 'Excel' }).uncheck()
  const [download] = await Promise.all([page.waitForEvent('download'), planner.confirm('Export')])
  expect(download.suggestedFilename()).toBe('work-orders-2027-02-15.csv')
  const orders = readCsv(await download.path())
  expect(orders.map(({ to }) => to).sort()).toEqual([FORMULA.id, MARKUP.id, GREEK.id])

  await planner.goTo('Work orders')
  await page.reload()
  const { order, modules } = orders.find(({ to }) => to === MARKUP.id)
  await planner.expectRow('Orders', ['', order, 'Depot', MARKUP.name, modules])
  await expectAccessibleInBothThemes()
  expect(await planner.main.locator('img').count()).toBe(0)
})
