/** An edit of what is moved, in a week with trips. The trips keep their shape if they can, or else are routed again nearby. */
import { sum } from 'd3-array'
import { isSameMove, type MoveChange, type StopChange } from '../../model/edits'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import { movesOfTrips, type Trip } from '../../model/trips'
import type { Network } from '../../model/network'
import { routeWeek } from '../../solver/trips/route-week'
import type { TripOutline } from '../../solver/trips/trip-list'
import type { Stock, Transfer } from '../../solver/window'
import { afterTransfers, indexOfSite, transfersOf } from '../earlier-plan'
import { withMoveChanged, withStopChanged } from '../trips/change-loads'
import { afterTrips, furtherDays, timeTrips, type TimedTrips } from '../trips/timed-trips'
import { nameOf } from './apply-changes'
import type { Terms } from './mark-edits'
import { arrangementsIn, editedHubs, fittedAt, hubEnds, hubsOf, moveEditsIn, recordsFor, tripOf } from './trip-records'
import { cutToStock, type TripWeek } from './trip-week'

/** A search from scratch is rare, and the planner is waiting for it. */
const EFFORT = 0.25

interface Wanted extends Pick<TripWeek, 'edits'> {
  readonly hubs: readonly string[]
  /** The depots' stocks count only in total. */
  readonly after: Stock
  readonly hauls: readonly Transfer[]
  /** The same trips with other loads, if they call at the right sites. */
  readonly reloaded?: readonly TripOutline[]
  /** Whether it only takes work away. */
  readonly isLess: boolean
}

export function reloadTrips(terms: Terms, old: TripWeek, change: MoveChange | StopChange): TripWeek {
  const { network } = terms
  const { week, by, date, note } = change
  const wanted = change.kind === 'stop' ? afterStop(network, old, change) : afterMove(network, old, change)
  const hubs = editedHubs(network, old.edits, old.trips)
  for (const hub of wanted.hubs) {
    const site = indexOfSite(network, hub)
    if (wanted.after[site] < 0)
      throw new InputError(msg('trip-edit.hub-too-few', { hub: nameOf(network, hub), week, has: old.before[site] }))
    hubs.set(hub, { was: hubs.get(hub)?.was ?? fittedAt(old.trips, hub), by, date, note })
  }
  const missing = -sum(wanted.after.subarray(network.hubs.length))
  const reloaded = wanted.reloaded && timeTrips(network, week, old.before, wanted.reloaded)
  if (missing > 0 && !(reloaded && wanted.isLess)) throw new InputError(msg('trip-edit.no-spares', { week, missing }))
  const isNoWorse = ({ faults }: TimedTrips): boolean =>
    faults.every(({ message }) => old.faults.some((fault) => fault.message.code === message.code)) &&
    faults.length <= old.faults.length
  const timed = reloaded && (missing > 0 || isNoWorse(reloaded)) ? reloaded : routed(terms, old, wanted)

  const visited = new Set(timed.trips.flatMap(hubsOf))
  const undone = arrangementsIn(old.edits)
    .filter((edit) => !tripOf(edit, timed.trips) && edit.trip.hubs.some((hub) => visited.has(hub)))
    .map(({ trip }) => msg('trip-edit.rearranged', { date: trip.date }))
  const edits = recordsFor(network, { week, ...timed }, wanted.edits, hubs)
  const made = { ...old, ...timed, edits, cuts: [...old.cuts, ...undone] }
  return missing > 0 ? cutToStock(network, made, old.before) : made
}

function routed({ network, options }: Terms, old: TripWeek, { after, hauls }: Wanted): TimedTrips {
  const { week, before } = old
  // Routing would mend a flagged day in its own way, and so undo what the planner is in the middle of.
  if (old.faults.length > 0) throw new InputError(msg('trip-edit.mend-first', { fault: old.faults[0].message }))
  const { trips } = routeWeek(network, {
    week,
    before,
    after,
    hauls,
    near: old.trips,
    seed: options.seed,
    effort: EFFORT,
  })
  if (furtherDays(network, trips) > furtherDays(network, old.trips))
    throw new InputError(msg('trip-edit.crews-full', { week, crews: network.settings.crews }))
  return { trips, faults: [] }
}

export function haulsIn(network: Network, trips: readonly Trip[]): Transfer[] {
  return transfersOf(
    network,
    movesOfTrips(trips).filter((move) => hubEnds(network, move).length === 0),
  )
}

function afterStop(network: Network, { before, trips, edits }: TripWeek, { site, modules, trip }: StopChange): Wanted {
  const name = nameOf(network, site)
  const hub = indexOfSite(network, site)
  if (hub >= network.hubs.length) throw new InputError(msg('trip-edit.not-a-hub', { site: name }))
  const was = fittedAt(trips, site)
  const fromDepot = { from: network.hubs.length, to: hub, modules: modules - was }
  return {
    edits,
    hubs: [site],
    after: afterTransfers(afterTrips(network, before, trips), [fromDepot]),
    hauls: haulsIn(network, trips),
    reloaded: withStopChanged(trips, site, modules - was, trip),
    isLess: modules * was >= 0 && Math.abs(modules) < Math.abs(was),
  }
}

function afterMove(network: Network, { before, trips, edits }: TripWeek, change: MoveChange): Wanted {
  const { week, from, to, by, date, note } = change
  const [sender, receiver] = [from, to].map((id) => nameOf(network, id))
  if (from === to) throw new InputError(msg('hand-edit.same-site', { site: sender }))
  const moves = movesOfTrips(trips)
  const carried = moves.find((move) => isSameMove(move, change))?.modules ?? 0
  const more = change.modules - (change.seen ?? carried)
  if (change.modules === 0 && more === 0)
    throw new InputError(msg('hand-edit.nothing-to-drop', { from: sender, to: receiver, week }))
  const earlier = moveEditsIn(edits).find((edit) => isSameMove(edit, change))
  const edit = { week, from, to, modules: carried + more, was: earlier?.was ?? carried, by, date, note }
  const hauls = [...moves.filter((move) => !isSameMove(move, change)), edit].filter(
    (move) => hubEnds(network, move).length === 0 && move.modules > 0,
  )
  return {
    edits: [...edits.filter((each) => each !== earlier), ...(edit.modules === edit.was ? [] : [edit])],
    hubs: hubEnds(network, change),
    after: afterTransfers(afterTrips(network, before, trips), transfersOf(network, [{ from, to, modules: more }])),
    hauls: transfersOf(network, hauls),
    reloaded: withMoveChanged(trips, change, more),
    isLess: more < 0,
  }
}
