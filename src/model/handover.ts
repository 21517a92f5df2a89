/** What an exported case carries beside its tables, so that whoever opens it goes on where the planner was. */
import { sum } from 'd3-array'
import type { Week } from './calendar'
import type { Edited } from './edits'
import type { SavedMapping } from './import-mapping'
import { hasCode } from './message'
import type { Plan, PlanOptions, PlanWeek } from './plan'
import type { PlanOutline, WeekOutline } from './plan-outline'

export const HANDOVER_FILE = 'handover.json'
export const HANDOVER_SHEET = 'handover'
/** Begins each piece of the packed file on that sheet, so that no spreadsheet takes one for a number or a formula. */
export const PIECE_MARK = 'data:'

/** With two figures that any change of its demand or prices alters. */
export interface CarriedWeek extends WeekOutline {
  readonly total_cost: number
  readonly peak_m3: number
}

export interface CarriedPlan extends PlanOutline {
  readonly name: string
  readonly weeks: readonly CarriedWeek[]
  /** Set if its hand edits are to be kept. */
  readonly edited?: Edited
  /** Whether it is a plan of the case as exported. One that was out of date by then is only stayed near. */
  readonly is_current: boolean
}

export type CarriedOptions = Omit<PlanOptions, 'from' | 'threads' | 'engine'>

export interface Handover {
  readonly format: 1
  /** The week that the stock is for. The plan and the cap in `options` are for this week alone. */
  readonly first_week?: Week
  readonly options?: CarriedOptions
  readonly plan?: CarriedPlan
  /** Of the case and the fields above as they were exported, to tell whether any has been changed since. */
  readonly digest?: string
  readonly modules_in_repair?: number
  readonly remembered_columns?: readonly SavedMapping[]
  readonly base_map?: { readonly name: string; readonly geojson: unknown }
}

/** A carried plan, and whether nothing that it depends on is known to have changed. */
export interface PlanToFollow {
  readonly plan: CarriedPlan
  readonly isUnchanged: boolean
}

export function carriedWeek(planned: PlanWeek): CarriedWeek {
  const { week, modules, moves, trips, waiting, ahead, outlook, window, no_moves_cost, cost, hubs } = planned
  return {
    week,
    modules,
    moves: moves.map((move) => ({ from: move.from, to: move.to, modules: move.modules })),
    trips,
    waiting,
    ahead,
    outlook,
    window,
    no_moves_cost,
    total_cost: cost.total,
    peak_m3: sum(Object.values(hubs), ({ peak_m3 }) => peak_m3),
  }
}

export function carriedPlan(plan: Plan, about: Pick<CarriedPlan, 'name' | 'edited' | 'is_current'>): CarriedPlan {
  return {
    ...about,
    starting_modules: plan.starting_modules,
    weeks: plan.weeks.map(carriedWeek),
    edits: plan.edits,
    trip_edits: plan.trip_edits,
    // Those that say which limits the planner chose to overrule.
    edit_warnings: plan.edit_warnings?.filter((warning) => hasCode(warning, 'breach.warning')),
  }
}
