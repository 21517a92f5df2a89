import { gapBetween } from '../../model/plan'
import { clockMs, type Deadline } from '../engine/program'
import { feasibleStocksNear } from '../feasibility'
import type { MoveArc } from '../moves/move-columns'
import type { Routing } from '../moves/route'
import { MIN_GAP, type Stock, type WindowControl, type WindowPlan } from '../window'
import { trimToFleet } from './trim-to-fleet'
import type { WindowPricer } from './window-pricer'

/** A re-plan is solved to as little as this share of the gap, if that would prove the earlier plan still good enough. */
const MIN_GAP_SHARE_WHEN_REPLANNING = 0.2
/** Otherwise it is solved to this share. The rest of the gap pays for staying near the earlier plan. */
const GAP_SHARE_WHEN_REPLANNING = 0.7
/** The relative amount by which HiGHS's tolerances might lift a bound above a plan's cost. */
const BOUND_TOLERANCE = 1e-4

/** The best plan and the best bound of a window so far. Every plan is priced exactly before it counts. */
export class Incumbent {
  best?: WindowPlan
  /** The best plan's moves, by week. */
  routings: readonly Routing[] = []
  /** When re-planning: the cost of the earlier plan, which is kept if the bound shows it to be within the gap. */
  earlierPlanCost?: number
  private provenBound = 0

  constructor(
    private readonly pricer: WindowPricer,
    private readonly control: WindowControl,
  ) {}

  get cost(): number {
    return this.best?.cost ?? Infinity
  }

  get bound(): number {
    return Math.min(this.provenBound, this.cost)
  }

  get gap(): number {
    return this.best ? gapBetween(this.cost, this.bound) : 1
  }

  get isGapReached(): boolean {
    return this.gap <= Math.max(this.control.gap, MIN_GAP)
  }

  /** The gap to work towards: the one asked for, or less while the earlier plan might still be kept. */
  get targetGap(): number {
    const { gap } = this.control
    if (this.earlierPlanCost === undefined) return Math.max(gap, MIN_GAP)
    const gapToKeepEarlier = gapBetween(this.cost, this.earlierPlanCost * (1 - gap))
    const canKeepEarlier = gapToKeepEarlier >= MIN_GAP_SHARE_WHEN_REPLANNING * gap
    return Math.max(canKeepEarlier ? gapToKeepEarlier : GAP_SHARE_WHEN_REPLANNING * gap, MIN_GAP)
  }

  /** The time limit holds only once there is a plan to return. */
  get deadline(): Deadline {
    return this.best ? this.control.deadline : Infinity
  }

  /** Unlike `deadline`, this holds even before there is a plan. */
  get isPastTimeLimit(): boolean {
    return clockMs() >= this.control.deadline
  }

  get isDone(): boolean {
    return this.gap <= this.targetGap || clockMs() >= this.deadline
  }

  async raiseBound(bound: number): Promise<void> {
    if (!(bound > this.provenBound)) return
    this.provenBound = bound
    this.checkBound()
    await this.control.onProgress({ best: this.best, bound: this.bound })
  }

  /** Reports a bound without storing it. Such bounds arrive on a timer, and the search must not depend on timing. */
  reportBound(bound: number): void {
    if (bound > this.bound) void this.control.onProgress({ best: this.best, bound: Math.min(bound, this.cost) })
  }

  /** Offers the plan that moves no more than the limits force. */
  offerUnchanged(): Promise<void> {
    const { weeks, start } = this.pricer.problem.window
    return this.offer(weeks.map(() => start))
  }

  /** Prices the feasible stocks nearest to these, and keeps them if they are the best yet. `hints` are by week. */
  async offer(wanted: readonly Stock[], hints: readonly (readonly MoveArc[])[] = []): Promise<void> {
    const { pricer } = this
    const stocks = feasibleStocksNear(pricer.engine, pricer.problem.window, await trimToFleet(pricer, wanted))
    const routed = stocks && (await pricer.price(stocks, this.cost, hints))
    if (!routed) return
    this.best = await pricer.planOf(routed)
    this.routings = routed.routings
    this.checkBound()
    await this.control.onProgress({ best: this.best, bound: this.bound })
  }

  /** An invalid bound would otherwise be reported as a gap of 0. */
  private checkBound(): void {
    if (this.provenBound <= this.cost + BOUND_TOLERANCE * Math.max(1, this.cost)) return
    throw new Error(`A bound of ${this.provenBound} was found for a window that has a plan of ${this.cost}`)
  }
}
