/** Plans the first week under ever looser caps on the modules moved, on one solver, so that its cuts are reused. */
import { range } from 'd3-array'
import { withRunCap } from '../../model/crew-calendar'
import { msg, type Message } from '../../model/message'
import type { Plan } from '../../model/plan'
import type { TradeOff } from '../../model/trade-offs'
import { loadEngine } from '../../solver/engine/load-engine'
import type { Engine } from '../../solver/engine/highs'
import { feasibleStocksNear } from '../../solver/feasibility'
import { windowOf } from '../../solver/horizon'
import type { Window } from '../../solver/window'
import { stockFromIds } from '../../planning/plan-report'
import { Planner, type Variation } from '../../planning/planner'
import type { PlanInput } from '../../planning/prepared-case'
import { withSettings, withStartingStock } from '../variants'
import { explainPlan } from '../../planning/reasons/explain-plan'
import { modulesMovedIn, pointDetail, pointOptions, type CurveHost } from './curve'
import { movesFindings, suggestedPoint, type CappedPlan } from './moves-findings'

/** Shares of the way from the fewest modules to the most. The curve bends most near its start. */
const STEPS = [0, 1 / 16, 1 / 8, 1 / 4, 3 / 8, 1 / 2, 3 / 4]
/** Under a cap the last of the gap is slow to close, so a point's gap may be this share of the whole saving. */
const SHARE_OF_SAVING = 0.02
const MAX_GAP = 0.005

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
    const solve = async (cap: number | null, variation: Variation): Promise<Plan> => {
      const step = cap === null ? msg('fewer-moves.step.no-cap') : msg('fewer-moves.step.cap', { cap })
      const reportDetail = (detail?: Message): Promise<void> => report({ done: tried.length, total, step, detail })
      await reportDetail()
      const plan = await planner.plan(variation, ({ progress }) => reportDetail(pointDetail(progress)))
      tried.push({ cap, plan, moved: modulesMovedIn(plan, 0), cost: plan.weeks[0].window.cost })
      return plan
    }

    const free = await solve(null, {})
    const [{ moved: most, cost: leastCost }] = tried
    const start = stockFromIds(input.network, free.starting_modules)
    const network = withStartingStock(input.network, start)
    const { engine } = await loadEngine({ ...paths, engine: options.engine })
    const caps = capsBetween(leastCap(engine, windowOf(network, planner.weeks, start), most), most)
    total = 1 + caps.length
    let { gap } = options
    for (const cap of caps) {
      await solve(cap, { network: withSettings(network, withRunCap(network.settings, cap)), options: { gap } })
      const saving = 1 - leastCost / tried[1].cost
      if (saving > 0) gap = Math.max(options.gap, Math.min(MAX_GAP, SHARE_OF_SAVING * saving))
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
  if (span <= 1 + STEPS.length) return range(least, most)
  return [...new Set(STEPS.map((step) => least + Math.round(step * span)))]
}

/** By modules moved, leaving out each plan that moves no fewer than a cheaper one. */
function frontier(plans: readonly CappedPlan[]): CappedPlan[] {
  const ordered = [...plans].sort((a, b) => a.moved - b.moved || a.cost - b.cost)
  return ordered.filter(({ cost }, at) => ordered.slice(0, at).every((earlier) => cost < earlier.cost))
}
