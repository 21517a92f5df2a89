// Small cases with a history of daily counts, and a way to study them in this process.
import { addWeeks, dayOf, MINUTES_PER_DAY } from '../../src/model/calendar'
import { demandHistory } from '../../src/demand/history/history'
import { HistoryBuilder } from '../../src/demand/history/history-builder'
import { completeNetwork } from '../../src/model/network'
import { NO_TABLES } from '../../src/model/tables'
import { performStudy } from '../../src/studies/perform-study'
import { worded } from '../../src/text/say'
import { MONDAY, paths } from '../support/networks'

export const week = (number) => addWeeks(MONDAY, number)

/** A module takes 10 parcels, and costs 10 a week to hold and 25 to move. A parcel that does not fit costs 10 a day. */
const ROUND_FIGURES = {
  period_hours: 24,
  module_m3: 0.3,
  holding_cost: 10,
  consignment_cost: 100,
  relocation_fixed_cost: 25,
  relocation_cost_per_km: 0,
  pooling_km: 0,
  tail_weeks: 4,
  scenario_count: 30,
}

/**
 * Hubs A, B, C… `parcels(hub, day)` counts days from MONDAY, and leaves the row out where it gives undefined. A day's
 * count is given for each of its first `hours`.
 */
export function caseOf({ hubs = [{}, {}], spares = 10, settings = {}, days, hours = 1, ...rest }, parcels) {
  const tables = {
    ...NO_TABLES,
    depots: [{ depot_id: 'DEPOT', lat: 50, lon: 8.1, modules: spares }],
    ...rest,
    settings: { ...ROUND_FIGURES, ...settings },
    hubs: hubs.map((hub, at) => ({
      hub_id: 'ABCDEFGH'[at],
      lat: 50 + at / 200,
      lon: 8,
      cell: 'town',
      modules: 0,
      ...hub,
    })),
  }
  const builder = new HistoryBuilder('history.csv', 'counts', ['parcels'])
  for (let day = 0; day < days; day++) {
    tables.hubs.forEach(({ hub_id }, hub) => {
      const count = parcels(hub, day)
      for (let hour = 0; hour < hours && count !== undefined; hour++) {
        builder.add(hub_id, { time: (dayOf(MONDAY) + day) * MINUTES_PER_DAY + 60 * hour, parcels: count })
      }
    })
  }
  return { tables, history: builder.finish() }
}

/** The study's result in words, with `steps`: what each step returned. */
export async function resultOf(study, { tables, history }, options = {}, remembered = undefined) {
  const network = completeNetwork(tables)
  const demand = { kind: 'history', history: (before) => demandHistory(history, network, before && dayOf(before)) }
  const subject = { name: 'town', tables, network, demand, digest: 'town', warnings: [] }
  const events = []
  const early = []
  const report = async (item) => {
    if (item.type === 'step') events.push(item)
    if (item.type === 'early') early.push(worded(item.result))
  }
  const result = await performStudy(study, subject, { seed: 1, threads: 1, ...options }, { paths, report, remembered })
  return { ...worded(result), events, early, steps: events.map(({ json }) => JSON.parse(json)) }
}
