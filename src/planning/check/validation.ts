/** Whether a plan costs clearly more on fresh scenarios than on its own, and what helps if so. */
import { max } from 'd3-array'
import { msg, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import type { Validation } from '../../model/plan'
import { DEFAULT_SETTINGS } from '../../model/settings'
import { estimate } from './estimate'
import { batchMeans, type BatchCosts } from './fresh'

/** Every plan costs a little more on fresh scenarios than on its own. Above this ratio it gets a warning. */
const CLEARLY_MORE = 1.05
/** So many scenarios at over twice the planned cost are not down to chance. */
const OUTLIERS = { fewest: 3, share: 0.015 }
/** By default the forecast draws at least about `few` scenarios. More than `enough` would not help. */
const SCENARIOS = { few: 200, enough: 2000 }

export function validationOf(
  network: Network,
  planned: { cost: number; fixedCost: number; scenarios: number },
  outcomes: BatchCosts,
): Validation {
  const scenarios = outcomes.flat()
  const cost = estimate(batchMeans(outcomes, 'cost'), planned.fixedCost)
  // A few very dear scenarios widen the interval until it holds the planned cost, so they are counted as well.
  const outliers = scenarios.filter((fresh) => fresh.cost > 2 * planned.cost).length
  const hasOutliers = outliers >= Math.max(OUTLIERS.fewest, OUTLIERS.share * scenarios.length)
  const costs_more = cost.mean > CLEARLY_MORE * planned.cost && (cost.low > planned.cost || hasOutliers)
  return {
    scenarios: scenarios.length,
    cost,
    overflow_risk: estimate(batchMeans(outcomes, 'overflowRisk'), 0),
    costs_more,
    advice: costs_more ? whatHelps(network, planned.scenarios) : [],
  }
}

function whatHelps({ hubs, settings }: Network, scenarios: number): Message[] {
  const { min_slack_min, pooling_km, scenario_count } = settings
  const advice: Message[] = []
  const price = max(hubs, (hub) => hub.consignment_cost)!
  if (price >= DEFAULT_SETTINGS.consignment_cost / 10) advice.push(msg('check.advice.overflow-price', { price }))
  if (scenario_count !== undefined && scenario_count < SCENARIOS.few) {
    advice.push(msg('check.advice.unset-scenarios', { count: scenario_count }))
  } else if (scenarios < SCENARIOS.enough) {
    advice.push(msg('check.advice.more-scenarios', { count: Math.min(SCENARIOS.enough, 4 * scenarios) }))
  }
  if (pooling_km === 0) advice.push(msg('check.advice.allow-diversion'))
  else if (min_slack_min === 0) advice.push(msg('check.advice.allow-detours'))
  return advice
}
