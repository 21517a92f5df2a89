/** The interface that every study implements, and what it is given. See docs/developing/extending.md. */
import type { Message } from '../model/message'
import type { Week } from '../model/calendar'
import type { DemandHistory } from '../demand/history/demand-history'
import type { Network } from '../model/network'
import type { Scenarios } from '../model/scenarios'
import type { Findings, StudyDescription, StudyOptions } from '../model/study'
import type { NetworkTables } from '../model/tables'
import type { SolverPaths } from '../solver/solver'

export interface Study extends StudyDescription {
  run(subject: StudyCase, options: ResolvedOptions, context: StudyContext): Promise<Findings>
}

export interface StudyCase {
  readonly name: string | Message
  readonly tables: NetworkTables
  readonly network: Network
  readonly demand: DemandSource
  /** Changes with anything in the tables or the demand. */
  readonly digest: string
  readonly warnings: readonly Message[]
}

export type DemandSource =
  | { readonly kind: 'scenarios'; readonly scenarios: Scenarios }
  /** The whole history, or only what was known before a Monday. */
  | { readonly kind: 'history'; readonly history: (before?: Week) => DemandHistory }
  /** A known process, such as a generated city's, whose weeks start at `from` by default. */
  | { readonly kind: 'process'; readonly from: Week; readonly draw: (request: DrawRequest) => Scenarios }

export interface DrawRequest {
  readonly from: Week
  readonly weeks: number
  readonly count: number
  readonly seed: number
  /** The caller reads the weeks in order, in windows no longer than this, so no more need be held in memory. */
  readonly windowWeeks?: number
}

/** `from` and `weeks` stay as they were given, since their defaults depend on the demand. */
export interface ResolvedOptions extends StudyOptions {
  readonly gap: number
  readonly defaultWeeks: number
  readonly parameters: Readonly<Record<string, number>>
}

export interface StudyContext {
  readonly paths: SolverPaths
  /** Adds to the steps that progress is counted against. */
  expectSteps(count: number): void
  /**
   * Does a piece of work, or recalls its result from an earlier run. The result must be plain JSON, and comes back as
   * JSON would return it. It is remembered under the case, the options, `label` and `inputs`, so `inputs` must hold
   * whatever else the work depends on, such as the stock that an earlier step left. Steps do not nest.
   */
  step<Result>(label: Message, inputs: unknown, work: (report: ReportDetail) => Promise<Result>): Promise<Result>
  /** Shows what is known so far, while the study goes on. */
  showEarly(findings: Findings): Promise<void>
}

/** Says how far a step has come. */
export type ReportDetail = (detail: Message) => Promise<void>
