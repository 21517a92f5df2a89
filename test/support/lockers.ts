// A small locker network in Frankfurt with a history and hardly any settings.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { dateOf, dayOf } from '../../src/model/calendar'
import { scratchFolder } from './product'
import { csv } from './workspace'

/** Daily counts from Monday 4 January 2027. */
export function dailyCounts(days, write = (date) => date) {
  const dates = Array.from({ length: days }, (_, day) => write(dateOf(dayOf('2027-01-04') + day)))
  const rows = dates.flatMap((date, day) => [`A,${date},${14 + ((day * day) % 7)}`, `B,${date},${3 + (day % 3)}`])
  return csv('hub_id,hour,parcels', ...rows)
}

/** Its history ends on 31 January. */
export const LOCKERS = {
  'hubs.csv': csv('hub_id,lat,lon,modules', 'A,50.11,8.68,1', 'B,50.12,8.7,6'),
  'depots.csv': csv('depot_id,lat,lon,modules', 'D,50.2,8.7,10'),
  'settings.json': JSON.stringify({ module_m3: 0.12, holding_cost: 20, scenario_count: 10 }),
  'history.csv': dailyCounts(28),
}

export const DERIVED = { period_hours: 24, consignment_cost: 60, tail_weeks: 6, min_slack_min: 10 }

export const scenariosFor = (...weeks) =>
  csv('scenario,hour,hub_id,volume_m3', ...weeks.map((week) => `1,${week}T00:00,A,0.3`))

export function saved(files, folder = scratchFolder()) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return folder
}

export const jsonIn = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'))

/** Each `name=value` that has a line of its own. */
export const derivedIn = ({ assumed }) => assumed.flatMap((line) => /^\w+=[^:]+/.exec(line) ?? [])
