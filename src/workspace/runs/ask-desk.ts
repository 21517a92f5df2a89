import { runJob } from '../../jobs/run-job'
import { runOf } from './run-calls'
import { type Context, perWorkspace } from '../service/context'
import { conflict } from '../service/failures'
import type { JobLabel, Tracking } from '../service/job-board'
import { Desks } from '../../jobs/planning-process/desks'
import type { DeskEvent, DeskKind, DeskRequest, DeskResult } from '../../jobs/planning-process/desk-table'
import { caseOfRun } from './run-case'

export interface DeskControl<Kind extends DeskKind> {
  /** Lists the request among the jobs, where it can be cancelled. */
  readonly label?: JobLabel
  onEvent?(event: DeskEvent<Kind>, tracking: Tracking): void
}

/** Puts a request to the desk of a run's case. If there is none, one is set up from the run's own stored inputs. */
export async function askDesk<Kind extends DeskKind>(
  context: Context,
  runId: number,
  kind: Kind,
  request: DeskRequest<Kind>,
  { label, onEvent }: DeskControl<Kind> = {},
): Promise<DeskResult<Kind>> {
  const { parts, ...held } = caseOfRun(context, runOf(context, runId))
  const plan = context.store.runs.plan(runId)
  if (!plan) throw conflict('This run has no plan.')
  const ask = (tracking: Tracking): Promise<unknown> =>
    desksOf(context).use(held.key, { signal: tracking.signal }, ({ launcher, isWarm }) =>
      runJob(
        launcher,
        'desk',
        { ...held, plan, kind, request },
        {
          parts: isWarm() ? [] : parts(),
          signal: tracking.signal,
          onEvent: (event) => onEvent?.(event as DeskEvent<Kind>, tracking),
        },
      ),
    )
  const answer = label ? context.jobs.track(label, ask) : ask({ signal: new AbortController().signal, advance() {} })
  return (await answer) as DeskResult<Kind>
}

export const desksOf = perWorkspace(({ jobs }) => new Desks(jobs.launcher))
