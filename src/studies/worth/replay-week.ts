/** One week of a replay: every policy decides from the past alone, and then pays for what came. */
import { forecast } from '../../forecast/forecast'
import { clamp, isKnown, range } from '../../forecast/statistics'
import { addWeeks, dayOf, type Week } from '../../model/calendar'
import type { DemandHistory } from '../../model/demand-history'
import { openingsOf } from '../../forecast/openings'
import type { Network } from '../../model/network'
import { emptyScenarioWeek, type ScenarioWeek } from '../../model/scenarios'
import { sum } from '../../model/statistics'
import type { Engine } from '../../solver/engine/highs'
import { conflictIn, feasibleStocksNear } from '../../solver/feasibility'
import { describeScene, windowOf } from '../../solver/horizon'
import { recourseByScenario, type ScenarioRecourse } from '../../solver/recourse/by-scenario'
import { stockLimits } from '../../solver/stock-limits'
import { givenStock, holdingCost, modulesMoved, type Stock, type Window, type WindowPlan } from '../../solver/window'
import { costOfMoves, gapOf, numbered, planWindow, solveWindow, withSolver, type Effort } from './planning'
import { Hindsight, withinMeans, type Wish } from './simple-rules'

export const POLICIES = ['ours', 'static', 'never_move', 'last_four_weeks_peak'] as const
export type Policy = (typeof POLICIES)[number]
export type ByPolicy<Value> = Readonly<Record<Policy, Value>>

export function byPolicy<Value>(valueOf: (policy: Policy, at: number) => Value): ByPolicy<Value> {
  return Object.fromEntries(POLICIES.map((policy, at) => [policy, valueOf(policy, at)])) as ByPolicy<Value>
}

export interface PolicyWeek extends Readonly<ScenarioRecourse> {
  /** By site, after the moves. */
  readonly stock: readonly number[]
  readonly atHubs: number
  readonly moved: number
  readonly holding: number
  readonly relocation: number
  readonly total: number
}

export interface ReplayedWeek {
  readonly week: Week
  readonly policies: ByPolicy<PolicyWeek>
  /** Open hub-days with a reading, and with none. */
  readonly hubDays: number
  readonly missingHubDays: number
  /** Of our plan: the solver's gap, and the pooling and consignment that it expected. */
  readonly gap: number
  readonly expectedRecourse: number
}

export interface Replayer {
  readonly network: Network
  readonly engine: Engine
  readonly effort: Effort
}

/** Each hub sized for its peak in the year before, as far as the limits and the fleet allow. The rest are at depots. */
export function firstStock({ network, engine }: Replayer, past: DemandHistory, week: Week): Stock {
  const hubCount = network.hubs.length
  // Where the modules stand today is the replay's future, so only their number is used.
  const start = givenStock(network)
  start[hubCount] += sum(start.subarray(0, hubCount))
  start.fill(0, 0, hubCount)
  const weeks = [{ demand: noDemand(network, week), repeats: 1, ...stockLimits(network, week) }]
  const wish = new Hindsight(network, past, week).staticSizing(start)
  return granted({ network, engine }, wish, { start, weeks, movesCost: false, moveCap: Infinity })
}

/** The decisions are handed `past` alone. Only the bill sees `whole`. */
export async function replayWeek(
  replayer: Replayer,
  { week, past, whole }: { week: Week; past: DemandHistory; whole: DemandHistory },
  stocks: { first: Stock; before: ByPolicy<Stock> },
): Promise<ReplayedWeek> {
  const { network, engine, effort } = replayer
  const { before } = stocks
  const { scenarios } = forecast(network, past, { from: week, weeks: 1 + effort.lookahead, seed: effort.seed })
  const ours = await planWindow(network, scenarios, before.ours, effort)
  const hindsight = new Hindsight(network, past, week)
  const follow = (wish: Wish, start: Stock): Promise<WindowPlan> => carryOut(replayer, week, wish, start)
  const plans: ByPolicy<WindowPlan> = {
    ours: ours.best,
    static: await follow(hindsight.staticSizing(before.static), before.static),
    never_move: await follow(hindsight.neverMoving(stocks.first, before.never_move), before.never_move),
    last_four_weeks_peak: await follow(hindsight.recentPeak(before.last_four_weeks_peak), before.last_four_weeks_peak),
  }

  const { demand, ...readings } = whatCame(network, whole, week)
  const scene = describeScene(withoutWeights(network), numbered([demand], 1))
  const decided = POLICIES.map((policy) => plans[policy].stocks[0])
  const bills = recourseByScenario(engine, scene, { demand, count: 1 }, decided)
  const policies = byPolicy((policy, at): PolicyWeek => {
    const [stock, [recourse]] = [decided[at], bills[at]]
    const [holding, relocation] = [holdingCost(network, stock), costOfMoves(network, plans[policy].firstTransfers)]
    return {
      stock: [...stock],
      atHubs: sum(stock.subarray(0, network.hubs.length)),
      moved: modulesMoved(before[policy], stock),
      holding,
      relocation,
      ...recourse,
      total: holding + relocation + recourse.pooling + recourse.consignment,
    }
  })
  const { pooling, consignment } = ours.best.firstRecourse
  return { week, policies, ...readings, gap: gapOf(ours), expectedRecourse: pooling + consignment }
}

/** With the hubs' stocks settled by the rule, the solver is left to find the cheapest moves and depots. */
function carryOut(replayer: Replayer, week: Week, wish: Wish, start: Stock): Promise<WindowPlan> {
  const { network, effort } = replayer
  const weeks = range(1 + effort.lookahead).map((ahead) => noDemand(network, addWeeks(week, ahead)))
  const window = windowOf(network, weeks, start)
  const atHubs = granted(replayer, wish, window).slice(0, network.hubs.length)
  const settled = { ...window, weeks: [{ ...window.weeks[0], least: atHubs, most: atHubs }] }
  const scene = describeScene(withoutWeights(network), numbered(weeks, 1))
  return withSolver(scene, { ...effort, threads: 1 }, async (solver) => {
    return (await solveWindow(solver, settled, { gap: 1e-7, timeLimitSeconds: Infinity })).best
  })
}

/** The first week's stock, such that the limits of the window's later weeks can still be met. */
function granted({ network, engine }: Omit<Replayer, 'effort'>, wish: Wish, window: Window): Stock {
  const atHubs = withinMeans(network, wish, { ...window, ...window.weeks[0] })
  const wanted = window.weeks.map(({ least, most }) =>
    window.start.map((modules, site) =>
      site < atHubs.length ? clamp(atHubs[site], least[site], most[site]) : modules,
    ),
  )
  const stocks = feasibleStocksNear(engine, window, wanted)
  if (!stocks) throw conflictIn(network, window)
  return stocks[0]
}

function noDemand({ hubs }: Network, week: Week): ScenarioWeek {
  return emptyScenarioWeek(week, [0], 1, hubs.length)
}

function withoutWeights(network: Network): Network {
  return { ...network, settings: { ...network.settings, scenario_weights: {} } }
}

/** A week of the history as one scenario. A period with no reading has no volume, so it costs no policy any overflow. */
function whatCame(
  network: Network,
  history: DemandHistory,
  week: Week,
): { demand: ScenarioWeek } & Pick<ReplayedWeek, 'hubDays' | 'missingHubDays'> {
  const { hubCount, periodHours, volumeM3 } = history
  const perDay = 24 / periodHours
  const first = (dayOf(week) - history.firstDay) * perDay * hubCount
  const at = (period: number, hub: number): number => first + period * hubCount + hub
  const hubs = range(hubCount)
  const busy = range(7 * perDay).filter((period) => hubs.some((hub) => volumeM3[at(period, hub)] > 0))
  const starts = busy.map((period) => period * periodHours)
  const demand = emptyScenarioWeek(week, starts, 1, hubCount)
  for (const column of ['volumeM3', 'pickups', 'deliveries'] as const) {
    demand[column].set(busy.flatMap((period) => hubs.map((hub) => history[column][at(period, hub)] || 0)))
  }
  const { isOpen } = openingsOf(network)
  const isRead = (day: number, hub: number): boolean =>
    range(perDay).some((period) => isKnown(volumeM3[at(day * perDay + period, hub)] ?? NaN))
  const open = range(7).flatMap((day) =>
    hubs.filter((hub) => isOpen(hub, dayOf(week) + day)).map((hub) => isRead(day, hub)),
  )
  const hubDays = open.filter(Boolean).length
  return { demand, hubDays, missingHubDays: open.length - hubDays }
}
