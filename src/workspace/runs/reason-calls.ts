import type { CheckedRequest } from '../../api/contract'
import type { HubExplanation } from '../../model/reasons'
import type { Context } from '../service/context'
import { planOf, runOf } from './run-calls'
import { caseOfRun } from './run-case'

export async function explainHub(
  context: Context,
  { runId, week, hubId }: CheckedRequest<'explainHub'>,
): Promise<HubExplanation> {
  const { key, parts, ...held } = caseOfRun(context, runOf(context, runId))
  const request = { ...held, plan: planOf(context, runId), week, hubIds: [hubId] }
  const [explanation] = await context.jobs.planning.run(key, 'whyHubs', request, { parts: parts() })
  return explanation
}
