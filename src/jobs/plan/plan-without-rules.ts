import { costsOf, type PlanCosts } from '../../model/rules-cost'
import { withoutRules } from '../../model/rules'
import type { Desk } from '../planning-process/desk-job'

/** Plans the desk's case without its rules, on the solver that is already warm. Reports the share that is done. */
export async function planWithoutRules(_request: null, desk: Desk<number>): Promise<PlanCosts> {
  const { planner, network, options, report } = desk
  const plan = await planner.plan({ network: withoutRules(network), options }, ({ progress }) =>
    report(Math.max(0, progress.weekNumber - 1) / progress.weekCount),
  )
  return costsOf(plan)
}
