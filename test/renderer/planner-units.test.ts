import { expect, test } from 'vitest'
import { openBrowser } from '../support/screens'
import { csv, helpersFor, TOWN } from '../support/workspace'
import { plannerAt } from './planner'

/** A module holds 20 parcels. For a parcel and a day, overflow costs 10, and 20 at B. */
const FILES = {
  ...TOWN,
  'hubs.csv': csv('hub_id,lat,lon,modules,cell,consignment_cost', 'A,50,8,0,N,', 'B,50,8.01,0,N,400', 'C,50,8.02,4,N,'),
  'scenarios.csv': TOWN['scenarios.csv'].replaceAll('T08:00', 'T00:00'),
  'settings.json': JSON.stringify({
    module_m3: 1,
    parcel_m3: 0.05,
    period_hours: 24,
    dwell_periods: 2,
    consignment_cost: 200,
  }),
}

test('every screen speaks in parcels and days, while the tables keep their units', async (context) => {
  const { page, call, faults } = await openBrowser(context)
  const town = await helpersFor(call).addCase(FILES)
  await town.plan({ weeks: 1, lookahead: 0 })
  const { goTo, field, see, press, pick, confirm, dialog, main, rowsOf, expectRow, button } = plannerAt(page)
  const given = async () => (await town.ask('getNetwork')).given
  const stored = () => expect.poll(async () => (await given()).settings)
  const shown = () =>
    expect.poll(() =>
      Promise.all(['A module holds', 'Overflow costs', 'A parcel stays'].map((label) => field(label).inputValue())),
    )
  async function enter(label, text) {
    await field(label).fill(text)
    await field(label).press('Enter')
  }

  await goTo('Data', 'Settings')
  await shown().toEqual(['20', '10', '48'])
  await see('Couriers and riders (17 settings)')
  expect(await field('Speed on a detour').isVisible()).toBe(false)
  await field('Find a setting').fill('detour')
  await field('Speed on a detour').waitFor()
  await field('Find a setting').fill('')

  // One field's change leaves the others as they read.
  await enter('A module holds', '40')
  await stored().toMatchObject({ module_m3: 2, consignment_cost: 400 })
  await enter('Room is checked every', '12')
  await stored().toMatchObject({ period_hours: 12, consignment_cost: 200, dwell_periods: 4 })
  await shown().toEqual(['40', '10', '48'])
  await enter('A parcel stays', '30')
  await see('Enter a multiple of 12 up to 12,000, since room is checked every 12 hours.')
  await field('A parcel stays').press('Escape')
  await enter('Overflow costs', '')
  await shown().toEqual(['40', '15', '48'])
  await stored().toMatchObject({ consignment_cost: 300 })

  await goTo('Data', 'Hubs')
  await press('Edit B')
  await dialog.getByText('Cell and costs').click()
  expect(await field('Cost of overflow here').inputValue()).toBe('20')
  await field('Cost of overflow here').fill('30')
  await field('At least').fill('5')
  await field('Room for').fill('2')
  await press(/^Save/)
  await see(/^“Fewest modules” \(5\) is above “Most modules” \(2\)/)
  await field('Room for').fill('9')
  await confirm(/^Save/)
  expect((await given()).hubs[1].consignment_cost).toBe(600)

  await town.plan({ weeks: 1, lookahead: 0 })
  await goTo('Runs')
  await main.getByText('What was assumed').click()
  await main.getByText('Settings left at their defaults').click()
  await see('9.6 parcels')
  await press('Compare')
  await expectRow('Differences in the input', ['Settings', 'A module holds', '20 parcels', '40 parcels'])
  const differences = (await rowsOf('Differences in the input')).map((row) => row.slice(1))
  expect(differences).toContainEqual(['Overflow costs', '10 USD a parcel a day', '15 USD a parcel a day'])
  expect(differences).toContainEqual(['B: Overflow cost', '20 USD a parcel a day', '30 USD a parcel a day'])
  expect(differences.map(([label]) => label)).not.toContain('A parcel stays')

  await goTo('Plan')
  await press('What if…')
  await button(/^Season and fleet/).waitFor()
  expect(await button(/^Solving time/).isVisible()).toBe(false)
  await press('New what-if…')
  await field('What is it called?').fill('Larger modules')
  await confirm('Create what-if')
  await pick('Add a change', 'Other costs, diversion or staffing')
  await field('Setting').selectOption({ label: 'A module holds' })
  await field('New value').fill('80')
  await see('A module holds 80 parcels, not 40.')
  await confirm('Add the change')
  await pick('Add a change', 'Other costs, diversion or staffing')
  await field('Setting').selectOption({ label: 'Overflow costs' })
  await press('Add the change')
  await see('Enter a number from 0 to')
  await field('New value').fill('25')
  await see('Overflow costs 25 USD a parcel a day, not 15.')
  await confirm('Add the change')
  await press('Adopt…')
  await confirm('Adopt the changes')
  await stored().toMatchObject({ module_m3: 4, consignment_cost: 1000 })
  expect((await given()).hubs[1].consignment_cost).toBe(1200)

  // Every screen test watches for these names.
  expect(faults).toEqual([])
  await main.evaluate((element) => element.append('Set pooling_km.', 'Fill in demand_to.'))
  await expect.poll(() => faults.length).toBe(2)
  faults.length = 0
})
