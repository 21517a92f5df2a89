/** What a run's rules cost. It is worked out once the plan is on screen, and kept with the run. */
import type { Answer, CheckedRequest } from '../../api/contract'
import { costsIfUnruled, priceRules, type MadePlan } from '../../jobs/plan/price-rules'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import { rulesOf } from '../../model/rules'
import type { PlanCosts } from '../../model/rules-cost'
import { networkFrom } from '../networks/current'
import { runOf } from '../runs/run-calls'
import { caseOfRun } from '../runs/run-case'
import type { SavedRun } from '../runs/staleness'
import { perWorkspace, type Context } from '../service/context'
import { conflict } from '../service/failures'

const MAX_RUNS_SEARCHED = 20

/** By run. One that was cancelled or has failed stays, so that it is not begun again unasked. */
const attempts = perWorkspace(() => new Map<number, Promise<PlanCosts>>())

export function getRunRules(context: Context, { runId }: CheckedRequest<'getRunRules'>): Answer<'getRunRules'> {
  return rulesOf(networkFrom(context, runOf(context, runId).tables))
}

function madePlanOf({ store }: Context, { id, status, inputs, tables }: SavedRun): MadePlan | null {
  const plan = store.runs.plan(id)
  return (
    plan && { plan, tables: store.documents.tables(tables), options: inputs.options, wasStopped: status !== 'done' }
  )
}

export async function getRulesCost(
  context: Context,
  { runId, isRetry }: CheckedRequest<'getRulesCost'>,
): Promise<Answer<'getRulesCost'>> {
  const run = runOf(context, runId)
  // Most runs have no rules, and their plans need not be read.
  const made = getRunRules(context, { runId }).length > 0 && madePlanOf(context, run)
  if (!made) return null
  // A plan made now would be on other scenarios, and that difference would pass for the cost of the rules.
  if (made.plan.earlier_forecast && !run.outcome?.withoutRules) return null
  const begun = attempts(context)
  const cost = await priceRules(made, () => {
    if (isRetry || !begun.has(runId)) begun.set(runId, costsWithoutRules(context, run))
    return begun.get(runId)!
  })
  return cost === 'unfinished' ? null : cost
}

async function costsWithoutRules(context: Context, run: SavedRun): Promise<PlanCosts> {
  if (run.outcome?.withoutRules) return run.outcome.withoutRules
  const withoutRules = knownCosts(context, run) ?? (await planWithoutRules(context, run))
  context.store.runs.setOutcome(run.id, { ...run.outcome!, withoutRules })
  return withoutRules
}

function planWithoutRules(context: Context, run: SavedRun): Promise<PlanCosts> {
  const { jobs } = context
  const { key, parts, ...request } = caseOfRun(context, run)
  const label = { kind: 'study', label: msg('run.job.pricing-rules'), networkId: run.networkId } as const
  return jobs
    .track(label, ({ signal, advance }) =>
      jobs.planning.run(key, 'planWithoutRules', request, { parts: parts(), signal, onEvent: advance }),
    )
    .catch((error: unknown) => {
      throw error instanceof InputError ? conflict(error.text) : error
    })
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
    const made = madePlanOf(context, other)
    const costs = made && costsIfUnruled(made)
    if (costs) return costs
  }
  return undefined
}
