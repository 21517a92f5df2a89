/** What may have taken the crews' time since a plan was made: trips that were approved, and days that are past. */
import { sum } from 'd3-array'
import { weekOf, type IsoDate } from '../../model/calendar'
import { crewOf } from '../../model/crew'
import { msg, type Message } from '../../model/message'
import { isOpen, crewTotals } from '../../model/order-totals'
import type { PlanWeek } from '../../model/plan'
import { networkOf } from '../networks/current'
import type { Context } from '../service/context'
import { planningDay } from '../service/today'
import { describeTrips, tripsCarrying } from './trip-calls'

const hoursOf = (minutes: number): number => Math.round(Math.max(0, minutes) / 6) / 10

function daysOf(trips: readonly { readonly date: IsoDate }[]): Message[] {
  return [...new Set(trips.map(({ date }) => date))].map((date) => msg('approval.day', { date }))
}

export function tripCautions(context: Context, networkId: number, { week, trips = [] }: PlanWeek): Message[] {
  const { orders } = context.store
  const crew = crewOf(networkOf(context, networkId).settings)
  if (!crew) return []
  const approved = describeTrips(context, networkId, orders.trips.ofWeek(networkId, week))
  const late = orders.open(networkId).filter((order) => order.week < week)
  const earlier = tripsCarrying(context, networkId, late).filter(({ number }) =>
    late.some(({ onTrip, status }) => onTrip?.trip === number && status === 'still-coming'),
  )
  const free = crew.crews * crew.weekdays.length * crew.dayMinutes - crewTotals([...approved, ...trips]).minutes
  const doubled = trips.filter((trip) =>
    approved.some((other) => isOpen(other.status) && other.crew === trip.crew && other.date === trip.date),
  )
  // A week that is over altogether has a remark of its own.
  const today = planningDay()
  const past = daysOf(trips.filter(({ date }) => weekOf(today) === week && date < today))
  const hours = hoursOf(sum(earlier, ({ minutes }) => minutes))
  return [
    earlier.length > 0 && msg('approval.earlier-trips', { count: earlier.length, hours, free: hoursOf(free) }),
    doubled.length > 0 && msg('approval.crew-is-out', { days: daysOf(doubled) }),
    past.length > 0 && msg('approval.days-past', { days: past, count: past.length }),
  ].filter((caution) => caution !== false)
}
