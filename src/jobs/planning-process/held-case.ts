/** The case that a job's process keeps from one request to the next. For use inside jobs. */
import type { PlanOptions } from '../../model/plan'
import { tryNativeEngine } from '../../solver/engine/load-engine'
import { withLimits } from '../../planning/limits'
import { Planner } from '../../planning/planner'
import type { JobContext } from '../protocol'
import { loadCase, type CaseSource, type DemandPart, type LoadedCase } from '../cases/load-case'
import { readingThreads, solverPaths } from '../plan/solver-paths'

export interface CaseRequest {
  readonly source: CaseSource
  readonly options: PlanOptions
  /** Requests with the same key differ only in their limits, gap and time limit. Only the first brings the demand. */
  readonly key?: string
}

export interface HeldCase extends LoadedCase {
  readonly planner: Planner
  /** With any forecast. */
  readonly readSeconds: number
}

let held: { readonly key?: string; readonly case: HeldCase } | undefined

/** The case under this request's limits. */
export async function holdCase(
  { source, options, key }: CaseRequest,
  { installation, parts }: Pick<JobContext<never, DemandPart>, 'installation' | 'parts'>,
): Promise<HeldCase> {
  if (key !== undefined && held?.key === key && source.kind === 'tables') {
    return { ...held.case, tables: source.tables, network: withLimits(held.case.network, source.tables) }
  }
  held?.case.planner.close()
  held = undefined
  // Loading HiGHS takes as long as a small solve, and can be done while the files are awaited.
  if (options.engine !== 'wasm') void tryNativeEngine(installation.highsLibrary)
  const began = performance.now()
  const loaded = await loadCase(
    source,
    parts,
    { ...options, weeks: options.weeks + options.lookahead },
    readingThreads(installation, options.threads),
  )
  const readSeconds = (performance.now() - began) / 1000
  const opened = { ...options, timeLimitSeconds: undefined }
  const planner = await Planner.open({ ...loaded, options: opened }, solverPaths(installation))
  held = { key, case: { ...loaded, planner, readSeconds } }
  return held.case
}
