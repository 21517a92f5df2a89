import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { range } from 'd3-array'
import { expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { jsonIn, saved } from '../support/lockers'
import { hubshift } from '../support/product'
import { csv, openWorkspace } from '../support/workspace'

/** Four weeks in which A has 3 to 5 large parcels a day and two small ones, and B has 6 to 8 small ones. */
const stays = range(28).flatMap((day) => {
  const date = dateOf(dayOf('2027-01-04') + day)
  const some = (count, hub, size) => range(count).map((nth) => `${hub},${date}T08:0${nth},${date}T20:00,${size}`)
  return [...some(3 + (day % 3), 'A', 'L'), ...some(2, 'A', 'S'), ...some(6 + (day % 3), 'B', 'S')]
})
const SETTINGS = {
  period_hours: 24,
  module_m3: 0.24,
  consignment_cost: 120,
  holding_cost: 25,
  pooling_km: 0,
  scenario_count: 30,
  country: 'none',
}
const DOORS = { S: 5, M: 2, L: 1 }
const FILES = {
  'hubs.csv': csv('hub_id,lat,lon,modules,fixed_doors', 'A,50.11,8.68,1,', 'B,50.12,8.7,2,S=3'),
  'depots.csv': csv('depot_id,lat,lon,modules', 'D,50.13,8.7,10'),
  'settings.json': JSON.stringify(SETTINGS),
  'history.csv': csv('hub_id,arrived,left,size', ...stays),
}

test('a history says that it has no sizes until it is imported again, and then they show in Demand and in the plan’s reasons', async () => {
  const workspace = openWorkspace()
  const unsized = csv('hub_id,arrived,left', ...stays.map((row) => row.slice(0, -2)))
  const town = await workspace.addCase({ ...FILES, 'history.csv': unsized })
  expect(town.warnings.map(({ message }) => message).join()).toContain('fixed doors count only once')
  await expect(town.ask('updateSettings', { set: { doors: { M: 2 } }, reset: [] })).rejects.toThrow(
    /B has fixed doors of size/,
  )
  await town.ask('updateSettings', { set: { doors: DOORS }, reset: [] })
  expect((await town.ask('getDemandOverview')).warnings.join()).toContain('No export in the history gives a size')
  await workspace.call('commitImport', {
    preview: (await town.preview('with sizes.csv', FILES['history.csv'])).preview,
  })
  const [a, b] = (await town.ask('getDemandOverview')).hubs
  expect([a.capacity, b.capacity]).toEqual([8, 19])
  expect(a.sizes.map(({ size, doors }) => `${size} ${doors}`)).toEqual(['S 8', 'M 3', 'L 1'])
  expect(a.sizes[2].chance).toBe(1)
  expect(a.nextPeak.p50).toBeCloseTo(7, 0)
  const [week] = (await town.plan()).plan.weeks
  expect(week.modules.A).toBeGreaterThanOrEqual(4)
  expect(week.moves.find(({ to }) => to === 'A').reason).toContain('size L doors run out first')
})

test('a forecast’s scenarios keep their sizes in a file and in a workspace, and give the same plan', async () => {
  const files = {
    ...FILES,
    'settings.json': JSON.stringify({ ...SETTINGS, doors: DOORS, tail_weeks: 4, min_slack_min: 10 }),
  }
  const folder = saved(files)
  const costOf = (...args) => {
    const { status, stderr } = hubshift('plan', folder, '--out', join(folder, 'out'), '--gap', '0', ...args)
    expect(status, stderr).toBe(0)
    return jsonIn(folder, 'out', 'plan.json').weeks[0].cost.total
  }
  const fromHistory = costOf()
  expect(hubshift('forecast', folder, '--out', folder).status).toBe(0)
  expect(costOf()).toBeCloseTo(fromHistory, 6)
  const scenarios = readFileSync(join(folder, 'scenarios.csv'), 'utf8')
  const town = await openWorkspace().addCase({ ...files, 'scenarios.csv': scenarios })
  await town.ask('addHub', { hub: { hub_id: 'C', lat: 50.1, lon: 8.7 } })
  expect((await town.plan({ gap: 0 })).plan.weeks[0].cost.total).toBeCloseTo(fromHistory, 6)

  saved({ 'scenarios.csv': scenarios.replace(/L=\d/, 'large') }, folder)
  expect(hubshift('plan', folder, '--out', join(folder, 'out')).stderr).toMatch(/row \d+.*sizes.*S=4; M=2/s)
})
