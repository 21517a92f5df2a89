/** More or fewer modules on trips, with their days and the order of their stops left as they are. */
import { isSameCrewDay } from '../../model/edits'
import { carriagesOf } from '../../model/trips'
import type { TripOutline } from '../../solver/trips/trip-list'

/** Undefined where the trips have too few such modules to take off, or no such stops to add to. */
type Changed = TripOutline[] | undefined

/** `more` further modules between two sites. `first` is the trip to change before any other, by default the last. */
export function withMoveChanged(
  trips: readonly TripOutline[],
  { from, to }: { readonly from: string; readonly to: string },
  more: number,
  first?: number,
): Changed {
  return changing(trips, more, first, (stops, left) => {
    for (const carriage of carriagesOf({ stops })) {
      if (stops[carriage.from].site !== from || stops[carriage.to].site !== to) continue
      const added = Math.max(left, -carriage.modules)
      stops[carriage.from].loads += added
      stops[carriage.to].loads -= added
      left -= added
    }
    return left
  })
}

/** A hub ends with `more` further modules, which its trip's depot gives or takes. No stop turns from fitting to removing. */
export function withStopChanged(trips: readonly TripOutline[], site: string, more: number, first?: number): Changed {
  return changing(trips, more, first, (stops, left) => {
    for (const stop of stops.filter((each) => each.site === site).reverse()) {
      const added = stop.loads > 0 ? Math.min(left, stop.loads) : Math.max(left, stop.loads)
      if (stop.loads < 0) stops[0].loads = Math.max(0, stops[0].loads + added)
      stop.loads -= added
      left -= added
    }
    return left
  })
}

function changing(
  trips: readonly TripOutline[],
  more: number,
  first: number | undefined,
  change: (stops: { site: string; loads: number }[], left: number) => number,
): Changed {
  const changed = [...trips]
  let left = more
  for (const at of new Set([first ?? trips.length - 1, ...[...trips.keys()].reverse()])) {
    if (left === 0 || !trips[at]) continue
    const stops = trips[at].stops.map(({ site, loads }) => ({ site, loads }))
    const rest = change(stops, left)
    if (rest !== left) changed[at] = { crew: trips[at].crew, date: trips[at].date, stops }
    left = rest
  }
  const touched = changed.filter((trip, at) => trip !== trips[at])
  return left === 0 ? withoutEmptyTrips(changed, touched) : undefined
}

/** On these days. Timing puts back the empty legs between depots that a day still needs. */
export function withoutEmptyTrips(
  trips: readonly TripOutline[],
  days: readonly Pick<TripOutline, 'date' | 'crew'>[],
): TripOutline[] {
  const isEmpty = ({ stops }: TripOutline): boolean =>
    stops.slice(1, -1).every(({ loads }) => loads === 0) &&
    (stops[0].loads === 0 || stops[0].site === stops.at(-1)!.site)
  return trips.filter((trip) => !isEmpty(trip) || !days.some((day) => isSameCrewDay(day, trip)))
}
