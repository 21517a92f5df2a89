/** One hub's records, turned into stops and volume for each period. */
import { group } from 'd3-array'
import type { Minute } from '../../model/calendar'
import { recordsOf, STILL_INSIDE, type HistoryBlock, type HistoryRecord } from '../../model/history-blocks'
import type { ExportSpan } from './history-coverage'
import { joinExports } from './history-overlap'
import type { Settings } from '../../model/settings'
import { median } from '../../model/statistics'

export type HistorySettings = Pick<Settings, 'period_hours' | 'parcel_m3' | 'size_m3' | 'dwell_periods'>

/** Periods of `period_hours` from `start`, and the minute from which records are not looked at. */
export interface PeriodGrid {
  readonly start: Minute
  readonly periods: number
  readonly cutoff: Minute
}

/** An entry for each period. NaN is no reading. */
export interface HubDemand {
  readonly volumeM3: Float64Array
  readonly pickups: Float64Array
  readonly deliveries: Float64Array
}

/** Volumes are summed as whole cubic millimetres, which is exact: 25 parcels of 0.03 m³ fill one module, not two. */
const MM3_PER_M3 = 1e9
const inMm3 = (volumeM3: number): number => Math.round(volumeM3 * MM3_PER_M3)

/** One export's records for one hub. */
interface HubExport {
  readonly span: ExportSpan
  readonly records: HistoryRecord[]
}

/** Works out the demand of one hub at a time, so that a long history need not be on a grid all at once. */
export class HubPeriods {
  private readonly periodMinutes: number
  private readonly sizeMm3: Map<string, number>
  private readonly hubNumbers = new Map<HistoryBlock, Map<string, number>>()

  constructor(
    private readonly spans: readonly ExportSpan[],
    private readonly grid: PeriodGrid,
    private readonly settings: HistorySettings,
  ) {
    this.periodMinutes = 60 * settings.period_hours
    this.sizeMm3 = new Map(Object.entries(settings.size_m3).map(([name, m3]) => [name.toLowerCase(), inMm3(m3)]))
    for (const block of spans.flatMap((span) => span.blocks)) {
      this.hubNumbers.set(block, new Map(block.hubs.map((id, index) => [id, index])))
    }
  }

  /** Exports of different shapes cannot be matched parcel by parcel, so where they overlap the larger figure is kept. */
  demandOf(hubId: string): HubDemand {
    const sources = this.spans
      .filter((span) => span.hubs.has(hubId))
      .map((span) => ({ span, records: this.recordsIn(span, hubId) }))
    const layers = [...group(sources, ({ span }) => span.blocks[0].shape).values()].map((same) => this.tally(same))
    return layers.length === 0 ? this.noDemand() : layers.reduce(larger)
  }

  private recordsIn(span: ExportSpan, hubId: string): HistoryRecord[] {
    const records: HistoryRecord[] = []
    for (const block of span.blocks) {
      const hub = this.hubNumbers.get(block)?.get(hubId)
      if (hub !== undefined) for (const record of recordsOf(block, hub, this.grid.cutoff)) records.push(record)
    }
    return records
  }

  private noDemand(): HubDemand {
    const zeros = (): Float64Array => new Float64Array(this.grid.periods)
    return { volumeM3: zeros(), pickups: zeros(), deliveries: zeros() }
  }

  private periodAt(minute: Minute): number {
    return Math.floor((minute - this.grid.start) / this.periodMinutes)
  }

  private tally(sources: readonly HubExport[]): HubDemand {
    const { shape } = sources[0].span.blocks[0]
    if (shape === 'counts') {
      // A day's count and its hours' counts are the same parcels at different times.
      const isDaily = ({ span }: HubExport): boolean => span.hasOnlyDates
      const kinds = [...group(sources, isDaily).values()]
      if (kinds.length > 1) return kinds.map((kind) => this.tally(kind)).reduce(larger)
    }
    const byExport = sources.map(({ records }) => records)
    const records = joinExports(shape, byExport)
    const demand = this.noDemand()
    const { volumeM3: volumeMm3 } = demand
    for (const record of records) {
      const period = this.periodAt(record.time)
      if (period < 0 || period >= this.grid.periods) continue
      if (shape === 'counts') this.addCount(record, period, demand)
      else demand[record.isPickup ? 'pickups' : 'deliveries'][period] += record.parcels ?? 1
      if (shape === 'scans') this.addDwelling(this.mm3Of(record), period, volumeMm3)
    }
    if (shape === 'stays') this.addPeaks(records, this.leavingTimes(records, sources), volumeMm3)
    for (let period = 0; period < volumeMm3.length; period++) volumeMm3[period] /= MM3_PER_M3
    return demand
  }

  private mm3Of({ parcels = 1, size, volumeM3 = NaN }: HistoryRecord): number {
    if (volumeM3 >= 0) return inMm3(volumeM3)
    const bySize = size === undefined ? undefined : this.sizeMm3.get(size.toLowerCase())
    return Math.round(parcels * (bySize ?? inMm3(this.settings.parcel_m3)))
  }

  private addCount(record: HistoryRecord, period: number, demand: HubDemand): void {
    const { parcels = NaN, volumeM3 = NaN } = record
    const hasStops = record.pickups !== undefined || record.deliveries !== undefined
    // Parcels are deliveries unless the export says otherwise, and a bare volume brings no stops.
    const rest = (others = 0): number => (record.parcels === undefined ? 0 : Math.max(0, parcels - others))
    const pickups = record.pickups ?? (record.deliveries === undefined ? 0 : rest(record.deliveries))
    const deliveries = record.deliveries ?? rest(record.pickups)
    const all = parcels >= 0 || !hasStops ? parcels : pickups + deliveries
    const isRead = all >= 0 || volumeM3 >= 0 || hasStops
    demand.pickups[period] += isRead ? pickups : NaN
    demand.deliveries[period] += isRead ? deliveries : NaN
    if (volumeM3 >= 0) demand.volumeM3[period] += inMm3(volumeM3)
    else this.addDwelling(Math.round(all * inMm3(this.settings.parcel_m3)), period, demand.volumeM3)
  }

  private addDwelling(mm3: number, period: number, volumeMm3: Float64Array): void {
    const end = Math.min(period + this.settings.dwell_periods, volumeMm3.length)
    for (let held = period; held < end; held++) volumeMm3[held] += mm3
  }

  /**
   * A parcel with no `left` stays to the end of the last export that shows it inside, or for the hub's usual stay if
   * that is longer. Were it to stay for good, each export that no later one completes would fill the hub a little more.
   */
  private leavingTimes(stays: readonly HistoryRecord[], sources: readonly HubExport[]): Minute[] {
    const seenUntil = new Map<Minute, Minute>()
    const latest = Math.max(...sources.map(({ span }) => span.lastArrival))
    for (const { span, records } of sources) {
      const until = span.lastArrival === latest ? STILL_INSIDE : span.lastSeen + 1
      for (const { time, left } of records) {
        if (left === STILL_INSIDE) seenUntil.set(time, Math.max(until, seenUntil.get(time) ?? until))
      }
    }
    const ended = sources.length > 1 ? stays.filter(({ left }) => left !== STILL_INSIDE) : []
    const usual = Math.round(median(ended.map(({ time, left = time }) => left - time)))
    return stays.map(({ time, left = STILL_INSIDE }) =>
      left === STILL_INSIDE ? Math.max(seenUntil.get(time) ?? left, time + usual) : left,
    )
  }

  /** The most held at once in each period. A parcel is inside from its arrival up to, but not including, its leaving. */
  private addPeaks(stays: readonly HistoryRecord[], leaving: readonly Minute[], volumeMm3: Float64Array): void {
    const { start, periods } = this.grid
    const count = stays.length
    const end = periods * this.periodMinutes
    // Sorted as plain numbers, minute × count + stay, which is far quicker than with a comparing function.
    const leavings = Float64Array.from(leaving, (left, at) => Math.min(end, Math.max(0, left - start)) * count + at)
    leavings.sort()
    let [arrived, gone, held] = [0, 0, 0]
    const advanceTo = (minute: number): void => {
      while (arrived < count && stays[arrived].time - start <= minute) held += this.mm3Of(stays[arrived++])
      while (gone < count && leavings[gone] < (minute + 1) * count) held -= this.mm3Of(stays[leavings[gone++] % count])
    }
    for (let period = 0; period < periods; period++) {
      advanceTo(period * this.periodMinutes)
      let peak = held
      while (arrived < count && stays[arrived].time - start < (period + 1) * this.periodMinutes) {
        advanceTo(stays[arrived].time - start)
        peak = Math.max(peak, held)
      }
      volumeMm3[period] = peak
    }
  }
}

/** A zero may only mean that its export does not reach this far, so it does not outweigh a missing reading. */
function larger(a: HubDemand, b: HubDemand): HubDemand {
  const pick = (x: number, y: number): number => Math.max(x || 0, y || 0) || x + y
  const stops = (demand: HubDemand, period: number): number => demand.pickups[period] + demand.deliveries[period]
  const busier = (period: number): HubDemand =>
    Object.is(pick(stops(a, period), stops(b, period)), stops(a, period)) ? a : b
  return {
    volumeM3: a.volumeM3.map((volume, period) => pick(volume, b.volumeM3[period])),
    pickups: a.pickups.map((_, period) => busier(period).pickups[period]),
    deliveries: a.deliveries.map((_, period) => busier(period).deliveries[period]),
  }
}
