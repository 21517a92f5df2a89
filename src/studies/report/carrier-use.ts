/** What each source of the history brought to the hubs. Nothing is estimated: a day that its exports lack is left out. */
import { group, range, sum } from 'd3-array'
import { coveredDays, feedsOf } from '../../demand/history/feeds'
import { HubPeriods } from '../../demand/history/history-periods'
import { distinctSpans } from '../../demand/history/repeated-sources'
import { dayOf, MINUTES_PER_DAY } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import type { Network } from '../../model/network'
import type { Period } from '../../model/period-report'

export interface CarrierUse {
  /** Undefined for exports that name none. */
  readonly carrier?: string
  /** The days that its exports cover. */
  readonly days: number
  readonly parcels: number
  readonly hubs: number
  /** The most that it had in each hub, summed over hubs and periods. */
  readonly heldM3: number
}

export function carrierUse({ hubs, settings }: Network, blocks: readonly HistoryBlock[], period: Period): CarrierUse[] {
  const { spans } = distinctSpans(blocks)
  const all = feedsOf(spans)
  if (!all) return []
  const perDay = 24 / settings.period_hours
  const { first, last } = all.days
  const grid = { start: first * MINUTES_PER_DAY, periods: (last + 1 - first) * perDay }
  const periods = new HubPeriods(spans, grid, settings)
  const days = range(Math.max(first, dayOf(period.from)), Math.min(last, dayOf(period.to)) + 1)
  const uses = [...group(all.feeds, ({ source }) => source)].map(([source, feeds]) => {
    const covered = feeds.map((feed) => {
      const own = coveredDays(feed)
      return { hubs: feed.hubs, days: days.filter((day) => own.has(day)) }
    })
    const atHubs = hubs.flatMap(({ id }) => {
      const read = covered.find((feed) => feed.hubs.has(id))?.days ?? []
      if (read.length === 0) return []
      const { pickups, deliveries, volumeM3 } = periods.demandOf(id, source)
      const places = read.flatMap((day) => range((day - first) * perDay, (day - first + 1) * perDay))
      const total = (values: Float64Array): number => sum(places, (at) => values[at])
      return { parcels: total(pickups) + total(deliveries), heldM3: total(volumeM3) }
    })
    return {
      carrier: feeds[0].carrier,
      days: new Set(covered.flatMap((feed) => feed.days)).size,
      parcels: sum(atHubs, ({ parcels }) => parcels),
      hubs: atHubs.filter(({ parcels }) => parcels > 0).length,
      heldM3: sum(atHubs, ({ heldM3 }) => heldM3),
    }
  })
  return uses.filter((use) => use.days > 0).sort((a, b) => b.parcels - a.parcels)
}
