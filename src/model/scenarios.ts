import { sum } from 'd3-array'
import type { Week } from './calendar'
import { msg } from './message'
import { InputError, nearestName } from './problems'
import type { Settings } from './settings'

/**
 * One week of demand. A *slot* is one period of one scenario, numbered `scenario × periods + period`, and each array
 * holds `slot × hubs + hub`, with hubs in the network's order.
 */
export interface ScenarioWeek {
  readonly week: Week
  /** When each period starts, in hours since Monday 00:00, ascending. Periods that are left out have no demand. */
  readonly periodStarts: readonly number[]
  readonly volumeM3: Float64Array
  readonly pickups: Float32Array
  readonly deliveries: Float32Array
}

/** Joint demand for consecutive weeks. */
export interface Scenarios {
  readonly names: readonly string[]
  readonly weeks: readonly ScenarioWeek[]
  /** Drawn from a forecast, so that another draw would price every plan a little differently. */
  readonly isSample?: boolean
  /** From a forecast. */
  readonly later?: LaterDemand
}

/** Any one week's demand, up to half a year past a plan's windows. */
export interface LaterDemand {
  /** Whether it follows the network's events. */
  readonly hasEvents: boolean
  demandIn(week: Week): ScenarioWeek
  /** By hub: a figure that rises with the week's demand, and is the same for weeks that are alike. */
  levelsIn(week: Week): Float64Array
}

/** How far past its last week a window can see an event or a freeze. */
export const MAX_WEEKS_SEEN = 26

/** The solver's threads read shared memory without a copy, but the garbage collector is in no hurry to free it. */
export type BufferKind = new (bytes: number) => ArrayBufferLike

/** A week with no demand yet, by default in shared memory. */
export function emptyScenarioWeek(
  week: Week,
  periodStarts: readonly number[],
  scenarioCount: number,
  hubCount: number,
  memory: BufferKind = SharedArrayBuffer,
): ScenarioWeek {
  const size = scenarioCount * periodStarts.length * hubCount
  return {
    week,
    periodStarts,
    volumeM3: new Float64Array(new memory(8 * size)),
    pickups: new Float32Array(new memory(4 * size)),
    deliveries: new Float32Array(new memory(4 * size)),
  }
}

/** Each scenario's probability. One that `scenario_weights` does not name counts 1 before scaling. */
export function scenarioProbabilities(names: readonly string[], { scenario_weights }: Settings): number[] {
  const given = new Map(Object.entries(scenario_weights))
  for (const name of given.keys()) {
    if (names.includes(name)) continue
    throw new InputError(msg('bad-setting.unknown-scenario', { name, example: nearestName(name, names) ?? names[0] }))
  }
  const weights = names.map((name) => given.get(name) ?? 1)
  const total = sum(weights)
  if (total === 0) throw new InputError(msg('bad-setting.no-weight'))
  return weights.map((weight) => weight / total)
}
