import { InputError } from '../model/problems'
import type { JobEvent, JobKind, JobPart, JobRequest, JobResult } from './job-table'
import type { FromJob, JobLauncher } from './protocol'

export interface JobControl<Kind extends JobKind> {
  /** Sent one a message ahead of the request, with a turn of the event loop between them. */
  readonly parts?: Iterable<JobPart<Kind>>
  readonly onEvent?: (event: JobEvent<Kind>) => void
  /** Kills the job. */
  readonly signal?: AbortSignal
}

/** The job was killed because its signal asked for it. */
export class JobStopped extends Error {
  constructor() {
    super('The job was stopped.')
    this.name = 'JobStopped'
  }
}

/**
 * Runs a job in a process of its own. Rejects with an `InputError` for bad input, `JobStopped` once the signal fires,
 * and a plain error if the job failed or died. Only a result message means success: a killed process can report 0.
 */
export function runJob<Kind extends JobKind>(
  launcher: JobLauncher,
  kind: Kind,
  request: JobRequest<Kind>,
  { parts = [], onEvent, signal }: JobControl<Kind> = {},
): Promise<JobResult<Kind>> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(new JobStopped())
    let isOver = false
    const end = (settle: () => void): void => {
      if (isOver) return
      isOver = true
      signal?.removeEventListener('abort', stop)
      job.kill()
      settle()
    }
    const fail = (error: unknown): void => end(() => reject(error))
    const stop = (): void => fail(new JobStopped())

    const receive = (message: FromJob): void => {
      switch (message.type) {
        case 'event':
          return onEvent?.(message.event as JobEvent<Kind>)
        case 'result':
          return end(() => resolve(message.result as JobResult<Kind>))
        case 'refusal':
          return fail(new InputError(message.problems))
        case 'fault':
          return fail(Object.assign(new Error(message.message), { stack: message.stack }))
      }
    }
    const job = launcher.launch({
      onMessage: (message) => {
        try {
          if (!isOver) receive(message)
        } catch (error) {
          fail(error)
        }
      },
      onExit: (how) => fail(new Error(`The ${kind} job ended unexpectedly (${how}). It may have run out of memory.`)),
    })
    signal?.addEventListener('abort', stop)

    const start = async (): Promise<void> => {
      for (const part of parts) {
        if (isOver) return
        await job.send({ type: 'part', part })
        await new Promise(setImmediate)
      }
      if (!isOver) await job.send({ type: 'start', kind, request, installation: launcher.installation })
    }
    start().catch(fail)
  })
}
