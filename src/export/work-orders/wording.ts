/** The words that the formats share. */
import type { IsoDate } from '../../model/calendar'
import type { GroupScope, OrderStatus, WeekOfOrders, WorkOrder } from '../../model/work-orders'

export const NO_MOVES = 'No moves this week'

const STATUS_NAMES: Record<OrderStatus, string> = {
  issued: 'issued',
  done: 'done',
  'partly-done': 'partly done',
  'still-coming': 'still coming',
  cancelled: 'cancelled',
}

const MONTHS = 'January February March April May June July August September October November December'.split(' ')

/** An order's number or, before it has one, its place in the week. */
export function numberOf({ number, step }: WorkOrder): string {
  return String(number ?? step)
}

export function statusOf({ status, moved, modules }: WorkOrder, { isProvisional }: WeekOfOrders): string {
  if (status === 'partly-done' && moved !== undefined) return `${STATUS_NAMES[status]} (${moved} of ${modules})`
  if (status) return STATUS_NAMES[status]
  return isProvisional ? 'provisional' : 'planned'
}

export function titleOf(scope: GroupScope): string {
  switch (scope.kind) {
    case 'earlier-weeks':
      return 'Still coming from earlier weeks'
    case 'between-depots':
      return 'Between depots'
    case 'cell':
      return scope.visit === 1 ? `Cell ${scope.cell}` : `Cell ${scope.cell}, visit ${scope.visit}`
  }
}

/** "3 March 2025", which reads the same on both sides of the Atlantic. */
export function longDate(date: IsoDate): string {
  const [year, month, day] = date.split('-').map(Number)
  return `${day} ${MONTHS[month - 1]} ${year}`
}

/** "1,234.5", with exactly this many decimals. */
export function figure(value: number, decimals = 0): string {
  return value.toFixed(decimals).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','))
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals))
}
