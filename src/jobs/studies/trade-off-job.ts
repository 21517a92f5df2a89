import type { Plan, PlanOptions } from '../../model/plan'
import type { StudyProgress } from '../../model/study'
import type { TradeOff, TradeOffQuestion } from '../../model/trade-offs'
import { chartFewerMoves } from '../../studies/trade-offs/fewer-moves'
import { findRiskTarget } from '../../studies/trade-offs/risk-target'
import { loadCase, type CaseSource } from '../cases/load-case'
import { readingThreads, solverPaths } from '../plan/solver-paths'
import type { JobContext } from '../protocol'

interface TradeOffRequest {
  readonly source: CaseSource
  readonly options: PlanOptions
  readonly networkName: string
  readonly question: TradeOffQuestion
}

export async function tradeOffJob(
  { source, options, networkName, question }: TradeOffRequest,
  { installation, parts, report }: JobContext<StudyProgress>,
): Promise<{ tradeOff: TradeOff; plans: Plan[] }> {
  const span = { ...options, weeks: options.weeks + options.lookahead }
  const loaded = await loadCase(source, parts, span, readingThreads(installation, options.threads))
  const input = { ...loaded, options }
  const host = { paths: solverPaths(installation), networkName, report }
  if (question.kind === 'fewer-moves') return chartFewerMoves(input, host)
  const { period_hours, derived } = loaded.tables.settings
  const period =
    period_hours === undefined && derived?.period_hours ? { derived_period_hours: derived.period_hours } : {}
  return { tradeOff: { ...(await findRiskTarget(input, question.target, host)), ...period }, plans: [] }
}
