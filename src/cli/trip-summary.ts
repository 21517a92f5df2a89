/** What a plan's summary says of its trips. */
import { greatest, max, sum } from 'd3-array'
import { headlineOf } from '../model/headline'
import { msg, sentences, type Message } from '../model/message'
import { gapBetween, type Plan } from '../model/plan'
import { crewDaysOf, modulesWaiting } from '../model/trips'
import { formatNumber } from '../text/format'
import { describeGap } from '../text/gap-text'
import { t } from '../text/say'
import { table } from './text'

/** Rounded up to a thousandth of a per cent, so that the claim stays true. */
export function provenGap(gap: number): number {
  return Math.ceil(1e5 * gap - 1e-4) / 1e5
}

/** Undefined without a van. The warnings name the hubs that wait. */
export function tripTable({ weeks }: Plan): string | undefined {
  if (weeks.every(({ trips }) => trips === undefined)) return undefined
  const waits = weeks.some(({ waiting }) => waiting) ? (['waiting', 'waiting-cost'] as const) : []
  const columns = ['days', 'trips', 'km', 'hours', 'cost', ...waits] as const
  const rows = weeks.map(({ week, trips = [], waiting }) => {
    const figures = {
      days: formatNumber(crewDaysOf(trips).length),
      trips: formatNumber(trips.length),
      km: formatNumber(
        sum(trips, ({ km }) => km),
        1,
      ),
      hours: formatNumber(
        sum(trips, ({ minutes }) => minutes / 60),
        1,
      ),
      cost: formatNumber(
        sum(trips, ({ cost }) => cost),
        2,
      ),
      waiting: formatNumber(modulesWaiting(waiting?.hubs ?? [])),
      'waiting-cost': formatNumber(waiting?.week_cost ?? 0, 2),
    }
    return [week, ...columns.map((column) => figures[column])]
  })
  return table([[t('cli.column.week'), ...columns.map((column) => t(`cli.trips.column.${column}`))], ...rows])
}

/** With trips there are two gaps, and the one that was asked for is not the plan's. */
export function gapWithTrips(plan: Plan): Message {
  const { weeks, scenarios } = plan
  const headline = headlineOf(plan)
  const { basis, isEdited } = headline
  const { week, window } = greatest(weeks, (each) => each.window.gap)!
  const { cost, bound } = window
  const relaxed = max(weeks, ({ window: each }) =>
    each.relaxed_cost === undefined ? undefined : gapBetween(each.relaxed_cost, each.bound),
  )
  return sentences(
    msg('cli.trips.gap', {
      gap: provenGap(window.gap),
      basis,
      scenarios,
      isEdited,
      windows: weeks.length,
      week,
      cost,
      bound,
    }),
    basis === 'fresh' && msg('cli.trips.gap.checked', { checked: describeGap(headline) }),
    relaxed !== undefined && msg('cli.trips.gap.relaxed', { gap: provenGap(relaxed) }),
  )
}
