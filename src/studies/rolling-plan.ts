/** Plans week after week: solve a window, keep its first week, and start the next window from that stock. */
import type { Network } from '../model/network'
import { gapBetween, type Plan, type PlanOptions, type SolveProgress, type StopReason } from '../model/plan'
import { counted } from '../model/problems'
import type { Scenarios, ScenarioWeek } from '../model/scenarios'
import { now } from '../solver/engine/program'
import { describeScene, startingStock, weeksFrom, windowOf } from '../solver/horizon'
import { startSolver, type Solver, type SolverPaths } from '../solver/solver'
import { warningsAbout } from '../solver/warnings'
import { holdingCost, type Scene, type Stock, type WindowPlan, type WindowProgress } from '../solver/window'
import { weekPeaks, type WeekPeaks } from './peaks'
import { assemblePlan, describeWeek, stockFromIds, type DecidedWeek, type PlanHeader } from './plan-report'

export interface PlanInput {
  readonly network: Network
  readonly scenarios: Scenarios
  readonly options: PlanOptions
  /** From reading and forecasting. */
  readonly warnings?: readonly string[]
  /** The first weeks of this same plan, to carry on from. */
  readonly resume?: Plan
}

export interface PlanNews {
  readonly progress: SolveProgress
  /** Comes with each better plan: what to return if the work is interrupted now. Later bounds come in `progress`. */
  readonly plan?: Plan
}

type Listener = (news: PlanNews) => Promise<void>

export async function makePlan(
  input: PlanInput,
  paths: SolverPaths,
  listener: Listener = async () => {},
): Promise<Plan> {
  const started = now() - 1000 * (input.resume?.solve_seconds ?? 0)
  const { network, scenarios, options } = input
  const weeks = weeksFrom(scenarios, options.from, options.weeks).slice(0, options.weeks + options.lookahead)
  const scene = describeScene(network, scenarios)
  const solver = await startSolver(scene, options, paths)
  try {
    return await new RollingPlan(input, scene, weeks, solver, listener, started).run()
  } finally {
    solver.close()
  }
}

class RollingPlan {
  private readonly header: PlanHeader
  private readonly decided: DecidedWeek[]
  private readonly peaks: WeekPeaks[] = []
  private start: Stock = new Int32Array()

  constructor(
    private readonly input: PlanInput,
    private readonly scene: Scene,
    private readonly weeks: readonly ScenarioWeek[],
    private readonly solver: Solver,
    private readonly listener: Listener,
    private readonly started: number,
  ) {
    const { network, options, warnings = [] } = input
    const windowWeeks = Math.min(weeks.length, 1 + options.lookahead)
    this.decided = [...(input.resume?.weeks ?? [])]
    this.header = {
      method: options.method,
      engine: solver.engine,
      threads: solver.threads,
      scenarios: scene.probabilities.length,
      warnings: [...warnings, ...solver.warnings, ...warningsAbout(scene, weeks, windowWeeks)],
      assumed: [...network.assumed, ...solverAssumptions(network)],
    }
  }

  async run(): Promise<Plan> {
    const { network, options, resume } = this.input
    this.start = resume ? stockFromIds(network, resume.starting_modules) : await this.findStart()
    for (let week = 0; week < options.weeks; week++) {
      this.peaks.push(weekPeaks(this.weeks[week], this.scene.probabilities, network.hubs.length))
      this.decided[week] ??= await this.decide(week)
    }
    return this.planOf(this.decided)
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
    const window = windowOf(network, this.weeks.slice(week, week + 1 + options.lookahead), before)
    await this.solver.prepare(window)
    const kept = await this.solver.price(window.weeks[0], this.start)
    const noMovesCost = holdingCost(network, this.start) + kept.pooling + kept.consignment
    const describe = (best: WindowPlan, bound: number, stop: StopReason): DecidedWeek => {
      const summary = { weeks: window.weeks.length, cost: best.cost, bound, gap: gapBetween(best.cost, bound), stop }
      return describeWeek(network, best, { before, peaks: this.peaks[week], window: summary, noMovesCost })
    }

    let told: WindowPlan | undefined
    const onProgress = ({ best, bound }: WindowProgress): Promise<void> => {
      const plan =
        best && best !== told ? this.planOf([...this.decided, describe(best, bound, 'interrupted')]) : undefined
      told = best
      return this.listener({ progress: this.progressOf(week, { best, bound }), plan })
    }
    const result = await this.solver.solve(window, { gap: options.gap, deadline, onProgress })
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
    return assemblePlan(this.input.network, this.header, { start: this.start, weeks, peaks, seconds: this.seconds() })
  }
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
