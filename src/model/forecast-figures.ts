/** The figures that the forecast gives and the screens show. */
import type { DateSpan } from './yearly-events'

/** The levels that this share of scenarios stay under. */
export interface Band {
  readonly p5: number
  readonly p20: number
  readonly p50: number
  readonly p80: number
  readonly p95: number
}

/** How well hubs' weekly peaks were forecast. */
export interface BacktestScore {
  /** The shares of peaks that fell under the 80% and 95% lines. */
  readonly held_80: number
  readonly held_95: number
  /** The mean pinball loss at the 0.5, 0.8 and 0.95 quantiles, in parcels. Lower is better. */
  readonly pinball: number
  /** Means over hubs of the peak that came and of the forecast's lines, in parcels. */
  readonly peak: number
  readonly line_50: number
  readonly line_80: number
  readonly line_95: number
}

/** A peak of last year, on its dates in the year to come. */
export interface SuggestedPeak extends DateSpan {
  readonly factor: number
  readonly seen: DateSpan
}

export interface ComingPeaks {
  /** In order. */
  readonly suggested: readonly SuggestedPeak[]
  /** Where an end-of-year peak may lie, if that is near and neither the history nor an event says anything of it. */
  readonly unseen: DateSpan | null
}
