import { join } from 'node:path'
import type { Plan, PlanOptions, Validation } from '../../model/plan'
import type { NetworkTables } from '../../model/tables'
import { loadEngine } from '../../solver/engine/load-engine'
import { describeScene } from '../../solver/horizon'
import type { SolverPaths } from '../../solver/solver'
import { makePlan, type PlanNews } from '../../studies/rolling-plan'
import { checkPlan } from '../../studies/worth/plan-check'
import { withValidation } from '../../studies/worth/verdict'
import type { Installation, JobContext } from '../jobs/protocol'
import { loadCase, type CaseSource, type DemandPart } from '../load-case'

export interface PlanRequest {
  readonly source: CaseSource
  readonly options: PlanOptions
  /** The first weeks of this same plan, to carry on from. */
  readonly resume?: Plan
}

export type PlanEvent =
  /** Comes first, once the case is read and any forecast made. */
  | { readonly type: 'loaded'; readonly tables: NetworkTables; readonly isFromHistory: boolean }
  | ({ readonly type: 'news' } & PlanNews)
  /** The plan is final. Only its check on fresh scenarios is left, which is told each time that it takes in more. */
  | { readonly type: 'solved'; readonly plan: Plan }
  | { readonly type: 'checked'; readonly validation: Validation }

export function solverPaths({ buildFolder, highsLibrary }: Installation): SolverPaths {
  return { workerPath: join(buildFolder, 'worker.cjs'), highsLibrary }
}

export async function planJob(
  { source, options, resume }: PlanRequest,
  { installation, parts, report }: JobContext<PlanEvent, DemandPart>,
): Promise<Plan> {
  const weeks = options.weeks + options.lookahead
  const { tables, forecaster, ...loaded } = await loadCase(source, parts, { ...options, weeks })
  await report({ type: 'loaded', tables, isFromHistory: forecaster !== undefined })
  const paths = solverPaths(installation)
  const plan = await makePlan({ ...loaded, options, resume }, paths, (news) => report({ type: 'news', ...news }))
  if (!forecaster) return plan

  await report({ type: 'solved', plan })
  const { engine } = await loadEngine({ ...paths, engine: plan.engine })
  const sampler = { scene: describeScene(loaded.network, loaded.scenarios), forecaster, engine, seed: options.seed }
  let checked = plan
  for (const validation of checkPlan(plan, sampler)) {
    await report({ type: 'checked', validation })
    checked = withValidation(plan, validation)
  }
  return checked
}
