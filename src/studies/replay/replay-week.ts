/** One week of a replay: every policy decides from the past alone, and then pays for the real demand. */
import { range, sum } from 'd3-array'
import { forecast } from '../../demand/forecast/forecast'
import { clamp } from '../../demand/forecast/statistics'
import { addWeeks, type Week } from '../../model/calendar'
import type { DemandHistory } from '../../demand/history/demand-history'
import type { Network } from '../../model/network'
import { emptyScenarioWeek, type ScenarioWeek } from '../../model/scenarios'
import type { Engine } from '../../solver/engine/highs'
import { infeasibilityError, feasibleStocksNear } from '../../solver/feasibility'
import { windowOf } from '../../solver/horizon'
import type { MoveCosts } from '../../solver/moves/move-costs'
import { stockLimits } from '../../solver/stock-limits'
import { capIn, givenStock, type Stock, type Window } from '../../solver/window'
import { balancing } from './balance-rule'
import { numbered } from '../sample'
import { gapOf, planWindow, solveWindow, withSolver, type SolveOptions } from '../solving'
import { billsFor, evenlyWeighted, type Bill, type RealWeek, type Pricing } from './replay-bill'
import { PeakRules, withinLimits, type TargetStock } from './simple-rules'

export const POLICIES = ['ours', 'static', 'never_move', 'last_four_weeks_peak', 'balance'] as const
export type Policy = (typeof POLICIES)[number]
export type ByPolicy<Value> = Readonly<Record<Policy, Value>>

export function byPolicy<Value>(valueOf: (policy: Policy, at: number) => Value): ByPolicy<Value> {
  return Object.fromEntries(POLICIES.map((policy, at) => [policy, valueOf(policy, at)])) as ByPolicy<Value>
}

export interface ReplayedWeek extends Omit<RealWeek, 'demand'> {
  readonly week: Week
  readonly policies: ByPolicy<Bill>
  /** Of our plan: the solver's gap, and the pooling and consignment that it expected. */
  readonly gap: number
  readonly expectedRecourse: number
}

export interface Replayer {
  readonly network: Network
  readonly engine: Engine
  readonly moveCosts: MoveCosts
  readonly solving: SolveOptions
}

/** Each hub sized for its peak in the year before, as far as the limits and the fleet allow. The rest are at depots. */
export function firstStock(replayer: Replayer, past: DemandHistory, week: Week): Stock {
  const { network } = replayer
  const hubCount = network.hubs.length
  // Today's stock lies in the replay's future, so only their number is used.
  const start = givenStock(network)
  start[hubCount] += sum(start.subarray(0, hubCount))
  start.fill(0, 0, hubCount)
  const weeks = [{ demand: noDemand(network, week), repeats: 1, ...stockLimits(network, week) }]
  const target = new PeakRules(network, past, week).staticSizing(start)
  return feasibleStock(replayer, target, { start, weeks, movesCost: false, moveCap: Infinity })
}

/** The decisions see only `past`. `real` and `pricing` are used only to cost them. */
export async function replayWeek(
  replayer: Replayer,
  { week, past, real, pricing }: { week: Week; past: DemandHistory; real: RealWeek; pricing: Pricing },
  stocks: { first: Stock; before: ByPolicy<Stock> },
): Promise<ReplayedWeek> {
  const { network, solving } = replayer
  const { before } = stocks
  const { scenarios } = forecast(network, past, { from: week, weeks: 1 + solving.lookahead, seed: solving.seed })
  const ours = await planWindow(network, scenarios, before.ours, solving)
  const peakRules = new PeakRules(network, past, week)
  const inView = range(1 + solving.lookahead).map((ahead) => noDemand(network, addWeeks(week, ahead)))
  const follow = (policy: Policy, targetFor: (window: Window) => TargetStock): Promise<Stock> => {
    const window = windowOf(network, inView, before[policy])
    return withBestDepots(replayer, window, feasibleStock(replayer, targetFor(window), window))
  }
  const decided: ByPolicy<Stock> = {
    ours: ours.best.stocks[0],
    static: await follow('static', ({ start }) => peakRules.staticSizing(start)),
    never_move: await follow('never_move', ({ start }) => peakRules.neverMoving(stocks.first, start)),
    last_four_weeks_peak: await follow('last_four_weeks_peak', ({ start }) => peakRules.recentPeak(start)),
    balance: await follow('balance', (window) => balancing(replayer, past, window)),
  }

  const { demand, ...readings } = real
  const changes = POLICIES.map((policy) => ({
    before: before[policy],
    stock: decided[policy],
    trips: policy === 'ours' ? ours.best.trips?.first : undefined,
  }))
  const bills = billsFor(pricing, demand, changes)
  const policies = byPolicy((_, at) => bills[at])
  const { pooling, consignment } = ours.best.firstRecourse
  return { week, policies, ...readings, gap: gapOf(ours), expectedRecourse: pooling + consignment }
}

/** With the hubs' stocks fixed by the rule, the solver is left to choose among the depots, if there is a choice. */
async function withBestDepots({ network, solving }: Replayer, window: Window, stock: Stock): Promise<Stock> {
  const { hubs, depots } = network
  // With a van, the trips choose.
  if (depots.length === 1 || network.settings.van_modules !== undefined) return stock
  const atHubs = stock.slice(0, hubs.length)
  const areDepotsAlike = depots.every(({ holding_cost }) => holding_cost === depots[0].holding_cost)
  if (areDepotsAlike && atHubs.every((modules, hub) => modules === window.start[hub])) return window.start
  const [week] = window.weeks
  const fixed = { ...window, weeks: [{ ...week, least: atHubs, most: atHubs }] }
  return withSolver(evenlyWeighted(network, numbered([week.demand], 1)), { ...solving, threads: 1 }, async (solver) => {
    return (await solveWindow(solver, fixed, { gap: 1e-7, timeLimitSeconds: Infinity })).best.stocks[0]
  })
}

/** The first week's stock, such that the limits of the window's later weeks can still be met. */
function feasibleStock({ network, engine }: Replayer, target: TargetStock, window: Window): Stock {
  const atHubs = withinLimits(target, { ...window, ...window.weeks[0], moveCap: capIn(window, 0) })
  const wanted = window.weeks.map(({ least, most }) =>
    window.start.map((modules, site) =>
      site < atHubs.length ? clamp(atHubs[site], least[site], most[site]) : modules,
    ),
  )
  const stocks = feasibleStocksNear(engine, window, wanted)
  if (!stocks) throw infeasibilityError(network, window)
  return stocks[0]
}

function noDemand({ hubs }: Network, week: Week): ScenarioWeek {
  return emptyScenarioWeek(week, [0], 1, hubs.length)
}
