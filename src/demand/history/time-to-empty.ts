/** How long each hub's modules take to empty, once nothing more is put into them. */
import { max, sum } from 'd3-array'
import { dayOf, MINUTES_PER_DAY, type Day } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import { MAX_DAYS_TO_EMPTY, SHARE_COLLECTED, type TimesToEmpty } from '../../model/removals'
import { dayAt } from './days'
import { spansOf } from './export-spans'
import { MIN_STAYS } from './leaving-times'

/** Habits and holding times change, so only the latest parcels count. */
const RECENT_DAYS = 91
const MAX_HOURS = 24 * MAX_DAYS_TO_EMPTY

/**
 * Loading stops at a midnight, so each stay is counted from the midnight after its parcel came, in hours begun. That
 * also suits an export that has only dates. Nothing from the day `before` on has any influence.
 */
export function timesToEmpty(history: readonly HistoryBlock[], before?: Day): TimesToEmpty {
  const spans = spansOf(history, before).filter(({ firstLeft }) => firstLeft < Infinity)
  const since = dayAt(max(spans, ({ lastArrival }) => lastArrival) ?? 0) - RECENT_DAYS
  const counts = new Map<string, Float64Array>()
  for (const { blocks, cutoff } of spans) {
    for (const { week, hubs, hubStarts, time, left, parcels } of blocks) {
      if (!left || dayOf(week) + 7 <= since) continue
      hubs.forEach((id, hub) => {
        for (let at = hubStarts[hub]; at < hubStarts[hub + 1]; at++) {
          if (left[at] >= cutoff) continue
          if (!counts.has(id)) counts.set(id, new Float64Array(MAX_HOURS + 1))
          const hours = Math.ceil((left[at] - (dayAt(time[at]) + 1) * MINUTES_PER_DAY) / 60)
          counts.get(id)![Math.min(MAX_HOURS, Math.max(0, hours))] += parcels ? parcels[at] || 0 : 1
        }
      })
    }
  }
  return new Map(
    [...counts].map(([id, byHour]) => {
      const stays = sum(byHour)
      let gone = 0
      const hours = byHour.findIndex((count) => (gone += count) >= SHARE_COLLECTED * stays)
      return [id, { minutes: 60 * hours, isSure: stays >= MIN_STAYS }]
    }),
  )
}
