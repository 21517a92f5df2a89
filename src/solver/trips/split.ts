/** Cuts a day's visits into trips. */
import type { CrewDay } from './crew-day'
import { weightOf, type Schedule } from './schedule'

/** Cuts each changed day anew, where that ends an overload or costs less. */
export function splitChangedDays(schedule: Schedule): void {
  for (const place of schedule.changedPlaces) {
    const day = schedule.days[place]
    if (!day || (day.overload === 0 && day.sites.length === day.visits + 2)) continue
    const split = splitIntoTrips(day)
    if (!split?.isInTime) continue
    const isCheaper = day.overload > 0 || !day.isInTime || weightOf(split) < weightOf(day)
    if (isCheaper && schedule.shortage(day, split) <= schedule.shortage()) schedule.set(place, split)
  }
}

/**
 * The same visits in the same order, with the calls at a depot that keep the van within its load in the fewest km: a
 * shortest path over the places where a trip could end. Undefined if one visit alone overfills the van.
 */
function splitIntoTrips(day: CrewDay): CrewDay | undefined {
  const { problem } = day
  const { hubCount, depots, crew } = problem
  const hubs: number[] = []
  const loads: number[] = []
  for (let at = 0; at < day.sites.length; at++) {
    if (day.sites[at] >= hubCount) continue
    hubs.push(day.sites[at])
    loads.push(day.loads[at])
  }
  /** By visit: the least extra km with a trip starting there, the depot that it starts from, and the trip before. */
  const [extraKm, depotBefore, previous] = [[0], [day.sites[0]], [-1]]
  for (let next = 1; next <= hubs.length; next++) {
    let least = Infinity
    for (let first = next - 1, load = 0, lowest = 0, highest = 0; first >= 0; first--) {
      load -= loads[first]
      if (load < lowest) lowest = load
      else if (load > highest) highest = load
      if (highest - lowest > crew.vanModules) break
      if (extraKm[first] > least) continue
      least = extraKm[first]
      previous[next] = first
    }
    if (least === Infinity) return undefined
    if (next === hubs.length) break
    extraKm[next] = Infinity
    for (const depot of depots) {
      const km =
        problem.km(hubs[next - 1], depot) + problem.km(depot, hubs[next]) - problem.km(hubs[next - 1], hubs[next])
      if (least + km >= extraKm[next]) continue
      extraKm[next] = least + km
      depotBefore[next] = depot
    }
  }
  const [newSites, newLoads] = [[day.sites[0]], [0]]
  for (let end = hubs.length; end > 0; end = previous[end]) {
    for (let at = end - 1; at >= previous[end]; at--) {
      newSites.push(hubs[at])
      newLoads.push(loads[at])
    }
    newSites.push(depotBefore[previous[end]])
    newLoads.push(0)
  }
  return day.with(newSites.reverse(), newLoads.reverse())
}
