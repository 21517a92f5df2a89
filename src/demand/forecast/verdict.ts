import { msg, sentences, type Message } from '../../model/message'
import type { Backtest, BacktestRow } from './backtest'

/** The coverage that is acceptable for a 95% line, and the fewest peaks from which it can be judged. */
const COVERAGE = { least: 0.92, most: 0.98, peaks: 100 }

export function describeBacktest({ rows: [ours, ...baselines], weeks, hub_weeks, horizons }: Backtest): Message {
  const [first, second] = baselines.map((baseline) => compareErrors(ours, baseline))
  const farthest = horizons.findLast((horizon) => horizon.weeks_ahead > 1 && horizon.hub_weeks >= COVERAGE.peaks)
  return sentences(
    msg('verdict.coverage', { weeks: weeks.length, held: ours.held_95, judgement: judge(ours.held_95, hub_weeks) }),
    msg('verdict.error', { first, second }),
    farthest && msg('verdict.further-ahead', { weeks: farthest.weeks_ahead, held: farthest.rows[0].held_95 }),
  )
}

function compareErrors(ours: BacktestRow, { method, pinball }: BacktestRow): Message {
  const change = ours.pinball / pinball - 1
  const baseline = msg('verdict.baseline', { method })
  if (ours.pinball === pinball || Math.abs(change) < 0.005) return msg('verdict.same', { baseline })
  const hasSize = Number.isFinite(change)
  return msg('verdict.differs', { baseline, hasSize, size: hasSize ? Math.abs(change) : 0, isSmaller: change < 0 })
}

function judge(held: number, peaks: number): 'unclear' | 'low' | 'high' | 'sound' {
  if (peaks < COVERAGE.peaks) return 'unclear'
  return held < COVERAGE.least ? 'low' : held > COVERAGE.most ? 'high' : 'sound'
}
