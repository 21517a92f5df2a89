import { Ban, Check, CircleDashed, CircleSlash2, TriangleAlert, Truck, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Mark, Order } from '../../api/orders'
import type { OrderStatus } from '../../model/work-orders'
import { call } from '../api/client'
import { Badge, counted, toast, type Tone } from '../ui'

export const STATUSES: Record<OrderStatus, { label: string; icon: LucideIcon; tone?: Tone }> = {
  issued: { label: 'Issued', icon: CircleDashed },
  done: { label: 'Done', icon: Check, tone: 'good' },
  'partly-done': { label: 'Partly done', icon: CircleSlash2, tone: 'good' },
  'still-coming': { label: 'Still coming', icon: Truck, tone: 'warning' },
  cancelled: { label: 'Cancelled', icon: Ban, tone: 'danger' },
}

export function isOpen({ status }: Order): boolean {
  return status === 'issued' || status === 'still-coming'
}

export function StatusBadge({ order }: { order: Order }): ReactNode {
  if (order.short > 0)
    return (
      <Badge tone="danger" icon={TriangleAlert}>
        {order.short} short
      </Badge>
    )
  const { label, icon, tone } = STATUSES[order.status]
  const isPart = order.moved > 0 && order.moved < order.modules
  return (
    <Badge {...{ icon, tone }}>
      {label}
      {isPart && `, ${order.moved} moved`}
    </Badge>
  )
}

/** What has been moved stays moved when the rest of an order is called off. */
export function calledOff(number: number, moved: number): Mark {
  return moved > 0 ? { number, status: 'partly-done', moved } : { number, status: 'cancelled' }
}

/** Marks orders, and offers to take that back. */
export async function markOrders(
  networkId: number,
  orders: readonly Order[],
  mark: Omit<Mark, 'number'>,
): Promise<void> {
  const markOf = ({ number, status, moved }: Order): Mark =>
    mark.status === 'cancelled' && status === 'still-coming'
      ? { ...mark, ...calledOff(number, moved) }
      : { ...mark, number }
  await call('markOrders', { networkId, marks: orders.map(markOf) })
  const before = orders.map(({ number, status, moved, note }) => ({ number, status, moved, note: note ?? '' }))
  const which = orders.length === 1 ? `order ${orders[0].number}` : counted(orders.length, 'order')
  toast(`Marked ${which} as ${STATUSES[mark.status].label.toLowerCase()}.`, {
    action: { label: 'Undo', run: () => call('markOrders', { networkId, marks: before }) },
  })
}
