/** Editing a run's plan by hand. The run stays as it is: what is saved is a new one, with the same inputs. */
import { version } from '../../../package.json'
import type { Answer, CheckedRequest } from '../../api/contract'
import { optionsForEdit } from '../../jobs/plan/saved-options'
import type { Week } from '../../model/calendar'
import type { MoveChange } from '../../model/edits'
import { msg, type Message } from '../../model/message'
import type { Plan } from '../../model/plan'
import { refuseIfUnedited } from '../../planning/edits/unedited'
import { launchRun } from '../runs/planning-calls'
import { planOf, runOf } from '../runs/run-calls'
import { caseOfRun } from '../runs/run-case'
import { namedAsEdited } from '../runs/run-names'
import { sourcesOf, type SavedRun } from '../runs/staleness'
import type { Context } from '../service/context'
import { conflict } from '../service/failures'

/** The last week that was approved from this run, or from one that it was edited from. */
function lastApproved({ store }: Context, run: SavedRun): Week | undefined {
  const sources = sourcesOf(run)
  const weeks = store.orders
    .approvals(run.networkId)
    .flatMap(({ runId, week }) => (sources.includes(runId) ? [week] : []))
  return weeks.sort().at(-1)
}

function price(
  context: Context,
  run: SavedRun,
  changes: readonly MoveChange[],
  label: Message = msg('run.job.pricing-edit'),
): Promise<Plan> {
  const { jobs } = context
  const approved = lastApproved(context, run)
  const late = approved && changes.find(({ week }) => week <= approved)
  if (late) throw conflict(msg('run.week-is-approved', { week: late.week }))
  const { key, parts, ...held } = caseOfRun(context, run)
  const request = { ...held, plan: planOf(context, run.id), changes }
  return jobs.track({ kind: 'edit', label, networkId: run.networkId }, ({ signal }) =>
    jobs.planning.run(key, 'priceChanges', request, { parts: parts(), signal }),
  )
}

/** Prices the plan as it stands, so that the first edit is as quick as any. */
export async function prepareEdits(context: Context, { runId }: CheckedRequest<'prepareEdits'>): Promise<void> {
  await price(context, runOf(context, runId), [], msg('run.job.preparing-edits'))
}

export function priceEdits(context: Context, { runId, changes }: CheckedRequest<'priceEdits'>): Promise<Plan> {
  return price(context, runOf(context, runId), changes)
}

export async function saveEdits(context: Context, request: CheckedRequest<'saveEdits'>): Promise<Answer<'saveEdits'>> {
  const { runId, replan, signature } = request
  const changes = request.changes.map((change) => ({ ...change, ...signature, note: change.note || signature.note }))
  const edited = await price(context, runOf(context, runId), changes)
  refuseIfUnedited(edited)
  const base = runOf(context, runId)
  const plan = planOf(context, runId)
  const naming = namedAsEdited(base)
  const approved = lastApproved(context, base) ?? ''
  const inputs = {
    ...base.inputs,
    version,
    options: optionsForEdit(plan, base.inputs.options, replan),
    naming,
    nearRunId: runId,
    edited: { ...signature, edits: edited.edits!.length, isReplanned: replan },
    editedFrom: sourcesOf(base),
  }
  const name = request.name ?? naming.name
  const settledWeeks = plan.weeks.filter(({ week }) => week <= approved).length
  const edit = { plan, changes, replans: replan, settledWeeks }
  return launchRun(context, { ...base, name, inputs }, context.store.runs.startingStock(runId), { edit })
}
