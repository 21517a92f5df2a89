/** Answers one request about a plan, from the case that the process holds. */
import type { Forecaster } from '../../demand/forecast/forecast'
import type { Network } from '../../model/network'
import type { Plan, PlanOptions } from '../../model/plan'
import type { Planner } from '../../planning/planner'
import type { Installation, JobContext } from '../protocol'
import type { DemandPart } from '../cases/load-case'
import { DESK_WORK, type DeskKind } from './desk-table'
import { holdCase, type CaseRequest } from './held-case'

/** What the work of a request is handed. The planner may have been opened under other limits: use these. */
export interface Desk<Event = never> {
  readonly planner: Planner
  /** The network and options that the plan was made under. */
  readonly network: Network
  readonly options: PlanOptions
  readonly plan: Plan
  /** What drew the scenarios, unless they are the case's own. */
  readonly forecaster?: Forecaster
  readonly installation: Installation
  report(event: Event): Promise<void>
}

export interface DeskJobRequest extends CaseRequest {
  readonly plan: Plan
  readonly kind: string
  readonly request: unknown
}

export async function deskJob(job: DeskJobRequest, context: JobContext<unknown, DemandPart>): Promise<unknown> {
  const { planner, network, forecaster } = await holdCase(job, context)
  const load: () => Promise<unknown> = DESK_WORK[job.kind as DeskKind]
  const work = (await load()) as (request: unknown, desk: Desk<unknown>) => unknown
  const { installation, report } = context
  return work(job.request, { planner, network, options: job.options, plan: job.plan, forecaster, installation, report })
}
