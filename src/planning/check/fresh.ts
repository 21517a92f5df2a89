/**
 * Prices decided stocks on scenarios that no plan has seen, holding only a few of one week's at a time. They are drawn in
 * batches. A batch's scenarios are stratified, and so not independent: only the spread between batches shows the error.
 */
import { mean, range, sum } from 'd3-array'
import type { Forecaster } from '../../demand/forecast/forecast'
import type { Week } from '../../model/calendar'
import type { Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import type { ScenarioWeek } from '../../model/scenarios'
import { share } from '../../model/statistics'
import type { Engine } from '../../solver/engine/highs'
import { recourseByScenario, type PricedCells } from '../../solver/recourse/by-scenario'
import type { Instance, Stock } from '../../solver/window'
import { openDays, stockFromIds } from '../plan-report'

export interface Sampler {
  readonly instance: Instance
  readonly forecaster: Pick<Forecaster, 'periods' | 'draw'>
  readonly engine: Engine
  /** The seed that the plans were made with. Fresh scenarios never share it. */
  readonly seed: number
}

/** Stocks decided for consecutive weeks. */
export interface StockSequence {
  /** The forecast's week that it begins with, counting from 0. By default, the first. */
  readonly firstWeek?: number
  readonly stocks: readonly Stock[]
  /** Holding and moves, which are the same in every scenario. */
  readonly fixedCost: number
  /** How many times each week's recourse counts. By default, once. */
  readonly repeats?: readonly number[]
}

/** What a sequence of stocks cost in one scenario, over all its weeks. */
export interface SampledCost {
  readonly cost: number
  /** The part of the cost that is for volume consigned. */
  readonly consignment: number
  /** The share of open hub-days on which any volume was consigned. */
  readonly overflowRisk: number
}

/** A sequence's costs by batch, and then by scenario. */
export type BatchCosts = readonly (readonly SampledCost[])[]

/** The scenarios of one draw. */
export interface Batch {
  readonly count: number
  readonly weeks: Iterable<ScenarioWeek>
  /** By week, for a batch that is priced more than once. */
  readonly priced?: PricedCells[]
}

/** Fewer batches would leave Student's t wide, and more would make each too small to gain from being stratified. */
export const MIN_BATCHES = 8
/** A batch's week takes about 10 MB at this many hub-periods. */
const BATCH_VALUES = 600_000

export function sequenceOf(network: Network, { weeks }: Pick<Plan, 'weeks'>): StockSequence {
  return {
    stocks: weeks.map(({ modules }) => stockFromIds(network, modules)),
    fixedCost: sum(weeks, ({ cost }) => cost.holding + cost.relocation),
  }
}

export function openHubDays({ hubs }: Network, week: Week): number {
  return sum(hubs, (hub) => openDays(hub, week))
}

/** A plan's seed is below 2³², so these streams are apart from every plan's, and from each other. */
export function freshSeed(seed: number, stream: number): number {
  return seed + 2 ** 32 * (1 + stream)
}

/** By sequence, then by scenario. Each week is drawn once for all the sequences, and none after the last that they need. */
export function costsOn(
  { instance, engine }: Pick<Sampler, 'instance' | 'engine'>,
  { weeks, count, priced }: Batch,
  sequences: readonly StockSequence[],
): SampledCost[][] {
  const tallies = sequences.map(({ firstWeek = 0, stocks, repeats, fixedCost }) => {
    const totals = Array.from({ length: count }, () => ({ cost: fixedCost, consignment: 0, days: 0 }))
    return { firstWeek, endWeek: firstWeek + stocks.length, stocks, repeats, totals, hubDays: 0 }
  })
  let week = 0
  for (const demand of weeks) {
    const running = tallies.filter(({ firstWeek, endWeek }) => firstWeek <= week && week < endWeek)
    const stocks = running.map((tally) => tally.stocks[week - tally.firstWeek])
    const known = priced && (priced[week] ??= new Map())
    const hubDays = openHubDays(instance.network, demand.week)
    recourseByScenario(engine, instance, { demand, count, priced: known }, stocks).forEach((scenarios, at) => {
      const tally = running[at]
      const repeats = tally.repeats?.[week - tally.firstWeek] ?? 1
      tally.hubDays += hubDays
      scenarios.forEach(({ pooling, consignment, overflowDays }, scenario) => {
        tally.totals[scenario].cost += repeats * (pooling + consignment)
        tally.totals[scenario].consignment += repeats * consignment
        tally.totals[scenario].days += overflowDays
      })
    })
    week++
    if (tallies.every(({ endWeek }) => endWeek <= week)) break
  }
  return tallies.map(({ totals, hubDays }) =>
    totals.map(({ days, ...costs }) => ({ ...costs, overflowRisk: share(days, hubDays) })),
  )
}

/** `count` scenarios in batches of nearly one size. Each is drawn as it is read, and the same every time. */
export function freshBatches({ forecaster, instance, seed }: Omit<Sampler, 'engine'>, count: number): Batch[] {
  const largest = Math.max(1, Math.floor(BATCH_VALUES / (forecaster.periods * instance.network.hubs.length)))
  const batches = Math.min(count, Math.max(MIN_BATCHES, Math.ceil(count / largest)))
  return range(batches).map((batch) => {
    const size = Math.floor((count + batch) / batches)
    const draw = (): Iterator<ScenarioWeek> => forecaster.draw(size, freshSeed(seed, batch), ArrayBuffer)
    return { count: size, weeks: { [Symbol.iterator]: draw } }
  })
}

/** By sequence. Every call meets the same scenarios. */
export function freshCosts(sampler: Sampler, count: number, sequences: readonly StockSequence[]): BatchCosts[] {
  const byBatch = freshBatches(sampler, count).map((batch) => costsOn(sampler, batch, sequences))
  return sequences.map((_, sequence) => byBatch.map((batch) => batch[sequence]))
}

/** Each batch's mean of a figure. These are independent, so take intervals over them. */
export function batchMeans(outcomes: BatchCosts, figure: keyof SampledCost): number[] {
  return outcomes.map((batch) => mean(batch, (outcome) => outcome[figure])!)
}
