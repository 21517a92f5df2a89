import { sum } from 'd3-array'
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { crewDaysOf } from '../../src/model/trips'
import { readPdf } from '../export/work-orders/read-back'
import { scratchFolder } from '../support/product'
import { openDesktop } from '../support/screens'
import { csv, helpersFor } from '../support/workspace'
import { plannerAt } from './planner'
import { HUBS, townCase } from './town'

function townWithVan() {
  const files = townCase()
  const settings = { ...JSON.parse(files['settings.json']), van_modules: 4, crew_day_cost: 40 }
  return { ...files, 'settings.json': JSON.stringify(settings) }
}

test(
  'on the desktop: plan, move a trip, approve, print, mark half a day, plan again',
  { timeout: 180_000 },
  async (context) => {
    const { page, call, electron, answerDialogsWith } = await openDesktop(context, { width: 1280, height: 720 })
    const { goTo, press, pick, confirm, see, field, expectAccessibleInBothThemes } = plannerAt(page)
    const { ask, stock, preview } = await helpersFor(call).addCase(townWithVan())
    const latestPlan = async () => (await call('getRun', { runId: (await ask('listRuns'))[0].runId })).plan
    const before = await stock()

    await goTo('This week')
    await press('Plan')
    await see('1 crew day')
    await goTo('Plan')
    await press('Move trip 1 of Mon 15 Feb')
    await field('Day').selectOption('2027-02-17')
    await confirm('Move trip')
    await press('Save edits…')
    await confirm('Save as a new run')
    await goTo('This week')
    await see('2 crew days')
    await press('Review and approve…')
    await see('Wed 17 Feb, crew 1')
    await field('Approved by').fill('The planner')
    await confirm('Issue 2 trips')

    await electron.evaluate(({ shell }) => void (shell.openPath = async (path) => void (globalThis.shown = path)))
    await press('Print for the crew')
    await expect.poll(() => electron.evaluate(() => globalThis.shown), { timeout: 40_000 }).toBeDefined()
    const { text } = await readPdf(readFileSync(await electron.evaluate(() => globalThis.shown)))
    const trips = await ask('listTrips')
    expect(crewDaysOf(trips).map(([{ date }]) => date)).toEqual(['2027-02-15', '2027-02-17'])
    for (const words of ['Monday', 'Wednesday', ...trips.flatMap(({ stops }) => stops.map(({ site }) => site.name))])
      expect(text).toContain(words)
    expect(text).not.toContain('USD')
    const folder = scratchFolder()
    await answerDialogsWith(folder)
    await goTo('Work orders')
    await pick('More papers', 'Save the GPX files')
    await expect.poll(() => readdirSync(folder), { timeout: 40_000 }).toHaveLength(2)

    // Of the trip with the most stops, only the first hub is served.
    const [{ number, stops }] = trips.toSorted((a, b) => b.stops.length - a.stops.length)
    const [depot, hub] = stops
    const onBoard = depot.loads + hub.loads
    expect(onBoard).toBeGreaterThan(0)
    await field(`${hub.site.name} at ${hub.arrives} on trip ${number} is done`).click()
    await see(`${onBoard} on the van`)
    const served = { ...before, [hub.site.id]: before[hub.site.id] - hub.loads }
    expect(await stock()).toEqual({ ...served, D: before.D - depot.loads })
    await expectAccessibleInBothThemes()
    await pick(new RegExp(`^Trip ${number}:`), 'Broken off')
    await field('What about the rest?').selectOption('cancelled')
    await confirm('Save')
    await see('Partly done')
    expect(await stock()).toEqual({ ...served, D: before.D + hub.loads })

    const days = Array.from({ length: 7 }, (_, day) => `2027-02-${15 + day}T00:00`)
    const rows = days.flatMap((hour) => HUBS.map(({ id, parcels }) => `${id},${hour},${parcels}`))
    await call('commitImport', { preview: (await preview('next.csv', csv('hub_id,hour,parcels', ...rows))).preview })
    await goTo('This week')
    await see('2 trips: 1 unmarked and 1 partly done.')
    await press('Others done')
    await see('2 trips: 1 done and 1 partly done.')
    const left = { ...before }
    const other = trips.find((trip) => trip.number !== number)
    for (const { site, loads } of [...other.stops, hub, { ...depot, loads: -hub.loads }]) left[site.id] -= loads
    expect(await stock()).toEqual(left)
    await press('Plan')
    await see('1 crew day')
    const { starting_modules, weeks } = await latestPlan()
    expect(starting_modules).toEqual(left)
    expect(sum(weeks[0].moves, ({ modules }) => modules)).toBe(onBoard)
  },
)
