import type { Failure } from '../../api/errors'
import type { RunResult } from '../../api/runs'
import type { PlanCosts } from '../../model/rules-cost'

/** What is kept beside a run, so that listing runs and judging whether they are stale need not read their plans. */
export interface RunOutcome {
  readonly result: RunResult | null
  readonly failure: Failure | null
  /** The stock after each of the plan's weeks. */
  readonly stockDigests: readonly string[]
  /** The same case planned without its rules, once that has been asked for. */
  readonly withoutRules?: PlanCosts
}

export function failedOutcome(failure: Failure | null): RunOutcome {
  return { result: null, failure, stockDigests: [] }
}
