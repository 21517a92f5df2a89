import { gapBetween } from '../../model/plan'
import type { Engine } from '../engine/highs'
import { now, type Deadline } from '../engine/program'
import { feasibleStocksNear } from '../feasibility'
import type { MoveArc } from '../moves/move-columns'
import { routeMoves, type Routing } from '../moves/route'
import { FINEST_GAP, holdingCost, type Stock, type WindowControl, type WindowPlan } from '../window'
import type { WindowProblem } from './master'
import type { RecourseStore } from './recourse-store'

/** The best plan and the best bound of a window so far. Every plan is priced exactly before it counts. */
export class Incumbent {
  best?: WindowPlan
  /** The best plan's moves, by week. */
  routings: readonly Routing[] = []
  private provenBound = 0

  constructor(
    private readonly problem: WindowProblem,
    private readonly store: RecourseStore,
    private readonly engine: Engine,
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

  get targetGap(): number {
    return Math.max(this.control.gap, FINEST_GAP)
  }

  get isGapReached(): boolean {
    return this.gap <= this.targetGap
  }

  /** The time limit holds only once there is a plan to return. */
  get deadline(): Deadline {
    return this.best ? this.control.deadline : Infinity
  }

  get isOver(): boolean {
    return this.isGapReached || now() >= this.deadline
  }

  async raiseBound(bound: number): Promise<void> {
    if (!(bound > this.provenBound)) return
    this.provenBound = bound
    await this.control.onProgress({ best: this.best, bound: this.bound })
  }

  /** Tells of a bound without keeping it, so that the course of a solve never depends on when one was heard. */
  reportBound(bound: number): void {
    if (bound > this.bound) void this.control.onProgress({ best: this.best, bound: Math.min(bound, this.cost) })
  }

  /** Offers the plan that moves no more than the limits force. */
  offerUnchanged(): Promise<void> {
    const { weeks, start } = this.problem.window
    return this.offer(weeks.map(() => start))
  }

  /** Prices the feasible stocks nearest to these, and keeps them if they are the best yet. `hints` are by week. */
  async offer(wanted: readonly Stock[], hints: readonly (readonly MoveArc[])[] = []): Promise<void> {
    const { scene, window, costs, blocks } = this.problem
    const stocks = feasibleStocksNear(this.engine, window, wanted)
    if (!stocks) return
    const priced = await this.store.evaluate(stocks.flatMap((stock, week) => this.store.trialsAt(blocks[week], stock)))
    let cost = 0
    window.weeks.forEach(({ repeats }, week) => {
      const recourse = priced.splice(0, scene.cells.length).reduce((sum, cell) => sum + cell.cost, 0)
      cost += repeats * (holdingCost(scene.network, stocks[week]) + recourse)
    })
    if (cost >= this.cost) return
    const routings = stocks.map((stock, week) =>
      routeMoves(this.engine, costs, stocks[week - 1] ?? window.start, stock, [
        ...(hints[week] ?? []),
        ...(this.routings[week]?.arcs ?? []),
      ]),
    )
    cost += routings.reduce((sum, routing) => sum + routing.cost, 0)
    if (cost >= this.cost) return
    const firstRecourse = await this.store.weekRecourse(blocks[0], stocks[0])
    this.best = { cost, stocks, firstTransfers: routings[0].transfers, firstRecourse }
    this.routings = routings
    await this.control.onProgress({ best: this.best, bound: this.bound })
  }
}
