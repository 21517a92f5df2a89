/** What a visit really adds to a week's trips: its detour and its time, and the call-out if a crew goes out for it alone. */
import { range, sum } from 'd3-array'
import { crewDatesIn, crewsOn, isFrozen } from '../../model/crew-calendar'
import { isSameCrewDay } from '../../model/edits'
import type { Network } from '../../model/network'
import type { Move, PlanWeek } from '../../model/plan'
import type { Visit } from '../../model/reasons'
import { crewDaysOf } from '../../model/trips'
import { CrewDay } from '../../solver/trips/crew-day'
import { dayOfTrips, inOrderOfTime, tripsOfDay, type TripOutline } from '../../solver/trips/trip-list'
import { TripProblem } from '../../solver/trips/trip-problem'
import type { Stock } from '../../solver/window'
import { indexOfSite } from '../earlier-plan'
import { withMoveChanged, withStopChanged } from '../trips/change-loads'
import { firstShortage, timeDay } from '../trips/timed-trips'
import type { Undoing } from './journeys'

/** What the week's trips would cost less without a move, or without the journey of which it is a leg. */
export function addedByMove(network: Network, { week, trips = [] }: PlanWeek, move: Move, undoing: Undoing): number {
  let without: readonly TripOutline[] = trips
  if (undoing.via.length === 0) without = withMoveChanged(trips, move, -move.modules) ?? trips
  else {
    const atHubs = [...undoing.gains].filter(([site]) => indexOfSite(network, site) < network.hubs.length)
    for (const [hub, gain] of atHubs) without = withStopChanged(without, hub, -gain) ?? without
  }
  const changed = trips.filter((trip) => !without.includes(trip))
  const costOf = (all: readonly TripOutline[]): number =>
    sum(crewDaysOf(all.filter((trip) => changed.some((day) => isSameCrewDay(day, trip)))), (day) =>
      sum(timeDay(network, week, day).trips, ({ cost }) => cost),
    )
  return costOf(trips) - costOf(without)
}

/**
 * The cheapest way to fit one module more at a hub, or with a `step` of −1 one fewer, with every other stop as it is.
 * Undefined if no day can do it, as when no depot has a module. `before` is the stock that the week starts from.
 */
export function cheapestVisit(
  network: Network,
  { week, trips = [] }: PlanWeek,
  before: Stock,
  { hub, step }: { readonly hub: number; readonly step: number },
): { cost: number; visit: Visit } | undefined {
  const { settings } = network
  const dates = crewDatesIn(settings, week)
  const onDays = crewDaysOf(trips).flatMap((own) => {
    const visited = own.flatMap(({ stops }) => stops.slice(1, -1).map(({ site }) => indexOfSite(network, site)))
    const day = dayOfTrips(new TripProblem(network, [week], [...new Set([hub, ...visited])]), 0, own, true)!
    return withVisit(day, -step).map((made) => ({
      made,
      crew: own[0].crew,
      own,
      cost: made.isEmpty ? -day.cost : made.cost - day.cost,
      visit: 'detour' as Visit,
    }))
  })
  const alone = new TripProblem(network, [week], [hub])
  const callOuts = dates.flatMap((date, at) => {
    const crew = range(1, trips.length + 2).find(
      (each) => !trips.some((trip) => isSameCrewDay(trip, { date, crew: each })),
    )!
    const visit: Visit = isFrozen(settings, week) || crew > crewsOn(settings, date) ? 'further' : 'callout'
    return alone.depots
      .map((depot) => new CrewDay(alone, at, [depot, 0, depot], [0, -step, 0]))
      .map((made) => ({ made, crew, own: [], cost: made.cost, visit }))
  })
  const lastResort = ({ visit }: { visit: Visit }): number => Number(visit === 'further')
  return [...onDays, ...callOuts]
    .filter(({ made }) => made.isInTime && made.overload === 0)
    .sort((a, b) => lastResort(a) - lastResort(b) || a.cost - b.cost)
    .find(({ made, crew, own }) => {
      const others = trips.filter((trip) => !own.some((one) => one === trip))
      return !firstShortage(network, before, inOrderOfTime([...others, ...tripsOfDay(made, crew)]))
    })
}

/** The day with so many more modules loaded at its problem's first hub: at a stop there, a new stop, or a trip of its own. */
function withVisit(day: CrewDay, loads: number): CrewDay[] {
  const { sites, problem } = day
  return range(1, sites.length).flatMap((at) => {
    if (sites[at] === 0) return day.with([...sites], day.loads.with(at, day.loads[at] + loads))
    const between = day.with(sites.toSpliced(at, 0, 0), day.loads.toSpliced(at, 0, loads))
    if (sites[at] < problem.hubCount) return between
    return [between, day.with(sites.toSpliced(at, 0, sites[at], 0), day.loads.toSpliced(at, 0, 0, loads))]
  })
}
