/** Turns solved windows into a plan as people read it: names, costs by kind, risk and yardsticks. */
import { max, rollup, sum } from 'd3-array'
import { dateOf, dayOf, type Week } from '../model/calendar'
import { crewsOn } from '../model/crew-calendar'
import { moveCost, roadKm } from '../model/distances'
import { isOpenIn, isOpenOn, type Hub, type Network } from '../model/network'
import { msg, someOf, type Message } from '../model/message'
import type { HubOutlook, Plan, PlanWeek, Saving, WindowSummary } from '../model/plan'
import { median, share } from '../model/statistics'
import { costOfWaiting, crewDaysOf, modulesWaiting, movesOfTrips } from '../model/trips'
import { inExecutableOrder } from '../solver/moves/order-moves'
import { holdingCost, modulesMoved, type Stock, type WindowPlan } from '../solver/window'
import type { WeekPeaks } from './peaks'
import { breaksLimits, savingAgainst, staticSizing } from './yardsticks'

/** A week of a plan, but for its static cost, which depends on the other weeks. */
export type DecidedWeek = Omit<PlanWeek, 'static_cost'>

export type PlanHeader = Pick<Plan, 'method' | 'engine' | 'threads' | 'scenarios' | 'warnings' | 'assumed'>

/** Diversions of less than this share of a parcel in a week are left out. */
const MIN_DIVERSION = 1e-4

function stockById({ sites }: Network, stock: Stock): Record<string, number> {
  return Object.fromEntries(sites.map(({ id }, site) => [id, stock[site]]))
}

export function stockFromIds({ sites }: Network, modules: Readonly<Record<string, number>>): Stock {
  return Int32Array.from(sites, ({ id }) => modules[id])
}

export function openDays({ opens, closes, closures }: Hub, week: Week): number {
  if (opens === undefined && closes === undefined && !closures) return 7
  const dates = Array.from({ length: 7 }, (_, day) => dateOf(dayOf(week) + day))
  return dates.filter((date) => isOpenOn({ opens, closes, closures }, date)).length
}

export function describeWeek(
  network: Network,
  { stocks: [stock], firstTransfers, firstRecourse: recourse, trips }: WindowPlan,
  about: { before: Stock; peaks: WeekPeaks; window: WindowSummary; noMovesCost: number },
): DecidedWeek {
  const { sites, hubs, settings } = network
  const { peaks } = about
  const kmBetween = roadKm(network)
  const shares =
    trips && new Map(movesOfTrips(trips.first).map(({ from, to, cost }) => [JSON.stringify([from, to]), cost]))
  const moves = inExecutableOrder(firstTransfers, about.before).map(({ from, to, modules }) => {
    const km = kmBetween(from, to)
    const ids = { from: sites[from].id, to: sites[to].id }
    return {
      ...ids,
      modules,
      km,
      cost: shares?.get(JSON.stringify([ids.from, ids.to])) ?? modules * moveCost(network, km),
    }
  })
  const { pooling, consignment } = recourse
  const cost = {
    holding: holdingCost(network, stock),
    relocation: trips ? sum(trips.first, (trip) => trip.cost) : sum(moves, (move) => move.cost),
    pooling,
    consignment,
  }
  const days = hubs.map((hub) => openDays(hub, peaks.week))
  const overflowDays = days.map((open, hub) => Math.min(open, recourse.overflowDays[hub]))
  const outlookOf = (hub: number): HubOutlook => ({
    overflow_risk: share(overflowDays[hub], days[hub]),
    consigned_m3: recourse.consignedM3[hub],
    peak_m3: peaks.meanM3[hub],
    peak_95_m3: peaks.highM3[hub],
  })
  return {
    week: peaks.week,
    modules: stockById(network, stock),
    moves,
    ...(trips && { trips: trips.first }),
    ...(trips?.waiting && { waiting: trips.waiting }),
    cost: { ...cost, total: sum(Object.values(cost)) },
    window: trips ? { ...about.window, relocation: trips.cost, relaxed_cost: trips.relaxedCost } : about.window,
    no_moves_cost: about.noMovesCost,
    overflow_risk: share(sum(overflowDays), sum(days)),
    extra_km: { couriers: recourse.courierKm, riders: recourse.riderKm },
    diversions: recourse.pooled
      .filter(({ m3 }) => m3 >= MIN_DIVERSION * settings.parcel_m3)
      .sort((a, b) => b.m3 - a.m3)
      .map(({ from, to, m3 }) => ({ from: hubs[from].id, to: hubs[to].id, m3 })),
    hubs: Object.fromEntries(hubs.map(({ id }, hub) => [id, outlookOf(hub)])),
  }
}

/** `peaks` has an entry for each of the `weeks`, of which there is at least one. */
export function assemblePlan(
  network: Network,
  header: PlanHeader,
  about: { start: Stock; weeks: readonly DecidedWeek[]; peaks: readonly WeekPeaks[]; seconds: number },
): Plan {
  const { start, weeks } = about
  const sizing = staticSizing(network, about.peaks)
  const stocks = weeks.map(({ modules }) => stockFromIds(network, modules))
  const capacity = Math.max(...stocks.map((stock) => sum(stock.subarray(0, network.hubs.length))))
  const moved = sum(stocks, (stock, week) => modulesMoved(stocks[week - 1] ?? start, stock))
  const hubDays = weeks.map(({ week }) => sum(network.hubs, (hub) => openDays(hub, week)))
  const noMovesCosts = weeks.map((week) => week.no_moves_cost)
  const against = (costs: readonly number[], modulesAt: (hub: number, week: Week) => number): Saving => ({
    ...savingAgainst(weeks, costs),
    ...(breaksLimits(network, weeks, modulesAt) && { breaks_limits: true }),
  })
  const { warnings, assumed, ...run } = header
  return {
    format: 1,
    ...run,
    currency: network.settings.currency,
    total_cost: sum(weeks, ({ cost }) => cost.total),
    solve_seconds: about.seconds,
    static_cost: sum(sizing.costs),
    no_moves_cost: sum(noMovesCosts),
    savings: {
      static: against(sizing.costs, (hub, week) => (isOpenIn(network.hubs[hub], week) ? sizing.modules[hub] : 0)),
      no_moves: against(noMovesCosts, (hub) => start[hub]),
    },
    capacity,
    static_capacity: sizing.capacity,
    capacity_savings: share(sizing.capacity - capacity, sizing.capacity),
    relocation_share: share(moved / weeks.length, capacity),
    relocation_potential: sizing.relocationPotential,
    overflow_risk: share(sum(weeks.map((week, at) => week.overflow_risk * hubDays[at])), sum(hubDays)),
    warnings: [...warnings, ...fleetRunsOut(network, weeks), ...weeks.flatMap((week) => crewWarnings(network, week))],
    assumed,
    starting_modules: stockById(network, start),
    weeks: weeks.map((week, at) => ({ ...week, static_cost: sizing.costs[at] })),
  }
}

function crewWarnings({ settings, sites }: Network, { week, trips = [], waiting }: DecidedWeek): Message[] {
  const further = crewDaysOf(trips.filter(({ crew, date }) => crew > crewsOn(settings, date)))
  const hired = max(
    rollup(
      further,
      (days) => days.length,
      ([{ date }]) => date,
    ).values(),
  )
  if (hired) return [msg('trips.further-crews', { week, days: further.length, crews: settings.crews, hired })]
  if (!waiting) return []
  const hubs = someOf(waiting.hubs.map(({ site }) => sites.find(({ id }) => id === site)!.name))
  const cost = costOfWaiting(waiting, settings.currency)
  return [msg('trips.waiting', { week, hubs, modules: modulesWaiting(waiting.hubs), cost })]
}

/** Every module is in use, and overflow costs more than holding another would. */
function fleetRunsOut({ hubs, depots, isStockKnown }: Network, weeks: readonly DecidedWeek[]): Message[] {
  const holding = median(hubs.map((hub) => hub.holding_cost))
  const short = weeks.filter(
    ({ modules, cost }) => depots.every(({ id }) => modules[id] === 0) && cost.consignment > holding,
  )
  if (short.length === 0) return []
  const dates = short.map(({ week }) => msg('date', { date: week }))
  return [msg('check.fleet-runs-out', { weeks: someOf(dates), isStockKnown })]
}
