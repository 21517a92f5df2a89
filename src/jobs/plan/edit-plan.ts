/** Hand edits, inside a job. */
import { editsOf, type Change } from '../../model/edits'
import type { Plan } from '../../model/plan'
import { checkPlanFits, priceEditedPlan } from '../../planning/edits/price-edits'
import { refuseIfUndrivable, refuseIfUnedited } from '../../planning/edits/unedited'
import type { PlanListener } from '../../planning/rolling-plan'
import type { OpenCase } from '../protocol'

export interface EditRequest {
  readonly plan: Plan
  readonly changes: readonly Change[]
  /** Whether the rest is planned again around the edits. */
  readonly replans: boolean
  /** So many first weeks are approved, and stay as they are. */
  readonly settledWeeks?: number
}

export async function withChanges(plan: Plan, changes: readonly Change[], opened: OpenCase): Promise<Plan> {
  const { planner, network, options } = opened
  await checkPlanFits(planner, network, plan)
  return priceEditedPlan(planner, { network, options }, plan, changes)
}

/** The edited plan, to be kept. `resume` has the first weeks of its re-plan, to carry on from. */
export async function editPlan(
  { plan, changes, replans, settledWeeks = 0 }: EditRequest,
  opened: OpenCase,
  resume: Plan | undefined,
  listener: PlanListener,
): Promise<Plan> {
  const edited = await withChanges(plan, changes, opened)
  refuseIfUndrivable(edited)
  if (!replans || editsOf(plan).length === 0) refuseIfUnedited(edited)
  if (!replans) return edited
  const firstEdited = edited.weeks.findIndex(({ week }) => week === (editsOf(edited)[0] ?? editsOf(plan)[0]).week)
  const settled = resume ?? { ...edited, weeks: edited.weeks.slice(0, Math.max(settledWeeks, firstEdited)) }
  const { planner, network, options } = opened
  return planner.plan({ network, options, near: edited, keepsEdits: true, resume: settled }, listener)
}
