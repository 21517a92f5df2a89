/** The core point, at which Pareto-optimal cuts are highest. It is by week and hub: no cut depends on a depot's stock. */
import { sum } from 'd3-array'
import { fleetSize, type Stock, type Window } from '../window'

/** Halfway between each hub's limits, and nearer its minimum as far as the fleet requires. */
export function firstCorePoint({ weeks, start }: Window): Float64Array[] {
  return weeks.map(({ least, most }) => {
    const halves = Float64Array.from(most, (modules, hub) => (modules - least[hub]) / 2)
    const wanted = sum(halves)
    const spare = fleetSize(start) - fleetSize(least)
    const scale = wanted > spare ? spare / wanted : 1
    return halves.map((modules, hub) => least[hub] + scale * modules)
  })
}

export function halfwayTo(core: readonly Float64Array[], stocks: readonly Stock[]): Float64Array[] {
  return core.map((point, week) => point.map((modules, hub) => (modules + stocks[week][hub]) / 2))
}
