/** As much of a plan as it takes to stay near it, to keep its hand edits, or to make it again. */
import type { Move, Plan, PlanWeek } from './plan'

export interface WeekOutline extends Pick<
  PlanWeek,
  'week' | 'modules' | 'trips' | 'waiting' | 'ahead' | 'outlook' | 'window' | 'no_moves_cost'
> {
  readonly moves: readonly Pick<Move, 'from' | 'to' | 'modules'>[]
}

export interface PlanOutline extends Pick<Plan, 'starting_modules' | 'edits' | 'trip_edits' | 'edit_warnings'> {
  readonly weeks: readonly WeekOutline[]
}
