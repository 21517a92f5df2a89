/** A planning process stays after its job, holding one case, so that re-plans and questions about a plan are quick. */
import type { JobKind, JobRequest, JobResult } from './job-table'
import type { JobLauncher } from './protocol'
import { JobProcess, JobStopped, type JobControl } from './run-job'

const IDLE_MS = 15 * 60_000

interface Entry {
  readonly process: JobProcess
  /** Settles once all the work that was queued so far has ended. */
  queue: Promise<unknown>
  users: number
}

/** One for each case in use. Only the last one used stays once it is idle, as a case can take a gigabyte. */
export class PlanningProcesses {
  private readonly entries = new Map<string, Entry>()
  private isClosed = false
  private idleTimer?: NodeJS.Timeout

  constructor(private readonly launcher: JobLauncher) {}

  /** Queues `work` for the process of the case that `key` names. `isFresh` asks for one that has solved nothing yet. */
  async use<Result>(
    key: string,
    { signal, isFresh }: { signal?: AbortSignal; isFresh?: boolean },
    work: (process: JobProcess) => Promise<Result>,
  ): Promise<Result> {
    const entry = this.entries.get(key) ?? {
      process: new JobProcess(this.launcher),
      queue: Promise.resolve(),
      users: 0,
    }
    const { process, queue } = entry
    this.entries.set(key, entry)
    entry.users++
    this.endIdle()
    const result = settledOrAborted(queue, signal).then(() => {
      if (signal?.aborted || this.isClosed) throw new JobStopped()
      if (isFresh) process.end()
      return work(process)
    })
    entry.queue = Promise.allSettled([queue, result]).then(() => {})
    try {
      return await result
    } finally {
      entry.users--
      this.endIdle(key)
      clearTimeout(this.idleTimer)
      this.idleTimer = setTimeout(() => this.endIdle(), IDLE_MS).unref()
    }
  }

  /** Runs one job in the process of the case that `key` names. */
  run<Kind extends JobKind>(
    key: string,
    kind: Kind,
    request: JobRequest<Kind>,
    control: JobControl<Kind>,
  ): Promise<JobResult<Kind>> {
    return this.use(key, control, (process) => process.run(kind, request, control))
  }

  close(): void {
    this.isClosed = true
    for (const { process } of this.entries.values()) process.end()
  }

  private endIdle(keptKey?: string): void {
    for (const [key, { process, users }] of this.entries) {
      if (users > 0 || key === keptKey) continue
      process.end()
      this.entries.delete(key)
    }
  }
}

function settledOrAborted(queue: Promise<unknown>, signal?: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => {
    signal?.addEventListener('abort', resolve, { once: true })
    void queue.then(resolve)
  })
}
