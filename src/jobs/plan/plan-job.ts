import type { Plan, PlanCheck } from '../../model/plan'
import type { PlanOrigin } from '../../model/recorded-input'
import type { NetworkTables } from '../../model/tables'
import { withLimits, type Limits } from '../../planning/limits'
import type { PlanNews } from '../../planning/rolling-plan'
import { withValidation } from '../../planning/check/verdict'
import { holdCase, type CaseRequest } from '../planning-process/held-case'
import { editPlan, type EditRequest } from '../edits/edit-work'
import type { JobContext } from '../protocol'
import type { DemandPart } from '../cases/load-case'
import { checkAtDesk } from './desk-check'
import { finishPlan } from './finish-plan'

export { solverPaths } from './solver-paths'

export interface PlanRequest extends CaseRequest {
  /** A plan to stay near. `limits` are those that it was made under, if that was over this very case. */
  readonly near?: { readonly plan: Plan; readonly limits?: Limits; readonly keepsEdits?: boolean }
  /** Makes the plan by editing another. */
  readonly edit?: EditRequest
  /** The first weeks of this same plan, to carry on from. */
  readonly resume?: Plan
}

export type PlanEvent =
  /** Comes first, once the case is read and any forecast made. */
  | {
      readonly type: 'loaded'
      readonly readSeconds: number
      readonly tables: NetworkTables
      readonly isFromHistory: boolean
      readonly origin: PlanOrigin
    }
  | ({ readonly type: 'news' } & PlanNews)
  /** The moves are final, and are being given their reasons, week by week. */
  | { readonly type: 'explaining'; readonly plan: Plan }
  /** The plan is final. Only its check on fresh scenarios is left, which is told each time that it takes in more. */
  | { readonly type: 'solved'; readonly plan: Plan }
  | { readonly type: 'checked'; readonly validation: PlanCheck }

export async function planJob(request: PlanRequest, context: JobContext<PlanEvent, DemandPart>): Promise<Plan> {
  const { options, resume, near } = request
  const { installation, report } = context
  const { tables, network, planner, forecaster, origin, readSeconds } = await holdCase(request, context)
  await report({ type: 'loaded', tables, isFromHistory: forecaster !== undefined, origin, readSeconds })
  const nearNetwork = near?.limits && withLimits(network, near.limits)
  const listener = (news: PlanNews): Promise<void> => report({ type: 'news', ...news })
  const solved = request.edit
    ? await editPlan(request.edit, { planner, network, options }, resume, listener)
    : await planner.plan(
        { network, options, resume, near: near?.plan, keepsEdits: near?.keepsEdits, nearNetwork },
        listener,
      )
  const explaining = (plan: Plan): Promise<void> => report({ type: 'explaining', plan })
  await explaining(solved)
  const plan = await finishPlan(solved, { planner, network, options, forecaster, installation }, explaining)
  if (!forecaster) return plan

  await report({ type: 'solved', plan })
  let checked = plan
  for await (const validation of checkAtDesk(plan, { planner, network, options, forecaster })) {
    await report({ type: 'checked', validation })
    checked = withValidation(plan, validation)
  }
  return checked
}
