/** A week with trips while it is being edited, and how it follows a change in the stock before it. */
import type { Week } from '../../model/calendar'
import { isSameMove, type Edit, type TripFault } from '../../model/edits'
import { msg, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import { InputError } from '../../model/problems'
import { carriagesOf, movesOfTrips, type Trip } from '../../model/trips'
import type { Stock } from '../../solver/window'
import { indexOfSite } from '../earlier-plan'
import { withMoveChanged } from '../trips/change-loads'
import { firstShortage, timeTrips } from '../trips/timed-trips'
import { editedHubs, moveEditsIn, recordsFor } from './trip-records'

export interface TripWeek {
  readonly week: Week
  readonly before: Stock
  readonly trips: readonly Trip[]
  readonly faults: readonly TripFault[]
  readonly edits: readonly Edit[]
  /** What the edits did to other moves and trips. */
  readonly cuts: readonly Message[]
}

/** The trips stay, less the solver's moves whose modules are not there. What was set by hand is never cut. */
export function cutToStock(network: Network, old: TripWeek, before: Stock): TripWeek {
  const { week } = old
  const nameOf = (id: string): string => network.sites[indexOfSite(network, id)].name
  const hubs = editedHubs(network, old.edits, old.trips)
  const isByHand = (move: { from: string; to: string }): boolean =>
    hubs.has(move.from) || hubs.has(move.to) || moveEditsIn(old.edits).some((edit) => isSameMove(edit, move))
  let timed = timeTrips(network, week, before, old.trips)
  for (let short; (short = firstShortage(network, before, timed.trips));) {
    const { site, modules } = short
    const cut = timed.trips
      .slice(0, short.trip + 1)
      .flatMap(({ stops }, trip) =>
        carriagesOf({ stops }).map((one) => ({ ...one, trip, from: stops[one.from].site, to: stops[one.to].site })),
      )
      .findLast((move) => move.from === site && !isByHand(move))
    if (!cut) throw new InputError(msg('trip-edit.needed-by-edit', { site: nameOf(site), modules, week }))
    const lighter = withMoveChanged(timed.trips, cut, -Math.min(modules, cut.modules), cut.trip)!
    timed = timeTrips(network, week, before, lighter)
  }
  const left = movesOfTrips(timed.trips)
  const cuts = movesOfTrips(old.trips).flatMap((move) => {
    const modules = left.find((one) => isSameMove(one, move))?.modules ?? 0
    const route = { from: nameOf(move.from), to: nameOf(move.to), week }
    return modules < move.modules ? msg('hand-edit.cut', { ...route, was: move.modules, modules }) : []
  })
  const edits = recordsFor(network, { week, ...timed }, old.edits, hubs)
  return { week, before, ...timed, edits, cuts: [...old.cuts, ...cuts] }
}
