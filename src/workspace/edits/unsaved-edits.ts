/** What an approval must know of unsaved edits. */
import type { ApiError } from '../../api/errors'
import type { Week } from '../../model/calendar'
import { msg, type Message } from '../../model/message'
import type { SavedRun } from '../runs/staleness'
import type { Context } from '../service/context'
import { conflict } from '../service/failures'

export function unsavedRefusal({ store }: Context, run: SavedRun): ApiError | undefined {
  const count = store.runs.drafts.unsavedWeeks(run.id).length
  return count > 0 ? conflict(msg('draft.save-first', { count })) : undefined
}

/** The planner may have edited this week in one run, and be approving another. */
export function unsavedElsewhere({ store: { runs } }: Context, run: SavedRun, week: Week): Message[] {
  return runs
    .list(run.networkId)
    .filter(({ id, inputs }) => id !== run.id && !inputs.whatIf && runs.drafts.unsavedWeeks(id).includes(week))
    .map(({ name }) => msg('draft.in-other-run', { name }))
}
