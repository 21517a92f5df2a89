/** The words that the formats share. */
import { sheetTotals } from '../../model/order-totals'
import type { GroupScope, WeekOfOrders, WorkOrder } from '../../model/work-orders'
import { t } from '../../text/say'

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
