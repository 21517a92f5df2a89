import { sum } from 'd3-array'
import { Ban, Check, ChevronDown, ChevronRight, CircleSlash2, Printer, TriangleAlert, Truck } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { ApprovedTrip, Order } from '../../api/orders'
import type { Week } from '../../model/calendar'
import { keyOf, listOf, someOf } from '../../model/message'
import { isOpen, totalsOf, type OrderStatus } from '../../model/order-totals'
import { handledAt, ordersAt, statusOfAll, statusOfStop } from '../../model/trip-orders'
import { Badge, Menu, MenuItem, Notice, say, t, Table, toastError, type Column } from '../ui'
import { MoveReason } from '../why/move-reason'
import { BrokenOffDialog } from './broken-off-dialog'
import { STATUSES, statusLabel } from './order-status'
import { printDay } from './print-buttons'
import { cancelStop, leftToMark, markWhole, onBoardOf, tickStop, TripMarkItems } from './trip-marks'
import { DISTANCE_COLUMN, nameOfDay, routeOf, TIME_COLUMN, tripRows, workAt, type TripRow } from './trip-rows'

type Row = TripRow<ApprovedTrip>

function ordersOf(row: Row): readonly Order[] {
  return row.kind === 'stop' ? ordersAt(row.trip.orders, row.stop) : row.trips.flatMap(({ orders }) => orders)
}

/** The van is loaded and unloaded along with the stops between, and an empty drive has nothing to mark. */
function canMark(row: Row): boolean {
  const isAtDepot = row.kind === 'stop' && (row.stop === 0 || row.stop === row.trip.stops.length - 1)
  return !isAtDepot && ordersOf(row).length > 0
}

function statusOf(row: Row): OrderStatus {
  return row.kind === 'stop' ? statusOfStop(row.trip.orders, row.stop) : statusOfAll(row.trips)
}

function nameOf(row: Row): string {
  if (row.kind === 'day') return nameOfDay(row.trips[0])
  const { number, stops } = row.trip
  if (row.kind === 'trip') return t('trip-screen.trip', { number })
  return t('trip-screen.stop', { number, site: stops[row.stop].site.name, time: stops[row.stop].arrives })
}

function workOf(row: Row): string {
  const orders = ordersOf(row)
  if (row.kind !== 'stop') return t('unit.modules', { count: totalsOf(orders).modules })
  const [handled, work] = [handledAt(orders, row.stop), workAt(row.trip, row.stop)]
  const isPart = handled > 0 && statusOf(row) !== 'done'
  return isPart ? t('trip-screen.work.part', { work, handled }) : work
}

function RowBadge({ row }: { row: Row }): ReactNode {
  const status = statusOf(row)
  const short = isOpen(status) ? sum(ordersOf(row), (order) => order.short) : 0
  const onBoard = row.kind === 'stop' ? 0 : sum(row.trips, onBoardOf)
  if (short > 0)
    return (
      <Badge tone="danger" icon={TriangleAlert}>
        {t('order-screen.short', { count: short })}
      </Badge>
    )
  if (onBoard > 0) return <Badge {...STATUSES['still-coming']}>{t('trip-screen.on-board', { count: onBoard })}</Badge>
  const isUnderWay = status === 'issued' && row.kind !== 'stop' && ordersOf(row).some(({ moved }) => moved > 0)
  if (isUnderWay) return <Badge icon={Truck}>{t('trip-screen.begun')}</Badge>
  return <Badge {...STATUSES[status]}>{statusLabel(status)}</Badge>
}

/** Crew days, their trips and their stops, each with a tick box for done and a menu for anything else. */
export function TripTable(props: {
  network: NetworkDetails
  label: string
  trips: readonly ApprovedTrip[]
  /** Has fewer columns, and shows a trip's stops only when asked. */
  isCompact?: boolean
  maxHeight?: number
  /** The week whose papers have these trips. With it, a day can be printed by itself. */
  printedWeek?: Week
}): ReactNode {
  const { network, label, trips, isCompact = false, maxHeight, printedWeek } = props
  const { networkId, layout } = network
  const [toggled, setToggled] = useState<readonly number[]>([])
  const [chosen, setChosen] = useState<string>()
  const [brokenOff, setBrokenOff] = useState<ApprovedTrip>()
  const showsStops = ({ number }: ApprovedTrip): boolean => toggled.includes(number) === isCompact
  const rows = tripRows(trips, showsStops)
  const selected = isCompact
    ? undefined
    : (rows.find(({ key }) => key === chosen) ?? rows.find((row) => row.kind === 'stop' && canMark(row)))
  const short = trips.filter(({ orders }) => orders.some((order) => order.short > 0))

  function tick(row: Row): ReactNode {
    const status = statusOf(row)
    const isTicked = status === 'done' || (status === 'partly-done' && row.kind !== 'stop')
    function toggle(): void {
      if (row.kind === 'stop') tickStop(networkId, row.trip, row.stop, !isTicked)
      else if (!isTicked) markWhole(networkId, leftToMark(row.trips), 'done')
      else
        markWhole(
          networkId,
          row.trips.filter((trip) => trip.status !== 'cancelled'),
          'issued',
        )
    }
    const name = t('trip-screen.is-done', { name: nameOf(row) })
    return canMark(row) ? <input type="checkbox" aria-label={name} checked={isTicked} onChange={toggle} /> : ''
  }

  function heading(row: Row): ReactNode {
    if (row.kind === 'day') return <strong className="trip-day">{nameOf(row)}</strong>
    if (row.kind === 'stop')
      return (
        <span className="trip-stop">
          <span className="stop-number muted figures">{row.number}</span>
          {row.trip.stops[row.stop].site.name}
        </span>
      )
    const { number, orders } = row.trip
    const isShown = showsStops(row.trip)
    const Chevron = isShown ? ChevronDown : ChevronRight
    const note = orders.find((order) => order.note)?.note
    const toggle = (): void =>
      setToggled(toggled.includes(number) ? toggled.filter((other) => other !== number) : [...toggled, number])
    return (
      <span title={note ?? routeOf(row.trip)}>
        <button type="button" className="trip-toggle" aria-expanded={isShown} onClick={toggle}>
          <Chevron aria-hidden /> {nameOf(row)}
        </button>{' '}
        <span className="muted">{isShown ? note : routeOf(row.trip)}</span>
      </span>
    )
  }

  function menu(row: Row): ReactNode {
    if (!canMark(row)) return ''
    const trigger = (
      <button type="button" className="status-button">
        <span className="visually-hidden">{nameOf(row)}: </span>
        <RowBadge row={row} /> <ChevronDown aria-hidden />
      </button>
    )
    const onDetails = row.kind === 'day' ? undefined : (): void => setBrokenOff(row.trip)
    return (
      <Menu trigger={trigger} align="start">
        {row.kind === 'stop' ? (
          <>
            <MenuItem icon={Check} onSelect={() => tickStop(networkId, row.trip, row.stop, true)}>
              {statusLabel('done')}
            </MenuItem>
            <MenuItem icon={CircleSlash2} onSelect={onDetails!}>
              {t('order-screen.mark-partly-done')}
            </MenuItem>
            <MenuItem
              icon={Ban}
              disabled={!isOpen(statusOf(row))}
              onSelect={() => void cancelStop(networkId, row.trip, row.stop).catch(toastError)}
            >
              {statusLabel('cancelled')}
            </MenuItem>
          </>
        ) : (
          <TripMarkItems {...{ networkId, onDetails }} trips={row.trips} />
        )}
        {row.kind === 'day' && printedWeek && (
          <MenuItem icon={Printer} onSelect={() => printDay(networkId, printedWeek, row.trips[0])}>
            {t('trip-screen.papers.print-day')}
          </MenuItem>
        )}
      </Menu>
    )
  }

  const details: Column<Row>[] = [
    {
      heading: t('order-screen.orders'),
      width: 96,
      render: (row) => (row.kind === 'stop' ? say(listOf(ordersOf(row).map(({ number }) => String(number)))) : ''),
    },
    DISTANCE_COLUMN,
    {
      heading: t('order-screen.column.cost'),
      unit: layout.settings.currency,
      width: 72,
      render: (row) => (row.kind === 'stop' ? '' : totalsOf(ordersOf(row)).cost),
    },
  ]
  const columns: Column<Row>[] = [
    { heading: t('order-screen.column.done'), width: 52, render: tick },
    { heading: t('trip-screen.column.day-trip-stop'), render: heading },
    ...(isCompact ? [] : [TIME_COLUMN]),
    { heading: t('trip-screen.column.work'), width: isCompact ? 124 : 150, render: workOf },
    ...(isCompact ? [] : details),
    { heading: t('ui.status'), width: 156, render: menu },
  ]
  return (
    <>
      {short.length > 0 && (
        <Notice tone="warning">
          {t('trip-screen.too-few-modules', { count: short.length, trips: someOf(short.map(({ number }) => number)) })}
        </Notice>
      )}
      <Table
        {...{ label, columns, rows, maxHeight }}
        rowKey={({ key }) => key}
        selectedKey={selected?.key}
        onSelect={isCompact ? undefined : ({ key }) => setChosen(key)}
        empty={t('order-screen.no-match')}
      />
      {!isCompact && rows.length > 0 && <Reasons row={selected} />}
      {brokenOff && <BrokenOffDialog network={network} trip={brokenOff} onClose={() => setBrokenOff(undefined)} />}
    </>
  )
}

function Reasons({ row }: { row?: Row }): ReactNode {
  const orders = row?.kind === 'stop' ? ordersOf(row) : []
  const distinct = new Map(orders.map((order) => [order.reason && keyOf(order.reason), order]))
  return (
    <section className="order-reason trip-reasons" tabIndex={0} aria-label={t('order-screen.why')} aria-live="polite">
      {orders.length > 0 ? <h2>{nameOf(row!)}</h2> : <p className="muted">{t('trip-screen.choose-stop')}</p>}
      {[...distinct.values()].map((order) => (
        <MoveReason key={order.number} move={order} />
      ))}
    </section>
  )
}
