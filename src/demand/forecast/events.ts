import { dateOf, dayOf, type Day } from '../../model/calendar'
import type { Network } from '../../model/network'
import { isEverywhere, occurrencesIn } from '../../model/yearly-events'

/** By hub, then by day from `firstDay`: the product of the factors of the events that touch it. */
export function eventFactors({ hubs, events }: Network, firstDay: Day, days: number): Float64Array[] {
  const factors = hubs.map(() => new Float64Array(days).fill(1))
  const span = { from: dateOf(firstDay), to: dateOf(firstDay + days - 1) }
  for (const { from, to, factor, hub_id, cell } of occurrencesIn(events, span)) {
    const [first, last] = [Math.max(0, dayOf(from) - firstDay), Math.min(days - 1, dayOf(to) - firstDay)]
    if (first > last) continue
    hubs.forEach((hub, index) => {
      const isTouched = hub_id === undefined ? cell === undefined || cell === hub.cell : hub_id === hub.id
      if (isTouched) for (let day = first; day <= last; day++) factors[index][day] *= factor
    })
  }
  return factors
}

/** Whether an event for every hub touches the week that starts on this Monday. */
export function hasNetworkEvent({ events }: Network, monday: Day): boolean {
  return occurrencesIn(events, { from: dateOf(monday), to: dateOf(monday + 6) }).some(isEverywhere)
}
