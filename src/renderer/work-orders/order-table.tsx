import { CheckCheck, ChevronDown, Ellipsis, Pencil, TriangleAlert } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Order } from '../../api/orders'
import type { OrderStatus } from '../../model/work-orders'
import {
  Badge,
  Button,
  counted,
  formatDayAndMonth,
  IconButton,
  Menu,
  MenuItem,
  MenuSeparator,
  Notice,
  Table,
  toastError,
  type Column,
} from '../ui'
import { listSome } from '../../model/problems'
import { MarkDialog } from './mark-dialog'
import { effortColumns, ROUTE_COLUMNS } from './move-columns'
import { isOpen, markOrders, StatusBadge, STATUSES } from './order-status'

const WEEK_COLUMN: Column<Order> = {
  heading: 'Week of',
  width: 80,
  value: ({ week }) => week,
  render: ({ week }) => formatDayAndMonth(week),
}

/** Orders, each with the buttons that say what became of it. */
export function OrderTable(props: {
  network: NetworkDetails
  label: string
  orders: readonly Order[]
  isCompact?: boolean
  maxHeight?: number
  empty?: string
}): ReactNode {
  const { network, label, orders, isCompact, maxHeight, empty } = props
  const { networkId, layout } = network
  const [marking, setMarking] = useState<{ order: Order; status: OrderStatus } | null>(null)
  const spansWeeks = orders.some(({ week }) => week !== orders[0].week)
  const short = orders.filter((order) => order.short > 0)
  const columns: Column<Order>[] = [
    {
      heading: 'No.',
      isNumeric: true,
      width: 52,
      value: ({ number }) => number,
      render: ({ number }) => String(number),
    },
    ...(spansWeeks && !isCompact ? [WEEK_COLUMN] : []),
    ...ROUTE_COLUMNS,
    ...(isCompact ? [] : effortColumns(layout)),
    ...(!isCompact && orders.some(({ note }) => note)
      ? [{ heading: 'Note', value: ({ note }: Order) => note ?? '' }]
      : []),
    {
      heading: 'Status',
      width: orders.some(({ moved, modules }) => moved > 0 && moved < modules) ? 184 : 128,
      value: ({ status }) => status,
      render: (order) =>
        order.short > 0 ? (
          <Badge tone="danger" icon={TriangleAlert}>
            {order.short} short
          </Badge>
        ) : (
          <StatusBadge order={order} />
        ),
    },
    {
      heading: 'Mark',
      header: null,
      width: 130,
      render: (order) => (
        <MarkButtons {...{ networkId, order }} onDetails={(status) => setMarking({ order, status })} />
      ),
    },
  ]
  return (
    <>
      {short.length > 0 && (
        <Notice tone="warning">
          There are no longer enough modules at the start of {short.length === 1 ? 'order' : 'orders'}{' '}
          {listSome(short.map(({ number }) => String(number)))}. Cancel what cannot be done, then plan again.
        </Notice>
      )}
      <Table {...{ label, columns, maxHeight, empty }} rows={orders} rowKey={({ number }) => number} />
      {marking && <MarkDialog networkId={networkId} {...marking} onClose={() => setMarking(null)} />}
    </>
  )
}

function MarkButtons(props: { networkId: number; order: Order; onDetails: (status: OrderStatus) => void }): ReactNode {
  const { networkId, order, onDetails } = props
  const mark = (status: OrderStatus): void => void markOrders(networkId, [order], { status }).catch(toastError)
  const item = (status: OrderStatus, label = STATUSES[status].label): ReactNode => (
    <MenuItem icon={STATUSES[status].icon} onSelect={() => mark(status)}>
      {label}
    </MenuItem>
  )
  return (
    <div className="row">
      <Button
        size="small"

        aria-label={`Mark done: order ${order.number}`}
        // It keeps its place and the focus, so that Tab goes on down the list.
        aria-disabled={order.status === 'done'}
        onClick={() => order.status !== 'done' && mark('done')}
      >
        Mark done
      </Button>
      <Menu trigger={<IconButton label={`Mark order ${order.number} as…`} icon={Ellipsis} size="small" />}>
        <MenuItem
          icon={STATUSES['partly-done'].icon}
          disabled={order.modules < 2}
          onSelect={() => onDetails('partly-done')}
        >
          Partly done…
        </MenuItem>
        {item('still-coming')}
        {item('cancelled')}
        <MenuSeparator />
        {order.status !== 'issued' && item('issued', 'Back to issued')}
        <MenuItem icon={Pencil} onSelect={() => onDetails(order.status)}>
          Add a note…
        </MenuItem>
      </Menu>
    </div>
  )
}

/** Marks every order that is still open. Those already settled are left as they are. */
export function MarkAll(props: { networkId: number; orders: readonly Order[]; isPrimary?: boolean }): ReactNode {
  const issued = props.orders.filter(({ status }) => status === 'issued')
  const coming = props.orders.filter(({ status }) => status === 'still-coming')
  const item = (orders: readonly Order[], status: OrderStatus, which: string): ReactNode =>
    orders.length > 0 && (
      <MenuItem
        icon={STATUSES[status].icon}
        onSelect={() => void markOrders(props.networkId, orders, { status }).catch(toastError)}
      >
        {STATUSES[status].label}: {counted(orders.length, which)}
      </MenuItem>
    )
  const trigger = (
    <Button icon={CheckCheck} variant={props.isPrimary ? 'primary' : 'plain'} disabled={!props.orders.some(isOpen)}>
      Mark all <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <Menu trigger={trigger}>
      {item(issued, 'done', 'unmarked order')}
      {item(issued, 'still-coming', 'unmarked order')}
      {item(issued, 'cancelled', 'unmarked order')}
      {issued.length > 0 && coming.length > 0 && <MenuSeparator />}
      {item(coming, 'done', 'still-coming order')}
      {item(coming, 'cancelled', 'still-coming order')}
    </Menu>
  )
}
