/** A trip moved to another day or crew, or its stops put in another order. What cannot be driven is flagged, not refused. */
import { least, range, sum } from 'd3-array'
import { isSameCrewDay, type StopOrderChange, type TripChange, type TripEdit } from '../../model/edits'
import { crewsOn } from '../../model/crew-calendar'
import { msg } from '../../model/message'
import type { Network } from '../../model/network'
import { InputError } from '../../model/problems'
import type { Trip } from '../../model/trips'
import type { TripOutline } from '../../solver/trips/trip-list'
import { withoutEmptyTrips } from '../trips/change-loads'
import { timeDay, timeTrips, type TimedTrips } from '../trips/timed-trips'
import { arrangementsIn, editedHubs, hubsOf, recordsFor, tripOf } from './trip-records'
import type { TripWeek } from './trip-week'

export function arrangeTrips(network: Network, old: TripWeek, change: TripChange | StopOrderChange): TripWeek {
  const { week, by, date, note } = change
  const trip = old.trips[change.trip] as Trip | undefined
  if (!trip) throw new InputError(msg('trip-edit.no-such-trip', { week }))
  const made = change.kind === 'trip' ? onDay(network, old, trip, change) : reordered(trip, change)
  const options =
    change.kind === 'trip'
      ? placesFor(network, old, trip, made)
      : [old.trips.map((each) => (each === trip ? made : each))]
  const { trips, faults } = least(
    options.map((outlines) => timeTrips(network, week, old.before, outlines)),
    byFaultsAndCost,
  )!
  const earlier = arrangementsIn(old.edits).find((edit) => tripOf(edit, old.trips) === trip)
  const placeOf = (each: TripOutline): TripEdit['trip'] => ({ date: each.date, crew: each.crew, hubs: hubsOf(each) })
  const was = earlier?.was ?? placeOf(trip)
  const edit: TripEdit = { kind: 'trip', week, trip: placeOf(made), was, by, date, note: note ?? earlier?.note }
  const edits = [...old.edits.filter((each) => each !== earlier), edit]
  const hubs = editedHubs(network, old.edits, old.trips)
  return { ...old, trips, faults, edits: recordsFor(network, { week, trips }, edits, hubs) }
}

const costOf = (trips: readonly Trip[]): number => sum(trips, ({ cost }) => cost)

function byFaultsAndCost(a: TimedTrips, b: TimedTrips): number {
  return a.faults.length - b.faults.length || Math.round(1e6 * (costOf(a.trips) - costOf(b.trips)))
}

function onDay({ settings }: Network, { trips }: TripWeek, { stops }: Trip, { to }: TripChange): TripOutline {
  // A day for which rules have forced a further crew may be filled, but no other is called out.
  const crews = crewsOn(settings, to.date)
  if (to.crew > crews && !trips.some((trip) => isSameCrewDay(trip, to)))
    throw new InputError(msg('trip-edit.no-such-crew', { ...to, crews }))
  return { ...to, stops }
}

/** With the trip at each place in its new day, the last first. */
function placesFor(network: Network, { week, trips }: TripWeek, old: Trip, moved: TripOutline): TripOutline[][] {
  const rest = withoutEmptyTrips(
    trips.filter((trip) => trip !== old),
    [old, moved],
  )
  const [day, others] = [true, false].map((isIt) => rest.filter((trip) => isSameCrewDay(trip, moved) === isIt))
  const bestOf = (own: TripOutline[]): TripOutline[] =>
    own.length === 0
      ? []
      : least(
          waysToDrive(own).map((way) => ({ way, ...timeDay(network, week, way) })),
          byFaultsAndCost,
        )!.way
  const left = bestOf(others.filter((trip) => isSameCrewDay(trip, old)))
  const untouched = others.filter((trip) => !isSameCrewDay(trip, old))
  return range(day.length, -1, -1).map((place) => [...untouched, ...left, ...bestOf(day.toSpliced(place, 0, moved))])
}

/**
 * A day whose trips no longer join up may be based at its first depot or its last, and need not call at one where
 * nothing is loaded or unloaded. Every depot's stock is the same in each.
 */
function waysToDrive(day: TripOutline[]): TripOutline[][] {
  const [first, last] = [day[0].stops[0].site, day.at(-1)!.stops.at(-1)!.site]
  return [...new Set([first, last])].flatMap((home) => {
    const drivingOut = { ...day[0], stops: [home, first].map((site) => ({ site, loads: 0 })) }
    const fromHome = (trips: TripOutline[]): TripOutline[] =>
      trips[0].stops[0].site === home ? trips : [drivingOut, ...trips]
    let from = home
    const direct = day.map((trip, at) => {
      const stops = [...trip.stops]
      if (stops[0].loads === 0) stops[0] = { site: from, loads: 0 }
      if (stops.at(-1)!.loads === 0) stops[stops.length - 1] = { site: day[at + 1]?.stops[0].site ?? home, loads: 0 }
      from = stops.at(-1)!.site
      return { ...trip, stops }
    })
    return [fromHome(day), fromHome(direct)]
  })
}

function reordered({ date, crew, stops }: Trip, { from, to }: StopOrderChange): TripOutline {
  if ([from, to].some((place) => place < 1 || place > stops.length - 2))
    throw new InputError(msg('trip-edit.no-such-stop'))
  return { date, crew, stops: stops.toSpliced(from, 1).toSpliced(to, 0, stops[from]) }
}
