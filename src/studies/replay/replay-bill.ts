/** The real demand of the replayed weeks, and what any stock costs under it. */
import { range, sum } from 'd3-array'
import { openingsOf } from '../../demand/forecast/openings'
import { isKnown } from '../../demand/forecast/statistics'
import { dayOf, type Day, type Week } from '../../model/calendar'
import type { DemandHistory } from '../../demand/history/demand-history'
import type { Network } from '../../model/network'
import { columnPairs, emptyScenarioWeek, withSizes, type Scenarios, type ScenarioWeek } from '../../model/scenarios'
import type { Trip } from '../../model/trips'
import type { Engine } from '../../solver/engine/highs'
import { buildInstance } from '../../solver/horizon'
import type { MoveCosts } from '../../solver/moves/move-costs'
import { recourseByScenario, type OverflowListener, type ScenarioRecourse } from '../../solver/recourse/by-scenario'
import { holdingCost, modulesMoved, type Instance, type Stock } from '../../solver/window'
import { relocationOf, relocationBy } from '../relocation'

export interface RealWeek {
  readonly demand: ScenarioWeek
  /** Open hub-days with a reading, and with none. */
  readonly hubDays: number
  readonly missingHubDays: number
}

/** What a week is priced with. Every week, every policy and foresight share one, so that their costs compare. */
export interface Pricing {
  readonly instance: Instance
  readonly moveCosts: MoveCosts
  readonly engine: Engine
}

export interface Bill extends Readonly<ScenarioRecourse> {
  /** By site, after the moves. */
  readonly stock: readonly number[]
  readonly atHubs: number
  readonly moved: number
  readonly holding: number
  readonly relocation: number
  /** With a van. */
  readonly crewDays: number
  readonly total: number
}

/** The case's `scenario_weights` name a forecast's scenarios, and say nothing of real weeks. */
export function evenlyWeighted(network: Network, scenarios: Scenarios): Instance {
  return buildInstance({ ...network, settings: { ...network.settings, scenario_weights: {} } }, scenarios)
}

/**
 * A week of the history as one scenario, or `only` some of its days. A period with no reading has no volume, so it costs
 * no policy any overflow.
 */
export function realWeekOf(network: Network, history: DemandHistory, week: Week, only?: readonly Day[]): RealWeek {
  const { hubCount, periodHours, volumeM3 } = history
  const perDay = 24 / periodHours
  const first = (dayOf(week) - history.firstDay) * perDay * hubCount
  const at = (period: number, hub: number): number => first + period * hubCount + hub
  const hubs = range(hubCount)
  // Nobody can have stocked a site for the week of its first parcels, if nothing said that it would open.
  const isCounted = network.hubs.map(({ assumedOpens = week }) => assumedOpens <= week)
  const days = range(7).filter((day) => only?.includes(dayOf(week) + day) ?? true)
  const periods = days.flatMap((day) => range(day * perDay, (day + 1) * perDay))
  const busy = periods.filter((period) => hubs.some((hub) => isCounted[hub] && volumeM3[at(period, hub)] > 0))
  const starts = busy.map((period) => period * periodHours)
  const demand = withSizes(emptyScenarioWeek(week, starts, 1, hubCount), history.sizes)
  for (const [from, to] of columnPairs(history, demand)) {
    to.set(busy.flatMap((period) => hubs.map((hub) => (isCounted[hub] && from[at(period, hub)]) || 0)))
  }
  const { isOpen } = openingsOf(network)
  const isRead = (day: number, hub: number): boolean =>
    range(perDay).some((period) => isKnown(volumeM3[at(day * perDay + period, hub)] ?? NaN))
  const open = days.flatMap((day) =>
    hubs.filter((hub) => isCounted[hub] && isOpen(hub, dayOf(week) + day)).map((hub) => isRead(day, hub)),
  )
  const hubDays = open.filter(Boolean).length
  return { demand, hubDays, missingHubDays: open.length - hubDays }
}

/** For each stock: a week's holding, and its recourse under this demand. */
export function runningCosts(
  { instance, engine }: Omit<Pricing, 'moveCosts'>,
  demand: ScenarioWeek,
  stocks: readonly Stock[],
  onOverflow?: OverflowListener,
): (ScenarioRecourse & { holding: number })[] {
  return recourseByScenario(engine, instance, { demand, count: 1, onOverflow }, stocks).map(([recourse], at) => ({
    ...recourse,
    holding: holdingCost(instance.network, stocks[at]),
  }))
}

/** For each change of stock: its own trips or else the cheapest moves that make it, and then a week's holding and recourse. */
export function billsFor(
  { instance, moveCosts, engine }: Pricing,
  demand: ScenarioWeek,
  changes: readonly { before: Stock; stock: Stock; trips?: readonly Trip[] }[],
): Bill[] {
  const { network } = instance
  const stocks = changes.map(({ stock }) => stock)
  const recourses = runningCosts({ instance, engine }, demand, stocks)
  return changes.map(({ before, stock: wanted, trips }, at) => {
    const recourse = recourses[at]
    const {
      stock,
      cost: relocation,
      crewDays,
    } = trips ? relocationBy(trips, wanted) : relocationOf({ network, engine, moveCosts }, demand.week, before, wanted)
    // Trips may leave the depots with other stocks than were wanted.
    const holding = holdingCost(network, stock)
    return {
      stock: [...stock],
      atHubs: sum(stock.subarray(0, network.hubs.length)),
      moved: modulesMoved(before, stock),
      ...recourse,
      holding,
      relocation,
      crewDays,
      total: holding + relocation + recourse.pooling + recourse.consignment,
    }
  })
}
