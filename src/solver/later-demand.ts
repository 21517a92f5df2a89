/** The demand of the weeks after a window, for its stages. */
import { range } from 'd3-array'
import { weeksBetween, type Week } from '../model/calendar'
import type { LaterDemand, Scenarios, ScenarioWeek } from '../model/scenarios'

const ofGiven = new WeakMap<Scenarios, LaterDemand>()

/** A forecast draws any week. A case's own scenarios have the weeks that they have, and then their last goes on. */
export function laterDemandOf(scenarios: Scenarios, hubs: number): LaterDemand {
  if (scenarios.later) return scenarios.later
  if (ofGiven.has(scenarios)) return ofGiven.get(scenarios)!
  const { weeks, names } = scenarios
  const repeated = new Map<Week, ScenarioWeek>()
  function demandIn(week: Week): ScenarioWeek {
    const own = weeks[weeksBetween(weeks[0].week, week)] ?? repeated.get(week)
    return own ?? repeated.set(week, { ...weeks.at(-1)!, week }).get(week)!
  }
  function levelsIn(week: Week): Float64Array {
    const { periodStarts, volumeM3 } = demandIn(week)
    const slots = names.length * periodStarts.length
    const peaks = new Float64Array(hubs)
    for (const hub of range(hubs))
      for (let slot = 0; slot < slots; slot++) peaks[hub] = Math.max(peaks[hub], volumeM3[slot * hubs + hub])
    return peaks
  }
  return ofGiven.set(scenarios, { hasEvents: false, demandIn, levelsIn }).get(scenarios)!
}
