/** Planning a case that carries its plan: the same plan while the case is the same, and otherwise one near it. */
import { editsOf } from '../model/edits'
import { carriedWeek, type CarriedPlan, type PlanToFollow } from '../model/handover'
import { msg, type Message } from '../model/message'
import type { Network } from '../model/network'
import type { Plan } from '../model/plan'
import { isSameCost, startsAlike, transfersOf, windowModules } from './earlier-plan'
import { markEdits, type Terms } from './edits/mark-edits'
import { stockFromIds } from './plan-report'
import type { Planner } from './planner'
import type { PlanListener, WindowStrategy } from './rolling-plan'

/** Hand edits hold only for the sites and the stock that they were made on. */
export function keepsCarriedEdits(network: Network, plan: CarriedPlan): boolean {
  return plan.edited !== undefined && startsAlike(network, plan)
}

export async function followCarriedPlan(
  planner: Planner,
  variation: Terms & { readonly resume?: Plan },
  { plan, isUnchanged }: PlanToFollow,
  listener: PlanListener,
): Promise<Plan> {
  const { network, options } = variation
  const isFromFirstWeek = plan.weeks[0].week === planner.weeks[0].week
  const fits = isUnchanged && isFromFirstWeek && options.weeks <= plan.weeks.length && startsAlike(network, plan)
  if (plan.is_current && fits) {
    const repeated = await planner.planBy(repeating(planner, variation, plan), { network, options })
    // The digest does not cover a history, nor the forecast of another version of hubshift.
    if (hasSameFigures(repeated, plan)) return repeated
  }
  const keepsEdits = isFromFirstWeek && keepsCarriedEdits(network, plan)
  const made = await planner.plan({ ...variation, near: plan, keepsEdits }, listener)
  const warnings: Message[] = [
    ...(plan.is_current ? [msg('handover.planned-again', { name: plan.name })] : []),
    ...(plan.edited && !keepsEdits ? [msg('handover.edits-dropped', { count: plan.edited.edits })] : []),
  ]
  return { ...made, warnings: [...warnings, ...made.warnings] }
}

/** Takes each week's moves and trips as they are, and prices its stock anew. The bounds are those that were proven for them. */
function repeating(planner: Planner, terms: Terms, carried: CarriedPlan): WindowStrategy {
  const { network } = terms
  return {
    start: stockFromIds(network, carried.starting_modules),
    async decide(window) {
      const old = carried.weeks[planner.weeks.findIndex(({ week }) => week === window.weeks[0].demand.week)]
      const stocks = windowModules(old).map((modules) => stockFromIds(network, modules))
      const { cost, bound, stop, relocation = 0 } = old.window
      const best = {
        cost,
        stocks,
        firstTransfers: transfersOf(network, old.moves),
        firstRecourse: await planner.solver.price(window.weeks[0], stocks[0]),
        trips: old.trips && { first: old.trips, cost: relocation, waiting: old.waiting },
      }
      return { best, bound, stop }
    },
    annotate(made) {
      const plan = { ...made, weeks: made.weeks.map((week, at) => ({ ...week, window: carried.weeks[at].window })) }
      const edits = editsOf(carried)
      return edits.length > 0 ? markEdits(planner, terms, plan, edits) : plan
    },
  }
}

function hasSameFigures({ weeks }: Plan, carried: CarriedPlan): boolean {
  const figures = ['total_cost', 'no_moves_cost', 'peak_m3'] as const
  return weeks
    .map(carriedWeek)
    .every((week, at) => figures.every((figure) => isSameCost(week[figure], carried.weeks[at][figure])))
}
