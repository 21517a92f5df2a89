import * as XLSX from '@e965/xlsx'
import { parse } from 'csv-parse/sync'
import { sum } from 'd3-array'
import { expect, test } from 'vitest'
import { readPdf } from '../export/work-orders/read-back'
import { openBrowser } from '../support/screens'
import { csv, helpersFor, TOWN, WEEKS } from '../support/workspace'
import { plannerAt } from './planner'
import { townCase } from './town'

test('previews, totals and warnings say what is true', { timeout: 120_000 }, async (context) => {
  const { page, call } = await openBrowser(context)
  const { addCase, download } = helpersFor(call)
  const { press, confirm, see, goTo, mark, button, dialog, main, expectRow } = plannerAt(page)
  page.setDefaultTimeout(15_000)

  async function open(files, options) {
    const town = await addCase(files)
    const run = await town.plan(options)
    await call('setPreferences', { networkId: town.networkId })
    await page.reload()
    await goTo('Work orders')
    return { ...town, run }
  }
  async function exported({ ask }, week) {
    const files = await download(await ask('exportOrders', { week, formats: ['csv', 'xlsx', 'pdf'] }))
    const file = (format) => files[`work-orders-${week}.${format}`]
    const { Sheets } = XLSX.read(file('xlsx'))
    return {
      rows: parse(file('csv'), { columns: true, bom: true }),
      sheet: (name) => XLSX.utils.sheet_to_json(Sheets[name]),
      pdf: (await readPdf(file('pdf'))).text,
    }
  }

  // The depot has 10 modules and C has 4. The orders take 3 to A and 2 to B.
  const town = await open(TOWN, { lookahead: 0, weeks: 1 })
  await press('Review and approve…')
  await confirm('Issue 2 orders')
  const orders = await town.ask('listOrders')
  const [toA, toB] = ['A', 'B'].map((hub) => orders.find(({ to }) => to.id === hub))

  // A count names what its marks change, and follows a changed mark.
  await press('Paste a stock count…')
  await dialog.getByRole('textbox').fill('A\t3')
  await see('Recording it also changes D from 10 to 7. The rest keep their stock.')
  await dialog.getByLabel(`Mark order ${toA.number} as`).selectOption('still-coming')
  await see('You would have 3 modules more in all')
  expect(await dialog.innerText()).not.toContain('also changes')
  await press('Cancel')
  expect(await town.stock()).toEqual({ A: 0, B: 0, C: 4, D: 10 })

  // Taking a tick off brings back the mark before it, also after a reload.
  await town.ask('markOrders', { marks: [{ number: toA.number, status: 'still-coming', moved: 1 }] })
  await see('Still coming, 1 moved')
  const tick = main
    .getByRole('row')
    .filter({ hasText: `Order ${toA.number}:` })
    .getByRole('checkbox')
  await tick.click()
  await see(`Marked order ${toA.number} as done`)
  await page.reload()
  await tick.click()
  await see('Still coming, 1 moved')
  expect(await town.stock()).toEqual({ A: 1, B: 0, C: 4, D: 9 })

  // One order partly done and one cancelled.
  await mark(toA.number, 'Cancelled')
  await see(`Marked order ${toA.number} as partly done`)
  await mark(toB.number, 'Cancelled')
  await see('1 more cancelled')
  const cost = toA.cost / 3
  expect((await main.locator('footer').innerText()).replace(/\s/g, ' ')).toContain(
    `1 order · 1 module · ${toA.km.toFixed(1)} km · ${cost.toFixed(2)}`,
  )
  const { rows, sheet, pdf } = await exported(town, WEEKS[0])
  const [week] = sheet('Weeks')
  const total = (table, heading) => sum(table, (row) => row[Object.keys(row).find((key) => key.startsWith(heading))])
  expect([total(rows, 'net_modules'), total(sheet('Work orders'), 'Modules'), week['Modules moved']]).toEqual([1, 1, 1])
  for (const figure of [total(rows, 'net_cost'), total(sheet('Work orders'), 'Cost'), total([week], 'Cost')])
    expect(figure).toBeCloseTo(cost, 2)
  expect(pdf).toContain(`1 order, 1 module to move, at a cost of ${cost.toFixed(2)}`)

  // With every order cancelled, nothing stands and there is nothing to print.
  await mark(toA.number, 'Cancelled')
  for (const screen of ['Work orders', 'This week']) {
    await goTo(screen)
    await see('All 2 orders were cancelled')
    await button('Print').waitFor({ state: 'detached' })
    expect(await main.innerText()).not.toContain('Its orders stand')
  }

  // An assumed spread is listed on the screen and on paper.
  const hubs = csv('hub_id,lat,lon', 'A,50,8', 'B,50,8.01', 'C,50,8.02')
  const uncounted = await open({ ...TOWN, 'hubs.csv': hubs }, { lookahead: 0, weeks: 1 })
  await press('Review and approve…')
  await see('paste a stock count and plan again')
  await confirm('Approve the week')
  await expectRow('Where the modules should stand', ['C', 4])
  const spread = await exported(uncounted, WEEKS[0])
  const shouldHave = spread.sheet('First spread').map((row) => [row.Id, row['Should have']])
  expect(Object.fromEntries(shouldHave)).toEqual({ A: 3, B: 2, C: 4, D: 1 })
  expect(spread.pdf).toMatch(/Where the modules should stand.*10 modules in all/)

  // A plan's warnings lead on Plan, and stand in the approval with a way to their remedy.
  await open(townCase(), { lookahead: 0, weeks: 1 })
  await goTo('Plan')
  await main.locator('.plan-notes').getByText('under a year of history').waitFor()
  await goTo('Work orders')
  await press('Review and approve…')
  await dialog.getByText('There is under a year of history').waitFor()
  await press('Go to Events')
  await main.getByRole('heading', { level: 1, name: 'Demand' }).waitFor()
})
