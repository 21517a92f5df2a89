import { join } from 'node:path'
import type { Plan, PlanOptions } from '../../model/plan'
import type { NetworkTables } from '../../model/tables'
import type { SolverPaths } from '../../solver/solver'
import { makePlan, type PlanNews } from '../../studies/rolling-plan'
import type { Installation, JobContext } from '../jobs/protocol'
import { loadCase, type CaseSource, type DemandPart } from '../load-case'

export interface PlanRequest {
  readonly source: CaseSource
  readonly options: PlanOptions
  /** The first weeks of this same plan, to carry on from. */
  readonly resume?: Plan
}

/** `loaded` comes first, once the case is read and any forecast made. */
export type PlanEvent =
  { readonly type: 'loaded'; readonly tables: NetworkTables } | ({ readonly type: 'news' } & PlanNews)

export function solverPaths({ buildFolder, highsLibrary }: Installation): SolverPaths {
  return { workerPath: join(buildFolder, 'worker.cjs'), highsLibrary }
}

export async function planJob(
  { source, options, resume }: PlanRequest,
  { installation, parts, report }: JobContext<PlanEvent, DemandPart>,
): Promise<Plan> {
  const { tables, ...loaded } = await loadCase(source, parts, { ...options, weeks: options.weeks + options.lookahead })
  await report({ type: 'loaded', tables })
  return makePlan({ ...loaded, options, resume }, solverPaths(installation), (news) =>
    report({ type: 'news', ...news }),
  )
}
