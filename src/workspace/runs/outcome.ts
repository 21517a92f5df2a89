import type { Failure } from '../../api/errors'
import type { RunResult } from '../../api/runs'
import { totalsOf } from '../../model/headline'
import type { Plan } from '../../model/plan'
import type { PlanCosts } from '../../model/rules-cost'
import { stockDigest } from '../stock/ledger'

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

export function outcomeOf(plan: Plan): RunOutcome {
  const { currency, solve_seconds, weeks } = plan
  const moved = weeks.map(({ week, moves }) => {
    return { week, moves: moves.length, modules: moves.reduce((sum, { modules }) => sum + modules, 0) }
  })
  return {
    result: { ...totalsOf(plan), currency, solve_seconds, weeks: moved },
    failure: null,
    stockDigests: weeks.map(({ modules }) => stockDigest(Object.entries(modules))),
  }
}
