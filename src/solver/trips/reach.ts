/** Hubs that no crew's day can reach. */
import { range } from 'd3-array'
import type { Week } from '../../model/calendar'
import { msg, someOf, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import { InputError } from '../../model/problems'
import { CrewDay } from './crew-day'
import type { Schedule } from './schedule'
import { TripProblem } from './trip-problem'

/** So many hubs are checked with one table of distances. */
const HUBS_AT_ONCE = 200
const MAX_NAMED = 20

/** Throws for each of these hubs at which not even one module can be fitted, by a day that does nothing else. */
export function checkReach(network: Network, week: Week, hubs: readonly number[]): void {
  // A public holiday shuts a hub out for one week, which is no fault in its hours.
  const usual = { ...network, publicHolidays: [] }
  const messages = range(0, hubs.length, HUBS_AT_ONCE).flatMap((first) => {
    const problem = new TripProblem(usual, [week], hubs.slice(first, first + HUBS_AT_ONCE))
    return range(problem.hubCount).flatMap((hub) => whyUnreachable(problem, hub) ?? [])
  })
  if (messages.length === 0) return
  const more =
    messages.length > MAX_NAMED ? [msg('trips.more-out-of-reach', { count: messages.length - MAX_NAMED })] : []
  throw new InputError([...messages.slice(0, MAX_NAMED), ...more].map((message) => ({ severity: 'error', message })))
}

function whyUnreachable(problem: TripProblem, hub: number): Message | undefined {
  const days = problem.depots.flatMap((depot) =>
    problem.datesIn(0).map((date) => new CrewDay(problem, date, [depot, hub, depot], [0, -1, 0])),
  )
  if (days.some(({ isInTime }) => isInTime)) return undefined
  const { settings, hubs } = problem.network
  const { id, name, access_hours } = hubs[problem.sites[hub]]
  const { km, busyMinutes } = days.reduce((best, day) => (day.km < best.km ? day : best))
  const named = { id, name, hasName: name !== id, hours: settings.crew_hours }
  return busyMinutes > problem.crew.dayMinutes
    ? msg('trips.too-far', { ...named, km, needed: Math.ceil(busyMinutes / 6) / 10 })
    : msg('trips.never-open', { ...named, access: access_hours!, start: settings.crew_start })
}

/** For a search that has ended with hubs outside their limits, although it could call on further crews. */
export function unservedError(schedule: Schedule): InputError {
  const { network, sites, weeks } = schedule.problem
  const hubs = schedule.hubsInBreach().map((hub) => network.hubs[sites[hub]].name)
  return new InputError(msg('trips.unserved', { hubs: someOf(hubs), hasHubs: hubs.length > 0, week: weeks[0] }))
}
