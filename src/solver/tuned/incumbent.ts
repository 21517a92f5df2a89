import { gapBetween } from '../../model/plan'
import { now, type Deadline } from '../engine/program'
import { feasibleStocksNear } from '../feasibility'
import type { MoveArc } from '../moves/move-columns'
import type { Routing } from '../moves/route'
import { FINEST_GAP, type Stock, type WindowControl, type WindowPlan } from '../window'
import { thinOut } from './thin-out'
import type { WindowPricer } from './window-pricer'

/** For the sake of a favourite, the aim may shrink to this share of the gap. */
const FINEST_AIM = 0.2
/** The aim where the favourite is out of reach. The rest of the gap is left for staying near it. */
const AIM_BESIDE_FAVOURITE = 0.7
/** By this share, the solvers' tolerances might lift a bound over a plan's cost. */
const ROUNDING = 1e-4

/** The best plan and the best bound of a window so far. Every plan is priced exactly before it counts. */
export class Incumbent {
  best?: WindowPlan
  /** The best plan's moves, by week. */
  routings: readonly Routing[] = []
  /** The cost of a plan that would be preferred to the best, if the bound showed it to be within the gap. */
  favouriteCost?: number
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
    return this.gap <= Math.max(this.control.gap, FINEST_GAP)
  }

  /** The gap to work towards: the one asked for, or less while there is a favourite. */
  get targetGap(): number {
    const { gap } = this.control
    if (this.favouriteCost === undefined) return Math.max(gap, FINEST_GAP)
    const provingFavourite = gapBetween(this.cost, this.favouriteCost * (1 - gap))
    return Math.max(provingFavourite >= FINEST_AIM * gap ? provingFavourite : AIM_BESIDE_FAVOURITE * gap, FINEST_GAP)
  }

  /** The time limit holds only once there is a plan to return. */
  get deadline(): Deadline {
    return this.best ? this.control.deadline : Infinity
  }

  /** Whether the time limit has passed, be there a plan or not. */
  get isLate(): boolean {
    return now() >= this.control.deadline
  }

  get isOver(): boolean {
    return this.gap <= this.targetGap || now() >= this.deadline
  }

  async raiseBound(bound: number): Promise<void> {
    if (!(bound > this.provenBound)) return
    this.provenBound = bound
    this.checkBound()
    await this.control.onProgress({ best: this.best, bound: this.bound })
  }

  /** Tells of a bound without keeping it, so that the course of a solve never depends on when one was heard. */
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
    const stocks = feasibleStocksNear(pricer.engine, pricer.problem.window, await thinOut(pricer, wanted))
    const routed = stocks && (await pricer.price(stocks, this.cost, hints))
    if (!routed) return
    this.best = await pricer.planOf(routed)
    this.routings = routed.routings
    this.checkBound()
    await this.control.onProgress({ best: this.best, bound: this.bound })
  }

  /** Reported as it stands, a false bound would read as a gap of 0. */
  private checkBound(): void {
    if (this.provenBound <= this.cost + ROUNDING * Math.max(1, this.cost)) return
    throw new Error(`A bound of ${this.provenBound} was found for a window that has a plan of ${this.cost}`)
  }
}
