/** Notes what a plan is made from, so that it can be compared with another later. */
import { version as thisVersion } from '../../../package.json'
import type { Case } from '../../import/cases/read-case'
import { exportsOf } from '../../model/history-blocks'
import { msg } from '../../model/message'
import type { PlanOptions } from '../../model/plan'
import type { RecordedDemand, RecordedInput, PlanOrigin, TableDigest } from '../../model/recorded-input'
import { sizeColumns, type Scenarios } from '../../model/scenarios'
import { completeSettings } from '../../model/settings'
import type { HubRowWithPast, NetworkTables } from '../../model/tables'
import { digestOf } from '../../planning/digest'

export function recordInput(
  { roster, distances, ...tables }: NetworkTables,
  given: { options: PlanOptions } & PlanOrigin & Partial<Pick<RecordedInput, 'version'>>,
): RecordedInput {
  const { demand, what_if, version = thisVersion } = given
  const { threads: _threads, engine: _engine, ...options } = given.options
  const hubs = tables.hubs.map(({ past_modules: _past, ...row }: HubRowWithPast) => row)
  return {
    version,
    options,
    what_if,
    demand,
    ...tables,
    hubs,
    roster: digested(roster),
    distances: digested(distances),
  }
}

function digested(rows: readonly object[]): TableDigest {
  return { rows: rows.length, digest: digestOf(rows) }
}

export function demandSources({ tables, scenarios, history = [] }: Omit<Case, 'mappings'>): RecordedDemand[] {
  if (scenarios) return [scenarioSource(scenarios, tables)]
  return exportsOf(history).map((blocks) => {
    const [{ exportId, source, week }] = blocks
    const description = msg('case-input.history-source', { source, weeks: blocks.length, from: week })
    return { id: `history ${exportId}`, description }
  })
}

/** Each hub's values are summed with uneven weights, so that neither the hubs' order nor one without demand matters. */
function scenarioSource({ names, weeks }: Scenarios, { hubs, settings }: NetworkTables): RecordedDemand {
  const sums = new Float64Array(hubs.length)
  let [slot, totalM3] = [0, 0]
  for (const week of weeks) {
    const { volumeM3, pickups, deliveries } = week
    const bySize = sizeColumns(week)
    for (let first = 0; first < volumeM3.length; first += hubs.length) {
      const weight = 2 + Math.sin(++slot)
      for (let hub = 0, at = first; hub < hubs.length; hub++, at++) {
        sums[hub] += weight * (volumeM3[at] + Math.E * pickups[at] + Math.PI * deliveries[at])
        for (let size = 0; size < bySize.length; size++) sums[hub] += weight * Math.sqrt(2 + size) * bySize[size][at]
        totalM3 += volumeM3[at]
      }
    }
  }
  const byHub = hubs.flatMap(({ hub_id }, hub) => (sums[hub] > 0 ? [[hub_id, sums[hub].toPrecision(12)]] : []))
  const periods = weeks.map(({ week, periodStarts }) => [week, periodStarts])
  const digest = digestOf([names, periods, Object.fromEntries(byHub)])
  const size = { scenarios: names.length, weeks: weeks.length, from: weeks[0]?.week }
  const extent = msg('case-input.scenarios-summary', size)
  const meanM3 = totalM3 / names.length
  const parcels = meanM3 / completeSettings(settings).parcel_m3
  const description = msg('case-input.scenarios-source', { extent, meanM3, parcels })
  return { id: `scenarios ${digest}`, description }
}
