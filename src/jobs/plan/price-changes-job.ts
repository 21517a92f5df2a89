import type { Change } from '../../model/edits'
import { msg } from '../../model/message'
import type { Plan } from '../../model/plan'
import { withValidation } from '../../planning/check/verdict'
import type { CaseRequest, JobContext, OpenCase } from '../protocol'
import { withChanges } from './edit-plan'
import { checksOf } from './plan-job'

/** At 16 bytes each, this many hub-periods take 160 MB. Batches beyond them are drawn again for each edit. */
const MAX_VALUES_KEPT = 10_000_000

/** The plan with the changes made. It is checked on the same scenarios as before, so only the changes show in its headline. */
export async function priceChangesJob(
  { plan, changes, ...request }: CaseRequest & { readonly plan: Plan; readonly changes: readonly Change[] },
  { openCase }: JobContext,
): Promise<Plan> {
  const opened = await openCase(request)
  const edited = await withChanges(plan, changes, opened)
  if (!opened.forecaster) return edited
  if (!plan.validation) return { ...edited, warnings: [...edited.warnings, msg('check.missing')] }
  keepFreshScenarios(opened)
  const checks = [...(await checksOf(edited, opened, plan.validation.batches))]
  return withValidation(edited, checks.at(-1)!)
}

/** From then on, a check prices only the cells that differ from those of an earlier one. */
function keepFreshScenarios({ freshScenarios: fresh, forecaster, network }: OpenCase): void {
  if (!fresh || !forecaster || fresh.areKept) return
  let values = 0
  fresh.batches = fresh.batches.map(({ count, weeks }) => {
    values += count * forecaster.weeks * forecaster.periods * network.hubs.length
    return { count, weeks: values <= MAX_VALUES_KEPT ? [...weeks] : weeks, priced: [] }
  })
  fresh.areKept = true
}
