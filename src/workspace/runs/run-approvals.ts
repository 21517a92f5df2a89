import { isDeepStrictEqual } from 'node:util'
import type { Week } from '../../model/calendar'
import type { StoredApproval } from '../../store/orders'
import type { Context } from '../service/context'
import { sourcesOf, type SavedRun } from './staleness'

/** Of a network's `approvals`, the run's own, and those of a run that it was edited from and agrees with up to that week. */
export function approvalsOfRun(
  { store }: Context,
  run: SavedRun,
  approvals: readonly StoredApproval[] = store.orders.approvals(run.networkId),
): StoredApproval[] {
  const sources = sourcesOf(run)
  return approvals.filter(
    ({ runId, week }) =>
      runId === run.id ||
      (sources.includes(runId) && isDeepStrictEqual(weeksUpTo(run, week), weeksUpTo(store.runs.get(runId)!, week))),
  )
}

function weeksUpTo({ outcome }: SavedRun, last: Week): object[] | undefined {
  return outcome?.result?.weeks
    .map((moved, place) => ({ ...moved, stock: outcome.stockDigests[place] }))
    .filter(({ week }) => week <= last)
}
