import { refuseExistingCase, writeCase } from '../../export/cases/write-case'
import { addWeeks, type Week } from '../../model/calendar'
import type { ScenarioWeek } from '../../model/scenarios'
import { PAPER_HISTORY_SETTINGS } from '../../model/settings'
import { CITY_FIRST_WEEK, generateCity } from '../../samples/city'
import { cityScenarios } from '../../samples/demand'
import { CITY_SETTINGS, historyBlocks, workingTables } from '../../samples/sample-city'
import { CITY_SCALES, CITY_SIZES, type CitySize } from '../../samples/sizes'

/** The size that a letter names. */
export function citySizeOf(letter: string): CitySize | undefined {
  return CITY_SIZES.find((size) => size === letter)
}

export interface ExampleOptions {
  readonly size: CitySize
  readonly seed: number
  /** Of scenarios. */
  readonly weeks: number
  /** By default 20 scenarios and 26 weeks of history, and half of each for the two largest cities. */
  readonly scenarios?: number
  readonly historyWeeks?: number
  /** The paper's settings and fleet, with no stock at the hubs, in place of those of a network that is already running. */
  readonly paper?: boolean
}

interface Example {
  readonly hubs: number
  readonly cells: number
  readonly from: Week
  readonly scenarios: number
  readonly historyWeeks: number
}

const LARGE_CITY_HUBS = 200

/** Writes a generated city as a case, with a history and scenarios. It never touches a case that is already there. */
export async function writeExample(folder: string, options: ExampleOptions): Promise<Example> {
  await refuseExistingCase(folder)
  const { size, seed, weeks, paper } = options
  const { hubs, cells } = CITY_SCALES[size]
  const isLarge = hubs > LARGE_CITY_HUBS
  const { scenarios = isLarge ? 10 : 20, historyWeeks = isLarge ? 13 : 26 } = options
  const city = generateCity(size)
  function* oneWeekAtATime(): Generator<ScenarioWeek> {
    for (let week = 0; week < weeks; week++) {
      yield* cityScenarios(city, { from: addWeeks(CITY_FIRST_WEEK, week), weeks: 1, count: scenarios, seed }).weeks
    }
  }
  await writeCase(folder, {
    tables: paper ? { ...city.tables, settings: { ...PAPER_HISTORY_SETTINGS, ...CITY_SETTINGS } } : workingTables(city),
    history: historyBlocks(city, historyWeeks, seed),
    scenarios:
      weeks > 0
        ? { names: Array.from({ length: scenarios }, (_, index) => String(index + 1)), weeks: oneWeekAtATime() }
        : undefined,
  })
  return { hubs, cells, from: CITY_FIRST_WEEK, scenarios, historyWeeks }
}
