// Six lockers with ten weeks of stays, and ways for their history to go wrong.
import { dayOf, timeOf } from '../../src/model/calendar'
import { csv } from './workspace'

export const START = dayOf('2027-01-04')
export const DAYS = 70
/** The week after the history. */
export const DUE = '2027-03-15'

const HUBS = ['H1', 'H2', 'H3', 'H4', 'H5', 'H6']

/** About `rate` parcels a day at each hub, put in from 08:00 to 16:00 and collected that evening. Days count from `START`. */
export function parcels({ from = 0, to = DAYS, hubs = HUBS, rate = (_hub) => 16 } = {}) {
  const all = []
  for (let day = from; day < to; day++) {
    for (const [index, hub] of hubs.entries()) {
      const count = rate(hub) + (((day * day * 31 + day * 17 + index * (day + 5) * 13) % 101) % 7) - 3
      for (let number = 0; number < count; number++) {
        const arrived = (START + day) * 1440 + 480 + Math.floor((480 * number) / count) + index
        all.push({ hub, day, number, arrived, left: (START + day) * 1440 + 1080 + number })
      }
    }
  }
  return all
}

export function stays(rows, source = '') {
  const line = ({ hub, arrived, left }) => [hub, timeOf(arrived), left ? timeOf(left) : '', ...(source ? [source] : [])]
  return csv(`hub_id,arrived,left${source && ',source'}`, ...rows.map(line))
}

/** Without the parcels that came to these hubs from a day on. */
export const silentFrom = (first, ...hubs) => parcels().filter(({ hub, day }) => day < first || !hubs.includes(hub))

/** A module holds 10 parcels. The `listed` sites N1, N2… have no modules, and lie nearer to H1 than any hub does. */
export function mishapTown(rows = parcels(), { listed = 0, modules = 3 } = {}) {
  return {
    'hubs.csv': csv(
      'hub_id,lat,lon,modules,cell',
      ...HUBS.map((hub, index) => `${hub},50.${11 + 2 * index},8.${61 + (index % 2)},${index ? 3 : modules},C`),
      ...Array.from({ length: listed }, (_, index) => `N${index + 1},50.1${101 + index},8.611,0,C`),
    ),
    'depots.csv': csv('depot_id,lat,lon,modules', 'D,50.15,8.65,20'),
    'history.csv': stays(rows),
    'settings.json': JSON.stringify({
      period_hours: 24,
      module_m3: 0.3,
      holding_cost: 25,
      consignment_cost: 150,
      pooling_km: 0,
      tail_weeks: 4,
      scenario_count: 20,
    }),
  }
}
