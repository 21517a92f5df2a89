import { CheckCheck, ChevronDown, Pencil } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Order } from '../../api/orders'
import { listSome } from '../../model/problems'
import type { OrderStatus } from '../../model/work-orders'
import {
  Badge,
  Button,
  counted,
  formatDayAndMonth,
  Menu,
  MenuItem,
  MenuSeparator,
  Notice,
  Table,
  toastError,
  type Column,
} from '../ui'
import { MoveReason } from '../why/move-reason'
import { MarkDialog } from './mark-dialog'
import { effortColumns, ROUTE_COLUMNS } from './move-columns'
import { isOpen, markOrders, StatusBadge, STATUSES } from './order-status'
import './work-orders.css'

type OnMark = (order: Order, status: OrderStatus) => void

const WEEK_COLUMN: Column<Order> = {
  heading: 'Week of',
  width: 80,
  value: ({ week }) => week,
  render: ({ week }) => formatDayAndMonth(week),
}

const EDIT_COLUMN: Column<Order> = {
  heading: 'Edited',
  width: 104,
  value: ({ edit }) => (edit ? 1 : 0),
  render: ({ edit }) => (edit ? <Badge icon={Pencil}>By hand</Badge> : ''),
}

/** Orders, each with a tick box for done and a menu for anything else. */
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
  const [chosen, setChosen] = useState<number>()
  const explained = isCompact ? undefined : (orders.find(({ number }) => number === chosen) ?? orders.at(0))
  const spansWeeks = orders.some(({ week }) => week !== orders[0].week)
  const short = orders.filter((order) => order.short > 0)
  const onMark: OnMark = (order, status) => void markOrders(networkId, [order], { status }).catch(toastError)
  const tick = (order: Order): ReactNode => (
    <input
      type="checkbox"
      aria-label={`Order ${order.number} is done`}
      checked={order.status === 'done'}
      onChange={({ target }) => onMark(order, target.checked ? 'done' : 'issued')}
    />
  )
  const columns: Column<Order>[] = [
    { heading: 'Done', width: 52, render: tick },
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
    ...(!isCompact && orders.some(({ edit }) => edit) ? [EDIT_COLUMN] : []),
    ...(!isCompact && orders.some(({ note }) => note)
      ? [{ heading: 'Note', value: ({ note }: Order) => note ?? '' }]
      : []),
    {
      heading: 'Status',
      width: orders.some(({ moved, modules }) => moved > 0 && moved < modules) ? 204 : 148,
      value: ({ status }) => status,
      render: (order) => <StatusMenu {...{ order, onMark }} onDetails={(status) => setMarking({ order, status })} />,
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
      <Table
        {...{ label, columns, maxHeight, empty }}
        rows={orders}
        rowKey={({ number }) => number}
        selectedKey={explained?.number}
        onSelect={explained && (({ number }) => setChosen(number))}
      />
      {explained && (
        <section className="order-reason" aria-label="Why" aria-live="polite">
          <h2>Reason for order {explained.number}</h2>
          <MoveReason move={explained} />
        </section>
      )}
      {marking && <MarkDialog networkId={networkId} {...marking} onClose={() => setMarking(null)} />}
    </>
  )
}

function StatusMenu(props: { order: Order; onMark: OnMark; onDetails: (status: OrderStatus) => void }): ReactNode {
  const { order, onMark, onDetails } = props
  const item = (status: OrderStatus, label = STATUSES[status].label): ReactNode => (
    <MenuItem icon={STATUSES[status].icon} onSelect={() => onMark(order, status)}>
      {label}
    </MenuItem>
  )
  const trigger = (
    <button type="button" className="status-button">
      <span className="visually-hidden">Order {order.number}: </span>
      <StatusBadge order={order} /> <ChevronDown aria-hidden />
    </button>
  )
  return (
    <Menu trigger={trigger} align="start">
      {item('done')}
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
