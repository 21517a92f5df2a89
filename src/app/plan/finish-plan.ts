import type { Plan } from '../../model/plan'
import type { Desk } from '../desk/desk-job'

/** Adds what every plan carries besides its moves and costs, whether it was solved or edited. */
export async function finishPlan(plan: Plan, _desk: Omit<Desk, 'plan' | 'report'>): Promise<Plan> {
  return plan
}
