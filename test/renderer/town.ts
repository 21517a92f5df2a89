// A town's files as a planner and a carrier would keep them: their own headings, semicolons, and day-first dates.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { dateOf, dayOf } from '../../src/model/calendar'

/** A module holds 12 parcels, so the first three hubs are short of modules and the last two are right as they are. */
export const HUBS = [
  { id: 'L1', name: '=1+1', modules: 1, parcels: 30 },
  { id: 'L2', name: '<img src=x>', modules: 1, parcels: 42 },
  { id: 'L3', name: 'Κέντρο 中央', modules: 0, parcels: 18 },
  { id: 'L4', name: 'Mill Lane', modules: 1, parcels: 5 },
  { id: 'L5', name: 'Quay', modules: 1, parcels: 5 },
]

export const SPARES = 20

export function writeFile(folder, name, rows) {
  const path = join(folder, name)
  writeFileSync(path, rows.map((row) => row.join(';')).join('\r\n'))
  return path
}

/** The hubs are 3 km apart, too far for a diversion. */
export function writeHubList(folder) {
  const rows = HUBS.map(({ id, name, modules }, index) => {
    return [id, name, `${index + 1} High Street`, (52.01 + 0.027 * index).toFixed(4), '4.3571', modules]
  })
  return writeFile(folder, 'lockers.csv', [
    ['Locker ID', 'Name', 'Address', 'Latitude', 'Longitude', 'Modules'],
    ...rows,
  ])
}

/** A row for each parcel, which is put in one morning and collected that evening. */
export function exportRows(firstDay, days) {
  const rows = [['Locker', 'Delivered at', 'Collected at', 'Ref']]
  for (let day = dayOf(firstDay); day < dayOf(firstDay) + days; day++) {
    const date = dateOf(day).split('-').reverse().join('/')
    for (const { id, parcels } of HUBS) {
      for (let parcel = 0; parcel < parcels + (day % 3) - 1; parcel++) {
        rows.push([id, `${date} 09:${10 + parcel}`, `${date} 18:${10 + parcel}`, `P${day}${id}${parcel}`])
      }
    }
  }
  return rows
}

/** Six weeks, so that the first week to plan is that of 15 February 2027. */
export const writeFirstExport = (folder) => writeFile(folder, 'export.csv', exportRows('2027-01-04', 42))

/** The town as a case, for tests that are not about setting it up. */
export function townCase() {
  const csv = (rows) => rows.map((row) => row.join(',')).join('\n')
  const days = Array.from({ length: 42 }, (_, day) => dateOf(dayOf('2027-01-04') + day))
  return {
    'hubs.csv': csv([
      ['hub_id', 'name', 'lat', 'lon', 'modules'],
      ...HUBS.map(({ id, name, modules }, index) => [id, name, 52.01 + 0.027 * index, 4.3571, modules]),
    ]),
    'depots.csv': `depot_id,name,lat,lon,modules\nD,Depot,52.05,4.4,${SPARES}`,
    'history.csv': csv([
      ['hub_id', 'hour', 'parcels'],
      ...days.flatMap((date) => HUBS.map(({ id, parcels }) => [id, `${date}T00:00`, parcels])),
    ]),
    'settings.json': JSON.stringify({
      period_hours: 24,
      module_m3: 0.36,
      holding_cost: 25,
      consignment_cost: 180,
      tail_weeks: 4,
      scenario_count: 20,
    }),
  }
}

/** The town, with days that vary enough for any two samples to differ. */
export function unevenTownCase(settings = {}) {
  const files = townCase()
  const [heading, ...rows] = files['history.csv'].split('\n')
  const uneven = rows.map((row, at) => row.replace(/\d+$/, (parcels) => Number(parcels) + ((at * at * 7) % 19)))
  return {
    ...files,
    'history.csv': [heading, ...uneven].join('\n'),
    'settings.json': JSON.stringify({ ...JSON.parse(files['settings.json']), ...settings }),
  }
}
