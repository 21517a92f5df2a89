import { CheckCheck, ChevronDown, Pencil } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Mark, Order } from '../../api/orders'
import { someOf } from '../../model/message'
import type { OrderStatus } from '../../model/work-orders'
import {
  Badge,
  Button,
  formatDayAndMonth,
  Menu,
  MenuItem,
  MenuSeparator,
  Notice,
  t,
  Table,
  toastError,
  type Column,
} from '../ui'
import { MoveReason } from '../why/move-reason'
import { MarkDialog } from './mark-dialog'
import { effortColumns, NUMBER_COLUMN, ROUTE_COLUMNS } from './move-columns'
import { markWithUndo, StatusBadge, STATUSES, statusLabel } from './order-status'
import './work-orders.css'

type OnMark = (order: Order, status: OrderStatus) => void

const WEEK_COLUMN: Column<Order> = {
  heading: t('order-screen.column.week'),
  width: 80,
  value: ({ week }) => week,
  render: ({ week }) => formatDayAndMonth(week),
}

const EDIT_COLUMN: Column<Order> = {
  heading: t('order-screen.column.edited'),
  width: 104,
  value: ({ edit }) => (edit ? 1 : 0),
  render: ({ edit }) => (edit ? <Badge icon={Pencil}>{t('order-screen.by-hand')}</Badge> : ''),
}

const NOTE_COLUMN: Column<Order> = { heading: t('ui.note'), value: ({ note }) => note ?? '' }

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
  const mark = (order: Order, to: Omit<Mark, 'number'>): void =>
    void markWithUndo(networkId, [order], to).catch(toastError)
  const onMark: OnMark = (order, status) => mark(order, { status })
  const tick = (order: Order): ReactNode => (
    <input
      type="checkbox"
      aria-label={t('order-screen.is-done', { number: order.number })}
      checked={order.status === 'done'}
      onChange={({ target }) =>
        mark(order, target.checked ? { status: 'done' } : (order.beforeDone ?? { status: 'issued' }))
      }
    />
  )
  const columns: Column<Order>[] = [
    { heading: t('order-screen.column.done'), width: 52, render: tick },
    { ...NUMBER_COLUMN, width: 52, value: ({ number }) => number },
    ...(spansWeeks && !isCompact ? [WEEK_COLUMN] : []),
    ...ROUTE_COLUMNS,
    ...(isCompact ? [] : effortColumns(layout)),
    ...(!isCompact && orders.some(({ edit }) => edit) ? [EDIT_COLUMN] : []),
    ...(!isCompact && orders.some(({ note }) => note) ? [NOTE_COLUMN] : []),
    {
      heading: t('ui.status'),
      width: orders.some(({ moved, modules }) => moved > 0 && moved < modules) ? 204 : 148,
      value: ({ status }) => status,
      render: (order) => <StatusMenu {...{ order, onMark }} onDetails={(status) => setMarking({ order, status })} />,
    },
  ]
  return (
    <>
      {short.length > 0 && (
        <Notice tone="warning">
          {t('order-screen.too-few-modules', {
            count: short.length,
            orders: someOf(short.map(({ number }) => number)),
          })}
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
        <section className="order-reason" aria-label={t('order-screen.why')} aria-live="polite">
          <h2>{t('order-screen.reason', { number: explained.number })}</h2>
          <MoveReason move={explained} />
        </section>
      )}
      {marking && <MarkDialog networkId={networkId} {...marking} onClose={() => setMarking(null)} />}
    </>
  )
}

function StatusMenu(props: { order: Order; onMark: OnMark; onDetails: (status: OrderStatus) => void }): ReactNode {
  const { order, onMark, onDetails } = props
  const item = (status: OrderStatus, label = statusLabel(status)): ReactNode => (
    <MenuItem icon={STATUSES[status].icon} onSelect={() => onMark(order, status)}>
      {label}
    </MenuItem>
  )
  const trigger = (
    <button type="button" className="status-button">
      <span className="visually-hidden">{t('order-screen.order', { number: order.number })}: </span>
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
        {t('order-screen.mark-partly-done')}
      </MenuItem>
      {item('still-coming')}
      {item('cancelled')}
      <MenuSeparator />
      {order.status !== 'issued' && item('issued', t('order-screen.back-to-issued'))}
      <MenuItem icon={Pencil} onSelect={() => onDetails(order.status)}>
        {t('order-screen.add-note')}
      </MenuItem>
    </Menu>
  )
}

/** Marks every order that is still open. Those already settled are left as they are. */
export function MarkAll(props: { networkId: number; orders: readonly Order[]; isPrimary?: boolean }): ReactNode {
  const issued = props.orders.filter(({ status }) => status === 'issued')
  const coming = props.orders.filter(({ status }) => status === 'still-coming')
  const item = (orders: readonly Order[], status: OrderStatus): ReactNode =>
    orders.length > 0 && (
      <MenuItem
        icon={STATUSES[status].icon}
        onSelect={() => void markWithUndo(props.networkId, orders, { status }).catch(toastError)}
      >
        {t(orders === issued ? 'order-screen.mark-unmarked' : 'order-screen.mark-still-coming', {
          status: statusLabel(status),
          count: orders.length,
        })}
      </MenuItem>
    )
  const trigger = (
    <Button
      icon={CheckCheck}
      variant={props.isPrimary ? 'primary' : 'plain'}
      disabled={issued.length + coming.length === 0}
    >
      {t('order-screen.mark-all')} <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <Menu trigger={trigger}>
      {item(issued, 'done')}
      {item(issued, 'still-coming')}
      {item(issued, 'cancelled')}
      {issued.length > 0 && coming.length > 0 && <MenuSeparator />}
      {item(coming, 'done')}
      {item(coming, 'cancelled')}
    </Menu>
  )
}
