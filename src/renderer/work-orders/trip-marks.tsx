/** Marking stops, trips and days, each with a way to take it back. */
import { sum } from 'd3-array'
import { Ban, Check, CheckCheck, ChevronDown, CircleSlash2, Truck } from 'lucide-react'
import type { ReactNode } from 'react'
import type { ApprovedTrip, Order, TripMark } from '../../api/orders'
import { isOpen } from '../../model/order-totals'
import { VAN } from '../../model/stock'
import { ordersAt, withStopTicked } from '../../model/trip-orders'
import { call } from '../api/client'
import { Button, Menu, MenuItem, MenuSeparator, t, toast, toastError } from '../ui'
import { calledOff, markAsItIs, statusLabel } from './order-status'

type Rest = NonNullable<TripMark['rest']>

function offerUndo(networkId: number, orders: readonly Order[], said: string): void {
  const marks = orders.map(markAsItIs)
  toast(said, { action: { label: t('ui.undo'), run: () => call('markOrders', { networkId, marks }) } })
}

/** Marks part of a trip as done. */
export async function markWork(networkId: number, trip: ApprovedTrip, mark: Omit<TripMark, 'number'>): Promise<void> {
  await call('markTrips', { networkId, marks: [{ ...mark, number: trip.number }] })
  offerUndo(networkId, trip.orders, t('trip-screen.recorded', { number: trip.number }))
}

export function tickStop(networkId: number, trip: ApprovedTrip, stop: number, isDone: boolean): void {
  const { handled, leftAt } = withStopTicked(trip, stop, isDone)
  markWork(networkId, trip, { handled: [...handled], leftAt }).catch(toastError)
}

/** Calls off the orders that a stop serves, and so their other ends too. */
export async function cancelStop(networkId: number, trip: ApprovedTrip, stop: number): Promise<void> {
  const orders = ordersAt(trip.orders, stop).filter(({ status }) => isOpen(status))
  await call('markOrders', { networkId, marks: orders.map(({ number, moved }) => calledOff(number, moved)) })
  offerUndo(networkId, orders, t('trip-screen.stop-cancelled', { site: trip.stops[stop].site.name }))
}

/** Marks what is left of these trips. With `issued`, all their marks are taken back. */
export function markWhole(networkId: number, all: readonly ApprovedTrip[], rest: Rest): void {
  const trips = all.filter(({ orders }) => orders.length > 0)
  const marks = trips.map(({ number, stops }) => ({
    number,
    rest,
    handled: rest === 'issued' ? stops.map(() => 0) : undefined,
  }))
  const marked = { count: trips.length, number: trips[0].number, rest: rest.replace('-', '_') }
  const orders = trips.flatMap((trip) => trip.orders)
  call('markTrips', { networkId, marks })
    .then(() => offerUndo(networkId, orders, t('trip-screen.marked', marked)))
    .catch(toastError)
}

export function onBoardOf({ orders }: ApprovedTrip): number {
  return sum(orders, ({ held, heldAt }) => (heldAt === VAN ? held : 0))
}

/** The trips that a mark for them all applies to: the open ones or, to mend a slip, all that were not carried out. */
export function leftToMark(trips: readonly ApprovedTrip[]): readonly ApprovedTrip[] {
  const open = trips.filter(({ status }) => isOpen(status))
  return open.length > 0 ? open : trips.filter(({ status }) => status !== 'done')
}

/** The menu of a day or a trip. */
export function TripMarkItems(props: {
  networkId: number
  trips: readonly ApprovedTrip[]
  onDetails?: () => void
}): ReactNode {
  const { networkId, trips, onDetails } = props
  const left = leftToMark(trips)
  const item = (rest: Rest, icon: typeof Check, label = statusLabel(rest)): ReactNode => (
    <MenuItem icon={icon} disabled={left.length === 0} onSelect={() => markWhole(networkId, left, rest)}>
      {label}
    </MenuItem>
  )
  const isBegun = left.some(({ orders }) => orders.some(({ moved, held }) => moved > 0 || held !== 0))
  return (
    <>
      {item('done', Check)}
      {onDetails && (
        <MenuItem icon={CircleSlash2} onSelect={onDetails}>
          {t('trip-screen.broken-off')}
        </MenuItem>
      )}
      {item('still-coming', Truck)}
      {item('cancelled', Ban, isBegun ? t('trip-screen.cancel-rest') : undefined)}
      <MenuSeparator />
      <MenuItem onSelect={() => markWhole(networkId, trips, 'issued')}>{t('order-screen.back-to-issued')}</MenuItem>
    </>
  )
}

/** One press for the trips that have no mark. Once there are none, it is for those that were still coming. */
export function AllDone(props: { networkId: number; trips: readonly ApprovedTrip[]; isPrimary?: boolean }): ReactNode {
  const { networkId, isPrimary } = props
  const trips = props.trips.filter(({ orders }) => orders.length > 0)
  const open = trips.filter(({ status }) => isOpen(status))
  const unmarked = open.filter(({ status }) => status === 'issued')
  const due = unmarked.length > 0 ? unmarked : open
  const isAll = due.length === 0 || trips.every((trip) => trip.status === 'done' || due.includes(trip))
  const which = isAll ? 'all' : due === unmarked ? 'unmarked' : 'late'
  const trigger = <Button icon={ChevronDown} aria-label={t('trip-screen.mark-all')} disabled={due.length === 0} />
  const item = (rest: Rest, icon: typeof Check): ReactNode => (
    <MenuItem icon={icon} onSelect={() => markWhole(networkId, due, rest)}>
      {t('trip-screen.mark-trips', { status: statusLabel(rest), count: due.length })}
    </MenuItem>
  )
  return (
    <span className="split-button">
      <Button
        icon={CheckCheck}
        variant={isPrimary ? 'primary' : 'plain'}
        disabled={due.length === 0}
        onClick={() => markWhole(networkId, due, 'done')}
      >
        {t('trip-screen.all-done', { which })}
      </Button>
      <Menu trigger={trigger}>
        {item('still-coming', Truck)}
        {item('cancelled', Ban)}
      </Menu>
    </span>
  )
}
