import { mean, range } from 'd3-array'
import { dayOf, type Day } from '../../model/calendar'
import type { Network } from '../../model/network'
import { openingsOf } from './openings'

/** How many known days before a closure say how large a hub is. */
const LEVEL_DAYS = 28

interface Series {
  readonly parcels: Float64Array
  readonly factors: Float64Array
}

/**
 * While a hub is closed for a time, its heir's history holds the parcels of both. The heir keeps its own share of those
 * days, by their levels before the closure, since the draws add the other's parcels for as long as it stays closed.
 */
export function removeInheritedParcels(network: Network, series: readonly Series[], firstDay: Day): void {
  const { receiver } = openingsOf(network)
  const closures = network.hubs.flatMap((hub, closed) => (hub.closures ?? []).map((each) => ({ ...each, closed })))
  const levelBefore = (hub: number, end: number): number | undefined => {
    const { parcels, factors } = series[hub]
    const known = range(end).filter((day) => !Number.isNaN(parcels[day]) && factors[day] > 0)
    return mean(known.slice(-LEVEL_DAYS), (day) => parcels[day] / factors[day])
  }
  // By heir and day: the levels of the hubs whose parcels have been taken out so far. Earlier closures come first.
  const removed = new Map<string, number>()
  for (const { from, to, closed } of closures.sort((a, b) => a.from.localeCompare(b.from))) {
    const first = Math.max(0, dayOf(from) - firstDay)
    const days = range(first, Math.min(series[closed].parcels.length, dayOf(to) - firstDay + 1))
    if (days.length === 0) continue
    const inherited = levelBefore(closed, first)
    const levels = new Map<number, number | undefined>()
    for (const day of days) {
      const heir = receiver(closed, firstDay + day)
      if (heir === undefined || inherited === 0) continue
      if (!levels.has(heir)) levels.set(heir, levelBefore(heir, first))
      const [own, others] = [levels.get(heir), removed.get(`${heir} ${day}`) ?? 0]
      // With nothing to divide them by, the days stay the heir's, which errs on the side of room.
      if (own === undefined || inherited === undefined) continue
      series[heir].parcels[day] *= (own + others) / (own + others + inherited)
      removed.set(`${heir} ${day}`, others + inherited)
    }
  }
}
