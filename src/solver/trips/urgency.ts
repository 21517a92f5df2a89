/** Puts the hubs that need modules soonest first, at no extra cost: by the dates of days and the order of trips. */
import { range, sum } from 'd3-array'
import { MINUTES_PER_DAY } from '../../model/calendar'
import { DoorExcess, hubDoorsOf } from '../../model/door-excess'
import type { ScenarioWeek } from '../../model/scenarios'
import type { CrewDay } from './crew-day'
import { weightOf, type Schedule } from './schedule'

/** By weekday: the volume that is expected not to fit, summed over the day's periods, until a hub gets its modules. */
export type Needs = (hub: number, week: number) => readonly number[]

/** Among hubs with no need, fitting comes before removing, which leaves the carrier time to empty a module. */
const DELAY_WEIGHT = { fitting: 1e-6, removing: 1e-8 }
/** Only the most urgent trips are tried in the places of earlier ones, and only in so many. */
const MAX_TRIPS_TRIED = { urgent: 24, earlier: 60 }

export function needsIn(schedule: Schedule, demand: readonly ScenarioWeek[], probabilities: readonly number[]): Needs {
  const { network, sites } = schedule.problem
  const known = new Map<string, number[]>()
  return (hub, week) => {
    const before = schedule.stocks[hub * schedule.weekCount + week] - schedule.changeAt(hub, week)
    const key = `${hub} ${week} ${before}`
    if (known.has(key)) return known.get(key)!
    const { periodStarts, volumeM3 } = demand[week]
    const needs = range(7).fill(0)
    const doors = hubDoorsOf(network.settings, [network.hubs[sites[hub]]])
    const excess = doors && new DoorExcess(doors, demand[week])
    let at = sites[hub]
    for (const probability of probabilities) {
      for (const hour of periodStarts) {
        const overflow = excess?.read(at, 0).overflowM3(before) ?? volumeM3[at] - before * network.settings.module_m3
        needs[Math.floor(hour / 24)] += probability * Math.max(0, overflow)
        at += network.hubs.length
      }
    }
    return known.set(key, needs).get(key)!
  }
}

export function putUrgentFirst(schedule: Schedule, needs: Needs = () => []): void {
  const delays = new WeakMap<CrewDay, number>()
  /** The volume that does not fit before the day's hubs are served. */
  function delayOf(day: CrewDay | undefined): number {
    if (!day) return 0
    if (delays.has(day)) return delays.get(day)!
    const { weekday } = day.problem.dates[day.date]
    const delay = sum(day.arrivals(), (minute, stop) => {
      const [hub, modules, time] = [day.sites[stop], -day.loads[stop], weekday + minute / MINUTES_PER_DAY]
      if (hub >= day.problem.hubCount) return 0
      if (modules < 0) return DELAY_WEIGHT.removing * time
      const unmet = sum(needs(hub, day.week), (need, each) => need * Math.max(0, Math.min(1, time - each)))
      return DELAY_WEIGHT.fitting * time + (unmet * modules) / schedule.changeAt(hub, day.week)
    })
    return delays.set(day, delay).get(day)!
  }

  function keeps(changes: readonly (readonly [place: number, day: CrewDay])[], mayBeLater = false): boolean {
    const added = (figure: (day: CrewDay) => number): number =>
      sum(changes, ([place, day]) => (day.isEmpty ? 0 : figure(day)) - figure(schedule.days[place]!))
    if (changes.some(([, day]) => !day.isInTime) || added(weightOf) > 1e-9) return false
    if (!mayBeLater && added(delayOf) > -1e-12) return false
    for (const [place, day] of changes) schedule.set(place, day)
    const isKept = schedule.isFeasible()
    if (isKept) schedule.commit()
    else schedule.rollBack()
    return isKept
  }

  for (let week = 0; week < schedule.weekCount; week++) {
    do while (orderDays(schedule, week, keeps, delayOf));
    while (orderTrips(schedule, week, keeps, delayOf))
  }
}

type Keeps = (changes: readonly (readonly [place: number, day: CrewDay])[], mayBeLater?: boolean) => boolean
type Delay = (day: CrewDay) => number

function placesIn({ days }: Schedule, week: number): number[] {
  return [...days.keys()].filter((place) => days[place]?.week === week)
}

/** Further crews that rules force are spread over the week, so that as few as possible are needed. */
function orderDays(schedule: Schedule, week: number, keeps: Keeps, delayOf: Delay): boolean {
  const { days, crewsOut, problem } = schedule
  const [dates, places] = [problem.datesIn(week), placesIn(schedule, week)]
  const further = Math.max(0, Math.ceil((places.length - sum(dates, (date) => schedule.crews[date])) / dates.length))
  const crews = (date: number): number => schedule.crews[date] + further
  const onDates = new Map(places.map((place) => [place, dates.map((date) => days[place]!.on(date))]))
  const on = (place: number, date: number): CrewDay => onDates.get(place)![date - dates[0]]
  const added = (place: number, date: number): number => delayOf(on(place, date)) - delayOf(days[place]!)
  let hasChanged = false
  for (const place of places) {
    for (const date of dates) {
      if (date === days[place]!.date || !on(place, date).isInTime) continue
      const from = days[place]!.date
      const isMoved = crewsOut[date] < crews(date) && keeps([[place, on(place, date)]], crewsOut[from] > crews(from))
      const isSwapped = (other: number): boolean =>
        days[other]!.date === date &&
        added(place, date) + added(other, from) < 0 &&
        keeps([
          [place, on(place, date)],
          [other, on(other, from)],
        ])
      if (isMoved || places.some(isSwapped)) hasChanged = true
    }
  }
  return hasChanged
}

/** A trip driven backwards, or an urgent one before or in place of an earlier one. */
function orderTrips(schedule: Schedule, week: number, keeps: Keeps, delayOf: Delay): boolean {
  const { days } = schedule
  const rebuilt = (place: number, pieces: readonly (readonly [CrewDay, readonly number[]])[]): [number, CrewDay] => [
    place,
    days[place]!.with(
      pieces.flatMap(([day, stops]) => stops.map((stop) => day.sites[stop])),
      pieces.flatMap(([day, stops]) => stops.map((stop) => day.loads[stop])),
    ),
  ]
  const trips = placesIn(schedule, week)
    .sort((a, b) => days[a]!.date - days[b]!.date)
    .flatMap((place) => days[place]!.trips().map(([first, last]) => ({ place, day: days[place]!, first, last })))
  type Each = (typeof trips)[number]
  const part = (day: CrewDay, from: number, to = day.sites.length - 1): [CrewDay, number[]] => [
    day,
    range(from, to + 1),
  ]
  const whole = ({ day, first, last }: Each): [CrewDay, number[]] => part(day, first, last)
  const replaced = ({ place, day, first, last }: Each, ...pieces: [CrewDay, number[]][]): [number, CrewDay] =>
    rebuilt(place, [part(day, 0, first), ...pieces, part(day, last)])
  const isCurrent = ({ place, day }: Each): boolean => days[place] === day

  function comesBefore(late: Each, early: Each): boolean {
    const { day } = late
    if (late.place === early.place) {
      return keeps([
        rebuilt(late.place, [
          part(day, 0, early.first),
          whole(late),
          part(day, early.first, late.first),
          part(day, late.last),
        ]),
      ])
    }
    return (
      keeps([replaced(early, whole(late)), replaced(late, whole(early))]) ||
      keeps([replaced(early, whole(late), whole(early)), replaced(late)])
    )
  }

  let hasChanged = false
  for (const trip of trips) {
    if (isCurrent(trip) && keeps([replaced(trip, [trip.day, range(trip.last - 1, trip.first, -1)])])) hasChanged = true
  }
  const delays = trips.map(
    (trip) =>
      delayOf(trip.day) -
      delayOf(
        trip.day.with(
          trip.day.sites.slice(),
          trip.day.loads.map((modules, stop) => (stop > trip.first && stop < trip.last ? 0 : modules)),
        ),
      ),
  )
  for (const at of range(trips.length)
    .sort((a, b) => delays[b] - delays[a])
    .slice(0, MAX_TRIPS_TRIED.urgent)) {
    const earlier = trips.slice(0, Math.min(at, MAX_TRIPS_TRIED.earlier))
    if (isCurrent(trips[at]) && earlier.some((early) => isCurrent(early) && comesBefore(trips[at], early)))
      hasChanged = true
  }
  return hasChanged
}
