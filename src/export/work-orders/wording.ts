/** The words that the formats share. */
import { timeOf, type Minute } from '../../model/calendar'
import { tripTotals, type DayStop, type DayTrip } from '../../model/crew-days'
import { listOf } from '../../model/message'
import { sheetTotals } from '../../model/order-totals'
import type { Removal } from '../../model/removals'
import type { GroupScope, WeekOfOrders, WorkOrder, WorkOrders } from '../../model/work-orders'
import { say, t } from '../../text/say'

/** An order's number or, before it has one, its place in the week. */
export function numberOf({ number, step }: WorkOrder): string {
  return String(number ?? step)
}

export function statusOf({ status, moved, modules }: WorkOrder, { isProvisional }: WeekOfOrders): string {
  if (status === 'partly-done' && moved !== undefined) return t('crew.status.part-moved', { moved, modules })
  return t(`crew.status.${status ?? (isProvisional ? 'provisional' : 'planned')}`)
}

/** Sentences on the orders that a sheet lists, but that its week's totals leave out. */
export function besideTotals(orders: readonly WorkOrder[]): string[] {
  const { own, earlier } = sheetTotals(orders)
  return [
    ...(own.cancelled > 0 ? [t('crew.week.cancelled', { count: own.cancelled })] : []),
    ...(earlier.orders > 0 ? [t('crew.week.earlier', { orders: earlier.orders, modules: earlier.modules })] : []),
  ]
}

export function titleOf(scope: GroupScope): string {
  return scope.kind === 'cell' ? t('crew.group.cell', scope) : t(`crew.group.${scope.kind}`)
}

/** "08:21" */
export function clockAt(minute: Minute): string {
  return timeOf(minute).slice(11)
}

/** What to do at a stop, such as "Fit 2". */
export function workAt({ site, loads, onBoard, status }: DayStop): string {
  if (status === 'cancelled') return t('day.work.cancelled')
  const modules = Math.abs(loads)
  if (loads === 0) return t(site.isDepot && onBoard === 0 ? 'day.work.none-at-depot' : 'day.work.none')
  if (site.isDepot) return t(loads > 0 ? 'day.work.load' : 'day.work.unload', { modules })
  return t(loads > 0 ? 'day.work.take-off' : 'day.work.fit', { modules })
}

export function stopStatus({ status }: DayStop, { issuedFor }: DayTrip, week: WeekOfOrders): string {
  const isIssued = week.groups.some(({ orders }) => orders[0].status !== undefined)
  const open = week.isProvisional ? 'provisional' : issuedFor ? 'still-coming' : isIssued ? 'issued' : 'planned'
  return t(`crew.status.${status ?? open}`)
}

/** Every stop of the weeks, for a spreadsheet. */
export function stopRows({ weeks }: WorkOrders): { week: WeekOfOrders; trip: DayTrip; stop: DayStop }[] {
  return weeks.flatMap((week) =>
    (week.days ?? []).flatMap(({ trips }) => trips.flatMap((trip) => trip.stops.map((stop) => ({ week, trip, stop })))),
  )
}

/** A trip's km or cost stands in its first row alone, so that a column can be summed. */
export function tripFigure(trip: DayTrip, stop: DayStop, figure: 'km' | 'cost'): number | undefined {
  return stop === trip.stops[0] ? tripTotals([trip])[figure] : undefined
}

/** The trips that carry an order, or their dates or crews. */
export function describeTrips(trips: readonly DayTrip[] = [], part: 'number' | 'date' | 'crew'): string {
  return say(listOf([...new Set(trips.map((trip) => String(trip[part])))]))
}

export function removalNote({ isPast, isProvisional }: Removal): string {
  return isProvisional ? t('carrier.provisional') : isPast ? t('carrier.past') : ''
}
