import { stockFromIds } from '../../studies/plan-report'
import type { Desk } from './desk-job'

/** Prices the plan as it stands, so that a change to it is priced at once. */
export async function warmUp(_request: null, { planner, network, plan }: Desk): Promise<void> {
  for (const [at, { modules }] of plan.weeks.entries()) {
    await planner.solver.price(planner.weekOf(at, network), stockFromIds(network, modules))
  }
}
