/** Scenarios that a plan was not made for: drawn afresh from a forecast, or held out of a case's own. */
import { sum } from 'd3-array'
import type { Forecaster } from '../../demand/forecast/forecast'
import { msg } from '../../model/message'
import type { Network } from '../../model/network'
import type { Estimate, Plan } from '../../model/plan'
import { InputError } from '../../model/problems'
import {
  columnPairs,
  emptyScenarioWeek,
  scenarioProbabilities,
  withSizes,
  type Scenarios,
  type ScenarioWeek,
} from '../../model/scenarios'
import type { Engine } from '../../solver/engine/highs'
import { weeksFrom } from '../../solver/horizon'
import type { Instance } from '../../solver/window'
import type { PlanInput } from '../../planning/prepared-case'
import { withSettings } from '../variants'
import { estimate } from '../../planning/check/estimate'
import { batchMeans, sequenceOf, freshCosts, costsOn, type SampledCost } from '../../planning/check/fresh'
import { checkedScenarios } from '../../planning/check/plan-check'

export interface UnseenScenarios {
  /** What plans may be made from. */
  readonly network: Network
  readonly scenarios: Scenarios
  readonly count: number
  readonly isHeldOut: boolean
  /** Prices a plan on the unseen scenarios, and gives the mean of any figure of theirs. */
  price(plan: Plan, instance: Instance, engine: Engine): (figure: keyof SampledCost) => Estimate
}

/** The scenarios that every plan is checked on, so that a plan made at the chosen price shows the promised risk. */
export function drawnAfresh({ network, scenarios, options }: PlanInput, forecaster: Forecaster): UnseenScenarios {
  const count = checkedScenarios(network, forecaster)
  return {
    network,
    scenarios,
    count,
    isHeldOut: false,
    price(plan, instance, engine) {
      const sampler = { instance, forecaster, engine, seed: options.seed }
      const [outcomes] = freshCosts(sampler, count, [sequenceOf(network, plan)])
      return (figure) => estimate(batchMeans(outcomes, figure), 0)
    },
  }
}

/** Every third scenario is kept from the plans, starting with the second. */
export function heldOut({ network, scenarios, options }: PlanInput): UnseenScenarios {
  const { names } = scenarios
  const probabilities = scenarioProbabilities(names, network.settings)
  const possible = [...names.keys()].filter((scenario) => probabilities[scenario] > 0)
  if (possible.length < 2) throw new InputError(msg('risk-target.one-scenario'))
  const held = possible.filter((_, at) => at % 3 === 1)
  const kept = possible.filter((_, at) => at % 3 !== 1)
  const weeks = weeksFrom(scenarios, options.from, options.weeks).slice(0, options.weeks + options.lookahead)
  const only = (chosen: readonly number[], count: number): ScenarioWeek[] =>
    weeks.slice(0, count).map((week) => withScenarios(week, chosen, network.hubs.length))
  const unseen = { weeks: only(held, options.weeks), count: held.length }
  const total = sum(held, (scenario) => probabilities[scenario])
  const weights = held.map((scenario) => probabilities[scenario] / total)
  const scenario_weights = Object.fromEntries(kept.map((scenario) => [names[scenario], probabilities[scenario]]))
  return {
    network: withSettings(network, { scenario_weights }),
    scenarios: { names: kept.map((scenario) => names[scenario]), weeks: only(kept, weeks.length) },
    count: held.length,
    isHeldOut: true,
    price(plan, instance, engine) {
      const [outcomes] = costsOn({ instance, engine }, unseen, [sequenceOf(network, plan)])
      return (figure) => weightedEstimate(outcomes, figure, weights)
    },
  }
}

function withScenarios(week: ScenarioWeek, chosen: readonly number[], hubCount: number): ScenarioWeek {
  const part = withSizes(emptyScenarioWeek(week.week, week.periodStarts, chosen.length, hubCount), week.sizes)
  const size = week.periodStarts.length * hubCount
  for (const [from, to] of columnPairs(week, part)) {
    chosen.forEach((scenario, at) => to.set(from.subarray(scenario * size, (scenario + 1) * size), at * size))
  }
  return part
}

/** Each value's distance from the mean counts by its weight. One value has no interval. */
function weightedEstimate(costs: readonly SampledCost[], figure: keyof SampledCost, weights: number[]): Estimate {
  const values = costs.map((cost) => cost[figure])
  const mean = sum(values, (value, at) => weights[at] * value)
  if (values.length === 1) return { mean, low: mean, high: mean }
  const stretched = values.map((value, at) => mean + values.length * weights[at] * (value - mean))
  return { ...estimate(stretched, 0), mean }
}
