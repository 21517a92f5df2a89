/** Plans the first week under ever looser caps on the modules moved, on one solver that keeps what it has learnt. */
import type { Plan } from '../../model/plan'
import { counted } from '../../model/problems'
import type { TradeOff } from '../../model/trade-offs'
import { loadEngine } from '../../solver/engine/load-engine'
import type { Engine } from '../../solver/engine/highs'
import { feasibleStocksNear } from '../../solver/feasibility'
import { windowOf } from '../../solver/horizon'
import type { Window } from '../../solver/window'
import { stockFromIds } from '../../planning/plan-report'
import { Planner } from '../../planning/planner'
import type { PlanInput } from '../../planning/rolling-plan'
import { withSettings, withStock } from '../variants'
import { explainPlan } from '../../planning/reasons/explain-plan'
import { modulesMovedIn, pointOptions, solveDetail, type CurveHost } from './curve'
import { movesFindings, suggestedPoint, type CappedPlan } from './moves-findings'

/** Shares of the way from the fewest modules to the most. The curve bends most near its start. */
const STEPS = [0, 1 / 16, 1 / 8, 1 / 4, 3 / 8, 1 / 2, 3 / 4]
/** Under a cap the last of the gap is slow to close, so a point may leave this share of the whole saving open. */
const SHARE_OF_SAVING = 0.02
const WIDEST_GAP = 0.005

/** `plans` has each point's first week, from which a whole plan can be resumed. */
export async function chartFewerMoves(
  input: PlanInput,
  { paths, networkName, report }: CurveHost,
): Promise<{ tradeOff: TradeOff; plans: Plan[] }> {
  const options = { ...pointOptions(input.options), weeks: 1 }
  const planner = await Planner.open({ ...input, options }, paths)
  try {
    const tried: CappedPlan[] = []
    let total = 1 + STEPS.length
    const solve = async (cap: number | null, terms: Parameters<Planner['plan']>[0]): Promise<Plan> => {
      const step = cap === null ? 'Planning with no cap' : `Planning with at most ${counted(cap, 'module')} moved`
      const tell = (detail?: string): Promise<void> => report({ done: tried.length, total, step, detail })
      await tell()
      const plan = await planner.plan(terms, ({ progress }) => tell(solveDetail(progress)))
      tried.push({ cap, plan, moved: modulesMovedIn(plan, 0), cost: plan.weeks[0].window.cost })
      return plan
    }

    const free = await solve(null, {})
    const [{ moved: most, cost: leastCost }] = tried
    const start = stockFromIds(input.network, free.starting_modules)
    const network = withStock(input.network, start)
    const { engine } = await loadEngine({ ...paths, engine: options.engine })
    const caps = capsBetween(leastCap(engine, windowOf(network, planner.weeks, start), most), most)
    total = 1 + caps.length
    let { gap } = options
    for (const cap of caps) {
      await solve(cap, { network: withSettings(network, { max_moved_per_week: cap }), options: { gap } })
      const saving = 1 - leastCost / tried[1].cost
      if (saving > 0) gap = Math.max(options.gap, Math.min(WIDEST_GAP, SHARE_OF_SAVING * saving))
    }

    const points = frontier(tried)
    const suggested = suggestedPoint(points)
    const explained = await explainPlan(points[suggested].plan, planner)
    const { warnings, assumed } = free
    return {
      tradeOff: movesFindings({ input, networkName, points, suggested, explained }),
      plans: points.map(({ plan }) => ({ ...plan, warnings, assumed })),
    }
  } finally {
    planner.close()
  }
}

/** The lowest cap under which the rules and limits can be kept, or `most` if none below that will do. */
function leastCap(engine: Engine, window: Window, most: number): number {
  const unchanged = window.weeks.map(() => window.start)
  let [low, high] = [0, most]
  while (low < high) {
    const moveCap = low === 0 ? 0 : (low + high) >> 1
    if (feasibleStocksNear(engine, { ...window, moveCap }, unchanged)) high = moveCap
    else low = moveCap + 1
  }
  return low
}

/** From `least` up to, but not including, `most`. */
function capsBetween(least: number, most: number): number[] {
  const span = most - least
  if (span <= 1 + STEPS.length) return Array.from({ length: span }, (_, step) => least + step)
  return [...new Set(STEPS.map((step) => least + Math.round(step * span)))]
}

/** By modules moved, leaving out each plan that moves no fewer than a cheaper one. */
function frontier(plans: readonly CappedPlan[]): CappedPlan[] {
  const ordered = [...plans].sort((a, b) => a.moved - b.moved || a.cost - b.cost)
  return ordered.filter(({ cost }, at) => ordered.slice(0, at).every((earlier) => cost < earlier.cost))
}
