import { Ban, Check, CircleDashed, CircleSlash2, TriangleAlert, Truck, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Mark, Order } from '../../api/orders'
import type { OrderStatus } from '../../model/work-orders'
import { call } from '../api/client'
import { Badge, t, toast, type Tone } from '../ui'

export const STATUSES: Record<OrderStatus, { icon: LucideIcon; tone?: Tone }> = {
  issued: { icon: CircleDashed },
  done: { icon: Check, tone: 'good' },
  'partly-done': { icon: CircleSlash2, tone: 'good' },
  'still-coming': { icon: Truck, tone: 'warning' },
  cancelled: { icon: Ban, tone: 'danger' },
}

/** "Still coming", or "Still coming, 2 moved". */
export function statusLabel(status: OrderStatus, moved = 0): string {
  const label = t(`order-screen.status.${status}`)
  return moved > 0 ? t('order-screen.status-with-moved', { label, moved }) : label
}

export function StatusBadge({ order }: { order: Order }): ReactNode {
  if (order.short > 0)
    return (
      <Badge tone="danger" icon={TriangleAlert}>
        {t('order-screen.short', { count: order.short })}
      </Badge>
    )
  const { status, moved, modules } = order
  return <Badge {...STATUSES[status]}>{statusLabel(status, moved < modules ? moved : 0)}</Badge>
}

/** What has been moved stays moved when the rest of an order is called off. */
export function calledOff(number: number, moved: number): Mark {
  return moved > 0 ? { number, status: 'partly-done', moved } : { number, status: 'cancelled' }
}

/** The mark that brings an order back to how it is now. */
export function markAsItIs({ number, status, moved, held, heldAt, note }: Order): Mark {
  return { number, status, moved, held, heldAt, note: note ?? '' }
}

/** Marks orders, and offers to take that back. */
export async function markWithUndo(
  networkId: number,
  orders: readonly Order[],
  mark: Omit<Mark, 'number'>,
): Promise<void> {
  const markOf = ({ number, status, moved }: Order): Mark =>
    mark.status === 'cancelled' && status === 'still-coming'
      ? { ...mark, ...calledOff(number, moved) }
      : { ...mark, number }
  const marks = orders.map(markOf)
  await call('markOrders', { networkId, marks })
  const { status } = marks.length === 1 ? marks[0] : mark
  const before = orders.map(markAsItIs)
  const marked = { count: orders.length, number: orders[0].number, status: t(`crew.status.${status}`) }
  toast(t('order-screen.marked', marked), {
    action: { label: t('ui.undo'), run: () => call('markOrders', { networkId, marks: before }) },
  })
}
