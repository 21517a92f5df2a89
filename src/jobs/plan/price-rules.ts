/** What the rules of a plan from the command line cost. */
import type { Plan } from '../../model/plan'
import { InputError } from '../../model/problems'
import { rulesOver } from '../../model/rules'
import { NO_PLAN_WITHOUT_RULES, rulesCostOf, type PlanCosts } from '../../model/rules-cost'
import { completeSettings } from '../../model/settings'
import type { NetworkTables } from '../../model/tables'
import type { DeskProcess } from '../planning-process/desk-process'
import type { CaseRequest } from '../planning-process/held-case'
import { JobStopped, runJob } from '../run-job'

export interface PricingControl {
  readonly signal: AbortSignal
  /** For the whole of the work, or Infinity. */
  readonly seconds: number
  readonly onStart: () => void
}

/** The windows get this share of the time, so that one which overruns a little is not lost. */
const SHARE_FOR_WINDOWS = 0.8
const LONGEST_TIMER_MS = 2 ** 31 - 1

const UNFINISHED = 'The work ended before it was known what the rules cost.'

/** The plan with its `rules_cost`, or with a warning that says why it has none. Undefined if it has no rules. */
export async function priceRules(
  desk: DeskProcess,
  request: CaseRequest,
  { plan, tables }: { plan: Plan; tables: NetworkTables },
  { signal, seconds, onStart }: PricingControl,
): Promise<Plan | undefined> {
  if (rulesOver(tables, plan).length === 0) return undefined
  const warned = (warning: string): Plan => ({ ...plan, warnings: [...plan.warnings, warning] })
  if (signal.aborted || seconds <= 0 || plan.weeks.length < request.options.weeks) return warned(UNFINISHED)
  onStart()
  const isLimited = 1000 * seconds < LONGEST_TIMER_MS
  const timeLimitSeconds = isLimited ? (SHARE_FOR_WINDOWS * seconds) / plan.weeks.length : undefined
  const stopper = new AbortController()
  const stop = (): void => stopper.abort()
  const timer = isLimited ? setTimeout(stop, 1000 * seconds) : undefined
  signal.addEventListener('abort', stop)
  try {
    const job = {
      ...request,
      source: desk.isWarm ? ({ kind: 'tables', tables } as const) : request.source,
      options: { ...request.options, timeLimitSeconds },
      plan,
      kind: 'planWithoutRules',
      request: null,
    }
    const without = (await runJob(desk, 'desk', job, { signal: stopper.signal })) as PlanCosts
    return { ...plan, rules_cost: rulesCostOf(plan, without, completeSettings(tables.settings).tail_weeks) }
  } catch (error) {
    if (error instanceof JobStopped) return warned(UNFINISHED)
    if (error instanceof InputError) return warned(NO_PLAN_WITHOUT_RULES)
    throw error
  } finally {
    clearTimeout(timer)
    signal.removeEventListener('abort', stop)
  }
}
