import { group } from 'd3-array'
import { addWeeks, dateOf, HOURS_PER_WEEK, mondayOf, type Minute } from '../../model/calendar'
import { LIMITS, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import { emptyScenarioWeek, sizeColumns, withSizes, type Scenarios, type ScenarioWeek } from '../../model/scenarios'

/** More stops or m³ than this at one hub in one period is a typing error. */
export const MAX_DEMAND = 1e7

/** One period of a week, for all scenarios. */
export interface GridPeriod extends Pick<ScenarioWeek, 'volumeM3' | 'pickups' | 'deliveries'> {
  /** In the order of the grid's sizes. */
  readonly bySize: readonly Float32Array[]
  /** A hub's entry is at `offset + scenario × stride + hub`. */
  readonly offset: number
  readonly stride: number
  /** A bit for each entry of the week, set once a row has filled it. */
  readonly filled: Uint8Array
}

/** The arrays for a file's scenarios, made once at their final size, when its names and hours are known. */
export class ScenarioGrid {
  readonly scenarios: Scenarios
  readonly periods = new Map<Minute, GridPeriod>()

  constructor(
    file: string,
    names: readonly string[],
    hours: ReadonlySet<Minute>,
    hubCount: number,
    sizes?: readonly string[],
  ) {
    const mondayAt = (minute: Minute): number => mondayOf(Math.floor(minute / 1440))
    const sorted = [...hours].sort((a, b) => a - b)
    const first = mondayAt(sorted[0])
    const weekCount = (mondayAt(sorted[sorted.length - 1]) - first) / 7 + 1
    checkScenarioSize(file, names.length, hours.size, hubCount)
    if (weekCount > LIMITS.scenarioWeeks) {
      throw refusal(
        file,
        msg('import.too-many-weeks', { weeks: weekCount, first: dateOf(first), limit: LIMITS.scenarioWeeks }),
      )
    }
    const byWeek = group(sorted, (minute) => (mondayAt(minute) - first) / 7)
    const weeks = Array.from({ length: weekCount }, (_, index) => {
      const minutes = byWeek.get(index) ?? []
      const starts = minutes.map((minute) => minute / 60 - first * 24 - index * HOURS_PER_WEEK)
      const week = withSizes(emptyScenarioWeek(addWeeks(dateOf(first), index), starts, names.length, hubCount), sizes)
      const { volumeM3, pickups, deliveries } = week
      const shared = {
        volumeM3,
        pickups,
        deliveries,
        bySize: sizeColumns(week),
        filled: new Uint8Array(Math.ceil(volumeM3.length / 8)),
      }
      minutes.forEach((minute, at) =>
        this.periods.set(minute, { ...shared, offset: at * hubCount, stride: minutes.length * hubCount }),
      )
      return week
    })
    this.scenarios = { names, weeks }
  }
}

export function checkScenarioSize(file: string, names: number, periods: number, hubs: number): void {
  if (names > LIMITS.scenarios) throw refusal(file, msg('import.too-many-scenarios', { limit: LIMITS.scenarios }))
  if (names * periods * hubs > LIMITS.scenarioValues) {
    throw refusal(file, msg('import.scenarios-too-large', { limit: LIMITS.scenarioValues }))
  }
}

/** Marks an entry as filled. False if it was already. */
export function claim({ filled }: GridPeriod, at: number): boolean {
  const bit = 1 << (at & 7)
  if (filled[at >>> 3] & bit) return false
  filled[at >>> 3] |= bit
  return true
}
