/** The default method. docs/solver.md explains its stages. */
import { MoveCosts } from '../moves/move-costs'
import type { Pool } from '../threads/pool'
import type { Scene, SolveMethod, WindowResult } from '../window'
import { CellSearches } from './cell-searches'
import { Incumbent } from './incumbent'
import type { WindowProblem } from './master'
import { closeGap, polish, type MipStage } from './master-mip'
import { RecourseStore } from './recourse-store'
import { Relaxation } from './relaxation'

/** Cut rounds end once the relaxation misses less than this share of the gap. Whole stocks take it from there. */
const MISSING_SHARE = 0.3
const FINEST_ROUND_GAP = 1e-5
const MOST_CUT_ROUNDS = 60
/** While the best plan is this poor, the relaxation is rounded into one every few rounds, in case of an early stop. */
const POOR_GAP = 0.03
const ROUNDS_BETWEEN_PLANS = 3
/** A first plan this poor may well be worse than moving nothing. */
const WILD_GAP = 0.1
/** The shares of the gap that the cells' searches may leave open, at first and at least. The rest is for the moves. */
const FIRST_SEARCH_SHARE = 0.8
const LEAST_SEARCH_SHARE = 0.1
/** Once moves and repairs take this share of the gap, it pays to polish the plan. */
const POLISH_SHARE = 0.6

export function tunedMethod(
  scene: Scene,
  pool: Pool,
  fleet: number,
  store = new RecourseStore(scene, pool, fleet),
): SolveMethod {
  const paidMoves = new MoveCosts(scene.network, true)
  return {
    async prepare(window) {
      await store.blocksFor(window.weeks)
    },
    async price(week, stock) {
      const [blocks] = await store.blocksFor([week])
      return store.weekRecourse(blocks, stock)
    },
    async solve(window, control): Promise<WindowResult> {
      const costs = window.movesCost ? paidMoves : new MoveCosts(scene.network, false)
      const problem: WindowProblem = { scene, window, costs, blocks: await store.blocksFor(window.weeks) }
      const incumbent = new Incumbent(problem, store, pool.engine, control)
      const relaxation = new Relaxation(problem, pool.engine)
      try {
        await incumbent.raiseBound(window.knownBound ?? 0)
        if (window.near)
          await incumbent.offer(
            window.weeks.map((_, week) => window.near!.slice(0, week + 1).findLast(Boolean) ?? window.start),
          )
        await runCutRounds(relaxation, store, incumbent)
        if (incumbent.best) await searchWholeStocks({ problem, relaxation, incumbent, engine: pool.engine }, pool)
      } finally {
        relaxation.release()
      }
      const { best, bound } = incumbent
      if (!best) return { stop: 'infeasible' }
      // Short of the gap with time to spare, what is left is the solvers' rounding error.
      return { stop: incumbent.isGapReached || !incumbent.isOver ? 'gap-reached' : 'time-limit', best, bound }
    },
  }
}

/** Solves the relaxation, with every cut that matters, and keeps its bound. Returns false if it did not get there. */
async function resolve(relaxation: Relaxation, incumbent: Incumbent): Promise<boolean> {
  if (incumbent.isOver) return false
  if (relaxation.solve(incumbent.deadline, negligibleCut(relaxation, incumbent)) !== 'optimal') return false
  await incumbent.raiseBound(relaxation.bound)
  return !incumbent.isOver
}

function negligibleCut({ bound, master }: Relaxation, { targetGap }: Incumbent): number {
  return Math.max(1e-7, (targetGap * bound) / 200 / master.blocks.length)
}

/** Benders on the relaxation: evaluate the recourse at its stocks, add the cuts, and solve again. */
async function runCutRounds(relaxation: Relaxation, store: RecourseStore, incumbent: Incumbent): Promise<void> {
  const { master } = relaxation
  for (let round = 0; round < MOST_CUT_ROUNDS && (await resolve(relaxation, incumbent)); round++) {
    const { values } = relaxation.solution
    if (round % ROUNDS_BETWEEN_PLANS === 0 && incumbent.gap > POOR_GAP) {
      // Rounding up is the safe side: a module too few can cost far more than one too many.
      await incumbent.offer(master.roundedStocks(values, 0.05), relaxation.arcs)
    }
    if (round === 0 && incumbent.gap > WILD_GAP) await incumbent.offerUnchanged()
    if (incumbent.isOver) return
    await store.evaluate(relaxation.trials())
    const missing = master.addViolatedCuts(values, negligibleCut(relaxation, incumbent))
    if (missing <= MISSING_SHARE * Math.max(incumbent.targetGap, FINEST_ROUND_GAP) * relaxation.bound) return
  }
}

async function searchWholeStocks(stage: MipStage, pool: Pool): Promise<void> {
  const { problem, relaxation, incumbent } = stage
  if (!(await resolve(relaxation, incumbent))) return
  const searches = new CellSearches(problem, relaxation, pool)
  const gap = Math.max(1e-7, incumbent.targetGap * relaxation.bound)
  // The gap has two parts. One lies within the cells, and more search closes it. The other lies between them: what the
  // best plan pays for real moves in place of trades, and for any repair to fit the fleet and the cap.
  const within = (): number => searches.cost - searches.bound
  const between = (): number => incumbent.cost - searches.cost
  let allowance = FIRST_SEARCH_SHARE * gap
  for (let turn = 1, polishFrom = 1; await searches.takeTurn(allowance, incumbent.deadline); turn++) {
    await incumbent.raiseBound(searches.bound)
    await incumbent.offer(searches.stocks, relaxation.arcs)
    if (between() > Math.max(POLISH_SHARE * gap, within()) && turn >= polishFrom) {
      await polish(stage, searches.stocks)
      polishFrom = 3 * turn
    }
    if (incumbent.isOver) return
    if (between() > gap + 2 * within()) break
    allowance = Math.max(LEAST_SEARCH_SHARE * gap, 0.95 * (gap - between()))
  }
  if (await resolve(relaxation, incumbent)) await closeGap(stage)
}
