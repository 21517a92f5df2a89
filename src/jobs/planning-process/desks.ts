/** A desk is a job's process that stays, holding one case, so that questions about a plan and re-plans are quick. */
import type { JobLauncher } from '../protocol'
import { JobStopped } from '../run-job'
import { DeskProcess } from './desk-process'

const IDLE_MS = 15 * 60_000

export interface Seat {
  readonly launcher: JobLauncher
  /** Whether the next job finds its case in memory, and so needs no demand. */
  isWarm(): boolean
}

interface Entry {
  readonly process: DeskProcess
  /** Settles once all who came so far have had their turn. */
  queue: Promise<unknown>
  users: number
}

/** One desk for each case in use. Only the last one used stays once it is idle, as a case can take a gigabyte. */
export class Desks {
  private readonly entries = new Map<string, Entry>()
  private isClosed = false
  private idleTimer?: NodeJS.Timeout

  constructor(
    private readonly launcher: JobLauncher,
    private readonly idleMs = IDLE_MS,
  ) {}

  /** Waits for its turn at the case's desk. `isFresh` asks for one that has learnt nothing yet. */
  async use<Result>(
    key: string,
    { signal, isFresh }: { signal: AbortSignal; isFresh?: boolean },
    work: (seat: Seat) => Promise<Result>,
  ): Promise<Result> {
    const entry = this.entries.get(key) ?? {
      process: new DeskProcess(this.launcher),
      queue: Promise.resolve(),
      users: 0,
    }
    const { process, queue } = entry
    this.entries.set(key, entry)
    entry.users++
    this.releaseIdle()
    const turn = until(queue, signal).then(() => {
      if (signal.aborted || this.isClosed) throw new JobStopped()
      if (isFresh) process.end()
      return work({ launcher: process, isWarm: () => process.isWarm })
    })
    entry.queue = Promise.allSettled([queue, turn]).then(() => {})
    try {
      return await turn
    } catch (error) {
      throw this.isClosed ? new JobStopped() : error
    } finally {
      entry.users--
      this.releaseIdle(key)
      clearTimeout(this.idleTimer)
      this.idleTimer = setTimeout(() => this.releaseIdle(), this.idleMs).unref()
    }
  }

  close(): void {
    this.isClosed = true
    for (const { process } of this.entries.values()) process.end()
  }

  private releaseIdle(keptKey?: string): void {
    for (const [key, { process, users }] of this.entries) {
      if (users > 0 || key === keptKey) continue
      process.end()
      this.entries.delete(key)
    }
  }
}

function until(settled: Promise<unknown>, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => {
    signal.addEventListener('abort', resolve, { once: true })
    void settled.then(resolve)
  })
}
