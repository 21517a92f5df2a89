import { dayOf } from '../../src/model/calendar'
import { NO_FINDINGS } from '../../src/model/history-findings'
import { completeNetwork } from '../../src/model/network'
import { NO_TABLES } from '../../src/model/tables'

export const START = '2026-01-05'
export const PARCEL_M3 = 0.03

/** Hubs A, B, C… along a street, in one cell, with daily periods and 100 scenarios unless the settings say otherwise. */
export function networkOf(hubs, { settings = {}, ...tables } = {}) {
  return completeNetwork({
    ...NO_TABLES,
    ...tables,
    settings: { period_hours: 24, scenario_count: 100, ...settings },
    hubs: hubs.map((hub, index) => ({
      hub_id: String.fromCharCode(65 + index),
      lat: 50 + index / 200,
      lon: 8,
      cell: 'town',
      ...hub,
    })),
  })
}

/** A history from START, given `parcels(hub, day, period)`, with days counted from 0. */
export function historyOf(network, days, parcels) {
  const hubCount = network.hubs.length
  const periodHours = network.settings.period_hours
  const periods = 24 / periodHours
  const deliveries = Float64Array.from({ length: days * periods * hubCount }, (_, index) => {
    const period = Math.floor(index / hubCount)
    return parcels(index % hubCount, Math.floor(period / periods), period % periods)
  })
  return {
    firstDay: dayOf(START),
    days,
    periodHours,
    hubCount,
    volumeM3: deliveries.map((count) => count * PARCEL_M3),
    pickups: new Float32Array(deliveries.length),
    deliveries: Float32Array.from(deliveries),
    findings: NO_FINDINGS,
  }
}

/** Each scenario's parcels at a hub in the period that starts this many hours into the week. */
export function parcelsAt({ names, weeks }, hubCount, hub, hour, week = 0) {
  const { periodStarts, volumeM3 } = weeks[week]
  const period = periodStarts.indexOf(hour)
  return names.map((_, scenario) =>
    period < 0 ? 0 : volumeM3[(scenario * periodStarts.length + period) * hubCount + hub] / PARCEL_M3,
  )
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
