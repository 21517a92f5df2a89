/** The loop that the paper's four methods share. docs/developing/paper-methods.md compares it with the paper. */
import { gapBetween, type PaperMethod } from '../../model/plan'
import type { Engine } from '../engine/highs'
import { clockMs, type Deadline } from '../engine/program'
import { MoveCosts } from '../moves/move-costs'
import { routeMoves } from '../moves/route'
import {
  MIN_GAP,
  holdingCost,
  type Instance,
  type Stock,
  type Window,
  type WindowControl,
  type WindowPlan,
  type WindowResult,
} from '../window'
import { firstCorePoint, halfwayTo } from './core-point'
import { RestrictedMaster, type MasterResult } from './restricted-master'
import type { Rounds } from './rounds'
import { refuseLargeMaster } from './size-limits'

const ACCELERATIONS: Record<PaperMethod, { hasParetoCuts: boolean; hasEpsilon: boolean }> = {
  B: { hasParetoCuts: false, hasEpsilon: false },
  BP: { hasParetoCuts: true, hasEpsilon: false },
  BE: { hasParetoCuts: false, hasEpsilon: true },
  BPE: { hasParetoCuts: true, hasEpsilon: true },
}

const FIRST_EPSILON = 0.05
/** Without ε, a master counts as solved within this share of the gap: 0.01% by default, as is usual for a MIP. */
const MASTER_SHARE = 0.1
/**
 * Each halving of ε would search the same master again, twenty times over at a small gap. After this many searches with
 * no solution, the master is solved once, and its optimum shows how far ε must shrink.
 */
const MAX_FAILED_SEARCHES = 2

export interface BendersProblem {
  readonly method: PaperMethod
  readonly instance: Instance
  readonly window: Window
  readonly rounds: Rounds
  readonly engine: Engine
}

export class Benders {
  private readonly master: RestrictedMaster
  private readonly moveCosts: MoveCosts
  private readonly gap: number
  /** Undefined without Pareto-optimal cuts. */
  private core?: Float64Array[]
  /** How far the master must improve on the best plan. 0 without the ε-optimal method. */
  private epsilon: number
  private best!: WindowPlan
  private provenBound = 0
  private failedSearches = 0

  constructor(
    private readonly problem: BendersProblem,
    private readonly control: WindowControl,
  ) {
    const { method, instance, window, engine } = problem
    const { hasParetoCuts, hasEpsilon } = ACCELERATIONS[method]
    this.master = new RestrictedMaster(instance, window, engine)
    this.moveCosts = new MoveCosts(instance.network, window.movesCost)
    this.gap = Math.max(control.gap, MIN_GAP)
    this.core = hasParetoCuts ? firstCorePoint(window) : undefined
    this.epsilon = hasEpsilon ? Math.max(FIRST_EPSILON, this.gap) : 0
  }

  /** `first` is feasible. It is priced whatever the time limit, so that there is a plan to stop with. */
  async solve(first: readonly Stock[]): Promise<WindowResult> {
    await this.tryStocks(first, Infinity)
    while (!this.isDone && (await this.iterate()));
    // If the loop ended by itself short of the gap, what is left is HiGHS's rounding error.
    const stop = this.isGapReached || !this.isDone ? 'gap-reached' : 'time-limit'
    return { stop, best: this.best, bound: this.bound }
  }

  /** Solves the master, and then the subproblems at its stocks. Returns false if doing so again would change nothing. */
  private async iterate(): Promise<boolean> {
    const { rounds } = this.problem
    const before = { best: this.best, cuts: rounds.cutCount, bound: this.provenBound }
    const { bound, stocks } = this.solveMaster()
    this.failedSearches = stocks ? 0 : this.failedSearches + 1
    this.provenBound = Math.max(this.provenBound, bound)
    await this.control.onProgress({ best: this.best, bound: this.bound })
    if (stocks && !this.isDone) {
      await this.tryStocks(stocks, this.control.deadline)
      this.core &&= halfwayTo(this.core, stocks)
    }
    const hasProgressed = this.best !== before.best || rounds.cutCount > before.cuts || this.provenBound > before.bound
    return hasProgressed || this.halveEpsilon()
  }

  /** Returns false if ε is at the gap already. */
  private halveEpsilon(): boolean {
    if (this.epsilon <= this.gap) return false
    this.epsilon = Math.max(this.gap, this.epsilon / 2)
    return true
  }

  private solveMaster(): MasterResult {
    const { method, engine, rounds } = this.problem
    const { best, gap } = this
    // A master with no solution has raised the bound to its cutoff, so this is where ε shrinks. It also passes over any
    // ε at which the bound shows that there can be none.
    while (this.provenBound >= this.cutoff && this.halveEpsilon());
    this.master.addCuts(rounds.blocks)
    refuseLargeMaster(method, engine.name, this.master.entryCount, { cost: best.cost, bound: this.bound })
    const isExact = this.epsilon === 0 || this.failedSearches >= MAX_FAILED_SEARCHES
    return this.master.solve({
      cutoff: isExact ? best.cost : this.cutoff,
      gap: isExact ? MASTER_SHARE * gap : this.epsilon,
      enough: this.boundWithin(gap),
      deadline: this.control.deadline,
      // Reported but not stored: these bounds arrive on a timer, and the search must not depend on timing.
      onBound: (bound) => void (bound > this.bound && this.control.onProgress({ best, bound })),
    })
  }

  /** Prices feasible stocks exactly, which yields their cuts, and keeps them if they are the best yet. */
  private async tryStocks(stocks: readonly Stock[], deadline: Deadline): Promise<void> {
    const { instance, window, rounds, engine } = this.problem
    const recourse = await rounds.run(stocks, { makesCuts: true, core: this.core, deadline })
    if (!recourse) return
    const routings = stocks.map((stock, week) =>
      routeMoves(engine, this.moveCosts, stocks[week - 1] ?? window.start, stock),
    )
    const cost = window.weeks.reduce((sum, { repeats }, week) => {
      const { pooling, consignment } = recourse[week]
      return sum + routings[week].cost + repeats * (holdingCost(instance.network, stocks[week]) + pooling + consignment)
    }, 0)
    if (this.best && cost >= this.best.cost) return
    this.best = { cost, stocks, firstTransfers: routings[0].transfers, firstRecourse: recourse[0] }
    await this.control.onProgress({ best: this.best, bound: this.bound })
  }

  private get bound(): number {
    return Math.min(this.provenBound, this.best.cost)
  }

  private get cutoff(): number {
    return this.boundWithin(this.epsilon)
  }

  /** (1 − gap)·best, plus a tiny margin, so that the gap worked out from it does not round to above `gap`. */
  private boundWithin(gap: number): number {
    return this.best.cost * (1 - gap * (1 - 1e-6))
  }

  private get isGapReached(): boolean {
    return gapBetween(this.best.cost, this.bound) <= this.gap
  }

  private get isDone(): boolean {
    return this.isGapReached || clockMs() >= this.control.deadline
  }
}
