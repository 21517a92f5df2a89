/** The default method. docs/solver.md explains its stages. */
import type { Pool } from '../threads/pool'
import type { Instance, SolveMethod, Stock, Window, WindowResult } from '../window'
import { CellSearches } from './cell-searches'
import { resolve, runCutRounds } from './cut-rounds'
import { FleetShares } from './fleet-shares'
import { Incumbent } from './incumbent'
import { closeGap, polish, type MipStage } from './master-mip'
import { RecourseStore } from './recourse-store'
import { Relaxation, type Market } from './relaxation'
import { nearStocks } from './steady'
import type { Searches } from './turns'
import { WindowPricer } from './window-pricer'

/** The shares of the gap that the cells' searches may leave open, at first and at least. The rest is for the moves. */
const FIRST_SEARCH_SHARE = 0.8
const MIN_SEARCH_SHARE = 0.1
/** Once moves and repairs take this share of the gap, it pays to polish the plan. */
const POLISH_SHARE = 0.6
/** Once the gap is reached, the searches get this many more turns to prove a favourite plan. */
const TURNS_FOR_FAVOURITE = 2
/** Searches at an earlier solve's prices get this many turns before the prices are worked out afresh. */
const TURNS_AT_OLD_PRICES = 6

/** What a solve leaves for a re-plan of the same weeks. */
interface Memory {
  readonly market: Market
  searches?: CellSearches
}

interface Decided {
  readonly window: Window
  readonly stocks: readonly Stock[]
}

export function tunedMethod(
  instance: Instance,
  pool: Pool,
  fleet: number,
  store = new RecourseStore(instance, pool, fleet),
): SolveMethod {
  const memories = new Map<string, Memory>()
  let last: Decided | undefined
  return {
    async prepare(window) {
      await store.blocksFor(window.weeks)
    },
    async price(week, stock) {
      const [blocks] = await store.blocksFor([week])
      return store.weekRecourse(blocks, stock)
    },
    async solve(window, control): Promise<WindowResult> {
      const pricer = new WindowPricer(await store.problemOf(window), store, pool.engine)
      const incumbent = new Incumbent(pricer, control)
      const key = [
        window.movesCost,
        window.moveCap,
        ...window.weeks.flatMap(({ demand, repeats }) => [demand.week, repeats]),
      ].join()
      await incumbent.raiseBound(window.knownBound ?? 0)
      if (window.near) await replan(pricer, incumbent, memories.get(key))
      else if (last && leadsTo(last, window)) await incumbent.offer(stocksAfter(last, window))
      if (!incumbent.isOver) {
        const memory = await solveAfresh(pricer, incumbent)
        if (memory && store.keepsWeeks) memories.set(key, memory)
      }
      const { best, bound } = incumbent
      if (!best) return { stop: 'infeasible' }
      last = { window, stocks: best.stocks }
      // Short of the gap with time to spare, what is left is the solvers' rounding error.
      return { stop: incumbent.isGapReached || !incumbent.isOver ? 'gap-reached' : 'time-limit', best, bound }
    },
  }
}

/** Whether a window is the next of a rolling plan, and overlaps the one before. */
function leadsTo({ window, stocks }: Decided, next: Window): boolean {
  return (
    window.weeks[1]?.demand === next.weeks[0].demand && next.start.every((modules, site) => modules === stocks[0][site])
  )
}

/** What the window before had in mind for these weeks. Only a week that it did not reach is still to be priced. */
function stocksAfter({ stocks }: Decided, { weeks }: Window): Stock[] {
  return weeks.map((_, week) => stocks[week + 1] ?? stocks.at(-1)!)
}

/** Any prices give a bound. So after a small change, only the cells that it touches need be searched again. */
async function replan({ problem, store }: WindowPricer, incumbent: Incumbent, memory?: Memory): Promise<void> {
  await incumbent.offer(nearStocks(problem))
  if (!incumbent.best) return
  incumbent.favouriteCost = incumbent.cost
  if (!memory || incumbent.isOver) return
  memory.searches = new CellSearches(problem, memory.market, store, memory.searches)
  await runSearches(memory.searches, incumbent, { mostTurns: TURNS_AT_OLD_PRICES })
  if (incumbent.isGapReached) incumbent.favouriteCost = undefined
}

async function solveAfresh(pricer: WindowPricer, incumbent: Incumbent): Promise<Memory | undefined> {
  const { problem, store, engine } = pricer
  const relaxation = new Relaxation(problem, engine)
  const stage: MipStage = { problem, relaxation, incumbent, engine }
  try {
    await runCutRounds(relaxation, pricer, incumbent)
    if (!incumbent.best || !relaxation.solution) return undefined
    if (!(await resolve(relaxation, incumbent))) return { market: relaxation.market() }
    const market = relaxation.market()
    const searches = new CellSearches(problem, market, store)
    await runSearches(searches, incumbent, { stage })
    incumbent.favouriteCost = undefined
    if (!incumbent.isOver && !searches.fitsFleet && searches.cost < Infinity) {
      await runSearches(new FleetShares(searches, store, incumbent.cost), incumbent, { stage })
    }
    if (await resolve(relaxation, incumbent)) await closeGap(stage)
    return { market, searches }
  } finally {
    relaxation.release()
  }
}

/** With no `stage`, there is no relaxation to polish the plan with. */
async function runSearches(
  searches: Searches,
  incumbent: Incumbent,
  { stage, mostTurns = Infinity }: { stage?: MipStage; mostTurns?: number },
): Promise<void> {
  const gap = (): number => Math.max(1e-7, incumbent.targetGap * (incumbent.bound || incumbent.cost))
  // The gap has two parts. One lies within the cells, and more search closes it. The other lies between them: what the
  // best plan pays for real moves in place of trades, and for any repair to fit the fleet and the cap.
  const within = (): number => searches.cost - searches.bound
  const between = (): number => incumbent.cost - searches.cost
  let allowance = FIRST_SEARCH_SHARE * gap()
  for (let turn = 1, polishFrom = 1; turn <= mostTurns; turn++) {
    const hasWorked = await searches.takeTurn(allowance, incumbent.deadline)
    if (!hasWorked && turn > 1) return
    await incumbent.raiseBound(searches.bound)
    if (searches.cost === Infinity && !incumbent.isOver) continue
    if (!incumbent.isOver || stage) await incumbent.offer(searches.stocks, stage?.relaxation.arcs)
    if (incumbent.isGapReached) mostTurns = Math.min(mostTurns, turn + TURNS_FOR_FAVOURITE)
    else if (
      stage &&
      searches.fitsFleet &&
      between() > Math.max(POLISH_SHARE * gap(), within()) &&
      turn >= polishFrom
    ) {
      await polish(stage, searches.stocks)
      polishFrom = 3 * turn
    }
    if (incumbent.isOver) return
    if (stage && !searches.fitsFleet) continue
    if (between() > gap() + 2 * within()) return
    allowance = Math.max(MIN_SEARCH_SHARE * gap(), 0.95 * (gap() - between()))
  }
}
