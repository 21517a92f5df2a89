/** Editing a run's plan by hand. The run stays as it is: what is saved is a new one, with the same inputs. */
import { isDeepStrictEqual } from 'node:util'
import { version } from '../../../package.json'
import type { Answer, CheckedRequest } from '../../api/contract'
import type { PricedDraft } from '../../api/edits'
import { optionsForEdit } from '../../jobs/plan/saved-options'
import type { Week } from '../../model/calendar'
import { afterStep, changesOf, weeksThatDiffer, type EditDraft } from '../../model/edit-draft'
import { editsOf, type Change } from '../../model/edits'
import { msg, type Message } from '../../model/message'
import type { Plan } from '../../model/plan'
import { refuseIfUndrivable, refuseIfUnedited } from '../../planning/edits/unedited'
import { launchRun } from '../runs/planning-calls'
import { planOf, runOf } from '../runs/run-calls'
import { caseOfRun } from '../runs/run-case'
import { namedAsEdited, namedAsUnedited } from '../runs/run-names'
import { sourcesOf, type SavedRun } from '../runs/staleness'
import { write, type Context } from '../service/context'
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
  changes: readonly Change[],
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

async function priceDraft(context: Context, runId: number, draft: EditDraft): Promise<PricedDraft & { weeks: Week[] }> {
  const run = runOf(context, runId)
  const changes = changesOf(draft)
  const plan = changes.length > 0 ? await price(context, run, changes) : null
  const weeks = plan ? weeksThatDiffer(editsOf(planOf(context, runId)), editsOf(plan)) : []
  return { draft, plan: weeks.length > 0 ? plan : null, weeks }
}

export async function getDraft(context: Context, { runId }: CheckedRequest<'getDraft'>): Promise<PricedDraft> {
  const { draft, plan } = await priceDraft(context, runId, context.store.runs.drafts.get(runId))
  return { draft, plan }
}

export async function editDraft(context: Context, request: CheckedRequest<'editDraft'>): Promise<PricedDraft> {
  const { runId, step } = request
  const { drafts } = context.store.runs
  const stateNow = (): [EditDraft, Week | undefined] => [
    drafts.get(runId),
    lastApproved(context, runOf(context, runId)),
  ]
  const before = stateNow()
  const { draft, plan, weeks } = await priceDraft(context, runId, afterStep(before[0], step))
  // Another step, or an approval, may have come while this one was priced.
  if (!isDeepStrictEqual(stateNow(), before)) return editDraft(context, request)
  write(context, runOf(context, runId).networkId, () => drafts.set(runId, draft, weeks))
  return { draft, plan }
}

export async function saveEdits(context: Context, request: CheckedRequest<'saveEdits'>): Promise<Answer<'saveEdits'>> {
  const { runId, replan, signature } = request
  const changes = request.changes.map((change) => ({ ...change, ...signature, note: change.note || signature.note }))
  const edited = await price(context, runOf(context, runId), changes)
  const base = runOf(context, runId)
  const plan = planOf(context, runId)
  refuseIfUndrivable(edited)
  if (!replan || !base.inputs.edited) refuseIfUnedited(edited)
  const edits = editsOf(edited).length
  const hasTripEdits = edited.trip_edits ? (true as const) : undefined
  const naming = edits > 0 ? namedAsEdited(base) : namedAsUnedited(base)
  const approved = lastApproved(context, base) ?? ''
  const inputs = {
    ...base.inputs,
    version,
    options: optionsForEdit(plan, base.inputs.options, replan),
    naming,
    nearRunId: runId,
    edited: edits > 0 ? { ...signature, edits, isReplanned: replan, hasTripEdits } : undefined,
    droppedEdits: undefined,
    editedFrom: sourcesOf(base),
  }
  const name = request.name ?? naming.name
  const settledWeeks = plan.weeks.filter(({ week }) => week <= approved).length
  const edit = { plan, changes, replans: replan, settledWeeks }
  const { runs } = context.store
  const started = launchRun(context, { ...base, name, inputs }, runs.startingStock(runId), { edit })
  const isDraft = JSON.stringify(request.changes) === JSON.stringify(changesOf(runs.drafts.get(runId)))
  if (isDraft) runs.drafts.markSaving(runId, started.runId)
  return started
}
