/** What a run's rules cost. It is worked out once the plan is on screen, and kept with the run. */
import type { Answer, CheckedRequest } from '../../api/contract'
import { InputError } from '../../model/problems'
import type { Plan } from '../../model/plan'
import { rulesOf, rulesOver } from '../../model/rules'
import { costsOf, NO_PLAN_WITHOUT_RULES, rulesCostOf, type PlanCosts } from '../../model/rules-cost'
import { askDesk } from '../runs/ask-desk'
import { caseOfRun } from '../runs/run-case'
import { networkFrom } from '../networks/current'
import { runOf } from '../runs/run-calls'
import type { SavedRun } from '../runs/staleness'
import { perWorkspace, type Context } from '../service/context'
import { conflict } from '../service/failures'

const MAX_RUNS_SEARCHED = 20

/** By run. One that was cancelled or has failed stays, so that it is not begun again unasked. */
const attempts = perWorkspace(() => new Map<number, Promise<PlanCosts>>())

export function getRunRules(context: Context, { runId }: CheckedRequest<'getRunRules'>): Answer<'getRunRules'> {
  return rulesOf(networkFrom(context, runOf(context, runId).tables))
}

/** The plan, if it is whole and all the solver's own. */
function solvedPlan({ store }: Context, { id, status, inputs }: SavedRun): Plan | undefined {
  const plan = status === 'done' && !('mostMoved' in inputs.options) ? store.runs.plan(id) : null
  return plan && !plan.edits?.length && plan.weeks.length === inputs.options.weeks ? plan : undefined
}

export async function getRulesCost(
  context: Context,
  { runId, isRetry }: CheckedRequest<'getRulesCost'>,
): Promise<Answer<'getRulesCost'>> {
  const run = runOf(context, runId)
  const network = networkFrom(context, run.tables)
  const plan = rulesOf(network).length > 0 ? solvedPlan(context, run) : undefined
  if (!plan || rulesOver(network, plan).length === 0) return null
  const begun = attempts(context)
  if (isRetry || !begun.has(runId)) begun.set(runId, costsWithoutRules(context, run))
  return rulesCostOf(plan, await begun.get(runId)!, network.settings.tail_weeks)
}

async function costsWithoutRules(context: Context, run: SavedRun): Promise<PlanCosts> {
  if (run.outcome?.withoutRules) return run.outcome.withoutRules
  const label = { kind: 'study', label: 'Finding what the rules cost', networkId: run.networkId } as const
  const withoutRules =
    knownCosts(context, run) ??
    (await askDesk(context, run.id, 'planWithoutRules', null, {
      label,
      onEvent: (share, { advance }) => advance(share),
    }).catch((error: unknown) => {
      throw error instanceof InputError ? conflict(NO_PLAN_WITHOUT_RULES) : error
    }))
  context.store.runs.setOutcome(run.id, { ...run.outcome!, withoutRules })
  return withoutRules
}

/** From a run of the same case that had no rules, as the one before a first pin, or whose rules have been priced. */
function knownCosts(context: Context, run: SavedRun): PlanCosts | undefined {
  const { version, stockDigest, options } = run.inputs
  const { key } = caseOfRun(context, run)
  const alike = context.store.runs
    .list(run.networkId)
    .filter(({ inputs }) => inputs.version === version && inputs.stockDigest === stockDigest)
    .filter(({ inputs }) => inputs.options.gap <= options.gap)
    .filter(({ inputs }) => inputs.options.timeLimitSeconds === options.timeLimitSeconds)
  for (const other of alike.slice(0, MAX_RUNS_SEARCHED)) {
    if (caseOfRun(context, other).key !== key) continue
    if (other.outcome?.withoutRules) return other.outcome.withoutRules
    const plan = solvedPlan(context, other)
    if (plan && rulesOver(networkFrom(context, other.tables), plan).length === 0) return costsOf(plan)
  }
  return undefined
}
