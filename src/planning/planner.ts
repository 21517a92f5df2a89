/** A case held in memory with one solver, so that each plan after the first reuses its tables, cuts and priced stocks. */
import { sum } from 'd3-array'
import type { Network } from '../model/network'
import type { Plan, PlanOptions } from '../model/plan'
import type { PlanOutline } from '../model/plan-outline'
import type { Scenarios, ScenarioWeek } from '../model/scenarios'
import type { Engine } from '../solver/engine/highs'
import { loadEngine } from '../solver/engine/load-engine'
import { clockMs } from '../solver/engine/program'
import { MoveCosts } from '../solver/moves/move-costs'
import { routeMoves } from '../solver/moves/route'
import type { Solver, SolverPaths } from '../solver/solver'
import { stockLimits } from '../solver/stock-limits'
import { holdingCost, type Instance, type Stock, type Transfer } from '../solver/window'
import type { Window, WindowPlan, WindowWeek } from '../solver/window'
import { keepingEdits } from './edits/keep-edits'
import type { WeekPeaks } from './peaks'
import type { PlanHeader } from './plan-report'
import { planHeaderOf, prepareCase, type PlanInput, type PreparedCase } from './prepared-case'
import type { Pricer } from './pricer'
import { nearEarlierPlan } from './replan'
import { RollingPlan, type PlanListener, type WindowStrategy } from './rolling-plan'

/** The tables of a longer plan are dropped as its weeks pass, to bound the memory. */
const MAX_WEEKS_KEPT = 16

export interface Variation {
  /** It may differ from the planner's own in its limits, and in where its modules stand. */
  readonly network?: Network
  /** The weeks must lie within those that the planner was opened for. */
  readonly options?: Partial<PlanOptions>
  /** A plan to stay near. */
  readonly near?: PlanOutline
  /** The network that `near` was made under, if that was over this very case. Its bounds are then used again. */
  readonly nearNetwork?: Network
  /** Whether the hand edits of `near` stay as they are, so that only the rest is planned. */
  readonly keepsEdits?: boolean
  /** The first weeks of this same plan, to carry on from. */
  readonly resume?: Plan
}

/** Do one thing at a time with it, and close it when done. */
export class Planner implements Pricer {
  readonly network: Network
  readonly scenarios: Scenarios
  readonly options: PlanOptions
  readonly instance: Instance
  readonly weeks: readonly ScenarioWeek[]
  readonly solver: Solver
  readonly peaksOf: (week: number) => WeekPeaks
  private loadedEngine?: Engine
  private moveCosts?: MoveCosts
  /** Cached by what a variation can change in them, as finding their warnings can take a pass over every scenario. */
  private readonly headers = new Map<string, PlanHeader>()

  static async open(input: PlanInput, paths: SolverPaths): Promise<Planner> {
    const started = clockMs()
    const prepared = await prepareCase(input, paths)
    if (prepared.weeks.length <= MAX_WEEKS_KEPT) prepared.solver.keepWeeks()
    return new Planner(input, prepared, paths, clockMs() - started)
  }

  private constructor(
    private readonly input: PlanInput,
    prepared: PreparedCase,
    private readonly paths: SolverPaths,
    /** Counts towards the first plan's time. */
    private openingMs: number,
  ) {
    this.network = input.network
    this.scenarios = input.scenarios
    this.options = input.options
    this.instance = prepared.instance
    this.weeks = prepared.weeks
    this.solver = prepared.solver
    this.peaksOf = prepared.peaksOf
  }

  async plan(variation: Variation = {}, listener: PlanListener = async () => {}): Promise<Plan> {
    const { near, nearNetwork, keepsEdits, resume } = variation
    const started = this.startClock(resume)
    const input = this.inputOf(variation)
    const strategy =
      near && (await (keepsEdits ? keepingEdits(this, input, near) : nearEarlierPlan(this, input, near, nearNetwork)))
    return new RollingPlan(input, this, { listener, started, strategy }).run()
  }

  /** A plan whose windows are decided by `strategy`. It reports no progress. */
  planBy(strategy: WindowStrategy, variation: Variation): Promise<Plan> {
    const how = { listener: async (): Promise<void> => {}, started: this.startClock(variation.resume), strategy }
    return new RollingPlan(this.inputOf(variation), this, how).run()
  }

  headerOf(variation: Variation): PlanHeader {
    const input = this.inputOf(variation)
    const key = [input.network.isStockKnown, input.options.method, input.options.lookahead].join()
    if (!this.headers.has(key)) this.headers.set(key, planHeaderOf(input, this))
    return this.headers.get(key)!
  }

  weekOf(week: number, network = this.network): WindowWeek {
    const demand = this.weeks[week]
    return { demand, repeats: 1, ...stockLimits(network, demand.week) }
  }

  async priceWindow(
    window: Window,
    stocks: readonly Stock[],
    firstTransfers: readonly Transfer[],
  ): Promise<WindowPlan> {
    const recourse = []
    let cost = this.costOfMoves(firstTransfers)
    for (const [at, week] of window.weeks.entries()) {
      recourse[at] = await this.solver.price(week, stocks[at])
      cost += week.repeats * (holdingCost(this.network, stocks[at]) + recourse[at].pooling + recourse[at].consignment)
      if (at > 0) cost += routeMoves(await this.engine(), this.costs(), stocks[at - 1], stocks[at]).cost
    }
    return { cost, stocks, firstTransfers, firstRecourse: recourse[0] }
  }

  costOfMoves(transfers: readonly Transfer[]): number {
    return sum(transfers, ({ from, to, modules }) => modules * this.costs().between(from, to))
  }

  async engine(): Promise<Engine> {
    return (this.loadedEngine ??= (await loadEngine({ ...this.paths, engine: this.solver.engine })).engine)
  }

  close(): void {
    this.solver.close()
  }

  private startClock(resume?: Plan): number {
    const started = clockMs() - this.openingMs - 1000 * (resume?.solve_seconds ?? 0)
    this.openingMs = 0
    return started
  }

  private costs(): MoveCosts {
    return (this.moveCosts ??= new MoveCosts(this.network, true))
  }

  private inputOf({ network = this.network, options, resume }: Variation): PlanInput {
    return { ...this.input, network, options: { ...this.options, ...options }, resume }
  }
}
