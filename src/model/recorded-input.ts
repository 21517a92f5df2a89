/** What a plan was made from, as `plan.json` records it: enough to say how two plans' inputs differed. */
import type { Message } from './message'
import type { PlanOptions } from './plan'
import type { NetworkTables } from './tables'

/** An export of the history, or a set of scenarios. Two with one `id` have the same content. */
export interface RecordedDemand {
  readonly id: string
  readonly description: Message
}

/** A table that can be far larger than a plan. */
export interface TableDigest {
  readonly rows: number
  readonly digest: string
}

export interface RecordedInput extends Omit<NetworkTables, 'roster' | 'distances'> {
  /** Of hubshift. */
  readonly version: string
  /** Without the threads and the engine, which the plan itself names. */
  readonly options: Omit<PlanOptions, 'threads' | 'engine'>
  readonly demand: readonly RecordedDemand[]
  readonly roster: TableDigest
  readonly distances: TableDigest
  /** The tables above already have its changes, of which this has a sentence each. */
  readonly what_if?: { readonly name: string; readonly changes: readonly Message[] }
}

/** The part of the input that the tables do not show. */
export type PlanOrigin = Pick<RecordedInput, 'demand' | 'what_if'>
