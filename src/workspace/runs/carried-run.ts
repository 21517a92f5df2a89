/** The plan that an imported case carries becomes the new network's first run. */
import type { Week } from '../../model/calendar'
import type { CarriedOptions, PlanToFollow } from '../../model/handover'
import { completeNetwork } from '../../model/network'
import { keepsCarriedEdits } from '../../planning/carried-plan'
import type { Context } from '../service/context'
import { startingTables } from '../stock/ledger'
import { launchOnRecord } from './planning-calls'

/** Resolves once the run has ended, so that the network opens with its plan. */
export async function planCarried(
  context: Context,
  networkId: number,
  options: CarriedOptions & { readonly from: Week },
  carried: PlanToFollow,
): Promise<void> {
  const { plan, isUnchanged } = carried
  const isAsItWas = plan.is_current && isUnchanged
  const keepsEdits = keepsCarriedEdits(completeNetwork(startingTables(context, networkId)), plan)
  const edited = keepsEdits ? { ...plan.edited!, isReplanned: plan.edited!.isReplanned || !isAsItWas } : undefined
  const name = plan.is_current ? plan.name : undefined
  const { runId } = launchOnRecord(context, { networkId, name, options, edited }, { carried })
  await context.jobs.ended((job) => job.runId === runId)
}
