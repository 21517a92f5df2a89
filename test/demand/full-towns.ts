/** Towns whose hub A may be full, in each shape of history. The benchmark of full hubs loads them too. */
import { max, range, rollups } from 'd3-array'
import { randomLcg } from 'd3-random'
import { dailyPeaks } from '../../src/demand/forecast/daily-peaks'
import { withTurnedAway } from '../../src/demand/full-hubs/turned-away'
import { demandHistory } from '../../src/demand/history/history'
import { HistoryBuilder } from '../../src/demand/history/history-builder'
import { readCase } from '../../src/import/cases/read-case'
import { completeNetwork } from '../../src/model/network'
import { historyOf, networkOf } from './histories'
import { blocksOf, parcelsOf, recordedHistory, turnAway } from './parcel-streams'

/** @public */
export { worldOf, WORLDS } from './worlds'

const midnight = (minute) => minute - (minute % 1440)

function dailyCounts(parcels) {
  const builder = new HistoryBuilder('counts.csv', 'counts', ['parcels'])
  const byHub = rollups(
    parcels,
    ({ length }) => length,
    ({ id }) => id,
    ({ time }) => midnight(time),
  )
  for (const [id, days] of byHub) for (const [time, count] of days) builder.add(id, { time, parcels: count })
  return builder.finish()
}

function withSizes(parcels) {
  const builder = new HistoryBuilder('stays.csv', 'stays', ['left', 'volumeM3'])
  for (const { id, time, left } of parcels) builder.add(id, { time, left, volumeM3: [0.012, 0.027, 0.051][left % 3] })
  return builder.finish()
}

export const SHAPES = {
  stays: blocksOf,
  'stays with sizes': withSizes,
  'stays by date': (parcels) =>
    blocksOf(parcels.map(({ id, time, left }) => ({ id, time: midnight(time), left: midnight(left) }))),
  scans: (parcels) => blocksOf(parcels, 'scans'),
  counts: dailyCounts,
}

/** A module is on record as holding ten parcels. `places` is what A really holds, or that by day. */
export function fullTown({ shape, places, rate = 40, weeks = 26, seed = 1, hubs = 4, first = {}, settings = {} }) {
  const rows = range(hubs).map((hub) => (hub === 0 ? { modules: 2, ...first } : { modules: 9 }))
  const network = networkOf(rows, { settings: { module_m3: 0.3, ...settings } })
  const all = parcelsOf(network, 7 * weeks, (hub) => (hub === 0 ? rate : 8 + ((7 * hub) % 30)), { seed })
  const { taken } = turnAway(all, typeof places === 'function' ? places : () => places)
  return { network, history: recordedHistory(network, 7 * weeks, SHAPES[shape](taken)) }
}

/** Demand that is steadier than Poisson's: 10 to 40 parcels a day, evenly within 30% of the level. */
export function cappedTown(seed, weeks) {
  const [network, uniform] = [networkOf(range(12).map(() => ({}))), randomLcg(seed)]
  const parcels = (hub) => Math.round((10 + (30 * hub) / 11) * (0.7 + 0.6 * uniform()))
  return { network, history: historyOf(network, 7 * weeks, parcels) }
}

/** @public */
export async function townIn(folder) {
  const { tables, history } = await readCase(folder, {})
  const network = completeNetwork(tables)
  return { network, history: demandHistory(history, network) }
}

/** Each hub has room on record for this share of its highest peak, and a parcel and a half more or less. */
export function stockedFor({ network, history, before = Infinity }, share) {
  const { module_m3, parcel_m3 } = network.settings
  const { parcels } = dailyPeaks(network, history, before)
  const hubs = network.hubs.map((hub, at) => {
    const room = Math.max(0, share * (max(parcels[at]) ?? 0) + 1.5 * Math.sign(share - 1))
    return { ...hub, modules: (room * parcel_m3) / module_m3 }
  })
  return { network: { ...network, hubs }, history, before }
}

/** Those that are taken to have turned parcels away in the last eight weeks. */
export function hubsSeenFull({ network, history, before = Infinity }) {
  return withTurnedAway(network, history, before).turnedAway.map(({ hub }) => hub)
}
