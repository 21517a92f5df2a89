/** A generated city as the subject of a study. */
import { range } from 'd3-array'
import { addWeeks, type Week } from '../model/calendar'
import { msg } from '../model/message'
import { completeNetwork } from '../model/network'
import type { ScenarioWeek } from '../model/scenarios'
import type { GivenSettings } from '../model/settings'
import { digestOf } from '../planning/digest'
import type { DemandSource, StudyCase } from './study-interface'
import { CITY_FIRST_WEEK, generateCity } from '../samples/city'
import { cityScenarioWeek, PERIOD_STARTS } from '../samples/demand'
import type { CitySize } from '../samples/sizes'
import { numbered } from './sample'

type DrawWeek = (week: Week, spare?: ScenarioWeek) => ScenarioWeek

export function cityCase(size: CitySize, settings: GivenSettings = {}): StudyCase {
  const city = generateCity(size)
  const tables = { ...city.tables, settings }
  const demand: DemandSource = {
    kind: 'process',
    from: CITY_FIRST_WEEK,
    draw({ from, weeks, count, seed, windowWeeks = weeks }) {
      const dates = range(weeks).map((ahead) => addWeeks(from, ahead))
      const draw: DrawWeek = (week, spare) => cityScenarioWeek(city, { week, count, seed }, spare)
      return numbered(weeksOnDemand(dates, PERIOD_STARTS, windowWeeks, draw), count)
    },
  }
  const digest = digestOf([tables, city.seasons])
  const name = msg('study.generated-city', { size })
  return { name, tables, network: completeNetwork(tables), demand, digest, warnings: [] }
}

/**
 * Weeks that are drawn when their demand is first read, of which at most `windowWeeks` are held. Each further week
 * reuses the memory of a `spare` week outside its window. Dropping that week would not free it: shared memory puts no
 * pressure on the garbage collector.
 */
export function weeksOnDemand(
  weeks: readonly Week[],
  periodStarts: readonly number[],
  windowWeeks: number,
  draw: DrawWeek,
): ScenarioWeek[] {
  const drawn: (ScenarioWeek | undefined)[] = weeks.map(() => undefined)
  const load = (at: number): ScenarioWeek => {
    const held = drawn.flatMap((week, place) => (week ? place : []))
    let spare: ScenarioWeek | undefined
    if (held.length >= windowWeeks) {
      // Either the earliest has left the window, or a new plan has begun and has yet to reach the latest.
      const place = held[0] <= at - windowWeeks ? held[0] : held[held.length - 1]
      spare = drawn[place]
      drawn[place] = undefined
    }
    return (drawn[at] = draw(weeks[at], spare))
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
