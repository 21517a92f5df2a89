/** What becomes of a run's hand edits when a plan is made from it. */
import { addWeeks, type Week } from '../../model/calendar'
import { editsOf } from '../../model/edits'
import { msg } from '../../model/message'
import type { Plan } from '../../model/plan'
import { approvalsOfRun } from '../runs/run-approvals'
import type { SavedRun } from '../runs/staleness'
import type { Context } from '../service/context'
import { conflict } from '../service/failures'

interface NewPlan {
  readonly from: Week
  readonly weeks: number
  readonly stockDigest: string
}

export function refuseIfUnsaved({ store }: Context, runId: number, from: Week): void {
  const count = store.runs.drafts.unsavedWeeks(runId).filter((week) => week >= from).length
  if (count > 0) throw conflict(msg('draft.save-first', { count }))
}

/** Edits are kept if the new plan covers their week, and starts from the stock that `run` expected by its first. */
export function editsToKeep(
  context: Context,
  run: SavedRun,
  { from, weeks, stockDigest }: NewPlan,
): Pick<SavedRun['inputs'], 'edited' | 'droppedEdits'> {
  const { inputs, outcome } = run
  const place = outcome!.result!.weeks.findIndex(({ week }) => week === from)
  const startsAlike = place >= 0 && stockDigest === (outcome!.stockDigests[place - 1] ?? inputs.stockDigest)
  const issued = startsAlike ? [] : approvalsOfRun(context, run).map(({ week }) => week)
  const ahead = editsOf(context.store.runs.plan(run.id)!).filter(({ week }) => week >= from && !issued.includes(week))
  const edits = startsAlike ? ahead.filter(({ week }) => week < addWeeks(from, weeks)).length : 0
  return {
    edited: inputs.edited && edits > 0 ? { ...inputs.edited, edits, isReplanned: true } : undefined,
    droppedEdits: ahead.length > edits ? { runId: run.id, count: ahead.length - edits } : undefined,
  }
}

/** The plan without its weeks before `from`, to keep its later edits by. Its totals are still those of the whole. */
export function planFrom(plan: Plan, from: Week): Plan {
  const tripEdits = plan.trip_edits?.filter(({ week }) => week >= from)
  return {
    ...plan,
    starting_modules: plan.weeks.findLast(({ week }) => week < from)?.modules ?? plan.starting_modules,
    weeks: plan.weeks.filter(({ week }) => week >= from),
    edits: plan.edits?.filter(({ week }) => week >= from),
    trip_edits: tripEdits?.length ? tripEdits : undefined,
  }
}
