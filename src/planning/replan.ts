/** Steady re-plans: each window stays near an earlier plan, and keeps its moves where nothing speaks against them. */
import { addWeeks, type Week } from '../model/calendar'
import type { Network } from '../model/network'
import { gapBetween, type Plan, type PlanWeek } from '../model/plan'
import { InputError } from '../model/problems'
import { isFeasible } from '../solver/feasibility'
import { FINEST_GAP, fleetSize, givenStock, holdingCost } from '../solver/window'
import type { Stock, Transfer, Window, WindowControl, WindowPlan } from '../solver/window'
import { isPlanFor, isSameCost, isSameStock, transfersOf, windowModules, type Modules } from './earlier-plan'
import { stockFromIds } from './plan-report'
import type { Planner } from './planner'
import { windowAt, type Approach, type Decision, type PlanInput } from './rolling-plan'

/** Whether these stocks, one for each of the window's first weeks, keep its limits. */
function obeys(window: Window, stocks: readonly Stock[]): boolean {
  return isFeasible({ ...window, weeks: window.weeks.slice(0, stocks.length) }, stocks)
}

/** Every plan for `window` is one for `wider`, and costs no less there, so a bound for `wider` holds for both. */
function restricts(window: Window, wider: Window): boolean {
  return (
    window.moveCap <= wider.moveCap &&
    window.weeks.every(({ least, most }, at) =>
      least.every((modules, hub) => modules >= wider.weeks[at].least[hub] && most[hub] <= wider.weeks[at].most[hub]),
    )
  )
}

export async function steadily(
  planner: Planner,
  input: PlanInput,
  near: Plan,
  nearNetwork?: Network,
): Promise<Approach> {
  const steady = new Steady(planner, input, near, nearNetwork)
  return { start: await steady.assumedStart(), decide: (window, control) => steady.decide(window, control) }
}

class Steady {
  private readonly network: Network
  /** The earlier plan's stock by week, and then what its last window counted on. */
  private readonly course = new Map<Week, Modules>()
  private readonly isForNetwork: boolean
  /** The bounds of an edited plan hold only beside its edits. */
  private readonly isSolved: boolean
  private obeysAll?: boolean

  constructor(
    private readonly planner: Planner,
    private readonly input: PlanInput,
    private readonly near: Plan,
    private readonly nearNetwork?: Network,
  ) {
    this.network = input.network
    for (const { week, modules } of near.weeks) this.course.set(week, modules)
    const last = near.weeks.at(-1)!
    windowModules(last).forEach((modules, at) => this.course.set(addWeeks(last.week, at), modules))
    this.isForNetwork = isPlanFor(this.network, near)
    this.isSolved = !near.edits?.length
  }

  /** Where no hub has been counted, the first deployment stays as it was assumed, unless the demand or costs changed. */
  async assumedStart(): Promise<Stock | undefined> {
    const { planner, network, near } = this
    if (network.isStockKnown || !this.isForNetwork || near.weeks[0].week !== planner.weeks[0].week) return undefined
    const start = stockFromIds(network, near.starting_modules)
    if (fleetSize(start) !== fleetSize(givenStock(network))) return undefined
    if (this.nearNetwork) return start
    const { pooling, consignment } = await planner.solver.price(planner.weekOf(0, network), start)
    return isSameCost(holdingCost(network, start) + pooling + consignment, near.weeks[0].no_moves_cost)
      ? start
      : undefined
  }

  async decide(window: Window, control: WindowControl): Promise<Decision> {
    const { planner, network } = this
    const index = this.near.weeks.findIndex(({ week }) => week === window.weeks[0].demand.week)
    const old = this.near.weeks[index] as PlanWeek | undefined
    const counted = old ? windowModules(old) : []
    const near = window.weeks.map(({ demand }, at) => {
      const modules = counted[at] ?? this.course.get(demand.week)
      return (
        modules &&
        Int32Array.from(network.sites, ({ id }, site) =>
          Object.hasOwn(modules, id) ? modules[id] : window.start[site],
        )
      )
    })
    const nearMoves = old && this.isForNetwork ? transfersOf(network, old.moves) : undefined
    const before = this.near.weeks[index - 1]?.modules ?? this.near.starting_modules
    if (!old || !this.isForNetwork || !isSameStock(stockFromIds(network, before), window.start)) {
      return planner.solver.solve({ ...window, near, nearMoves }, control, network)
    }

    const transfers = nearMoves!
    const isSameWindow = this.isSolved && old.window.weeks === window.weeks.length && near.every((stock) => stock)
    const knownBound = isSameWindow ? this.boundFrom(old, window) : undefined
    const unchanged =
      isSameWindow && obeys(window, near as Stock[])
        ? await planner.priceWindow(window, near as Stock[], transfers)
        : undefined
    if (unchanged && knownBound !== undefined && isWithin(control, unchanged, knownBound)) {
      return { best: unchanged, bound: Math.min(knownBound, unchanged.cost), stop: 'gap-reached' }
    }

    const result = await planner.solver.solve({ ...window, near, nearMoves, knownBound }, control, network)
    if (isSameStock(result.best.stocks[0], near[0]!)) {
      // Several routings can cost the same.
      const isAsCheap = isSameCost(planner.costOfMoves(transfers), planner.costOfMoves(result.best.firstTransfers))
      return isAsCheap ? { ...result, best: { ...result.best, firstTransfers: transfers } } : result
    }
    if (!isSameWindow || !this.courseObeys()) return result
    const wasGoodEnough = old.window.stop === 'kept' || old.window.gap <= Math.max(control.gap, FINEST_GAP)
    const hasNothingBetter = result.best.cost >= old.window.bound || isSameCost(result.best.cost, old.window.bound)
    if (!wasGoodEnough || !hasNothingBetter) return result
    const isSameCase =
      this.nearNetwork !== undefined ||
      isSameCost((unchanged ?? (await planner.priceWindow(window, near as Stock[], transfers))).cost, old.window.cost)
    const kept = isSameCase && (unchanged ?? (await this.afterFirstWeek({ ...window, near }, transfers, control)))
    if (!kept) return result
    const bound = Math.min(result.bound, kept.cost)
    return { best: kept, bound, stop: isWithin(control, kept, bound) ? 'gap-reached' : 'kept' }
  }

  /** The earlier bound of a window with the same weeks and start, if no limit has been loosened since. */
  private boundFrom(old: PlanWeek, window: Window): number | undefined {
    if (!this.nearNetwork) return undefined
    const wider = this.windowOf(this.nearNetwork, old.week, window.start)
    return wider && restricts(window, wider) ? old.window.bound : undefined
  }

  /** Whether the earlier plan, carried out week by week, keeps all the limits as they are now. */
  private courseObeys(): boolean {
    const { network, near } = this
    return (this.obeysAll ??= near.weeks.every((week, at) => {
      const before = stockFromIds(network, near.weeks[at - 1]?.modules ?? near.starting_modules)
      const window = this.windowOf(network, week.week, before)
      if (!window) return true
      const modules = windowModules(week).slice(0, at === near.weeks.length - 1 ? window.weeks.length : 1)
      return obeys(
        window,
        modules.map((one) => stockFromIds(network, one)),
      )
    }))
  }

  /** The best plan for the window that begins with the earlier moves, if there is one. */
  private async afterFirstWeek(
    window: Window,
    transfers: readonly Transfer[],
    control: WindowControl,
  ): Promise<WindowPlan | undefined> {
    const [first, ...near] = window.near!
    const rest = { ...window, weeks: window.weeks.slice(1), start: first!, near }
    try {
      const { best } = await this.planner.solver.solve(rest, { ...control, onProgress: async () => {} }, this.network)
      return await this.planner.priceWindow(window, [first!, ...best.stocks], transfers)
    } catch (error) {
      if (error instanceof InputError) return undefined
      throw error
    }
  }

  private windowOf(network: Network, week: Week, start: Stock): Window | undefined {
    const { weeks } = this.planner
    const index = weeks.findIndex((demand) => demand.week === week)
    return index < 0 ? undefined : windowAt({ ...this.input, network }, weeks, index, start)
  }
}

function isWithin({ gap }: WindowControl, { cost }: WindowPlan, bound: number): boolean {
  return gapBetween(cost, bound) <= Math.max(gap, FINEST_GAP)
}
