/** What a plan's rules cost, for the command line and the app alike. */
import { editsOf } from '../../model/edits'
import { msg } from '../../model/message'
import type { Plan, PlanOptions } from '../../model/plan'
import { InputError } from '../../model/problems'
import { rulesOver, withoutRules } from '../../model/rules'
import { costsOf, rulesCostOf, type PlanCosts, type RulesCost } from '../../model/rules-cost'
import { completeSettings } from '../../model/settings'
import type { NetworkTables } from '../../model/tables'
import type { CaseRequest, JobContext } from '../protocol'

export interface MadePlan {
  readonly plan: Plan
  readonly tables: NetworkTables
  readonly options: PlanOptions
  readonly wasStopped: boolean
}

/** Hand edits, and a cap for one run alone, would be counted as a cost of the rules. */
function isSolversOwn({ plan, options }: MadePlan): boolean {
  return editsOf(plan).length === 0 && options.mostMoved === undefined
}

function isRuled({ tables, plan }: MadePlan): boolean {
  return rulesOver(tables, plan).some(({ kind }) => kind !== 'calendar')
}

function isFinished({ plan, options, wasStopped }: MadePlan): boolean {
  return !wasStopped && plan.weeks.length === options.weeks
}

/** The costs of a plan that can stand for the plan without rules, since none had any say in it. */
export function costsIfUnruled(made: MadePlan): PlanCosts | undefined {
  const isUnruled = isSolversOwn(made) && isFinished(made) && !isRuled(made)
  return isUnruled ? costsOf(made.plan) : undefined
}

/** Null where there is nothing to price. */
export async function priceRules(
  made: MadePlan,
  costsWithoutRules: () => Promise<PlanCosts>,
): Promise<RulesCost | 'unfinished' | null> {
  const { plan, tables } = made
  if (!isSolversOwn(made) || !isRuled(made)) return null
  if (!isFinished(made)) return 'unfinished'
  return rulesCostOf(plan, await costsWithoutRules(), completeSettings(tables.settings).tail_weeks)
}

/** Its events are the share done. Refuses if there is no plan without the rules. */
export async function planWithoutRulesJob(request: CaseRequest, context: JobContext<number>): Promise<PlanCosts> {
  const { planner, network, options } = await context.openCase(request)
  const plan = await planner
    .plan({ network: withoutRules(network), options }, ({ progress }) =>
      context.report(Math.max(0, progress.weekNumber - 1) / progress.weekCount),
    )
    .catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(msg('rules-cost.no-plan-without')) : error
    })
  return costsOf(plan)
}
