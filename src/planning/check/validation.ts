/** Whether a plan costs clearly more on fresh scenarios than on its own, and what helps if so. */
import type { Network } from '../../model/network'
import type { Validation } from '../../model/plan'
import { DEFAULT_SETTINGS } from '../../model/settings'
import { estimate } from './estimate'
import { batchMeans, type Outcomes } from './fresh'

/** Every plan flatters itself a little. This much more is worth a warning. */
const CLEARLY_MORE = 1.05
/** So many scenarios at double the planned cost are no accident. */
const RUINOUS = { fewest: 3, share: 0.015 }
/** Left to itself, the forecast takes about the first of these at least. More than the second would not help. */
const SCENARIOS = { few: 200, enough: 2000 }

export function validationOf(
  network: Network,
  planned: { cost: number; fixedCost: number; scenarios: number },
  outcomes: Outcomes,
): Validation {
  const scenarios = outcomes.flat()
  const cost = estimate(batchMeans(outcomes, 'cost'), planned.fixedCost)
  // A few ruinous scenarios widen the interval until it holds the planned cost, so they are counted as well.
  const ruinous = scenarios.filter((fresh) => fresh.cost > 2 * planned.cost).length
  const isOftenRuinous = ruinous >= Math.max(RUINOUS.fewest, RUINOUS.share * scenarios.length)
  const costs_more = cost.mean > CLEARLY_MORE * planned.cost && (cost.low > planned.cost || isOftenRuinous)
  return {
    scenarios: scenarios.length,
    cost,
    overflow_risk: estimate(batchMeans(outcomes, 'overflowRisk'), 0),
    costs_more,
    advice: costs_more ? whatHelps(network, planned.scenarios) : [],
  }
}

function whatHelps({ hubs, settings }: Network, scenarios: number): string[] {
  const { min_slack_min, pooling_km, scenario_count } = settings
  const advice: string[] = []
  const dearest = hubs.reduce((most, hub) => Math.max(most, hub.consignment_cost), 0)
  if (dearest >= DEFAULT_SETTINGS.consignment_cost / 10) {
    advice.push(
      `Set consignment_cost to what overflow really costs: at ${dearest.toLocaleString('en-US')}, ` +
        'a few parcels outweigh everything else.',
    )
  }
  if (scenario_count !== undefined && scenario_count < SCENARIOS.few) {
    advice.push(
      `Leave scenario_count unset, rather than at ${scenario_count}, so that the plan takes as many as it needs.`,
    )
  } else if (scenarios < SCENARIOS.enough) {
    const more = Math.min(SCENARIOS.enough, 4 * scenarios)
    advice.push(`Set scenario_count to ${more}, so that the plan sees rarer peaks.`)
  }
  if (pooling_km === 0) advice.push('Allow pooling with pooling_km, so that neighbours can take a surprise.')
  else if (min_slack_min === 0)
    advice.push('Set min_slack_min to about 10, if couriers can always make a short detour.')
  return advice
}
