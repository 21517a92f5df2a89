import { maxIndex } from 'd3-array'
import { DoorExcess, hubDoorsOf } from '../../model/door-excess'
import type { ShortSize } from '../../model/reasons'
import type { ScenarioWeek } from '../../model/scenarios'
import { NEGLIGIBLE_M3, type Instance } from '../../solver/window'

/** The size whose doors account for most of a hub's expected overflow at this stock. Undefined without sizes or overflow. */
export function shortSizeAt(
  { network: { settings, hubs }, probabilities }: Instance,
  demand: ScenarioWeek,
  hub: number,
  modules: number,
): ShortSize | undefined {
  const doors = hubDoorsOf(settings, [hubs[hub]])
  if (!doors || !demand.sizes || doors.sizes.length === 1) return undefined
  const { sizes, perModule, fixed } = doors
  const excess = new DoorExcess(doors, demand)
  const bySize = new Float64Array(sizes.length + 1)
  const periods = demand.periodStarts.length
  for (let slot = 0; slot < probabilities.length * periods; slot++) {
    const overflow = excess.read(slot * hubs.length + hub, 0).overflowM3(modules)
    if (overflow > NEGLIGIBLE_M3)
      bySize[excess.tightest(modules)] += probabilities[Math.floor(slot / periods)] * overflow
  }
  const size = maxIndex(bySize.subarray(0, sizes.length))
  const doorsFrom = (least: number): number => fixed[0][least] + modules * perModule[least]
  // A hub with no doors at all is short of no size in particular.
  if (bySize[size] === 0 || doorsFrom(0) === 0) return undefined
  return { size: sizes[size], place: size === 0 ? 'smallest' : doorsFrom(size + 1) > 0 ? 'between' : 'largest' }
}
