// A town whose trips can be worked out by hand: every site is 10 km from every other, which the van drives in 20 minutes.
import { csv, WEEKS } from './workspace'

const IDS = ['D', 'A', 'B', 'C', 'E']

/** A visit takes 10 minutes and 10 for each module. A minute and a km cost 1 each, and a call-out 100. */
export const VAN = {
  van_modules: 2,
  van_kmh: 30,
  visit_min: 10,
  module_min: 10,
  crew_hours: 3,
  crew_day_cost: 100,
  crew_cost_per_hour: 60,
  van_cost_per_km: 1,
}

/** A and C need 2 modules more, and B has 2 too many. One trip does it all: D, A, B, C, D, in 170 minutes and 40 km. */
export function vanTown({ settings = {}, spares = 6, needs = [[2, 0, 2, 1]], accessOfC = '' } = {}) {
  return {
    'hubs.csv': csv(
      'hub_id,name,lat,lon,modules,cell,access_hours',
      'A,Alder Road,50,8,0,N,',
      'B,Birch Lane,50.02,8.03,2,N,',
      `C,Cedar Court,50,8.06,0,N,${accessOfC}`,
      'E,Elm Street,49.98,8.08,1,N,',
    ),
    'depots.csv': csv('depot_id,name,lat,lon,modules', `D,Depot,49.97,8.03,${spares}`),
    'distances.csv': csv('from,to,km', ...IDS.flatMap((from, at) => IDS.slice(at + 1).map((to) => `${from},${to},10`))),
    'settings.json': JSON.stringify({
      module_m3: 1,
      pooling_km: 0,
      holding_cost: 100,
      consignment_cost: 5000,
      tail_weeks: 0,
      ...VAN,
      ...settings,
    }),
    'scenarios.csv': csv(
      'scenario,hour,hub_id,volume_m3',
      ...needs.flatMap((volumes, week) =>
        volumes.map((volume, hub) => `1,${WEEKS[week]}T08:00,${IDS[hub + 1]},${volume}`),
      ),
    ),
  }
}

export const routesOf = ({ trips }) =>
  trips.map(
    ({ date, crew, stops }) =>
      `${date.slice(8)}/${crew} ${stops.map(({ site, loads }) => `${site}${loads}`).join(' ')}`,
  )
