/**
 * What a week with trips records of its edits. Moves are only read off the trips, so routing may pair an edited move's hubs
 * with others. It is then recorded as what it changes at those hubs, so that every record is true of the trips.
 */
import { greatest, sum } from 'd3-array'
import type { Week } from '../../model/calendar'
import { isSameCrewDay, isSameMove, isSameOrder } from '../../model/edits'
import type { Edit, MoveEdit, StopEdit, TripEdit } from '../../model/edits'
import type { Network } from '../../model/network'
import type { Signature } from '../../model/signature'
import { movesOfTrips, type Trip } from '../../model/trips'
import type { TripOutline } from '../../solver/trips/trip-list'
import { indexOfSite } from '../earlier-plan'

/** By the id of each hub that was edited: what the solver fitted there, and who changed that. */
export type EditedHubs = Map<string, Pick<StopEdit, 'was'> & Signature>

export const moveEditsIn = (edits: readonly Edit[]): MoveEdit[] => edits.filter((edit) => edit.kind === undefined)

export const arrangementsIn = (edits: readonly Edit[]): TripEdit[] => edits.filter((edit) => edit.kind === 'trip')

export const hubsOf = ({ stops }: TripOutline): string[] => stops.slice(1, -1).map(({ site }) => site)

export function fittedAt(trips: readonly TripOutline[], hub: string): number {
  return sum(trips, ({ stops }) => sum(stops, ({ site, loads }) => (site === hub ? -loads : 0)))
}

export function hubEnds(network: Network, { from, to }: Pick<MoveEdit, 'from' | 'to'>): string[] {
  return [from, to].filter((id) => indexOfSite(network, id) < network.hubs.length)
}

function gainFrom(moves: readonly MoveEdit[], hub: string): number {
  return sum(moves, ({ from, to, modules, was }) => (modules - was) * (Number(to === hub) - Number(from === hub)))
}

export function editedHubs(network: Network, edits: readonly Edit[], trips: readonly TripOutline[]): EditedHubs {
  const hubs: EditedHubs = new Map()
  for (const edit of edits) {
    const { by, date, note } = edit
    if (edit.kind === 'stop') hubs.set(edit.site, { was: edit.was, by, date, note })
    if (edit.kind !== undefined) continue
    for (const hub of hubEnds(network, edit))
      hubs.set(hub, { was: fittedAt(trips, hub) - gainFrom(moveEditsIn(edits), hub), by, date, note })
  }
  return hubs
}

/** The records for these trips, from those of the trips before them. */
export function recordsFor(
  network: Network,
  { week, trips }: { readonly week: Week; readonly trips: readonly Trip[] },
  edits: readonly Edit[],
  hubs: EditedHubs,
): Edit[] {
  const carried = movesOfTrips(trips)
  let moves = moveEditsIn(edits).filter(
    (edit) => edit.modules === (carried.find((move) => isSameMove(move, edit))?.modules ?? 0),
  )
  const isExplained = (hub: string): boolean => fittedAt(trips, hub) === hubs.get(hub)!.was + gainFrom(moves, hub)
  for (let count = Infinity; moves.length < count;) {
    count = moves.length
    moves = moves.filter((edit) => hubEnds(network, edit).every(isExplained))
  }
  const stops = [...hubs]
    .filter(([site]) => !isExplained(site))
    .map(([site, mark]): StopEdit => ({ kind: 'stop', week, site, modules: fittedAt(trips, site), ...mark }))
  const arranged = arrangementsIn(edits).flatMap((edit) => {
    const trip = tripOf(edit, trips)
    const isAsItWas = trip && isSameCrewDay(trip, edit.was) && isSameOrder(edit.was.hubs, hubsOf(trip))
    return trip && !isAsItWas ? { ...edit, trip: { ...edit.trip, hubs: hubsOf(trip) } } : []
  })
  return [...moves, ...stops, ...arranged]
}

/** The trip that is still on the day, and in the order, that the planner chose. It may have gained or lost stops. */
export function tripOf({ trip: { hubs, ...day } }: TripEdit, trips: readonly Trip[]): Trip | undefined {
  const shared = (trip: Trip): number => hubsOf(trip).filter((hub) => hubs.includes(hub)).length
  const alike = trips.filter(
    (trip) =>
      isSameCrewDay(trip, day) &&
      (hubs.length > 0 ? shared(trip) > 0 : hubsOf(trip).length === 0) &&
      isSameOrder(hubs, hubsOf(trip)),
  )
  return greatest(alike, (trip) => shared(trip) - Math.abs(hubsOf(trip).length - hubs.length) / 1000)
}
