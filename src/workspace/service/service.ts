import type { Message } from '../../model/message'
import { dispatch } from './dispatcher'
import { removeAbandonedTransfers } from './transfers'
import { Workspace, type ServiceOptions } from './workspace'

/** An open workspace, as the desktop app and `serve` see it. */
export interface Service {
  readonly workspace: string
  /** What the planner should know of it at once: that it is damaged, or in a folder where it could be. */
  warnings(): Promise<Message[]>
  /** JSON text in, a `Reply` as JSON text out. */
  call(name: unknown, request: unknown): Promise<string>
  /** Stops the jobs, keeping each running plan's best so far, backs up what has changed, and lets go of the file. */
  close(): Promise<void>
}

/** Throws an `InputError` if the file cannot be used. One that is damaged but has backups answers only their calls. */
export function openService(options: ServiceOptions): Service {
  const workspace = new Workspace(options)
  const cleared = removeAbandonedTransfers().catch(options.logFault)
  return {
    workspace: workspace.path,
    warnings: async () => [workspace.damage, await workspace.folderWarning].filter((warning) => warning !== null),
    call: (name, request) => dispatch(workspace, name, request),
    close: () => workspace.close().finally(() => cleared),
  }
}
