/** What became of the orders and trips, and what the work that was done cost. */
import { min, sum } from 'd3-array'
import type { Week } from '../../model/calendar'
import { isOpen } from '../../model/order-totals'
import type { Period, PeriodRecords, RecordedOrder, RecordedTrip } from '../../model/period-report'
import { statusOfAll } from '../../model/trip-orders'

export const OUTCOMES = ['done', 'late', 'partly_done', 'cancelled', 'open'] as const
export type Outcomes = Readonly<Record<(typeof OUTCOMES)[number] | 'issued', number>>

/** Work is paid for on the Monday from which the stock shows it. */
export interface Payment {
  readonly week: Week
  /** Moves at a price for each. */
  readonly moves?: number
  /** A van's time and km, and its crew's call-out. */
  readonly trips?: number
  readonly callOuts?: number
}

export interface WorkDone {
  /** Of those that were issued for the period's weeks. */
  readonly orders: Outcomes
  readonly trips: Outcomes
  /** The rest are of the work that was done in those weeks, whenever it was issued. */
  readonly payments: readonly Payment[]
  readonly modulesMoved: number
  readonly crewDays: number
  readonly km: number
  readonly hours: number
}

export function workDone({ orders: alone, crewDays }: PeriodRecords, { from, to }: Period): WorkDone {
  const isInPeriod = ({ week }: { week: Week }): boolean => week >= from && week <= to
  const allTrips = crewDays.flatMap(({ trips }) => trips)
  const orders = [...alone, ...allTrips.flatMap((trip) => trip.orders)]
  const moves = alone.flatMap(({ arrivals, cost, modules }) =>
    arrivals.map((lot) => ({ week: lot.week, moves: (cost * lot.modules) / modules })),
  )
  const worked = crewDays.flatMap((day) => {
    const week = min(day.trips, weekDriven)
    return week === undefined ? [] : { ...day, week }
  })
  const driven = worked
    .flatMap((day) =>
      day.trips.flatMap((trip) => {
        const week = trip.orders.length === 0 ? day.week : weekDriven(trip)
        return week === undefined ? [] : { ...trip, week }
      }),
    )
    .filter(isInPeriod)
  const payments = [
    ...moves,
    ...driven.map(({ week, cost }) => ({ week, trips: cost })),
    ...worked.map(({ week, callOut }) => ({ week, callOuts: callOut })),
  ]
  return {
    orders: outcomesOf(orders.filter(isInPeriod).map((order) => [order])),
    trips: outcomesOf(allTrips.map((trip) => trip.orders).filter((own) => own.some(isInPeriod))),
    payments: payments.filter(isInPeriod),
    modulesMoved: sum(orders.flatMap(({ arrivals }) => arrivals).filter(isInPeriod), ({ modules }) => modules),
    crewDays: worked.filter(isInPeriod).length,
    km: sum(driven, ({ km }) => km),
    hours: sum(driven, ({ minutes }) => minutes) / 60,
  }
}

/** Undefined for a trip on which no module was handled. */
function weekDriven({ orders }: RecordedTrip): Week | undefined {
  return min(orders, ({ week, arrivals, hasModulesHeld }) => arrivals[0]?.week ?? (hasModulesHeld ? week : undefined))
}

/** Each job is one order, or the orders of one trip. */
function outcomesOf(jobs: readonly (readonly RecordedOrder[])[]): Outcomes {
  const counts = { issued: jobs.length, done: 0, late: 0, partly_done: 0, cancelled: 0, open: 0 }
  for (const orders of jobs) {
    const status = statusOfAll(orders)
    const isLate = orders.some(({ week, arrivals }) => arrivals.some((lot) => lot.week > week))
    if (isOpen(status)) counts.open++
    else if (status === 'done') counts[isLate ? 'late' : 'done']++
    else counts[status === 'cancelled' ? 'cancelled' : 'partly_done']++
  }
  return counts
}
