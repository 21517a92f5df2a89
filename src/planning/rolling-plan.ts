/** Plans week after week: solve a window, keep its first week, and start the next window from that stock. */
import type { Message } from '../model/message'
import type { Network } from '../model/network'
import { gapBetween, type Plan, type PlanOptions, type SolveProgress, type WindowStop } from '../model/plan'
import { counted } from '../model/problems'
import { closingWarnings } from '../model/rules'
import type { Scenarios, ScenarioWeek } from '../model/scenarios'
import { inRollingPlan, warningsAfter } from '../solver/conflicts/over-time'
import { now } from '../solver/engine/program'
import { buildInstance, startingStock, weeksFrom, windowOf } from '../solver/horizon'
import { startSolver, type Solver, type SolverPaths } from '../solver/solver'
import { warningsAbout } from '../solver/warnings'
import { holdingCost, type Instance, type Stock, type Window } from '../solver/window'
import type { WindowControl, WindowPlan, WindowProgress } from '../solver/window'
import { weekPeaks, type WeekPeaks } from './peaks'
import { assemblePlan, describeWeek, stockFromIds, type DecidedWeek, type PlanHeader } from './plan-report'

export interface PlanInput {
  readonly network: Network
  readonly scenarios: Scenarios
  readonly options: PlanOptions
  /** From reading and forecasting. */
  readonly warnings?: readonly Message[]
  /** The first weeks of this same plan, to carry on from. */
  readonly resume?: Plan
}

export interface PlanNews {
  readonly progress: SolveProgress
  /** Comes with each better plan: what to return if the work is interrupted now. Later bounds come in `progress`. */
  readonly plan?: Plan
}

export type Listener = (news: PlanNews) => Promise<void>

/** A case that is ready to be planned. */
export interface Workbench {
  readonly instance: Instance
  /** From the first week to plan, with those that are only looked at. */
  readonly weeks: readonly ScenarioWeek[]
  readonly solver: Solver
  peaksOf(week: number): WeekPeaks
}

export interface Decision {
  readonly best: WindowPlan
  readonly bound: number
  readonly stop: WindowStop
}

/** A way to decide the windows of a plan, other than by simply solving each. */
export interface Approach {
  /** The first deployment, where it need not be found again. */
  readonly start?: Stock
  decide(window: Window, control: WindowControl): Promise<Decision>
  /** Adds to the plan so far, before anyone hears of it. */
  annotate?(plan: Plan): Plan
}

export async function makePlan(
  input: PlanInput,
  paths: SolverPaths,
  listener: Listener = async () => {},
): Promise<Plan> {
  const started = now() - 1000 * (input.resume?.solve_seconds ?? 0)
  const bench = await openWorkbench(input, paths)
  try {
    return await new RollingPlan(input, bench, { listener, started }).run()
  } finally {
    bench.solver.close()
  }
}

/** Close its solver when done. */
export async function openWorkbench(
  { network, scenarios, options }: PlanInput,
  paths: SolverPaths,
): Promise<Workbench> {
  const weeks = weeksFrom(scenarios, options.from, options.weeks).slice(0, options.weeks + options.lookahead)
  const instance = buildInstance(network, scenarios)
  const peaks: WeekPeaks[] = []
  const peaksOf = (week: number): WeekPeaks =>
    (peaks[week] ??= weekPeaks(weeks[week], instance.probabilities, network.hubs.length))
  return { instance, weeks, peaksOf, solver: await startSolver(instance, options, paths) }
}

export function headerOf(
  { network, options, warnings = [] }: PlanInput,
  { instance, weeks, solver }: Workbench,
): PlanHeader {
  const windowWeeks = Math.min(weeks.length, 1 + options.lookahead)
  return {
    method: options.method,
    engine: solver.engine,
    threads: solver.threads,
    scenarios: instance.probabilities.length,
    warnings: [...warnings, ...solver.warnings, ...warningsAbout({ ...instance, network }, weeks, windowWeeks)],
    assumed: [...network.assumed, ...solverAssumptions(network)],
  }
}

/** The window that decides a week of a plan, counting from 0. */
export function windowAt(
  { network, options }: Pick<PlanInput, 'network' | 'options'>,
  weeks: readonly ScenarioWeek[],
  week: number,
  before: Stock,
): Window {
  return windowOf(network, weeks.slice(week, week + 1 + options.lookahead), before)
}

export class RollingPlan {
  private readonly header: PlanHeader
  private readonly decided: DecidedWeek[]
  private readonly peaks: WeekPeaks[] = []
  private readonly weeks: readonly ScenarioWeek[]
  private readonly solver: Solver
  private readonly listener: Listener
  private readonly started: number
  private readonly approach: Approach
  private start: Stock = new Int32Array()

  constructor(
    private readonly input: PlanInput,
    private readonly bench: Workbench,
    how: { listener: Listener; started: number; approach?: Approach },
  ) {
    this.weeks = bench.weeks
    this.solver = bench.solver
    this.listener = how.listener
    this.started = how.started
    this.approach = how.approach ?? { decide: (window, control) => bench.solver.solve(window, control, input.network) }
    this.decided = [...(input.resume?.weeks ?? [])]
    this.header = headerOf(input, bench)
  }

  async run(): Promise<Plan> {
    const { network, options, resume } = this.input
    this.start = resume
      ? stockFromIds(network, resume.starting_modules)
      : (this.approach.start ?? (await this.findStart()))
    for (let week = 0; week < options.weeks; week++) {
      this.peaks.push(this.bench.peaksOf(week))
      this.decided[week] ??= await this.decide(week).catch((error: unknown) => {
        throw week === 0 ? error : inRollingPlan(error, network, this.weeks[0].week, this.start)
      })
    }
    const plan = this.planOf(this.decided)
    const { week, modules } = this.decided.at(-1)!
    const planned = plan.weeks.map((one) => one.week)
    const later = warningsAfter(network, week, stockFromIds(network, modules))
    return { ...plan, warnings: [...plan.warnings, ...closingWarnings(network, planned), ...later] }
  }

  private async findStart(): Promise<Stock> {
    const { network, options } = this.input
    const onProgress = (progress: WindowProgress): Promise<void> =>
      this.listener({ progress: this.progressOf(-1, progress) })
    if (!network.isStockKnown) await onProgress({ bound: 0 })
    return startingStock(network, this.weeks[0], this.solver, {
      gap: options.gap,
      deadline: this.deadline(),
      onProgress,
    })
  }

  private async decide(week: number): Promise<DecidedWeek> {
    const { network, options } = this.input
    const deadline = this.deadline()
    await this.listener({ progress: this.progressOf(week, { bound: 0 }) })
    const before = week === 0 ? this.start : stockFromIds(network, this.decided[week - 1].modules)
    const window = windowAt(this.input, this.weeks, week, before)
    await this.solver.prepare(window)
    const kept = await this.solver.price(window.weeks[0], this.start)
    const noMovesCost = holdingCost(network, this.start) + kept.pooling + kept.consignment
    const describe = (best: WindowPlan, bound: number, stop: WindowStop): DecidedWeek => {
      const summary = { weeks: window.weeks.length, cost: best.cost, bound, gap: gapBetween(best.cost, bound), stop }
      const about = { before, peaks: this.peaks[week], window: summary, noMovesCost }
      return { ...describeWeek(network, best, about), ahead: aheadOf(network, best.stocks) }
    }

    let told: WindowPlan | undefined
    const onProgress = ({ best, bound }: WindowProgress): Promise<void> => {
      const plan =
        best && best !== told ? this.planOf([...this.decided, describe(best, bound, 'interrupted')]) : undefined
      told = best
      return this.listener({ progress: this.progressOf(week, { best, bound }), plan })
    }
    const result = await this.approach.decide(window, { gap: options.gap, deadline, onProgress })
    const decided = describe(result.best, result.bound, result.stop)
    const plan = week + 1 < options.weeks ? this.planOf([...this.decided, decided]) : undefined
    await this.listener({ progress: this.progressOf(week, result), plan })
    return decided
  }

  private deadline(): number {
    return now() + 1000 * (this.input.options.timeLimitSeconds ?? Infinity)
  }

  private seconds(): number {
    return (now() - this.started) / 1000
  }

  /** Week −1 is the first deployment. */
  private progressOf(week: number, { best, bound }: WindowProgress): SolveProgress {
    return {
      week: this.weeks[Math.max(0, week)].week,
      weekNumber: week + 1,
      weekCount: this.input.options.weeks,
      seconds: this.seconds(),
      cost: best?.cost ?? null,
      bound,
    }
  }

  private planOf(weeks: readonly DecidedWeek[]): Plan {
    const peaks = this.peaks.slice(0, weeks.length)
    const plan = assemblePlan(this.input.network, this.header, {
      start: this.start,
      weeks,
      peaks,
      seconds: this.seconds(),
    })
    const { periods } = this.solver
    const told = periods ? { ...plan, periods: { ...periods } } : plan
    return this.approach.annotate?.(told) ?? told
  }
}

function aheadOf({ sites }: Network, [first, ...later]: readonly Stock[]): DecidedWeek['ahead'] {
  return later.map((stock) =>
    Object.fromEntries(sites.flatMap(({ id }, site) => (stock[site] === first[site] ? [] : [[id, stock[site]]]))),
  )
}

function solverAssumptions(network: Network): string[] {
  return [
    ...(network.isStockKnown
      ? []
      : ['modules: the best stock for the first week, brought from the depots for nothing']),
    ...densityAssumptions(network),
  ]
}

export function densityAssumptions({ hubs }: Network): string[] {
  const withoutDensity = hubs.filter((hub) => hub.stop_density === undefined).length
  return withoutDensity > 0 ? [`stop_density: from the demand, for ${counted(withoutDensity, 'hub')}`] : []
}
