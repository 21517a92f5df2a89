/** The options for more work on a saved plan, whether it is a run in the app or a `plan.json`. */
import type { Week } from '../../model/calendar'
import { DEFAULT_PLAN_OPTIONS, type Plan, type PlanOptions } from '../../model/plan'

type SavedOptions = PlanOptions & { readonly from: Week }

/**
 * Those that it was made with, always from its own first week, which a history that has grown since no longer gives.
 * Where none are `recorded`, the plan itself shows all but its seed and gap.
 */
export function savedOptions(plan: Plan, recorded?: PlanOptions): SavedOptions {
  const [{ week, window }] = plan.weeks
  const shown = { weeks: plan.weeks.length, lookahead: window.weeks - 1, method: plan.method }
  return { ...DEFAULT_PLAN_OPTIONS, ...(recorded ?? shown), from: week }
}

/** Only a re-plan goes on to the weeks that a stopped plan never reached. */
export function optionsForEdit(plan: Plan, recorded: PlanOptions | undefined, replans: boolean): SavedOptions {
  const options = savedOptions(plan, recorded)
  return replans ? options : { ...options, weeks: plan.weeks.length }
}
