/** Reasons for a plan whose job was killed before it had given them. */
import { completeNetwork } from '../../model/network'
import type { Plan } from '../../model/plan'
import type { NetworkTables } from '../../model/tables'
import { withPlainReasons } from '../../planning/reasons/plain-reasons'
import type { CaseRequest } from '../planning-process/held-case'
import type { JobLauncher } from '../protocol'
import { runJob } from '../run-job'
import type { DemandPart } from '../cases/load-case'

/** A stop may wait this long for a new job to read the case again and price the moves. */
export const LAST_REASONS_MS = 800

export function lacksReasons({ weeks }: Plan): boolean {
  return weeks.some(({ moves }) => moves.some(({ reason }) => reason === undefined))
}

/** The plan as it was, if there is no time. */
export async function tryPricingReasons(
  launcher: JobLauncher,
  { source, options, key }: CaseRequest,
  plan: Plan,
  parts?: Iterable<DemandPart>,
): Promise<Plan> {
  const request = { source, options, key, plan, kind: 'whyMoves', request: null }
  const control = { parts, signal: AbortSignal.timeout(LAST_REASONS_MS) }
  // Nothing that goes wrong here is worth losing the plan for.
  return (await runJob(launcher, 'desk', request, control).catch(() => plan)) as Plan
}

export function withSomeReasons(plan: Plan, tables: NetworkTables): Plan {
  return lacksReasons(plan) ? withPlainReasons(plan, completeNetwork(tables)) : plan
}
