/** What passes between a job's process and the process that launched it. Values cross by structured clone. */
import type { Problem } from '../model/problems'

/** Where the running product keeps its parts. Only entry files know, since shared code is built into chunks. */
export interface Installation {
  /** The folder of the built entry files: `job.cjs`, `worker.cjs`, `reader.cjs` and whatever they load. */
  readonly buildFolder: string
  /** Native HiGHS, where it is installed. */
  readonly highsLibrary?: string
}

export type ToJob =
  /** Bulky input goes ahead of the request in parts, so that no one message holds up the sender. */
  | { readonly type: 'part'; readonly part: unknown }
  | { readonly type: 'start'; readonly kind: string; readonly request: unknown; readonly installation: Installation }

export type FromJob =
  | { readonly type: 'event'; readonly event: unknown }
  | { readonly type: 'result'; readonly result: unknown }
  | { readonly type: 'refusal'; readonly problems: readonly Problem[] }
  | { readonly type: 'fault'; readonly message: string; readonly stack?: string }

/** A process that runs `job.cjs`: a child process on the command line, a utility process in the app. */
export interface JobProcess {
  /** Resolves once the message is on its way, and also if the process has ended. */
  send(message: ToJob): Promise<void>
  /** Ends the process at once, even in the middle of a native solve. */
  kill(): void
}

export interface JobListener {
  onMessage(message: FromJob): void
  /** `how` is for people: "signal SIGKILL", "exit code 1". It comes after the last message. */
  onExit(how: string): void
}

export interface JobLauncher {
  readonly installation: Installation
  launch(listener: JobListener): JobProcess
}

/** What a job's work is handed, beside its request. */
export interface JobContext<Event = never, Part = never> {
  readonly installation: Installation
  readonly parts: readonly Part[]
  /** Await it before long synchronous work, or a large event may wait in the pipe until that work ends. */
  report(event: Event): Promise<void>
}
