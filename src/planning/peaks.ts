import type { Week } from '../model/calendar'
import { DoorExcess, type HubDoors } from '../model/door-excess'
import type { ScenarioWeek } from '../model/scenarios'

/** Each hub's peak volume in a week: its mean over scenarios, the level that 95% stay under, and the highest. */
export interface WeekPeaks {
  readonly week: Week
  readonly meanM3: Float64Array
  readonly highM3: Float64Array
  readonly highestM3: Float64Array
  /** With doors: the most modules that its parcels would use, as a fraction. */
  readonly modulesUsed?: Float64Array
}

export function weekPeaks(
  demand: ScenarioWeek,
  probabilities: readonly number[],
  hubCount: number,
  doors?: HubDoors,
): WeekPeaks {
  const size = demand.periodStarts.length * hubCount
  const byScenario = probabilities.map((_, scenario) =>
    columnMaxima(demand.volumeM3.subarray(scenario * size, (scenario + 1) * size), hubCount),
  )
  const [meanM3, highM3, highestM3] = [0, 1, 2].map(() => new Float64Array(hubCount))
  const peaks = new Float64Array(probabilities.length)
  for (let hub = 0; hub < hubCount; hub++) {
    for (let scenario = 0; scenario < peaks.length; scenario++) {
      peaks[scenario] = byScenario[scenario][hub]
      meanM3[hub] += probabilities[scenario] * peaks[scenario]
    }
    highestM3[hub] = peaks[placeOfLargest(peaks)]
    // Takes off the highest peaks until they weigh more than 5%.
    for (let weight = 0; weight <= 0.05 + 1e-12;) {
      const scenario = placeOfLargest(peaks)
      highM3[hub] = peaks[scenario]
      peaks[scenario] = -1
      weight += probabilities[scenario]
    }
  }
  return { week: demand.week, meanM3, highM3, highestM3, ...(doors && { modulesUsed: modulesUsed(demand, doors) }) }
}

function modulesUsed(demand: ScenarioWeek, doors: HubDoors): Float64Array {
  const excess = new DoorExcess(doors, demand)
  const most = new Float64Array(doors.fixed.length)
  for (let at = 0; at < demand.volumeM3.length; at++) {
    const hub = at % most.length
    most[hub] = Math.max(most[hub], excess.read(at, hub).modulesUsed())
  }
  return most
}

function placeOfLargest(values: Float64Array): number {
  let largest = 0
  for (let at = 1; at < values.length; at++) if (values[at] > values[largest]) largest = at
  return largest
}

function columnMaxima(values: Float64Array, columns: number): Float64Array {
  const maxima = new Float64Array(columns)
  for (let first = 0; first < values.length; first += columns) {
    for (let column = 0; column < columns; column++) {
      if (values[first + column] > maxima[column]) maxima[column] = values[first + column]
    }
  }
  return maxima
}
