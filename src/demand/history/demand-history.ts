import { dateOf, mondayOf, type Day, type Minute, type Week } from '../../model/calendar'
import type { HistoryFindings } from '../../model/history-findings'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import type { Demand } from '../../model/scenarios'

/**
 * Past demand on a grid of whole days. Each array holds `period × hubCount + hub`, with periods counted from the
 * start of `firstDay` and hubs in the network's order. NaN means unknown, which is not the same as no demand: a
 * missing reading, a day that no export covers, a silence, or the days that a hub takes to fill after those.
 */
export interface DemandHistory extends Demand {
  readonly firstDay: Day
  readonly days: number
  readonly periodHours: number
  readonly hubCount: number
  /** The most held at once in the period. */
  readonly volumeM3: Float64Array
  /**
   * With doors. Summed from the largest size down to any other, it is the most parcels of that size or larger held at
   * once. Parcels of no known size are in `volumeM3` alone.
   */
  readonly sizeParcels?: Float32Array
  /** The parcels that a full hub turned away, NaN where no list of refusals covers it. They are in no other array. */
  readonly refusedParcels?: Float32Array
  readonly findings: HistoryFindings
  /** A hub's parcels as they are on the grid, in order of arrival. Undefined unless all are stays with times of day. */
  readonly staysOf?: (hub: number) => readonly HeldParcel[] | undefined
}

export interface HeldParcel {
  readonly time: Minute
  /** `STILL_INSIDE` if it had not left when the history ends. */
  readonly left: Minute
  readonly volumeM3: number
}

/** The week after the last that the history has a reading for. A late source or a silent hub does not hold it back. */
export function weekAfter({ firstDay, days, periodHours, hubCount, volumeM3, findings }: DemandHistory): Week {
  const last = volumeM3.findLastIndex((volume) => !Number.isNaN(volume))
  if (last < 0) throw new InputError(msg('forecast-error.no-readings'))
  if (findings.lateSources.length > 0 || findings.silences.length > 0) return dateOf(mondayOf(firstDay + days - 1) + 7)
  return dateOf(mondayOf(firstDay + Math.floor((last * periodHours) / hubCount / 24)) + 7)
}
