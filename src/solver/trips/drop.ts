/** Local search that leaves out whatever does not pay. */
import { range } from 'd3-array'
import { isBetter, type Schedule } from './schedule'
import { splitChangedDays } from './split'

/** Less than this is rounding error in a window's cost. */
const MIN_SAVING = 1e-7

/** Drops weeks, days, trips, visits, pairs of visits and single modules for as long as one lowers the cost. */
export function dropWhatDoesNotPay(schedule: Schedule): boolean {
  let score = schedule.score()
  let hasDropped = false
  function keeps(change: () => void): boolean {
    change()
    splitChangedDays(schedule)
    const next = schedule.isFeasible() ? schedule.score() : undefined
    if (!next || !isBetter(next, score, MIN_SAVING)) {
      schedule.rollBack()
      return false
    }
    schedule.commit()
    score = next
    return (hasDropped = true)
  }
  for (let isAgain = true; isAgain;) {
    isAgain = false
    for (const place of schedule.days.keys()) {
      while (schedule.days[place] && dropsFrom(schedule, place).some(keeps)) isAgain = true
    }
    for (const week of range(schedule.weekCount)) {
      const dropWeek = (): void =>
        schedule.days.forEach((day, place) => day?.week === week && schedule.set(place, undefined))
      if (keeps(dropWeek)) isAgain = true
    }
  }
  return hasDropped
}

/** The smallest first, so that a day is not given up for a part that could go by itself. */
function dropsFrom(schedule: Schedule, place: number): (() => void)[] {
  const day = schedule.days[place]!
  const { sites, loads } = day
  const without = (isDropped: (stop: number) => boolean) => (): void =>
    schedule.remove(place, (_, stop) => isDropped(stop))
  const lighter =
    (...stops: number[]) =>
    (): void =>
      schedule.set(
        place,
        day.with(
          sites.slice(),
          loads.map((modules, stop) => modules - (stops.includes(stop) ? Math.sign(modules) : 0)),
        ),
      )
  const trips = day.trips()
  const visits = trips.flatMap(([first, last]) => range(first + 1, last))
  const pairs = visits.flatMap((stop) =>
    visits
      .filter((next) => next > stop && next <= stop + 3 && loads[stop] * loads[next] < 0)
      .map((next) => [stop, next]),
  )
  return [
    ...visits.map((stop) => without((each) => each === stop)),
    ...visits.filter((stop) => Math.abs(loads[stop]) > 1).map((stop) => lighter(stop)),
    ...visits
      .filter((stop) => schedule.placesOf[sites[stop]].length > 1)
      .map((stop) => (): void => schedule.removeHub(sites[stop])),
    ...pairs.map((pair) => lighter(...pair)),
    ...trips.map(([first, last]) => without((stop) => stop > first && stop < last)),
    () => schedule.set(place, undefined),
  ]
}
