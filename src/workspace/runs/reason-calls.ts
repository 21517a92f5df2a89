import type { CheckedRequest } from '../../api/contract'
import type { HubExplanation } from '../../model/reasons'
import { askDesk } from './ask-desk'
import type { Context } from '../service/context'

export async function explainHub(
  context: Context,
  { runId, week, hubId }: CheckedRequest<'explainHub'>,
): Promise<HubExplanation> {
  const [explanation] = await askDesk(context, runId, 'whyHubs', { week, hubIds: [hubId] })
  return explanation
}
