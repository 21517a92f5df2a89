import { expect, test } from 'vitest'
import { completeNetwork } from '../../src/model/network'
import { NO_TABLES } from '../../src/model/tables'
import { arrangeTrips } from '../../src/planning/edits/arrange-trips'
import { timeDay, timeTrips } from '../../src/planning/trips/timed-trips'
import { say } from '../../src/text/say'
import { routesOf } from '../support/van-town'

const [week, tuesday] = ['2027-01-04', '2027-01-05']
const IDS = ['A', 'B', 'C', 'N', 'S']

/** Every drive takes 20 minutes, and so does a visit with one module. The day ends at 14:00. */
function town(hoursOfC) {
  const hours = { B: 'Mo-Fr 11:00-18:00', C: hoursOfC }
  const place = (at) => ({ lat: 50 + at / 100, lon: 8 })
  return completeNetwork({
    ...NO_TABLES,
    hubs: IDS.slice(0, 3).map((hub_id, at) => ({ hub_id, ...place(at), modules: 0, access_hours: hours[hub_id] })),
    depots: IDS.slice(3).map((depot_id, at) => ({ depot_id, ...place(3 + at), modules: 2 })),
    distances: IDS.flatMap((from, at) => IDS.slice(at + 1).map((to) => ({ from, to, km: 10 }))),
    settings: { van_modules: 2, van_kmh: 30, visit_min: 10, module_min: 10, crew_hours: 6 },
  })
}

const tripOf = (route) => ({
  date: tuesday,
  crew: 1,
  stops: route.split(' ').map((stop) => ({ site: stop[0], loads: Number(stop.slice(1)) })),
})

test('days that a trip leaves or joins are based where they work, and call at no depot for nothing', () => {
  const network = town('Mo-Fr 13:10-18:00')
  const before = Int32Array.of(0, 0, 1, 2, 2)
  const timed = timeTrips(network, week, before, ['S1 A-1 N0', 'N1 B-1 C1 S-1'].map(tripOf))
  expect(timed.faults).toEqual([])
  const move = (from, date) =>
    arrangeTrips(network, from, { kind: 'trip', week, trip: 0, to: { date, crew: 1 }, by: 'Ana', date: week })
  const moved = move({ week, before, ...timed, edits: [], cuts: [] }, week)
  expect(moved.faults).toEqual([])
  expect(routesOf(moved)).toEqual(['04/1 S1 A-1 S0', '05/1 S0 N0', '05/1 N1 B-1 C1 S-1'])
  expect(routesOf(move(moved, tuesday))).toEqual(routesOf(timed))
})

test('a day that ends late is blamed on the hub that it last waits for', () => {
  const { faults } = timeDay(town('Mo-Fr 13:30-18:00'), week, [tripOf('N2 B-1 C-1 N0')])
  expect(faults.map(({ message }) => say(message))).toEqual([expect.stringContaining('the visit to C would not fit')])
})
