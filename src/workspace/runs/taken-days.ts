/** The days on which a new plan cannot have the crews, as entries of their calendar. */
import { addWeeks, weekOf, type IsoDate, type Week } from '../../model/calendar'
import { crewDatesIn, crewsOn, type CalendarEntry } from '../../model/crew-calendar'
import { isOpen } from '../../model/order-totals'
import { crewDaysOf } from '../../model/trips'
import { networkOf } from '../networks/current'
import { describeTrips, tripsCarrying } from '../orders/trip-calls'
import type { Context } from '../service/context'
import { planningDay } from '../service/today'

/**
 * Days that have approved trips, days that are past in a week that is not yet over, and the first free days for the
 * trips that are still coming from earlier weeks. Undefined where there are none.
 */
export function takenDays(context: Context, networkId: number, from: Week, weeks: number): CalendarEntry[] | undefined {
  const { settings } = networkOf(context, networkId)
  if (settings.van_modules === undefined) return undefined
  const { orders } = context.store
  const taken = new Set<IsoDate>()
  for (let week = from; week < addWeeks(from, weeks); week = addWeeks(week, 1)) {
    const approved = describeTrips(context, networkId, orders.trips.ofWeek(networkId, week))
    for (const { date, status } of approved) if (isOpen(status) || status === 'done') taken.add(date)
  }
  const [dates, today] = [crewDatesIn(settings, from), planningDay()]
  if (weekOf(today) === from && dates.at(-1)! >= today) for (const date of dates) if (date < today) taken.add(date)

  const entries = [...taken].map((date) => ({ from: date, to: date, crews: 0 }))
  const late = orders.open(networkId).filter(({ week, status }) => week < from && status === 'still-coming')
  let owed = crewDaysOf(tripsCarrying(context, networkId, late)).length
  for (const date of dates.filter((each) => !taken.has(each))) {
    if (owed <= 0) break
    entries.push({ from: date, to: date, crews: Math.max(0, crewsOn(settings, date) - owed) })
    owed -= crewsOn(settings, date)
  }
  return entries.length > 0 ? entries : undefined
}
