/** Local search between the ruins: a run of stops is moved or turned round whole, which keeps its loads in balance. */
import type { Schedule } from './schedule'
import { splitChangedDays } from './split'

/** A hub is put next to one of so many of its nearest. */
const NEAREST = 8

/**
 * Makes a random hub lead straight to one of its neighbours: by reversing the stops between them (2-opt), or by moving a
 * run that starts at the neighbour (or-opt). Returns false, with nothing changed, unless that adds less than `mostKm`.
 */
export function moveSegment(schedule: Schedule, random: () => number, mostKm: number): boolean {
  const { problem, placesOf, days } = schedule
  const below = (count: number): number => Math.floor(random() * count)
  const place = below(days.length)
  const day = days[place]
  if (!day) return false
  const { sites, loads } = day
  const at = 1 + below(sites.length - 2)
  if (sites[at] >= problem.hubCount) return false
  const near = problem.neighboursOf(sites[at])
  const next = near[below(Math.min(NEAREST, near.length))]
  const otherPlace = placesOf[next]?.[below(placesOf[next].length)]
  const other = days[otherPlace]
  if (other?.week !== day.week || sites[at + 1] === next) return false
  const first = other.sites.indexOf(next)

  if (other === day && first > at && random() < 0.4) {
    let km =
      problem.km(sites[at], next) + problem.km(sites[at + 1], sites[first + 1]) - problem.km(next, sites[first + 1])
    for (let stop = at; stop < first; stop++) {
      km += (stop > at ? problem.km(sites[stop + 1], sites[stop]) : 0) - problem.km(sites[stop], sites[stop + 1])
    }
    if (km >= mostKm) return false
    const turned = (all: number[]): number[] =>
      all.toSpliced(at + 1, first - at, ...all.slice(at + 1, first + 1).reverse())
    schedule.set(place, day.with(turned(sites), turned(loads)))
  } else {
    const from = other.sites
    const joining =
      problem.km(sites[at], next) - problem.km(sites[at], sites[at + 1]) - problem.km(from[first - 1], next)
    let end = 0
    for (let last = first, found = 0; last < from.length - 1 && (other !== day || last !== at); last++) {
      const leaving = problem.km(from[first - 1], from[last + 1]) - problem.km(from[last], from[last + 1])
      // Each end that is short enough has the same chance.
      if (joining + leaving + problem.km(from[last], sites[at + 1]) < mostKm && below(++found) === 0) end = last + 1
    }
    if (end === 0) return false
    const gap = other === day && first < at ? at + 1 - (end - first) : at + 1
    const [restSites, restLoads] = [from.toSpliced(first, end - first), other.loads.toSpliced(first, end - first)]
    const longer = day.with(
      (other === day ? restSites : sites).toSpliced(gap, 0, ...from.slice(first, end)),
      (other === day ? restLoads : loads).toSpliced(gap, 0, ...other.loads.slice(first, end)),
    )
    if (other !== day && !longer.isInTime) return false
    if (other !== day) schedule.set(otherPlace, other.with(restSites, restLoads))
    schedule.set(place, longer)
  }
  splitChangedDays(schedule)
  return true
}
