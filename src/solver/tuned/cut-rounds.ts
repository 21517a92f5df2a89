/** Benders decomposition of the LP relaxation: evaluate the recourse at a trial point, add the cuts, and solve again. */
import { sum } from '../../model/statistics'
import type { RecourseBlock } from './block'
import type { Incumbent } from './incumbent'
import type { RelaxedPoint } from './master'
import type { RecourseStore } from './recourse-store'
import { Relaxation } from './relaxation'
import { topUp } from './top-up'
import type { WindowPricer } from './window-pricer'

/** Rounds end once the relaxation is solved to this share of the requested gap. Branch and bound closes the rest. */
const RELAXATION_GAP_SHARE = 0.6
const MIN_RELAXATION_GAP = 1e-5
const MAX_ROUNDS = 60
/** A trial point lies this share of the way from the stability centre to the relaxation's optimum. */
const IN_OUT_STEP = 0.4
/** While the gap is above this, the trial point is rounded into a plan every few rounds, in case of an early stop. */
const POOR_GAP = 0.03
const ROUNDS_BETWEEN_PLANS = 3
/** A first plan with a gap above this may be worse than moving nothing, so that is tried too. */
const VERY_POOR_GAP = 0.1
/** Rounding up is the safe side: a module too few can cost far more than one too many. */
const ROUND_UP_FROM = 0.1

/** The sampled warm start's stages: about how many slots of each block to sample, and the gap to solve that to. */
const WARM_START_STAGES = [
  { slots: 200, gap: 0.004 },
  { slots: 700, gap: 0.001 },
]
/** The warm start pays where this many slots of a block need an LP. */
const MIN_LPS_FOR_WARM_START = 1500

/** A point with its cost, recourse included. */
interface StabilityCentre extends RelaxedPoint {
  readonly cost: number
}

/** Solves the relaxation and records its bound. Returns false if it has no optimum, or if the solve is done. */
export async function solveRelaxation(relaxation: Relaxation, incumbent: Incumbent): Promise<boolean> {
  if (incumbent.isDone) return false
  if (relaxation.solve(incumbent.deadline, negligibleCut(relaxation, incumbent.targetGap)) !== 'optimal') return false
  await incumbent.raiseBound(relaxation.bound)
  return !incumbent.isDone
}

function negligibleCut({ bound, master }: Relaxation, gap: number): number {
  return Math.max(1e-7, (gap * bound) / 200 / master.blocks.length)
}

export async function runCutRounds(relaxation: Relaxation, pricer: WindowPricer, incumbent: Incumbent): Promise<void> {
  if (!(await solveRelaxation(relaxation, incumbent))) return
  const warmStart = await sampledWarmStart(relaxation, pricer, incumbent)
  const rounds = new InOutRounds(relaxation, pricer.store, warmStart)
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const isPlanDue = round === 0 ? !warmStart : round % ROUNDS_BETWEEN_PLANS === 0
    if (isPlanDue && incumbent.gap > POOR_GAP) await offerRounded(rounds.trial, relaxation, incumbent)
    if (round === 0 && incumbent.gap > VERY_POOR_GAP) await incumbent.offerUnchanged()
    if (incumbent.isDone) return
    await rounds.evaluate()
    const gap = RELAXATION_GAP_SHARE * Math.max(incumbent.targetGap, MIN_RELAXATION_GAP)
    if (rounds.isWithin(gap) || !(await solveRelaxation(relaxation, incumbent)) || rounds.isWithin(gap)) return
    rounds.advance()
  }
}

async function offerRounded(point: RelaxedPoint, { master, arcs }: Relaxation, incumbent: Incumbent): Promise<void> {
  const stocks = master.stocksAt(point, ROUND_UP_FROM)
  await incumbent.offer(stocks, arcs)
  const toppedUp = incumbent.isDone ? undefined : topUp(master.problem, stocks)
  if (toppedUp) await incumbent.offer(toppedUp, arcs)
}

/**
 * Where evaluation is expensive, most of it would be spent far from the optimum. So the rounds are first run on samples
 * of the slots, to find a good first trial point. Cuts from a sample are not valid, and are thrown away.
 */
async function sampledWarmStart(
  exact: Relaxation,
  { problem, store, engine }: WindowPricer,
  incumbent: Incumbent,
): Promise<RelaxedPoint | undefined> {
  // A re-plan has the cuts of the plan before it.
  if (problem.window.near && problem.blocks.flat().every(({ cuts }) => cuts.length > 0)) return undefined
  let point: RelaxedPoint | undefined
  for (const { slots, gap } of WARM_START_STAGES) {
    const blocks = problem.blocks.map((week) => week.map((block) => store.sampleOf(block, slots)))
    if (!point && !(await isExpensive(blocks.flat(), exact.point(), store))) return undefined
    // A solve that needs a warm start is long enough to repay starting the threads.
    void store.pool.ready
    const relaxation = new Relaxation({ ...problem, blocks }, engine, exact.arcs)
    const rounds = new InOutRounds(relaxation, store, point ?? exact.point(), point !== undefined)
    try {
      while (rounds.count < MAX_ROUNDS) {
        await rounds.evaluate()
        if (incumbent.isPastTimeLimit) break
        if (relaxation.solve(incumbent.deadline, negligibleCut(exact, gap)) !== 'optimal') return point
        if (rounds.isWithin(gap)) break
        rounds.advance()
      }
    } finally {
      relaxation.release()
    }
    // After one round the point is the base tables' optimum, which is a poor plan and the slowest of all to evaluate.
    if (!point && rounds.count === 1 && incumbent.isPastTimeLimit) await incumbent.offerUnchanged()
    else if (!point) await offerRounded(rounds.centre!, exact, incumbent)
    point = rounds.centre
    if (incumbent.isDone) break
  }
  return point
}

/** Whether the samples show that a full evaluation would need many LPs. */
async function isExpensive(
  samples: readonly RecourseBlock[],
  { stocks }: RelaxedPoint,
  store: RecourseStore,
): Promise<boolean> {
  if (samples.every(({ sampleOf }) => sampleOf! * WARM_START_STAGES[0].slots < MIN_LPS_FOR_WARM_START)) return false
  const priced = await store.evaluate(samples.map((block, at) => ({ block, stock: stocks[at] })))
  const lps = sum(priced.map(({ periods }, at) => samples[at].sampleOf! * periods.kernel))
  return lps > MIN_LPS_FOR_WARM_START * samples.length
}

/**
 * In-out stabilisation. The relaxation's optimum jumps to wherever the cuts are weakest, so the recourse is evaluated
 * between it and the best point so far, the stability centre, which gives better cuts.
 */
class InOutRounds {
  trial: RelaxedPoint
  centre?: StabilityCentre
  count = 0
  private step = 1
  private lastBound = -Infinity

  constructor(
    private readonly relaxation: Relaxation,
    private readonly store: RecourseStore,
    first?: RelaxedPoint,
    private readonly isWarmStarted = first !== undefined,
  ) {
    this.trial = first ?? relaxation.point()
  }

  async evaluate(): Promise<void> {
    const { trial } = this
    const { blocks } = this.relaxation.master
    const priced = await this.store.evaluate(blocks.map(({ block }, at) => ({ block, stock: trial.stocks[at] })))
    const cost = trial.firstStageCost + sum(priced.map((recourse, at) => blocks[at].repeats * recourse.cost))
    if (!this.centre || cost < this.centre.cost) this.centre = { ...trial, cost }
    this.lastBound = this.relaxation.bound
    this.count++
  }

  isWithin(gap: number): boolean {
    const { bound } = this.relaxation
    return this.centre!.cost - bound <= gap * bound
  }

  /** Chooses the next trial point. Call it after solving the relaxation again. */
  advance(): void {
    const { relaxation } = this
    const open = this.centre!.cost - relaxation.bound
    const isStalled = relaxation.bound - this.lastBound < 0.02 * open
    this.step = isStalled || !this.isWarmStarted ? 1 : IN_OUT_STEP
    this.trial = pointBetween(this.centre!, relaxation.point(), this.step)
  }
}

function pointBetween(from: RelaxedPoint, to: RelaxedPoint, step: number): RelaxedPoint {
  if (step === 1) return to
  const between = (start: number, end: number): number => start + step * (end - start)
  return {
    firstStageCost: between(from.firstStageCost, to.firstStageCost),
    stocks: from.stocks.map((stock, at) => stock.map((modules, hub) => between(modules, to.stocks[at][hub]))),
    depots: from.depots.map((stock, at) => stock.map((modules, depot) => between(modules, to.depots[at][depot]))),
  }
}
