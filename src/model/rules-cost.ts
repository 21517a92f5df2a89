/** What a plan's rules cost together, against the plan without them. */
import { HALF_A_CENT } from './precision'
import { formatMoney } from '../text/format'
import { checkOf } from './headline'
import type { Plan } from './plan'
import { counted } from './problems'

/** What a comparison needs of a plan. */
export interface PlanCosts {
  readonly total_cost: number
  /** With the weeks that its last window looks ahead to, and the tail. */
  readonly cost_ahead: number
  /** The sum over its windows of cost − bound. */
  readonly margin: number
}

export interface RulesCost {
  /** The plan's `total_cost`, less that of the plan without rules. Negative where rules put off moves that repay later. */
  readonly amount: number
  /** The same over all that the solver weighs: the planned weeks, the look-ahead and the tail. The gaps give the range. */
  readonly ahead: {
    readonly weeks: number
    readonly tail_weeks: number
    readonly amount: number
    readonly low: number
    readonly high: number
  }
  /** The range is proven for a plan of one window. Over several it is a guide, as each starts from the one before. */
  readonly is_proven: boolean
  readonly without_rules: PlanCosts
}

export const NO_PLAN_WITHOUT_RULES =
  'Without the rules there is no plan, as the hubs’ own limits cannot all hold, so the rules have no cost to show.'

export function costsOf({ total_cost, weeks }: Plan): PlanCosts {
  const last = weeks.at(-1)!
  return {
    total_cost,
    cost_ahead: total_cost - last.cost.total + last.window.cost,
    margin: weeks.reduce((sum, { window }) => sum + Math.max(0, window.cost - window.bound), 0),
  }
}

/** The best plan of each kind costs from its `cost_ahead` − `margin` to its `cost_ahead`. */
export function rulesCostOf(plan: Plan, without: PlanCosts, tailWeeks: number): RulesCost {
  const own = costsOf(plan)
  const amount = own.cost_ahead - without.cost_ahead
  const weeks = plan.weeks.length - 1 + plan.weeks.at(-1)!.window.weeks + tailWeeks
  return {
    amount: own.total_cost - without.total_cost,
    ahead: { weeks, tail_weeks: tailWeeks, amount, low: amount - own.margin, high: amount + without.margin },
    is_proven: plan.weeks.length === 1,
    without_rules: without,
  }
}

/** `headline` finishes the sentence "The rules …". */
export function describeRulesCost(
  { amount, ahead, is_proven, without_rules }: RulesCost,
  { currency, weeks, validation }: Pick<Plan, 'currency' | 'weeks' | 'validation'>,
): { headline: string; details: string[] } {
  const money = (value: number): string => formatMoney(Math.abs(value), currency)
  const change = (value: number): string =>
    Math.abs(value) < HALF_A_CENT ? 'the same' : `${money(value)} ${value > 0 ? 'more' : 'less'}`
  const isExact = ahead.high - ahead.low < HALF_A_CENT
  const isClear = ahead.low >= HALF_A_CENT || ahead.high <= -HALF_A_CENT
  const figure = `${isExact ? '' : 'about '}${money(ahead.amount)} over ${counted(ahead.weeks, 'week')}`
  const unclear = isExact ? 'cost nothing' : `cost too little to tell: at most ${money(ahead.high)}`
  const planned = weeks.length === 1 ? 'the planned week' : `the ${weeks.length} planned weeks`
  // Both plans are priced on their own scenarios, so the other's total cannot be set beside a headline on fresh ones.
  const basis = checkOf({ validation })
    ? ', on the scenarios that both were made from'
    : ` (${money(without_rules.total_cost)})`
  const details = [
    `In ${planned}, this plan costs ${change(amount)} ${Math.abs(amount) < HALF_A_CENT ? 'as' : 'than'} the plan ` +
      `without rules${basis}.`,
    ahead.weeks > weeks.length &&
      `With the ${counted(ahead.weeks - weeks.length, 'further week')} that plans weigh, it costs ${change(ahead.amount)}.`,
    ahead.tail_weeks > 0 &&
      `For ${ahead.tail_weeks} of those, the last week in view is taken to go on, with any rules that it has.`,
    !isExact &&
      `Each plan is only within its gap of the best, so the true difference ${is_proven ? 'lies' : 'should lie'} ` +
        `between ${change(ahead.low)} and ${change(ahead.high)}. A smaller gap narrows that.`,
    isClear &&
      ahead.amount < 0 &&
      'Rules can save where they widen a hub’s own limits, or force a move that repays beyond the look-ahead.',
  ]
  return {
    headline: isClear ? `${ahead.amount > 0 ? 'cost' : 'save'} ${figure}` : unclear,
    details: details.filter((detail) => detail !== false),
  }
}
