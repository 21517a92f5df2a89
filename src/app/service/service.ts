import type { AppEvent } from '../../api/events'
import { Store } from '../../store/store'
import { desksOf } from '../desk/desks'
import { sweepBlocks } from '../imports/blocks'
import type { JobLauncher } from '../jobs/protocol'
import { failedOutcome, type RunOutcome } from '../runs/outcome'
import type { Context, Desktop } from './context'
import { dispatch } from './dispatcher'
import { JobBoard } from './job-board'
import { preferencesOf } from './session-calls'
import { Transfers } from './transfers'

export interface ServiceOptions {
  readonly workspace: string
  readonly launcher: JobLauncher
  readonly desktop?: Desktop
  onEvent(event: AppEvent): void
  logFault(error: unknown): void
}

/** An open workspace, as the desktop app and `serve` see it. */
export interface Service {
  readonly workspace: string
  /** JSON text in, a `Reply` as JSON text out. */
  call(name: unknown, request: unknown): Promise<string>
  /** Stops the jobs, keeping each running plan's best so far, and lets go of the file. */
  close(): Promise<void>
}

/** Throws an `InputError` if the file cannot be used. */
export function openService({ workspace, launcher, desktop, onEvent, logFault }: ServiceOptions): Service {
  const store = new Store<RunOutcome>(workspace)
  const jobs = new JobBoard(launcher, onEvent)
  const context: Context = { store, jobs, transfers: new Transfers(), desktop, emit: onEvent, logFault }
  try {
    const message = 'hubshift was closed before this plan had finished. Plan again.'
    store.runs.failAllRunning(failedOutcome({ code: 'fault', message, problems: [] }))
    store.documents.sweep()
  } catch (error) {
    store.db.close()
    throw error
  }
  sweepBlocks(context)
  desktop?.showTheme(preferencesOf(context).theme)
  return {
    workspace,
    call: (name, request) => dispatch(context, name, request),
    async close() {
      await jobs.close()
      desksOf(context).close()
      store.db.close()
      context.transfers.close()
    },
  }
}
