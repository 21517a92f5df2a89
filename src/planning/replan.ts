/** Re-plans: each window is solved near an earlier plan, whose moves are kept unless there is a reason to change them. */
import { addWeeks, type Week } from '../model/calendar'
import { editsOf } from '../model/edits'
import type { Network } from '../model/network'
import { gapBetween } from '../model/plan'
import type { PlanOutline, WeekOutline } from '../model/plan-outline'
import { InputError } from '../model/problems'
import { isFeasible } from '../solver/feasibility'
import { MIN_GAP, capIn, detailedWeeks, fleetSize, givenStock, holdingCost } from '../solver/window'
import type { Stock, Transfer, Window, WindowControl, WindowPlan } from '../solver/window'
import { isPlanFor, isSameCost, isSameStock, transfersOf, windowModules, type Modules } from './earlier-plan'
import { stockFromIds } from './plan-report'
import type { PlanInput } from './prepared-case'
import type { Pricer } from './pricer'
import { windowAt } from './rolling-horizon'
import type { WindowStrategy, WindowDecision } from './rolling-plan'

/** A window that starts from the same stock as the earlier plan's did in that week. */
interface RepeatedWindow extends Window {
  readonly near: readonly Stock[]
  readonly nearMoves: readonly Transfer[]
}

/** Whether these stocks, one for each of the window's first weeks, keep its limits. */
function obeys(window: Window, stocks: readonly Stock[]): boolean {
  return isFeasible({ ...window, weeks: window.weeks.slice(0, stocks.length) }, stocks)
}

/** Whether the window has the weeks and stages of the one that decided an earlier plan's week. */
function isLike({ window: { weeks }, outlook }: WeekOutline, window: Window): boolean {
  const stages = window.weeks.slice(weeks).map(({ demand, repeats }) => [demand.week, repeats])
  const earlier = outlook?.stages.map(({ week, weight }) => [week, weight]) ?? []
  return weeks === detailedWeeks(window).length && outlook?.to === window.seesTo && stages.join() === earlier.join()
}

/** Every plan for `window` is one for `wider`, and costs no less there, so a bound for `wider` holds for both. */
function restricts(window: Window, wider: Window): boolean {
  return (
    window.weeks.length === wider.weeks.length &&
    window.weeks.every(
      ({ repeats }, at) => repeats === wider.weeks[at].repeats && capIn(window, at) <= capIn(wider, at),
    ) &&
    window.weeks.every(({ least, most }, at) =>
      least.every((modules, hub) => modules >= wider.weeks[at].least[hub] && most[hub] <= wider.weeks[at].most[hub]),
    )
  )
}

/** `earlierNetwork` is the one that `earlier` was made under, if the demand and costs are known to be the same. */
export async function nearEarlierPlan(
  planner: Pricer,
  input: PlanInput,
  earlier: PlanOutline,
  earlierNetwork?: Network,
): Promise<WindowStrategy> {
  const replan = new Replan(planner, input, earlier, earlierNetwork)
  return { start: await replan.assumedStart(), decide: (window, control) => replan.decide(window, control) }
}

class Replan {
  private readonly network: Network
  /** The earlier plan's stock by week, and then the stocks that its last window looked ahead to. */
  private readonly earlierStocks = new Map<Week, Modules>()
  private readonly isForNetwork: boolean
  private isStillFeasible?: boolean

  constructor(
    private readonly planner: Pricer,
    private readonly input: PlanInput,
    private readonly earlier: PlanOutline,
    private readonly earlierNetwork?: Network,
  ) {
    this.network = input.network
    for (const { week, modules } of earlier.weeks) this.earlierStocks.set(week, modules)
    const last = earlier.weeks.at(-1)!
    windowModules(last)
      .slice(0, last.window.weeks)
      .forEach((modules, at) => this.earlierStocks.set(addWeeks(last.week, at), modules))
    this.isForNetwork = isPlanFor(this.network, earlier)
  }

  /** Where no hub has been counted, the first deployment stays as it was assumed, unless the demand or costs changed. */
  async assumedStart(): Promise<Stock | undefined> {
    const { planner, network, earlier } = this
    if (network.isStockKnown || !this.isForNetwork || earlier.weeks[0].week !== planner.weeks[0].week) return undefined
    const start = stockFromIds(network, earlier.starting_modules)
    if (fleetSize(start) !== fleetSize(givenStock(network))) return undefined
    if (this.earlierNetwork) return start
    const { pooling, consignment } = await planner.solver.price(planner.weekOf(0, network), start)
    const cost = holdingCost(network, start) + pooling + consignment
    return isSameCost(cost, earlier.weeks[0].no_moves_cost) ? start : undefined
  }

  /** The more of a window is as it was in the earlier plan, the more of that plan can be kept. */
  async decide(window: Window, control: WindowControl): Promise<WindowDecision> {
    const { network, earlier } = this
    const index = earlier.weeks.findIndex(({ week }) => week === window.weeks[0].demand.week)
    const old = earlier.weeks[index] as WeekOutline | undefined
    const near = this.stocksNear(window, old)
    if (!old || !this.isForNetwork) return this.solve({ ...window, near }, control)

    if (network.settings.van_modules !== undefined) return this.decideWithTrips({ ...window, near }, index, control)

    const guided = { ...window, near, nearMoves: transfersOf(network, old.moves) }
    if (!isSameStock(this.stockBefore(index), window.start)) return this.solve(guided, control)

    // The bounds of an edited plan hold only with its edits, so its windows never count as the same.
    const isSameWindow = editsOf(earlier).length === 0 && isLike(old, window) && near.every(Boolean)
    if (isSameWindow) return this.decideSameWindow(guided as RepeatedWindow, old, control)
    const result = await this.solve(guided, control)
    return this.withSameFirstStock(result, guided as RepeatedWindow) ?? result
  }

  /** Trips that keep every limit stay as they are, unless the case has changed or a limit has been loosened. */
  private async decideWithTrips(window: Window, index: number, control: WindowControl): Promise<WindowDecision> {
    const old = this.earlier.weeks[index]
    const stocks = window.near!.filter((stock) => stock !== undefined)
    const isSame =
      editsOf(this.earlier).length === 0 &&
      old.window.stop === 'gap-reached' &&
      isLike(old, window) &&
      stocks.length === window.weeks.length &&
      isSameStock(this.stockBefore(index), window.start)
    if (!old.trips || !isSame || !obeys(window, stocks) || this.boundFrom(old, window) === undefined) {
      return this.solve({ ...window, nearTrips: old.trips }, control)
    }
    const { cost, bound, relocation, relaxed_cost: relaxedCost } = old.window
    const best = {
      cost,
      stocks,
      firstTransfers: transfersOf(this.network, old.moves),
      firstRecourse: await this.planner.solver.price(window.weeks[0], stocks[0]),
      trips: { first: old.trips, cost: relocation!, waiting: old.waiting, relaxedCost },
    }
    return { best, bound, stop: 'gap-reached' }
  }

  /** It needs no solve if the earlier plan is still feasible, and its bound still proves it good enough. */
  private async decideSameWindow(
    window: RepeatedWindow,
    old: WeekOutline,
    control: WindowControl,
  ): Promise<WindowDecision> {
    const knownBound = this.boundFrom(old, window)
    const unchanged = obeys(window, window.near) ? await this.priceEarlier(window) : undefined
    const isStillProven = unchanged && knownBound !== undefined && isWithin(control, unchanged, knownBound)
    if (isStillProven) return keep(unchanged, knownBound, control)

    const result = await this.solve({ ...window, knownBound }, control)
    return (
      this.withSameFirstStock(result, window) ??
      (await this.keptAnyway(window, { old, unchanged, result }, control)) ??
      result
    )
  }

  /**
   * The solver found another plan, but one that the earlier solve could have found too. The earlier moves then stay, so
   * that a plan changes only when its case or its limits give cause. `unchanged` is the earlier window, if it is feasible.
   */
  private async keptAnyway(
    window: RepeatedWindow,
    { old, unchanged, result }: { old: WeekOutline; unchanged?: WindowPlan; result: WindowDecision },
    control: WindowControl,
  ): Promise<WindowDecision | undefined> {
    if (!this.isEarlierPlanFeasible() || !wasGoodEnough(old, control) || beatsEarlierBound(result, old))
      return undefined
    const isSameCase =
      this.earlierNetwork || isSameCost((unchanged ?? (await this.priceEarlier(window))).cost, old.window.cost)
    const kept = isSameCase && (unchanged ?? (await this.withEarlierFirstWeek(window, control)))
    return kept ? keep(kept, result.bound, control) : undefined
  }

  /** Where the solver came to the earlier stock: its result, by the earlier routes if those cost the same. */
  private withSameFirstStock(result: WindowDecision, { near, nearMoves }: RepeatedWindow): WindowDecision | undefined {
    const { planner } = this
    if (!isSameStock(result.best.stocks[0], near[0])) return undefined
    const isAsCheap = isSameCost(planner.costOfMoves(nearMoves), planner.costOfMoves(result.best.firstTransfers))
    return isAsCheap ? { ...result, best: { ...result.best, firstTransfers: nearMoves } } : result
  }

  /** The earlier stock for each of the window's weeks that has one. A new site stays as it starts. */
  private stocksNear({ weeks, start }: Window, old: WeekOutline | undefined): (Stock | undefined)[] {
    const inOldWindow = old ? windowModules(old) : []
    const stockOf = (modules: Modules): Stock =>
      Int32Array.from(this.network.sites, ({ id }, site) => (Object.hasOwn(modules, id) ? modules[id] : start[site]))
    return weeks.map(({ demand }, at) => {
      const modules = inOldWindow[at] ?? this.earlierStocks.get(demand.week)
      return modules && stockOf(modules)
    })
  }

  /** The earlier bound of a window with the same weeks and start, if no limit has been loosened since. */
  private boundFrom(old: WeekOutline, window: Window): number | undefined {
    if (!this.earlierNetwork) return undefined
    const wider = this.windowOf(this.earlierNetwork, old.week, window.start)
    return wider && restricts(window, wider) ? old.window.bound : undefined
  }

  /** Whether the earlier plan, carried out week by week, keeps all the limits as they are now. */
  private isEarlierPlanFeasible(): boolean {
    const { network, earlier } = this
    return (this.isStillFeasible ??= earlier.weeks.every((week, at) => {
      const window = this.windowOf(network, week.week, this.stockBefore(at))
      if (!window) return true
      const stocks = windowModules(week).map((modules) => stockFromIds(network, modules))
      return obeys(window, stocks.slice(0, at === earlier.weeks.length - 1 ? detailedWeeks(window).length : 1))
    }))
  }

  /** The best plan for the window that begins with the earlier moves, if there is one. */
  private async withEarlierFirstWeek(window: RepeatedWindow, control: WindowControl): Promise<WindowPlan | undefined> {
    const [first, ...near] = window.near
    const rest = { ...window, weeks: window.weeks.slice(1), start: first, near, nearMoves: undefined }
    try {
      const { best } = await this.solve(rest, { ...control, onProgress: async () => {} })
      return await this.planner.priceWindow(window, [first, ...best.stocks], window.nearMoves)
    } catch (error) {
      if (error instanceof InputError) return undefined
      throw error
    }
  }

  private solve(window: Window, control: WindowControl): Promise<WindowDecision> {
    return this.planner.solver.solve(window, control, this.network)
  }

  private priceEarlier(window: RepeatedWindow): Promise<WindowPlan> {
    return this.planner.priceWindow(window, window.near, window.nearMoves)
  }

  private stockBefore(index: number): Stock {
    return stockFromIds(this.network, this.earlier.weeks[index - 1]?.modules ?? this.earlier.starting_modules)
  }

  private windowOf(network: Network, week: Week, start: Stock): Window | undefined {
    const { weeks } = this.planner
    const index = weeks.findIndex((demand) => demand.week === week)
    return index < 0 ? undefined : windowAt({ ...this.input, network }, weeks, index, start)
  }
}

function keep(best: WindowPlan, bound: number, control: WindowControl): WindowDecision {
  return { best, bound: Math.min(bound, best.cost), stop: isWithin(control, best, bound) ? 'gap-reached' : 'kept' }
}

function wasGoodEnough({ window }: WeekOutline, { gap }: WindowControl): boolean {
  return window.stop === 'kept' || window.gap <= Math.max(gap, MIN_GAP)
}

/** Only a limit that has been loosened, or another case, allows a plan below the earlier bound. */
function beatsEarlierBound({ best }: WindowDecision, { window }: WeekOutline): boolean {
  return best.cost < window.bound && !isSameCost(best.cost, window.bound)
}

function isWithin({ gap }: WindowControl, { cost }: WindowPlan, bound: number): boolean {
  return gapBetween(cost, bound) <= Math.max(gap, MIN_GAP)
}
