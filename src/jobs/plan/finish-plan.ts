import type { Plan } from '../../model/plan'
import { explainWeeks } from '../../planning/reasons/explain-plan'
import type { Desk } from '../planning-process/desk-job'
import { pricingAt } from '../reasons/desk-work'

/** Adds what every plan carries besides its moves and costs, whether it was solved or edited. `onMore` hears of each addition. */
export async function finishPlan(
  plan: Plan,
  desk: Omit<Desk, 'plan' | 'report'>,
  onMore?: (plan: Plan) => Promise<void>,
): Promise<Plan> {
  let explained = plan
  for await (explained of explainWeeks(plan, pricingAt(desk))) await onMore?.(explained)
  return explained
}
