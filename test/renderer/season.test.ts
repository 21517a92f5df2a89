import { expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { expectAccessible, openBrowser } from '../support/screens'
import { helpersFor } from '../support/workspace'
import { plannerAt } from './planner'
import { HUBS, townCase } from './town'

/** The town up to Sunday 3 October 2027. In 2026 it had 80% more parcels from 26 November to 22 December. */
function townSince(first, more = {}) {
  const rows = ['hub_id,hour,parcels']
  for (let day = dayOf(first); day <= dayOf('2027-10-03'); day++) {
    const factor = dateOf(day) >= '2026-11-26' && dateOf(day) <= '2026-12-22' ? 1.8 : 1
    for (const { id, parcels } of HUBS)
      rows.push(`${id},${dateOf(day)}T00:00,${Math.round(factor * (parcels + (day % 3) - 1))}`)
  }
  return {
    ...townCase(),
    'history.csv': rows.join('\n'),
    'depots.csv': 'depot_id,lat,lon,modules\nD,52.05,4.4,10',
    ...more,
  }
}

test('in October a planner accepts last year’s peak, enters a freeze, and sees the season', async (context) => {
  const app = await openBrowser(context)
  const { see, press, field, confirm, goTo, button } = plannerAt(app.page)
  async function open(files) {
    const town = await helpersFor(app.call).addCase(files)
    await app.call('setPreferences', { networkId: town.networkId, askedAboutVan: [town.networkId] })
    await app.page.reload()
    await goTo('This week')
    return town
  }
  const { ask } = await open(townSince('2026-09-07'))
  await see('From 26 Nov 2026 to 22 Dec 2026 there were 80% more parcels')
  await press('Expect it every year')
  await app.page.getByRole('button', { name: 'See the season' }).click()
  await button('Yearly peak +80% 26 Nov to 22 Dec').waitFor()
  expect((await ask('getLists', { names: ['events'] })).events).toMatchObject([
    { from: '2027-11-26', to: '2027-12-22', factor: 1.8, repeats: 'yearly' },
  ])

  await press('Add a freeze…')
  await field('First day').fill('2027-11-15')
  await field('Last day').fill('2027-11-01')
  await press('Save rule')
  await app.page.locator('[aria-invalid=true]').waitFor()
  await field('Last day').fill('2027-12-26')
  await confirm('Save rule')
  await press('Run the study…')
  await confirm('Run the study')
  await see(/from 11 to 14 modules at the hubs in the week of 8 Nov 2027.* Buy 3 modules/)
  const { season } = await ask('getStudyResult', { study: 'fleet' })
  expect(season.weeks.map(({ move_cap }) => move_cap).join()).toBe(`${','.repeat(6)}0,0,0,0,0,0${','.repeat(14)}`)
  await app.page.getByText(/^The advised \d+/).click()
  await expectAccessible(app.page)

  await goTo('Plan')
  await field('Weeks').selectOption('7')
  await press('Plan')
  await field('Week shown').selectOption({ label: 'Week of 15 Nov 2027' })
  await app.page.getByRole('tab', { name: /^Moves/ }).click()
  await see('as the crew’s calendar or a cap allows none')

  await goTo('Demand', 'Season')
  await press('No moves 15 Nov to 26 Dec')
  await field('Move at most').fill('1')
  await confirm('Save rule')
  await button('Crew’s calendar 15 Nov to 26 Dec').waitFor()
  await see('the settings have changed')
  await goTo('Demand', 'Events')
  await press(/^Yearly peak/)
  expect(await field('Repeats every year on these dates').isChecked()).toBe(true)
  await app.page.keyboard.press('Escape')

  const young = await open(
    townSince('2027-08-02', { 'events.csv': 'from,to,factor,Repeats\n2025-05-01,2025-05-01,0,Yes' }),
  )
  expect((await young.ask('getLists', { names: ['events'] })).events).toMatchObject([{ repeats: 'yearly' }])
  await see('Do you expect a peak before the new year?')
  await press('There is none')
  await button('There is none').waitFor({ state: 'detached' })
  expect((await app.call('getSession', {})).preferences.declinedPeaks).toMatchObject([{ networkId: young.networkId }])
})
