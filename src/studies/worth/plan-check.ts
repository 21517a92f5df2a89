/** The check that every plan made from history gets. */
import type { Network } from '../../model/network'
import type { Plan, Validation } from '../../model/plan'
import { DEFAULT_SETTINGS } from '../../model/settings'
import { estimate } from './estimate'
import { courseOf, freshBatches, type Outcome, type Sampler } from './fresh'

/** As many scenarios as fit in so many hub-periods, so that the check stays a small part of a plan's time. */
const CHECK = { values: 3_000_000, fewest: 30, most: 200 }
/** Fewer scenarios than this say too little to be shown. */
const FEWEST_TOLD = 20
/** Every plan flatters itself a little. This much more is worth a warning. */
const CLEARLY_MORE = 1.05
const ENOUGH_SCENARIOS = 2000

export function checkedScenarios({ hubs }: Network, weeks: number, periods: number): number {
  const fitting = Math.floor(CHECK.values / (weeks * periods * hubs.length))
  return Math.max(CHECK.fewest, Math.min(CHECK.most, 10 * Math.floor(fitting / 10)))
}

/** Yields the verdict anew as more scenarios come in, so that an early end still has one. */
export function* checkPlan(plan: Plan, sampler: Sampler): Generator<Validation> {
  const { network } = sampler.scene
  const count = checkedScenarios(network, plan.weeks.length, sampler.forecaster.periods)
  const course = courseOf(network, plan)
  const planned = { cost: plan.total_cost, fixedCost: course.fixedCost, scenarios: plan.scenarios }
  for (const [outcomes] of freshBatches(sampler, count, [course])) {
    if (outcomes.length >= FEWEST_TOLD) yield validationOf(network, planned, outcomes)
  }
}

export function validationOf(
  network: Network,
  planned: { cost: number; fixedCost: number; scenarios: number },
  outcomes: readonly Outcome[],
): Validation {
  const costs = outcomes.map(({ cost }) => cost)
  const risks = outcomes.map(({ overflowRisk }) => overflowRisk)
  const cost = estimate(costs, planned.fixedCost)
  // A few ruinous scenarios widen the interval until it holds the planned cost. Several of them are no accident.
  const ruinous = costs.filter((fresh) => fresh > 2 * planned.cost).length
  const costs_more = cost.mean > CLEARLY_MORE * planned.cost && (cost.low > planned.cost || ruinous >= 3)
  return {
    scenarios: outcomes.length,
    cost,
    overflow_risk: estimate(risks, 0),
    costs_more,
    advice: costs_more ? whatHelps(network, planned.scenarios) : [],
  }
}

function whatHelps({ hubs, settings }: Network, scenario_count: number): string[] {
  const { min_slack_min, pooling_km } = settings
  const advice: string[] = []
  const dearest = hubs.reduce((most, hub) => Math.max(most, hub.consignment_cost), 0)
  if (dearest >= DEFAULT_SETTINGS.consignment_cost / 10) {
    advice.push(
      `Set consignment_cost to what overflow really costs: at ${dearest.toLocaleString('en-US')}, ` +
        'a few parcels outweigh everything else.',
    )
  }
  if (scenario_count < ENOUGH_SCENARIOS) {
    const more = Math.min(ENOUGH_SCENARIOS, Math.max(100, 4 * scenario_count))
    advice.push(`Raise scenario_count from ${scenario_count} to ${more}, so that the plan sees rarer peaks.`)
  }
  if (pooling_km === 0) advice.push('Allow pooling with pooling_km, so that neighbours can take a surprise.')
  else if (min_slack_min === 0)
    advice.push('Set min_slack_min to about 10, if couriers can always make a short detour.')
  return [...advice, 'Budget for the fresh figure, not the planned one.']
}
