import { sum } from 'd3-array'
import type { Week } from './calendar'
import { msg } from './message'
import { InputError, nearestName } from './problems'
import type { Settings } from './settings'

/** What past and future demand share: arrays with an entry for each hub in each period. */
export interface Demand {
  readonly volumeM3: Float64Array
  readonly pickups: Float32Array
  readonly deliveries: Float32Array
  /** The names of the sizes that parcels are counted by, where they are. */
  readonly sizes?: readonly string[]
  /** For one size after another, as many entries as `volumeM3`: the parcels of that size among that volume. */
  readonly sizeParcels?: Float32Array
}

/** One for each of its `sizes`. */
export function sizeColumns({ sizes = [], sizeParcels, volumeM3: { length } }: Demand): Float32Array[] {
  return sizes.map((_, size) => sizeParcels!.subarray(size * length, (size + 1) * length))
}

export function demandColumns(demand: Demand): (Float64Array | Float32Array)[] {
  return [demand.volumeM3, demand.pickups, demand.deliveries, ...sizeColumns(demand)]
}

/** Each array of one demand beside its match in another, which has the same sizes. */
export function columnPairs(from: Demand, to: Demand): [Float64Array | Float32Array, Float64Array | Float32Array][] {
  const [own, other] = [from, to].map(demandColumns)
  return own.map((column, at) => [column, other[at]])
}

/**
 * One week of demand. A *slot* is one period of one scenario, numbered `scenario × periods + period`, and each array
 * holds `slot × hubs + hub`, with hubs in the network's order.
 */
export interface ScenarioWeek extends Demand {
  readonly week: Week
  /** When each period starts, in hours since Monday 00:00, ascending. Periods that are left out have no demand. */
  readonly periodStarts: readonly number[]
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

/** The week with room to count parcels by these sizes, in memory of its own kind. With none, the week itself. */
export function withSizes(week: ScenarioWeek, sizes: readonly string[] | undefined): ScenarioWeek {
  if (!sizes) return week
  const memory = week.volumeM3.buffer.constructor as BufferKind
  return { ...week, sizes, sizeParcels: new Float32Array(new memory(4 * sizes.length * week.volumeM3.length)) }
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
