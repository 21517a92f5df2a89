/** Editing a run's plan by hand. The run stays as it is: what is saved is a new one, with the same inputs. */
import { version } from '../../../package.json'
import type { Answer, CheckedRequest } from '../../api/contract'
import type { Week } from '../../model/calendar'
import type { MoveChange } from '../../model/edits'
import { formatWeek } from '../../text/format'
import type { Plan } from '../../model/plan'
import { askDesk } from '../runs/ask-desk'
import { withRemark } from '../runs/run-names'
import { launchRun } from '../runs/planning-calls'
import { runOf } from '../runs/run-calls'
import { sourcesOf, type SavedRun } from '../runs/staleness'
import type { Context } from '../service/context'
import { conflict } from '../service/failures'
import type { JobLabel } from '../service/job-board'
import { refuseIfUnedited } from '../../planning/edits/unedited'

function labelOf({ networkId }: SavedRun, label: string): JobLabel {
  return { kind: 'edit', label, networkId }
}

/** The last week that was approved from this run, or from one that it was edited from. */
function lastApproved({ store }: Context, run: SavedRun): Week | undefined {
  const sources = sourcesOf(run)
  const weeks = store.orders
    .approvals(run.networkId)
    .flatMap(({ runId, week }) => (sources.includes(runId) ? [week] : []))
  return weeks.sort().at(-1)
}

function price(context: Context, run: SavedRun, changes: readonly MoveChange[]): Promise<Plan> {
  const approved = lastApproved(context, run)
  const late = approved && changes.find(({ week }) => week <= approved)
  if (late) {
    throw conflict(
      `The ${formatWeek(late.week)} is approved already, so its moves are orders. Cancel one in Work orders, and plan again.`,
    )
  }
  return askDesk(context, run.id, 'priceChanges', changes, { label: labelOf(run, 'Pricing the edit') })
}

export async function prepareEdits(context: Context, { runId }: CheckedRequest<'prepareEdits'>): Promise<void> {
  await askDesk(context, runId, 'warmUp', null, { label: labelOf(runOf(context, runId), 'Getting ready to edit') })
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
  const { runs } = context.store
  const plan = runs.plan(runId)!
  const approved = lastApproved(context, base) ?? ''
  const inputs = {
    ...base.inputs,
    version,
    options: { ...base.inputs.options, weeks: replan ? base.inputs.options.weeks : plan.weeks.length },
    nearRunId: runId,
    edited: { ...signature, edits: edited.edits!.length, isReplanned: replan },
    editedFrom: sourcesOf(base),
  }
  const name = request.name ?? (base.inputs.edited ? base.name : withRemark(base.name, 'edited'))
  const edit = {
    plan,
    changes,
    replans: replan,
    settledWeeks: plan.weeks.filter(({ week }) => week <= approved).length,
  }
  return launchRun(context, { ...base, name, inputs }, runs.startingStock(runId), { edit })
}
