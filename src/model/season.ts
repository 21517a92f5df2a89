/** The coming weeks as they would go with one fleet. The fleet study's `results.json` has these fields. */
import type { Week } from './calendar'
import type { Message } from './message'

export type SeasonWeek = {
  readonly week: Week
  /** Each hub's highest load of the week, added up, in parcels: the median, and what 19 scenarios in 20 stay under. */
  readonly demand: number
  readonly demand_high: number
  /** The parcels that the hubs have room for. */
  readonly capacity: number
  /** The share of hub-days with overflow, on the scenarios that the week was planned for. */
  readonly overflow_risk: number
  /** At hubs. */
  readonly modules: number
  readonly spare: number
  readonly moved: number
  /** Null for no limit, and 0 in a freeze. */
  readonly move_cap: number | null
  /** Null without a van. */
  readonly crew_days: number | null
  readonly crew_days_available: number | null
  readonly has_event: boolean
}

export interface Season {
  readonly fleet: number
  /** When to build up comes first. */
  readonly headlines: readonly Message[]
  readonly weeks: readonly SeasonWeek[]
}
