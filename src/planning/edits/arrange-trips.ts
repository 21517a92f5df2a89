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
import { timeTrips } from '../trips/timed-trips'
import { arrangementsIn, editedHubs, hubsOf, recordsFor, tripOf } from './trip-records'
import type { TripWeek } from './trip-week'

export function arrangeTrips(network: Network, old: TripWeek, change: TripChange | StopOrderChange): TripWeek {
  const { week, by, date, note } = change
  const trip = old.trips[change.trip] as Trip | undefined
  if (!trip) throw new InputError(msg('trip-edit.no-such-trip', { week }))
  const made = change.kind === 'trip' ? onDay(network, old, trip, change) : reordered(trip, change)
  const options =
    change.kind === 'trip' ? placesFor(old.trips, trip, made) : [old.trips.map((each) => (each === trip ? made : each))]
  const { trips, faults } = least(
    options.map((outlines) => timeTrips(network, week, old.before, outlines)),
    (a, b) => a.faults.length - b.faults.length || Math.round(1e6 * (costOf(a.trips) - costOf(b.trips))),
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

function onDay({ settings }: Network, { trips }: TripWeek, { stops }: Trip, { to }: TripChange): TripOutline {
  // A day for which rules have forced a further crew may be filled, but no other is called out.
  const crews = crewsOn(settings, to.date)
  if (to.crew > crews && !trips.some((trip) => isSameCrewDay(trip, to)))
    throw new InputError(msg('trip-edit.no-such-crew', { ...to, crews }))
  return { ...to, stops }
}

/** With the trip at each place in its new day, the last first. */
function placesFor(trips: readonly Trip[], old: Trip, moved: TripOutline): TripOutline[][] {
  const rest = withoutEmptyTrips(
    trips.filter((trip) => trip !== old),
    [old, moved],
  )
  const [day, others] = [true, false].map((isIt) => rest.filter((trip) => isSameCrewDay(trip, moved) === isIt))
  return range(day.length, -1, -1).map((place) => [...others, ...day.toSpliced(place, 0, moved)])
}

function reordered({ date, crew, stops }: Trip, { from, to }: StopOrderChange): TripOutline {
  if ([from, to].some((place) => place < 1 || place > stops.length - 2))
    throw new InputError(msg('trip-edit.no-such-stop'))
  return { date, crew, stops: stops.toSpliced(from, 1).toSpliced(to, 0, stops[from]) }
}
