// Four hubs whose parcels swing from week to week, so that most plans have moves.
import { dateOf, dayOf } from '../../../src/model/calendar'
import { csv } from '../../support/workspace'

export const HUBS = ['A', 'B', 'C', 'E']
export const STARTING_STOCK = { A: 0, B: 1, C: 9, E: 2, D: 12 }
export const SITES = Object.keys(STARTING_STOCK)
export const FIRST_WEEKS = 4

/** The date of a day of a week, both counted from 0. */
export const dayIn = (week, day = 0) => dateOf(dayOf('2027-01-04') + 7 * week + day)

export function historyOf(firstWeek, weeks, levels) {
  const days = Array.from({ length: 7 * weeks }, (_, day) => dayIn(firstWeek, day))
  const rowsOn = (date, day) => HUBS.map((hub, at) => `${hub},${date}T00:00,${levels[at] + ((day * 5 + at) % 7)}`)
  return csv('hub_id,hour,parcels', ...days.flatMap(rowsOn))
}

export const CASE = {
  'hubs.csv': csv(
    'hub_id,lat,lon,modules,cell',
    ...HUBS.map((hub, at) => `${hub},${52 + 0.03 * at},4.36,${STARTING_STOCK[hub]},${at < 2 ? 'South' : 'North'}`),
  ),
  'depots.csv': csv('depot_id,lat,lon,modules', `D,52.05,4.4,${STARTING_STOCK.D}`),
  'history.csv': historyOf(0, FIRST_WEEKS, [40, 45, 15, 30]),
  'settings.json': JSON.stringify({
    period_hours: 24,
    module_m3: 0.36,
    holding_cost: 25,
    consignment_cost: 180,
    tail_weeks: 4,
    scenario_count: 10,
  }),
}
