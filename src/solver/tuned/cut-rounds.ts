/** Benders on the relaxation: evaluate the recourse at a trial point, add the cuts, and solve again. */
import { sum } from '../../model/statistics'
import type { Block } from './block'
import type { Incumbent } from './incumbent'
import type { Point } from './master'
import type { RecourseStore } from './recourse-store'
import { Relaxation } from './relaxation'
import { topUp } from './top-up'
import type { WindowPricer } from './window-pricer'

/** Rounds end once the relaxation's optimum is known to within this share of the gap. Whole stocks take it from there. */
const MISSING_SHARE = 0.6
const FINEST_ROUND_GAP = 1e-5
const MAX_ROUNDS = 60
/** A trial point lies this share of the way from the best point so far to the relaxation's optimum. */
const STEP = 0.4
/** While the best plan is this poor, the trial point is rounded into one every few rounds, in case of an early stop. */
const POOR_GAP = 0.03
const ROUNDS_BETWEEN_PLANS = 3
/** A first plan this poor may well be worse than moving nothing. */
const WILD_GAP = 0.1
/** Rounding up is the safe side: a module too few can cost far more than one too many. */
const ROUND_UP_FROM = 0.1

/** The rehearsals: about how many slots of each block they sample, and how closely they find that sample's optimum. */
const REHEARSALS = [
  { slots: 200, gap: 0.004 },
  { slots: 700, gap: 0.001 },
]
/** Rehearsing pays where this many slots of a block need an LP. */
const MIN_LPS_TO_REHEARSE = 1500

/** A point with its cost, recourse included. */
interface Centre extends Point {
  readonly cost: number
}

/** Solves the relaxation, with every cut that matters, and keeps its bound. Returns false if it did not get there. */
export async function resolve(relaxation: Relaxation, incumbent: Incumbent): Promise<boolean> {
  if (incumbent.isOver) return false
  if (relaxation.solve(incumbent.deadline, negligibleCut(relaxation, incumbent.targetGap)) !== 'optimal') return false
  await incumbent.raiseBound(relaxation.bound)
  return !incumbent.isOver
}

function negligibleCut({ bound, master }: Relaxation, gap: number): number {
  return Math.max(1e-7, (gap * bound) / 200 / master.blocks.length)
}

export async function runCutRounds(relaxation: Relaxation, pricer: WindowPricer, incumbent: Incumbent): Promise<void> {
  if (!(await resolve(relaxation, incumbent))) return
  const rehearsed = await rehearse(relaxation, pricer, incumbent)
  const rounds = new Rounds(relaxation, pricer.store, rehearsed)
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const isPlanDue = round === 0 ? !rehearsed : round % ROUNDS_BETWEEN_PLANS === 0
    if (isPlanDue && incumbent.gap > POOR_GAP) await offerRounded(rounds.trial, relaxation, incumbent)
    if (round === 0 && incumbent.gap > WILD_GAP) await incumbent.offerUnchanged()
    if (incumbent.isOver) return
    await rounds.evaluate()
    const gap = MISSING_SHARE * Math.max(incumbent.targetGap, FINEST_ROUND_GAP)
    if (rounds.isWithin(gap) || !(await resolve(relaxation, incumbent)) || rounds.isWithin(gap)) return
    rounds.advance()
  }
}

async function offerRounded(point: Point, { master, arcs }: Relaxation, incumbent: Incumbent): Promise<void> {
  const stocks = master.stocksAt(point, ROUND_UP_FROM)
  await incumbent.offer(stocks, arcs)
  const toppedUp = incumbent.isOver ? undefined : topUp(master.problem, stocks)
  if (toppedUp) await incumbent.offer(toppedUp, arcs)
}

/**
 * Where evaluating is dear, most of it would be spent far from the optimum. So the rounds are first run on samples of
 * the slots, whose cuts prove nothing and are thrown away, to find a good first trial point.
 */
async function rehearse(
  exact: Relaxation,
  { problem, store, engine }: WindowPricer,
  incumbent: Incumbent,
): Promise<Point | undefined> {
  // A re-plan has the cuts of the plan before it.
  if (problem.window.near && problem.blocks.flat().every(({ cuts }) => cuts.length > 0)) return undefined
  let point: Point | undefined
  for (const { slots, gap } of REHEARSALS) {
    const blocks = problem.blocks.map((week) => week.map((block) => store.sampleOf(block, slots)))
    if (!point && !(await isDear(blocks.flat(), exact.point(), store))) return undefined
    // Work that is worth rehearsing is worth threads.
    void store.pool.ready
    const relaxation = new Relaxation({ ...problem, blocks }, engine, exact.arcs)
    const rounds = new Rounds(relaxation, store, point ?? exact.point(), point !== undefined)
    try {
      while (rounds.count < MAX_ROUNDS) {
        await rounds.evaluate()
        if (incumbent.isLate) break
        if (relaxation.solve(incumbent.deadline, negligibleCut(exact, gap)) !== 'optimal') return point
        if (rounds.isWithin(gap)) break
        rounds.advance()
      }
    } finally {
      relaxation.release()
    }
    // The base tables' optimum is a poor plan, and the dearest of all to price.
    if (!point && rounds.count === 1 && incumbent.isLate) await incumbent.offerUnchanged()
    else if (!point) await offerRounded(rounds.centre!, exact, incumbent)
    point = rounds.centre
    if (incumbent.isOver) break
  }
  return point
}

/** Whether the samples show that a full evaluation would need many LPs. */
async function isDear(samples: readonly Block[], { stocks }: Point, store: RecourseStore): Promise<boolean> {
  if (samples.every(({ sampleOf }) => sampleOf! * REHEARSALS[0].slots < MIN_LPS_TO_REHEARSE)) return false
  const priced = await store.evaluate(samples.map((block, at) => ({ block, stock: stocks[at] })))
  const lps = sum(priced.map(({ periods }, at) => samples[at].sampleOf! * periods.kernel))
  return lps > MIN_LPS_TO_REHEARSE * samples.length
}

/**
 * The relaxation's optimum jumps to wherever the cuts are weakest. Trial points between it and the best point so far,
 * the centre, give better cuts. This is in-out stabilisation.
 */
class Rounds {
  trial: Point
  centre?: Centre
  count = 0
  private step = 1
  private lastBound = -Infinity

  constructor(
    private readonly relaxation: Relaxation,
    private readonly store: RecourseStore,
    first?: Point,
    private readonly isFirstGood = first !== undefined,
  ) {
    this.trial = first ?? relaxation.point()
  }

  async evaluate(): Promise<void> {
    const { trial } = this
    const { blocks } = this.relaxation.master
    const priced = await this.store.evaluate(blocks.map(({ block }, at) => ({ block, stock: trial.stocks[at] })))
    const cost = trial.standingCost + sum(priced.map((recourse, at) => blocks[at].repeats * recourse.cost))
    if (!this.centre || cost < this.centre.cost) this.centre = { ...trial, cost }
    this.lastBound = this.relaxation.bound
    this.count++
  }

  isWithin(gap: number): boolean {
    const { bound } = this.relaxation
    return this.centre!.cost - bound <= gap * bound
  }

  /** Once the relaxation has been solved again. */
  advance(): void {
    const { relaxation } = this
    const open = this.centre!.cost - relaxation.bound
    const isStalled = relaxation.bound - this.lastBound < 0.02 * open
    this.step = isStalled || !this.isFirstGood ? 1 : STEP
    this.trial = pointBetween(this.centre!, relaxation.point(), this.step)
  }
}

function pointBetween(from: Point, to: Point, step: number): Point {
  if (step === 1) return to
  const between = (start: number, end: number): number => start + step * (end - start)
  return {
    standingCost: between(from.standingCost, to.standingCost),
    stocks: from.stocks.map((stock, at) => stock.map((modules, hub) => between(modules, to.stocks[at][hub]))),
    depots: from.depots.map((stock, at) => stock.map((modules, depot) => between(modules, to.depots[at][depot]))),
  }
}
