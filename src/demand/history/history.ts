/** From blocks of history to demand by hub and period. */
import { max, min } from 'd3-array'
import { dateOf, MINUTES_PER_DAY, timeOf, type Day, type IsoDate } from '../../model/calendar'
import type { DemandHistory } from './demand-history'
import { STILL_INSIDE, type HistoryBlock } from '../../model/history-blocks'
import { NO_FINDINGS, type ExportCoverage } from '../../model/history-findings'
import { coveredIntervals, cutoffAt, dayAt, partsOfNetwork, spansOf, type ExportSpan } from './history-coverage'
import { HubPeriods, type HistorySettings } from './history-periods'

/** The grid keeps the latest days that fit these: ten years, and 800 MB. */
const MAX_DAYS = 3660
const MAX_HUB_PERIODS = 50_000_000

export function maxHistoryDays(hubCount: number, periodHours: number): number {
  return Math.min(MAX_DAYS, Math.floor((MAX_HUB_PERIODS * periodHours) / (24 * hubCount)))
}

function daysOf(spans: readonly ExportSpan[]): { firstDay: Day; lastDay: Day } {
  return {
    firstDay: min(spans, ({ firstDay }) => firstDay)!,
    lastDay: max(spans, ({ lastArrival }) => dayAt(lastArrival))!,
  }
}

/**
 * Past demand, from the first day of the history to the day of its last arrival; with no arrivals, `days` is 0.
 * Nothing at or after `before` has any influence. A hub that no export names is unknown throughout.
 */
export function demandHistory(
  blocks: readonly HistoryBlock[],
  network: { readonly hubs: readonly { readonly id: string }[]; readonly settings: HistorySettings },
  before?: Day,
): DemandHistory {
  const { hubs, settings } = network
  const [hubCount, periodHours] = [hubs.length, settings.period_hours]
  const spans = spansOf(blocks, before)
  const all = spans.length > 0 ? daysOf(spans) : { firstDay: before ?? 0, lastDay: (before ?? 0) - 1 }
  const days = Math.min(all.lastDay - all.firstDay + 1, maxHistoryDays(hubCount, periodHours))
  const firstDay = all.lastDay + 1 - days
  const grid = { start: firstDay * MINUTES_PER_DAY, periods: (days * 24) / periodHours, cutoff: cutoffAt(before) }
  const volumeM3 = new Float64Array(grid.periods * hubCount).fill(NaN)
  const pickups = new Float32Array(volumeM3.length).fill(NaN)
  const deliveries = new Float32Array(volumeM3.length).fill(NaN)
  for (const part of partsOfNetwork(spans)) {
    const periods = new HubPeriods(part, grid, settings)
    const covered = coveredIntervals(part).map(({ from, to }) => ({
      first: Math.max(0, (from - grid.start) / (60 * periodHours)),
      end: Math.ceil((to - grid.start) / (60 * periodHours)),
    }))
    hubs.forEach(({ id }, hub) => {
      if (!part.some((span) => span.hubs.has(id))) return
      const demand = periods.demandOf(id)
      for (const { first, end } of covered) {
        for (let period = first, at = first * hubCount + hub; period < end; period++, at += hubCount) {
          volumeM3[at] = demand.volumeM3[period]
          pickups[at] = demand.pickups[period]
          deliveries[at] = demand.deliveries[period]
        }
      }
    })
  }
  const unusedHubs = hubs.map(({ id }) => id).filter((id) => !spans.some((span) => span.hubs.has(id)))
  return {
    firstDay,
    days,
    periodHours,
    hubCount,
    volumeM3,
    pickups,
    deliveries,
    findings: { ...NO_FINDINGS, unusedHubs },
  }
}

/** The clean form of counts. Null is no reading. */
export interface DemandRow {
  readonly hub_id: string
  readonly hour: string
  readonly pickups: number | null
  readonly deliveries: number | null
  readonly volume_m3: number | null
}

/** Each period with any demand, up to that of the last arrival, by hub and then by hour. */
export function* demandRows(blocks: readonly HistoryBlock[], settings: HistorySettings): Generator<DemandRow> {
  const spans = spansOf(blocks)
  if (spans.length === 0) return
  const start = daysOf(spans).firstDay * MINUTES_PER_DAY
  const minutes = 60 * settings.period_hours
  const count = Math.floor((max(spans, ({ lastArrival }) => lastArrival)! - start) / minutes) + 1
  const periods = new HubPeriods(spans, { start, periods: count, cutoff: STILL_INSIDE }, settings)
  const hours = Array.from<string | undefined>({ length: count })
  const reading = (value: number): number | null => (Number.isNaN(value) ? null : value)
  for (const hub_id of [...new Set(spans.flatMap((span) => [...span.hubs]))].sort()) {
    const { pickups, deliveries, volumeM3 } = periods.demandOf(hub_id)
    for (let period = 0; period < count; period++) {
      if (!(pickups[period] || deliveries[period] || volumeM3[period])) continue
      yield {
        hub_id,
        hour: (hours[period] ??= timeOf(start + period * minutes)),
        pickups: reading(pickups[period]),
        deliveries: reading(deliveries[period]),
        volume_m3: reading(volumeM3[period]),
      }
    }
  }
}

export interface HistorySummary {
  readonly firstDate: IsoDate
  /** Of the last arrival. */
  readonly lastDate: IsoDate
  readonly hubs: readonly string[]
  /** Runs of whole days between those dates that no export covers, both ends included. */
  readonly gaps: readonly { readonly from: IsoDate; readonly to: IsoDate }[]
}

/** Undefined where nothing arrived before `before`. */
export function summariseHistory(blocks: readonly HistoryBlock[], before?: Day): HistorySummary | undefined {
  const spans = spansOf(blocks, before)
  if (spans.length === 0) return undefined
  const { firstDay, lastDay } = daysOf(spans)
  const covered = coveredIntervals(spans)
  return {
    firstDate: dateOf(firstDay),
    lastDate: dateOf(lastDay),
    hubs: [...new Set(spans.flatMap((span) => [...span.hubs]))].sort(),
    gaps: covered
      .slice(1)
      .map(({ from }, index) => ({ from: dateOf(dayAt(covered[index].to - 1) + 1), to: dateOf(dayAt(from) - 1) })),
  }
}

/** The whole days that each export vouches for. */
export function coverageOf(blocks: readonly HistoryBlock[]): ExportCoverage[] {
  return spansOf(blocks).map(({ blocks: [{ exportId, carrier, coversFrom, coversTo }], firstDay, lastArrival }) => ({
    exportId,
    carrier,
    from: coversFrom ?? dateOf(firstDay),
    to: coversTo ?? dateOf(dayAt(lastArrival)),
    isStated: coversFrom !== undefined || coversTo !== undefined,
  }))
}
