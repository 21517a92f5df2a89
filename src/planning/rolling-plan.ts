/** Makes a plan by rolling the horizon over a case's weeks, and reports each better plan on the way. */
import type { Network } from '../model/network'
import { gapBetween, type Outlook, type Plan, type SolveProgress, type WindowStop } from '../model/plan'
import { closingWarnings } from '../model/rules'
import { inRollingPlan, warningsAfter } from '../solver/conflicts/over-time'
import { clockMs } from '../solver/engine/program'
import { startingStock } from '../solver/horizon'
import { laterDemandOf } from '../solver/later-demand'
import type { SolverPaths } from '../solver/solver'
import { detailedWeeks, holdingCost, type Stock, type Window } from '../solver/window'
import type { WindowControl, WindowPlan, WindowProgress } from '../solver/window'
import { assemblePlan, describeWeek, stockFromIds, type DecidedWeek, type PlanHeader } from './plan-report'
import { planHeaderOf, prepareCase, type PlanInput, type PreparedCase } from './prepared-case'
import { rollHorizon } from './rolling-horizon'

export interface PlanUpdate {
  readonly progress: SolveProgress
  /** Comes with each better plan: what to return if the work is interrupted now. Later bounds come in `progress`. */
  readonly plan?: Plan
}

export type PlanListener = (update: PlanUpdate) => Promise<void>

export interface WindowDecision {
  readonly best: WindowPlan
  readonly bound: number
  readonly stop: WindowStop
}

/** A way to decide the windows of a plan, other than by simply solving each. */
export interface WindowStrategy {
  /** The first deployment, where it need not be found again. */
  readonly start?: Stock
  decide(window: Window, control: WindowControl): Promise<WindowDecision>
  /** Adds to each plan before it is reported or returned. */
  annotate?(plan: Plan): Plan
}

export async function makePlan(
  input: PlanInput,
  paths: SolverPaths,
  listener: PlanListener = async () => {},
): Promise<Plan> {
  const started = clockMs() - 1000 * (input.resume?.solve_seconds ?? 0)
  const prepared = await prepareCase(input, paths)
  try {
    return await new RollingPlan(input, prepared, { listener, started }).run()
  } finally {
    prepared.solver.close()
  }
}

export class RollingPlan {
  private readonly header: PlanHeader
  private readonly decided: DecidedWeek[]
  private readonly listener: PlanListener
  private readonly started: number
  private readonly strategy: WindowStrategy
  private start: Stock = new Int32Array()

  constructor(
    private readonly input: PlanInput,
    private readonly prepared: PreparedCase,
    how: { listener: PlanListener; started: number; strategy?: WindowStrategy },
  ) {
    const { solver } = prepared
    this.listener = how.listener
    this.started = how.started
    this.strategy = how.strategy ?? { decide: (window, control) => solver.solve(window, control, input.network) }
    this.decided = [...(input.resume?.weeks ?? [])]
    this.header = planHeaderOf(input, prepared)
  }

  async run(): Promise<Plan> {
    const { network, options, resume } = this.input
    const { decided, prepared } = this
    this.start = resume
      ? stockFromIds(network, resume.starting_modules)
      : (this.strategy.start ?? (await this.findStart()))
    const latestStock = (): Stock => (decided.length > 0 ? stockFromIds(network, decided.at(-1)!.modules) : this.start)
    const horizon = {
      ...options,
      network,
      demand: prepared.weeks,
      later: laterDemandOf(this.input.scenarios, network.hubs.length),
    }
    await rollHorizon(horizon, { week: decided.length, stock: latestStock() }, async (window, week) => {
      decided.push(await this.decide(window, week))
      return latestStock()
    }).catch((error: unknown) => {
      throw decided.length === 0 ? error : inRollingPlan(error, network, prepared.weeks[0].week, this.start)
    })
    const plan = this.planOf(decided)
    const planned = decided.map(({ week }) => week)
    const later = warningsAfter(network, planned.at(-1)!, latestStock())
    return { ...plan, warnings: [...plan.warnings, ...closingWarnings(network, planned), ...later] }
  }

  private async findStart(): Promise<Stock> {
    const { network, options } = this.input
    const onProgress = (progress: WindowProgress): Promise<void> =>
      this.listener({ progress: this.progressOf(-1, progress) })
    if (!network.isStockKnown) await onProgress({ bound: 0 })
    const { weeks, solver } = this.prepared
    return startingStock(network, weeks[0], solver, { gap: options.gap, deadline: this.deadline(), onProgress })
  }

  private async decide(window: Window, week: number): Promise<DecidedWeek> {
    const { network, options } = this.input
    const { solver } = this.prepared
    const peaks = this.prepared.peaksOf(week)
    const deadline = this.deadline()
    await this.listener({ progress: this.progressOf(week, { bound: 0 }) })
    await solver.prepare(window)
    const kept = await solver.price(window.weeks[0], this.start)
    const noMovesCost = holdingCost(network, this.start) + kept.pooling + kept.consignment
    const detailed = detailedWeeks(window).length
    const describe = (best: WindowPlan, bound: number, stop: WindowStop): DecidedWeek => {
      const summary = { weeks: detailed, cost: best.cost, bound, gap: gapBetween(best.cost, bound), stop }
      const about = { before: window.start, peaks, window: summary, noMovesCost }
      const ahead = aheadOf(network, best.stocks)
      const outlook = outlookOf(window, ahead.slice(detailed - 1))
      return { ...describeWeek(network, best, about), ahead: ahead.slice(0, detailed - 1), ...(outlook && { outlook }) }
    }

    let reported: WindowPlan | undefined
    const onProgress = ({ best, bound }: WindowProgress): Promise<void> => {
      const plan =
        best && best !== reported ? this.planOf([...this.decided, describe(best, bound, 'interrupted')]) : undefined
      reported = best
      return this.listener({ progress: this.progressOf(week, { best, bound }), plan })
    }
    const result = await this.strategy.decide(window, { gap: options.gap, deadline, onProgress })
    const decided = await this.withOutlookCost(describe(result.best, result.bound, result.stop), window, result.best)
    const plan = week + 1 < options.weeks ? this.planOf([...this.decided, decided]) : undefined
    await this.listener({ progress: this.progressOf(week, result), plan })
    return decided
  }

  /** The check draws only the window's own weeks afresh, and takes the rest of its cost as it is. */
  private async withOutlookCost(week: DecidedWeek, window: Window, best: WindowPlan): Promise<DecidedWeek> {
    if (!week.outlook) return week
    let { cost } = best
    for (const [at, own] of detailedWeeks(window).entries()) {
      const { pooling, consignment } = await this.prepared.solver.price(own, best.stocks[at])
      cost -= own.repeats * (holdingCost(this.input.network, best.stocks[at]) + pooling + consignment)
    }
    return { ...week, outlook: { ...week.outlook, cost } }
  }

  private deadline(): number {
    return clockMs() + 1000 * (this.input.options.timeLimitSeconds ?? Infinity)
  }

  private seconds(): number {
    return (clockMs() - this.started) / 1000
  }

  /** Week −1 is the first deployment. */
  private progressOf(week: number, { best, bound }: WindowProgress): SolveProgress {
    return {
      week: this.prepared.weeks[Math.max(0, week)].week,
      weekNumber: week + 1,
      weekCount: this.input.options.weeks,
      seconds: this.seconds(),
      cost: best?.cost ?? null,
      bound,
    }
  }

  private planOf(weeks: readonly DecidedWeek[]): Plan {
    const peaks = weeks.map((_, week) => this.prepared.peaksOf(week))
    const about = { start: this.start, weeks, peaks, seconds: this.seconds() }
    const { periods } = this.prepared.solver
    const plan = {
      ...assemblePlan(this.input.network, this.header, about),
      ...(periods && { periods: { ...periods } }),
    }
    return this.strategy.annotate?.(plan) ?? plan
  }
}

function outlookOf(window: Window, modules: readonly Record<string, number>[]): Outlook | undefined {
  if (!window.seesTo) return undefined
  const stages = window.weeks.flatMap(({ stage, repeats, demand }) =>
    stage ? { from: stage.from, to: stage.to, week: demand.week, weight: repeats } : [],
  )
  return {
    to: window.seesTo,
    tail_weeks: detailedWeeks(window).at(-1)!.repeats - 1,
    stages: stages.map((stage, at) => ({ ...stage, modules: modules[at] ?? {} })),
  }
}

/** For each later week of a window, the stocks that differ from the first week's. */
function aheadOf({ sites }: Network, [first, ...later]: readonly Stock[]): Record<string, number>[] {
  return later.map((stock) =>
    Object.fromEntries(sites.flatMap(({ id }, site) => (stock[site] === first[site] ? [] : [[id, stock[site]]]))),
  )
}
