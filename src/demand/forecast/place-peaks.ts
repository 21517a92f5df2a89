/** Daily peaks of a *place*: a hub, a cell or the whole network, given as its hubs. All figures are in parcels. */
import { mean, range, sum } from 'd3-array'
import type { DemandHistory } from '../history/demand-history'
import type { Band } from '../../model/forecast-figures'
import type { Network } from '../../model/network'
import type { ScenarioWeek } from '../../model/scenarios'
import { inParcels, type DailyPeaks } from './daily-peaks'
import { openingsOf, type Openings } from './openings'
import { isKnown, quantile } from './statistics'

/** A total counts while the hubs with a reading usually carry this share of it. */
const MIN_KNOWN_SHARE = 0.95

export const toTenth = (parcels: number): number => Math.round(10 * parcels) / 10

/** The band of the highest of some days' peaks, given each as a value for each scenario. */
export function bandOf(days: readonly Float64Array[]): Band {
  const sorted = days.reduce((most, day) => most.map((peak, scenario) => Math.max(peak, day[scenario]))).slice()
  sorted.sort()
  const at = (share: number): number => toTenth(quantile(sorted, share))
  return { p5: at(0.05), p20: at(0.2), p50: at(0.5), p80: at(0.8), p95: at(0.95) }
}

/** By weekday, then by scenario: the most that these hubs hold together. */
export function scenarioPeaks(
  network: Network,
  { periodStarts, volumeM3 }: ScenarioWeek,
  scenarios: number,
  hubs: readonly number[],
): Float64Array[] {
  const peaks = range(7).map(() => new Float64Array(scenarios))
  for (let scenario = 0, at = 0; scenario < scenarios; scenario++) {
    for (const start of periodStarts) {
      let volume = 0
      for (const hub of hubs) volume += volumeM3[at + hub]
      const day = peaks[Math.floor(start / 24)]
      if (volume > day[scenario]) day[scenario] = volume
      at += network.hubs.length
    }
  }
  return peaks.map((day) => day.map((volume) => inParcels(volume, network)))
}

/** What places held in the past. Days count from `peaks.firstDay`. */
export class PastPlaces {
  private readonly openings: Openings
  private readonly isReported: boolean[]
  private readonly usualPeaks: number[]

  constructor(
    private readonly network: Network,
    private readonly history: DemandHistory,
    private readonly peaks: DailyPeaks,
  ) {
    this.openings = openingsOf(network)
    this.isReported = peaks.parcels.map((days) => days.some(isKnown))
    this.usualPeaks = peaks.parcels.map((days) => mean(days) ?? 0)
  }

  /** What the hubs held together in each period of a day. Undefined unless those that are known carry nearly all of it. */
  periodsOn(hubs: readonly number[], day: number): number[] | undefined {
    const { network, history, peaks } = this
    const open = hubs.filter((hub) => this.isReported[hub] && this.openings.isOpen(hub, peaks.firstDay + day))
    const known = open.filter((hub) => isKnown(peaks.parcels[hub][day] ?? NaN))
    const usual = (some: readonly number[]): number => sum(some, (hub) => this.usualPeaks[hub])
    if (known.length === 0 || usual(known) < MIN_KNOWN_SHARE * usual(open)) return undefined
    const periods = 24 / history.periodHours
    return range(periods).map((period) => {
      const at = ((peaks.firstDay + day - history.firstDay) * periods + period) * history.hubCount
      let volume = 0
      for (const hub of known) volume += history.volumeM3[at + hub] || 0
      return inParcels(volume, network)
    })
  }

  peakOn(hubs: readonly number[], day: number): number | null {
    const peak =
      hubs.length === 1 ? this.peaks.parcels[hubs[0]][day] : Math.max(...(this.periodsOn(hubs, day) ?? [NaN]))
    return peak >= 0 ? toTenth(peak) : null
  }
}
