/** What a history shows of how long parcels stay. Nothing from the day `before` on has any influence. */
import { sum } from 'd3-array'
import { MINUTES_PER_DAY, type Day } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import { cutoffAt } from './days'
import { spansOf } from './export-spans'
import { PERIODS, type PeriodHours } from '../../model/settings'
import { median } from '../../model/statistics'

/** A longer stay counts as this long, so that a few forgotten parcels do not decide the mean. */
const MAX_STAY_MINUTES = 7 * MINUTES_PER_DAY

export interface StayEvidence {
  /** Of any export. Its parcels then cannot be placed within their day. */
  readonly hasOnlyDates: boolean
  /** Whether counts give the volume held, which cannot be summed over a longer period. */
  readonly hasVolumes: boolean
  /** Undefined where no parcel is known to have left. The mean, since it decides how many are inside at once. */
  readonly meanStayHours?: number
  /** The longest period on whose starts all counts fall, such as 4 for six counts a day. 1 for single parcels. */
  readonly stepHours: PeriodHours
  /** At all hubs together, on a median day. */
  readonly parcelsPerDay: number
}

export function stayEvidence(history: readonly HistoryBlock[], before?: Day): StayEvidence {
  const [cutoff, spans] = [cutoffAt(before), spansOf(history, before)]
  const blocks = spans.flatMap((span) => span.blocks)
  let [minutes, stays] = [0, 0]
  const timesOfDay = new Uint8Array(MINUTES_PER_DAY)
  for (const { time, left } of blocks) {
    for (let at = 0; at < time.length; at++) {
      if (time[at] >= cutoff) continue
      timesOfDay[time[at] % MINUTES_PER_DAY] = 1
      if (!left || left[at] >= cutoff) continue
      minutes += Math.min(MAX_STAY_MINUTES, left[at] - time[at])
      stays++
    }
  }
  const isCounted = blocks.every(({ shape }) => shape === 'counts')
  const isStep = (hours: number): boolean =>
    timesOfDay.every((isUsed, minute) => !isUsed || minute % (60 * hours) === 0)
  // A single time of day shows no step: an hourly export may have rows for one hour only.
  const showsStep = isCounted && timesOfDay.indexOf(1) < timesOfDay.lastIndexOf(1)
  // Exports may overlap in time, or cover other hubs. Each hub's rate is therefore taken from one export of each source.
  const perHub = new Map<string, number>()
  for (const { source, hubs, arrivals } of spans) {
    const each = median([...arrivals.values()]) / hubs.size
    for (const hub of hubs) perHub.set(`${source}\n${hub}`, each)
  }
  return {
    hasOnlyDates: spans.some(({ hasOnlyDates }) => hasOnlyDates),
    hasVolumes: blocks.some(({ shape, volumeM3 }) => shape === 'counts' && volumeM3?.some((m3) => m3 > 0)),
    meanStayHours: stays > 0 ? minutes / stays / 60 : undefined,
    stepHours: (showsStep && PERIODS.findLast(isStep)) || 1,
    parcelsPerDay: sum(perHub.values()),
  }
}
