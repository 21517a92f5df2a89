import { join } from 'node:path'
import { range } from 'd3-array'
import { expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { saved } from '../support/lockers'
import { openBrowser } from '../support/screens'
import { csv } from '../support/workspace'
import { plannerAt } from './planner'

const stays = range(28).flatMap((day) => {
  const date = dateOf(dayOf('2027-01-04') + day)
  const some = (count, hub, size) => range(count).map((nth) => `${hub},${date}T08:0${nth},${date}T20:00,${size}`)
  return [...some(3 + (day % 3), 'Elm', 'L'), ...some(2, 'Elm', 'M'), ...some(6 + (day % 3), 'Oak', 'S')]
})

test('the set-up asks for doors when the history has sizes, and Demand, the hub and Settings show them', async (context) => {
  const folder = saved({
    'hubs.csv': csv('hub_id,lat,lon,modules', 'Elm,50.11,8.68,2', 'Oak,50.12,8.7,2'),
    'parcels.csv': csv('hub_id,arrived,left,size', ...stays),
  })
  const { page } = await openBrowser(context)
  const { press, choose, see, field, confirm, goTo, expectRow, main } = plannerAt(page)
  await press('New network…')
  await choose('Choose a file…', join(folder, 'hubs.csv'))
  await see('Found 2 hubs')
  await press('Next')
  await choose('Choose a file…', join(folder, 'parcels.csv'))
  await see('Adds history from')
  await press('Next')
  await see('as in “S=5; M=2; L=1”')
  await field('Spare modules at the depot').fill('6')
  await field('Which doors does a module have?').fill('five small')
  await press('Create the network')
  await see('a whole number of doors for each size')
  await field('Which doors does a module have?').fill('S=5, M=2, L=1')
  await see('A module has 8 doors')
  await confirm('Create the network')
  await main.getByRole('heading', { level: 1, name: 'Plan' }).waitFor()

  await goTo('Demand')
  await see('size L doors run out first')
  await goTo('Data', 'Hubs')
  await press('Edit Elm')
  await field('Fixed doors').fill('L=2')
  await confirm(/^Save/)
  await expectRow('Hubs', ['Elm', '–', 'C1', 2, 18])
  await goTo('Data', 'Settings')
  expect(await field('Doors of a module').inputValue()).toBe('S = 5\nM = 2\nL = 1')
  await field('Doors of a module').fill('S = 4\nL = 2')
  await field('Doors of a module').blur()
  await goTo('Data', 'Hubs')
  await expectRow('Hubs', ['Elm', '–', 'C1', 2, 14])
})
