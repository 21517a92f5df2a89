import { expect, test } from 'vitest'
import { openBrowser } from '../support/screens'
import { helpersFor } from '../support/workspace'
import { plannerAt } from './planner'
import { exportRows, townCase } from './town'

const soon = (read) => expect.poll(read, { timeout: 30_000 })

async function openDemand(context) {
  const { page, call } = await openBrowser(context)
  const [, ...parcels] = exportRows('2027-01-04', 42)
  const iso = (time) => time.replace(/(\d+)\/(\d+)\/(\d+) /, '$3-$2-$1T')
  const stays = parcels.map(([hub, arrived, left]) => `${hub},${iso(arrived)},${iso(left)}\n`)
  const town = await helpersFor(call).addCase({
    ...townCase(),
    'history.csv': `hub_id,arrived,left\n${stays.join('')}`,
  })
  const planner = plannerAt(page)
  await planner.goTo('Demand')
  return { page, town, ...planner }
}

test('demand is shown by hub and by cell, with its hours and its backtest', async (context) => {
  const { page, goTo, field, see, rowsOf, expectAccessibleInBothThemes } = await openDemand(context)
  const tightest = page.getByRole('region', { name: '<img src=x>' })
  await tightest.locator('.recharts-wrapper').getByText('Holds 12 parcels').waitFor()
  // The town is planned by whole days, but its parcels stay from 09:00 to 18:00.
  const hours = await tightest.getByRole('columnheader').allInnerTexts()
  expect([hours[0], hours.at(-1)]).toEqual(['09:00', '18:00'])
  expect(await tightest.getByRole('row', { name: /^Mon/ }).getByRole('cell').nth(3).innerText()).toBe('42')

  await tightest.getByRole('application').focus()
  await page.keyboard.press('ArrowRight')
  await tightest.locator('.chart-tip').getByText('Tue 5 Jan 2027').waitFor()
  await expectAccessibleInBothThemes()

  await field('Find a hub').fill('mill')
  await soon(async () => (await rowsOf('Hubs')).map((row) => row.slice(0, 2))).toEqual([['Mill Lane', '12']])
  await field('Cells').check()
  await field('All weeks').check()
  await page.getByRole('region', { name: 'C1' }).getByText('Parcels at each week’s peak').waitFor()
  await see('Holds 48 parcels')

  await goTo('Demand', 'How past forecasts held')
  await see('Parcels at the average hub’s weekly peak')
  expect((await rowsOf('Ways of forecasting')).length).toBe(3)
  await expectAccessibleInBothThemes()
})

test('an event is added on the calendar, moves the forecast, and is changed and deleted', async (context) => {
  const { page, town, goTo, press, confirm, field, see, rowsOf, ...planner } = await openDemand(context)
  const events = async () => (await town.ask('getLists', { names: ['events'] })).events
  const nextPeak = async () => Number((await rowsOf('Hubs')).find(([name]) => name === '=1+1')?.[2])
  await soon(nextPeak).toBeLessThan(40)

  await goTo('Demand', 'Events')
  await see('No events yet')
  await press('Add an event on 16 Feb 2027')
  await field('What is happening').fill('<b>Sale</b>')
  await field('Where').selectOption('=1+1 (L1)')
  await field('By how much').fill('100')
  await field('Last day').fill('2027-02-15')
  await press('Save event')
  await see('Enter the first day or a later one.')
  await planner.expectAccessibleInBothThemes()
  await field('Last day').fill('2027-02-23')
  await confirm('Save event')
  expect(await events()).toMatchObject([{ from: '2027-02-16', to: '2027-02-23', factor: 2, hub_id: 'L1' }])
  const bars = page.getByRole('region', { name: 'Calendar' }).getByRole('button', { name: '+100% <b>Sale</b>' })
  await soon(() => bars.count()).toBe(2)
  await planner.expectAccessibleInBothThemes()

  await goTo('Demand', 'Forecast')
  await soon(nextPeak).toBeGreaterThan(50)

  await goTo('Demand', 'Events')
  await bars.first().click()
  await field('Closed').check()
  await confirm('Save event')
  await page
    .getByRole('region', { name: 'All events' })
    .getByRole('button', { name: /Closed/ })
    .click()
  await confirm('Delete event')
  expect(await events()).toEqual([])
  await page.getByRole('button', { name: 'Undo' }).click()
  await soon(events).toMatchObject([{ factor: 0, hub_id: 'L1', note: '<b>Sale</b>' }])
})
