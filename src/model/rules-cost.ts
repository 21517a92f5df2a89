/** What a plan's rules cost together, against the plan without them. */
import { sum } from 'd3-array'
import { money, msg, type Message } from './message'
import { HALF_A_CENT } from './precision'

/** As much of a plan as the cost of its rules needs. */
interface Planned {
  readonly total_cost: number
  readonly currency: string
  readonly validation?: object
  readonly weeks: readonly {
    cost: { total: number }
    window: { weeks: number; cost: number; bound: number; relaxed_cost?: number }
    outlook?: { tail_weeks: number; stages: readonly { weight: number }[] }
  }[]
}

/** What is kept of the plan without rules. */
export interface PlanCosts {
  readonly total_cost: number
  /** With the weeks that its last window looks ahead to, and the tail. */
  readonly cost_ahead: number
  /** The sum over its windows of cost − bound. With a van it is the solver's own cost, without the real price of trips. */
  readonly margin: number
  /** Where its last window saw an event or a freeze: the weeks that it counted in place of the tail. */
  readonly weeks_past_lookahead?: number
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
  /** The range is proven for a plan of one window and no van. Over several it is a guide, as each starts from the one before. */
  readonly is_proven: boolean
  /** Set with a van: the range leaves out how far either plan's trips are from the best. */
  readonly has_trips?: true
  readonly without_rules: PlanCosts
}

export function costsOf({ total_cost, weeks }: Planned): PlanCosts {
  const last = weeks.at(-1)!
  return {
    total_cost,
    cost_ahead: total_cost - last.cost.total + last.window.cost,
    margin: sum(weeks, ({ window }) => Math.max(0, (window.relaxed_cost ?? window.cost) - window.bound)),
    weeks_past_lookahead: last.outlook && last.outlook.tail_weeks + sum(last.outlook.stages, ({ weight }) => weight),
  }
}

/** The best plan of each kind costs from its `cost_ahead` − `margin` to its `cost_ahead`. */
export function rulesCostOf(plan: Planned, without: PlanCosts, tailWeeks: number): RulesCost {
  const own = costsOf(plan)
  const hasTrips = plan.weeks[0].window.relaxed_cost !== undefined
  // A cap can make a plan look further ahead. The two are then alike only in the planned weeks.
  const isAlike = own.weeks_past_lookahead === without.weeks_past_lookahead
  const amount = isAlike ? own.cost_ahead - without.cost_ahead : own.total_cost - without.total_cost
  const further = plan.weeks.at(-1)!.window.weeks - 1 + (own.weeks_past_lookahead ?? tailWeeks)
  const [weeks, tail_weeks] = [
    plan.weeks.length + (isAlike ? further : 0),
    isAlike && own.weeks_past_lookahead === undefined ? tailWeeks : 0,
  ]
  return {
    amount: own.total_cost - without.total_cost,
    ahead: { weeks, tail_weeks, amount, low: amount - own.margin, high: amount + without.margin },
    is_proven: plan.weeks.length === 1 && isAlike && !hasTrips,
    ...(hasTrips && { has_trips: true }),
    without_rules: without,
  }
}

/** `headline` finishes the sentence "The rules …". */
export function describeRulesCost(
  { amount, ahead, is_proven, has_trips, without_rules }: RulesCost,
  { currency, weeks, validation }: Planned,
): { headline: Message; details: Message[] } {
  const cost = (value: number): Message => money(Math.abs(value), currency)
  const signOf = (value: number): string => (Math.abs(value) < HALF_A_CENT ? 'same' : value > 0 ? 'more' : 'less')
  const change = (value: number): Message => msg('rules-cost.change', { sign: signOf(value), amount: cost(value) })
  const isExact = ahead.high - ahead.low < HALF_A_CENT
  const isClear = ahead.low >= HALF_A_CENT || ahead.high <= -HALF_A_CENT
  const headline = isClear
    ? msg('rules-cost.clear', { sign: signOf(ahead.amount), isExact, amount: cost(ahead.amount), weeks: ahead.weeks })
    : msg('rules-cost.unclear', { isExact, most: cost(ahead.high) })
  // Both plans are priced on their own scenarios, so the other's total cannot be set beside a headline on fresh ones.
  const without = validation ? undefined : cost(without_rules.total_cost)
  const further = ahead.weeks - weeks.length
  const details = [
    msg('rules-cost.in-planned-weeks', { weeks: weeks.length, sign: signOf(amount), amount: cost(amount), without }),
    further > 0 && msg('rules-cost.with-further-weeks', { further, change: change(ahead.amount) }),
    ahead.tail_weeks > 0 && msg('rules-cost.tail', { weeks: ahead.tail_weeks }),
    !isExact && msg('rules-cost.range', { isProven: is_proven, low: change(ahead.low), high: change(ahead.high) }),
    has_trips === true && msg('trip-why.rules-searched'),
    isClear && ahead.amount < 0 && msg('rules-cost.can-save', { hasTrips: has_trips === true }),
  ]
  return { headline, details: details.filter((detail) => detail !== false) }
}
