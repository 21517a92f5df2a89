import { Worker } from 'node:worker_threads'
import type { Engine } from '../engine/highs'
import type { EngineChoice } from '../engine/load-engine'
import { TASKS, type TaskContext, type TaskInput, type TaskKind, type TaskOutput } from './tasks'

export type ToWorker =
  | { readonly type: 'share'; readonly key: number; readonly value: unknown }
  | { readonly type: 'forget'; readonly key: number }
  | { readonly type: 'close' }
  | TaskBatch

export interface TaskBatch {
  readonly type: 'batch'
  readonly id: number
  readonly kind: TaskKind
  readonly inputs: readonly unknown[]
  /** In shared memory: the next input that no thread has claimed. */
  readonly next: Int32Array
}

export type FromWorker =
  | { readonly type: 'ready' }
  | { readonly type: 'output'; readonly batch: number; readonly index: number; readonly output: unknown }

/** Claims the batch's inputs one by one until none is left. */
export function workThrough(
  batch: TaskBatch,
  context: TaskContext,
  deliver: (index: number, output: unknown) => void,
): void {
  const task = TASKS[batch.kind] as (input: unknown, context: TaskContext) => unknown
  for (let index; (index = Atomics.add(batch.next, 0, 1)) < batch.inputs.length;) {
    deliver(index, task(batch.inputs[index], context))
  }
}

export interface PoolOptions {
  readonly engine: Engine
  /** The calling thread is one of them. */
  readonly threads: number
  /** The built `worker.cjs`. */
  readonly workerPath: string
  readonly highsLibrary?: string
  /** Whether workers start only once the work proves long. */
  readonly isLazy?: boolean
}

/**
 * Each worker must JIT-compile the hot code again, and competes for a core with the calling thread's compiler. So a
 * solve with less work than this is quicker without workers.
 */
const MIN_WORK_FOR_THREADS_MS = 250

/**
 * Threads that share batches of tasks. The calling thread works too, so nothing waits for a worker to start. A task's
 * output depends on its input alone, and outputs come back in order, so the thread count never changes a result.
 */
export class Pool implements TaskContext {
  readonly engine: Engine
  readonly shared = new Map<number, unknown>()
  /** How many tasks other threads have done. */
  tasksDelegated = 0
  private workers: Worker[] = []
  private starting?: Promise<unknown>
  private isClosed = false
  private workedMs = 0
  private lastId = 0
  private failure?: Error
  private waiting?: { id: number; deliver(index: number, output: unknown): void; fail(error: Error): void }

  constructor(private readonly options: PoolOptions) {
    this.engine = options.engine
    if (!options.isLazy) void this.start()
  }

  /** Starts the workers if need be, and resolves once every one can take tasks. */
  get ready(): Promise<unknown> {
    return this.start()
  }

  private start(): Promise<unknown> {
    if (this.starting || this.isClosed) return this.starting ?? Promise.resolve()
    const { engine, threads, workerPath, highsLibrary } = this.options
    const workerData: EngineChoice = { engine: engine.name, highsLibrary }
    this.workers = Array.from({ length: threads - 1 }, () => new Worker(workerPath, { workerData }))
    for (const [key, value] of this.shared) this.broadcast({ type: 'share', key, value })
    return (this.starting = Promise.all(
      this.workers.map((worker) => new Promise<void>((resolve) => this.listen(worker, resolve))),
    ))
  }

  /** Sends a value to every thread once, and returns the key by which tasks find it. */
  share(value: unknown): number {
    const key = ++this.lastId
    this.shared.set(key, value)
    this.broadcast({ type: 'share', key, value })
    return key
  }

  forget(key: number): void {
    this.shared.delete(key)
    this.broadcast({ type: 'forget', key })
  }

  /** One batch at a time. */
  run<Kind extends TaskKind>(kind: Kind, inputs: readonly TaskInput<Kind>[]): Promise<TaskOutput<Kind>[]> {
    return new Promise((resolve, fail) => {
      if (this.failure) return fail(this.failure)
      if (inputs.length === 0) return resolve([])
      const outputs: TaskOutput<Kind>[] = []
      let left = inputs.length
      const deliver = (index: number, output: unknown): void => {
        outputs[index] = output as TaskOutput<Kind>
        if (--left === 0) resolve(outputs)
      }
      const next = new Int32Array(new SharedArrayBuffer(4))
      const batch: TaskBatch = { type: 'batch', id: ++this.lastId, kind, inputs, next }
      this.waiting = { id: batch.id, deliver, fail }
      if (this.workedMs > MIN_WORK_FOR_THREADS_MS && inputs.length > 1) void this.start()
      if (inputs.length > 1) this.broadcast(batch)
      const began = performance.now()
      workThrough(batch, this, deliver)
      this.workedMs += performance.now() - began
    })
  }

  /**
   * Asks the workers to end, and does not wait for them. They may still be starting, and terminating a thread while it is
   * inside koffi aborts the whole process.
   */
  close(): void {
    this.isClosed = true
    this.broadcast({ type: 'close' })
  }

  private broadcast(message: ToWorker): void {
    for (const worker of this.workers) worker.postMessage(message)
  }

  private listen(worker: Worker, onReady: () => void): void {
    worker.on('message', (message: FromWorker) => {
      if (message.type === 'ready') return onReady()
      this.tasksDelegated++
      if (message.batch === this.waiting?.id) this.waiting.deliver(message.index, message.output)
    })
    worker.on('error', (error) => {
      this.failure = error
      this.waiting?.fail(error)
      onReady()
    })
  }
}
