/** A generated city as the subject of a study. */
import { addWeeks, type Week } from '../../model/calendar'
import { completeNetwork } from '../../model/network'
import type { ScenarioWeek } from '../../model/scenarios'
import type { GivenSettings } from '../../model/settings'
import { digestOf } from '../digest'
import type { Demand, StudyCase } from '../study'
import { CITY_FIRST_WEEK, generateCity } from './city'
import { cityScenarios, PERIOD_STARTS } from './demand'
import type { CitySize } from './sizes'

/** The longest window of the paper's experiments: a week, and a lookahead of two. */
const WEEKS_HELD = 3

export function cityCase(size: CitySize, settings: GivenSettings = {}): StudyCase {
  const city = generateCity(size)
  const tables = { ...city.tables, settings }
  const demand: Demand = {
    kind: 'process',
    from: CITY_FIRST_WEEK,
    draw: ({ from, weeks, count, seed }) => ({
      names: Array.from({ length: count }, (_, scenario) => String(scenario + 1)),
      weeks: weeksOnDemand(
        Array.from({ length: weeks }, (_, ahead) => addWeeks(from, ahead)),
        PERIOD_STARTS,
        (week) => cityScenarios(city, { from: week, weeks: 1, count, seed }).weeks[0],
      ),
    }),
  }
  const digest = digestOf([tables, city.seasons])
  return { name: `Generated city ${size}`, tables, network: completeNetwork(tables), demand, digest, warnings: [] }
}

/**
 * Weeks that are drawn when their demand is first read. Only the last `WEEKS_HELD` to be drawn stay in memory, which is
 * all that a rolling horizon reads. Any other is drawn again, to the same values.
 */
export function weeksOnDemand(
  weeks: readonly Week[],
  periodStarts: readonly number[],
  draw: (week: Week) => ScenarioWeek,
): ScenarioWeek[] {
  const drawn: (ScenarioWeek | undefined)[] = weeks.map(() => undefined)
  const held: number[] = []
  const load = (at: number): ScenarioWeek => {
    if (held.push(at) > WEEKS_HELD) drawn[held.shift()!] = undefined
    return (drawn[at] = draw(weeks[at]))
  }
  return weeks.map((week, at) => ({
    week,
    periodStarts,
    get volumeM3() {
      return (drawn[at] ?? load(at)).volumeM3
    },
    get pickups() {
      return (drawn[at] ?? load(at)).pickups
    },
    get deliveries() {
      return (drawn[at] ?? load(at)).deliveries
    },
  }))
}
