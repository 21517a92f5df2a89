/** `hubshift why`: explains a plan.json from the case that it was made for. */
import { readRealPlanFile } from '../../import/plan-file'
import type { Week } from '../../model/calendar'
import { DEFAULT_PLAN_OPTIONS } from '../../model/plan'
import type { GivenSettings } from '../../model/settings'
import { termsOf } from '../edits/edit-file'
import type { JobLauncher } from '../protocol'
import { runJob } from '../run-job'
import type { WeekExplained } from './why-week'

export { formatChange, formatNumber, formatShare } from '../../text/format'
export { MIN_PARCELS } from '../../model/precision'
export {
  describeNeed,
  describeUsedCap,
  type HubExplanation,
  type Neighbour,
  type StockOption,
} from '../../model/reasons'
export type { WeekExplained }

export interface WhyRequest {
  readonly path: string
  readonly planPath: string
  readonly week?: Week
  readonly hubIds?: readonly string[]
  /** For a plan.json that does not record its own. */
  readonly seed?: number
  readonly settings?: GivenSettings
}

export async function explainPlanFile(launcher: JobLauncher, request: WhyRequest): Promise<WeekExplained> {
  const { path, planPath, week, hubIds } = request
  const { plan, input } = await readRealPlanFile(planPath)
  const options = {
    ...DEFAULT_PLAN_OPTIONS,
    from: plan.weeks[0].week,
    weeks: input?.options.weeks ?? plan.weeks.length,
    lookahead: input?.options.lookahead ?? plan.weeks[0].window.weeks - 1,
    seed: request.seed ?? input?.options.seed ?? DEFAULT_PLAN_OPTIONS.seed,
  }
  // The plan may have had rules from flags. Those that the case has too hold twice, which is harmless.
  const { set, derived, rules } = termsOf(planPath, input)
  const source = { kind: 'folder', path, settings: { ...set, ...request.settings }, derived, rules } as const
  const job = { source, options, plan, kind: 'whyWeek', request: { week, hubIds } }
  return (await runJob(launcher, 'desk', job)) as WeekExplained
}
