/** Prices decided stocks on scenarios that no plan has seen, holding only a few of one week's at a time. */
import type { Forecaster } from '../../forecast/forecast'
import type { Week } from '../../model/calendar'
import type { Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import type { ScenarioWeek } from '../../model/scenarios'
import { share, sum } from '../../model/statistics'
import type { Engine } from '../../solver/engine/highs'
import { recourseByScenario } from '../../solver/recourse/by-scenario'
import type { Scene, Stock } from '../../solver/window'
import { openDays, stockFromIds } from '../plan-report'

export interface Sampler {
  readonly scene: Scene
  readonly forecaster: Pick<Forecaster, 'periods' | 'draw'>
  readonly engine: Engine
  /** The seed that the plans were made with. Fresh scenarios never share it. */
  readonly seed: number
}

/** Stocks decided for consecutive weeks, from the forecast's first. */
export interface Course {
  readonly stocks: readonly Stock[]
  /** Holding and moves, which are the same in every scenario. */
  readonly fixedCost: number
  /** How many times each week's recourse counts. By default, once. */
  readonly repeats?: readonly number[]
}

/** What a course came to in one scenario, over all its weeks. */
export interface Outcome {
  readonly cost: number
  /** The part of the cost that is for volume consigned. */
  readonly consignment: number
  /** The share of open hub-days on which any volume was consigned. */
  readonly overflowRisk: number
}

/** A batch's week takes about 10 MB at this many hub-periods. */
const BATCH_VALUES = 600_000
const LARGEST_BATCH = 50

export function courseOf(network: Network, { weeks }: Pick<Plan, 'weeks'>): Course {
  return {
    stocks: weeks.map(({ modules }) => stockFromIds(network, modules)),
    fixedCost: sum(weeks.map(({ cost }) => cost.holding + cost.relocation)),
  }
}

export function openHubDays({ hubs }: Network, week: Week): number {
  return sum(hubs.map((hub) => openDays(hub, week)))
}

/** A plan's seed is below 2³², so these streams are apart from every plan's, and from each other. */
export function freshSeed(seed: number, stream: number): number {
  return seed + 2 ** 32 * (1 + stream)
}

/** By course, then by scenario. The courses are equally long, and `weeks` has `count` scenarios and is no shorter. */
export function outcomesOn(
  { scene, engine }: Pick<Sampler, 'scene' | 'engine'>,
  { weeks, count }: { weeks: Iterable<ScenarioWeek>; count: number },
  courses: readonly Course[],
): Outcome[][] {
  const totals = courses.map(({ fixedCost }) =>
    Array.from({ length: count }, () => ({ cost: fixedCost, consignment: 0, days: 0 })),
  )
  let [week, hubDays] = [0, 0]
  for (const demand of weeks) {
    const stocks = courses.map((course) => course.stocks[week])
    recourseByScenario(engine, scene, { demand, count }, stocks).forEach((scenarios, course) => {
      scenarios.forEach(({ pooling, consignment, overflowDays }, scenario) => {
        const repeats = courses[course].repeats?.[week] ?? 1
        totals[course][scenario].cost += repeats * (pooling + consignment)
        totals[course][scenario].consignment += repeats * consignment
        totals[course][scenario].days += overflowDays
      })
    })
    hubDays += openHubDays(scene.network, demand.week)
    if (++week === courses[0].stocks.length) break
  }
  return totals.map((course) => course.map(({ days, ...costs }) => ({ ...costs, overflowRisk: share(days, hubDays) })))
}

/** Yields the outcomes so far after each batch, until there are `count`. Every call meets the same scenarios. */
export function* freshBatches(sampler: Sampler, count: number, courses: readonly Course[]): Generator<Outcome[][]> {
  const { forecaster, scene, seed } = sampler
  const fitting = Math.floor(BATCH_VALUES / (forecaster.periods * scene.network.hubs.length))
  const size = Math.max(1, Math.min(LARGEST_BATCH, fitting))
  let outcomes = courses.map((): Outcome[] => [])
  for (let batch = 0; batch * size < count; batch++) {
    const more = Math.min(size, count - batch * size)
    const weeks = forecaster.draw(more, freshSeed(seed, batch), ArrayBuffer)
    const added = outcomesOn(sampler, { weeks, count: more }, courses)
    yield (outcomes = outcomes.map((earlier, course) => [...earlier, ...added[course]]))
  }
}

export function freshOutcomes(sampler: Sampler, count: number, courses: readonly Course[]): Outcome[][] {
  return [...freshBatches(sampler, count, courses)].at(-1)!
}
