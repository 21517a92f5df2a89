/** How far a window may be from the best for the forecast itself, and not just for the scenarios that were drawn. */
import type { WindowSummary } from '../../model/plan'
import { meanOf, oneSidedT, sampleVariance } from './estimate'
import { batchMeans, type BatchCosts } from './fresh'

/**
 * The solver's bound lies under what the truly best stocks cost on the plan's own N scenarios, and that is their true
 * cost but for sampling error. So with 95% confidence, as a share of the fresh cost:
 *
 *     gap ≤ ( cost − bound + max(0, fresh − cost) + max(t·√(s²/B + own), cost − fresh) ) / fresh
 *
 * cost, bound: the window's, on its own scenarios. fresh, s²: the mean and variance of its cost over B fresh batches.
 * t: Student's, one-sided. own: the variance of a mean over N scenarios, for which these stocks stand in for the best.
 * If the plan's own scenarios cost more than the fresh ones, the gap is not narrowed, since the plan is fitted to them.
 * If they cost more by over the margin, they hold a rare surge that the batches lack, so that difference is the margin.
 */
export function sampledGap({ cost, bound, gap }: WindowSummary, ownScenarios: number, outcomes: BatchCosts): number {
  const means = batchMeans(outcomes, 'cost')
  const fresh = meanOf(means)
  if (fresh <= 0) return gap
  const variance = sampleVariance(means) / means.length + varianceOfMean(ownScenarios, outcomes)
  const margin = oneSidedT(means.length - 1) * Math.sqrt(variance)
  const excess = cost - bound + Math.max(0, fresh - cost) + Math.max(margin, cost - fresh)
  return Math.min(1, Math.max(gap, excess / fresh))
}

/**
 * An upper bound on the variance of the mean of one draw of `count` scenarios. Stratifying lowers it at least as much for
 * a draw that is larger than a batch. A smaller draw is taken to gain nothing from it.
 */
function varianceOfMean(count: number, outcomes: BatchCosts): number {
  const costs = outcomes.flatMap((batch) => batch.map(({ cost }) => cost))
  const batchSize = costs.length / outcomes.length
  const perScenario = batchSize * sampleVariance(batchMeans(outcomes, 'cost'))
  return (count >= batchSize ? perScenario : Math.max(perScenario, sampleVariance(costs))) / count
}
