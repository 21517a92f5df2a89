import { expect, test } from 'vitest'
import { LOCKERS } from '../support/lockers'
import { csv, openWorkspace, TOWN } from '../support/workspace'

const pricesOf = async ({ ask }) => (await ask('getNetwork')).layout.hubs.map((hub) => hub.consignment_cost)

test('a cleared price becomes 15 a parcel and day, and is then listed as assumed', async () => {
  const settings = JSON.stringify({ module_m3: 0.12, period_hours: 24, consignment_cost: 7 })
  const network = await openWorkspace().addCase({ ...LOCKERS, 'settings.json': settings })
  await network.ask('updateSettings', { reset: ['consignment_cost'] })
  expect(new Set(await pricesOf(network))).toEqual(new Set([60]))
  expect((await network.ask('getNetwork')).given.settings.derived.consignment_cost).toBe(60)
})

test('where only the hubs have prices, neither a cleared one nor a new hub gets the paper’s', async () => {
  const town = await openWorkspace().addCase({
    ...TOWN,
    'hubs.csv': csv('hub_id,lat,lon,modules,consignment_cost', 'A,50,8,0,10', 'B,50,8.01,0,30', 'C,50,8.02,4,90'),
    'settings.json': JSON.stringify({ module_m3: 0.24 }),
  })
  await town.ask('addHub', { hub: { hub_id: 'E', lat: 50, lon: 8.03 } })
  await town.ask('updateHub', { hub: { hub_id: 'C', lat: 50, lon: 8.02 } })
  // 15 a day × 8 parcels × 1 hour ÷ 24
  expect(await pricesOf(town)).toEqual([10, 30, 5, 30])
})

test('a saved what-if keeps its price for a parcel when modules change size', async () => {
  const town = await openWorkspace().addCase(TOWN)
  const changes = [
    { kind: 'hub', hub_id: 'A', consignment_cost: 50 },
    { kind: 'settings', set: { module_m3: 3, consignment_cost: 70 } },
  ]
  await town.ask('addWhatIf', { name: 'Dearer', changes })
  await town.ask('updateSettings', { set: { module_m3: 2 } })
  expect((await town.ask('listWhatIfs'))[0].changes).toEqual([{ ...changes[0], consignment_cost: 100 }, changes[1]])
})

test('a stay that was left at its default lasts as long when room is checked more often', async () => {
  const network = await openWorkspace().addCase(LOCKERS)
  await network.ask('updateSettings', { set: { period_hours: 8 } })
  expect((await network.ask('getNetwork')).layout.settings.dwell_periods).toBe(3)
})
