import type { Message } from '../model/message'
import type { Problem } from '../model/problems'

type ErrorCode =
  /** A value, a file or a plan that cannot be accepted. `problems` says where; a form's field is in `column`. */
  | 'bad-input'
  /** The network, run, order or handle is not there, or no longer. */
  | 'not-found'
  /** The request is sound, but the records forbid it, as when a site would be left with fewer than no modules. */
  | 'conflict'
  /** The data changed after the plan or preview was made. */
  | 'stale'
  /** The planner cancelled the job. There is nothing to show. */
  | 'cancelled'
  /** Only the desktop app can do this. */
  | 'unsupported'
  /** The page cannot reach `hubshift serve`, or lacks its token. */
  | 'disconnected'
  /** The workspace is damaged or gone, and only a backup can bring it back. */
  | 'damaged'
  /** A fault of ours, or a job that died. The log has the details. */
  | 'fault'

export interface Failure {
  readonly code: ErrorCode
  /** Whole sentences for the planner: what is wrong and what to do. */
  readonly message: Message
  readonly problems: readonly Problem[]
}

/** What a use case throws and the client throws again. A call that fails has changed nothing. */
export class ApiError extends Error {
  constructor(
    readonly code: ErrorCode,
    readonly text: Message,
    readonly problems: readonly Problem[] = [],
  ) {
    super(JSON.stringify(text))
    this.name = 'ApiError'
  }
}
