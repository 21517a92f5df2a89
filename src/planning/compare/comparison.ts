/** Two plans side by side. A is the one compared against, so every difference is B less A. */
import { intersection, sum } from 'd3-array'
import { both, type Comparison, type Figure, type InputDifference, type Pair, type Side } from '../../model/comparison'
import { headlineOf, headlineWeeks } from '../../model/headline'
import { money, msg, sentences, type Message } from '../../model/message'
import { searchGap, type Plan, type PlanWeek, type WeekCost } from '../../model/plan'
import { HALF_A_CENT } from '../../model/precision'
import { share } from '../../model/statistics'
import { crewDaysOf, type Trip } from '../../model/trips'
import { inputDifferences } from './input-differences'

const COSTS = ['holding', 'relocation', 'pooling', 'consignment', 'total'] as const

export function comparePlans(sides: Pair<Side>): Comparison {
  const plans = both(sides, ({ plan }) => plan)
  const weeks = comparedWeeks(both(plans, withHeadlineWeeks))
  const currencies = both(plans, ({ currency }) => currency)
  const inputs = inputDifferences(sides)
  return {
    weeks: weeks[0].map(({ week }, at) => [week, weeks[1][at].week]),
    currencies,
    ...judge(weeks, currencies),
    caveats: [...weekCaveats(plans, weeks), ...inputCaveats(sides, inputs), ...tripCaveats(weeks)],
    figures: figuresOf(plans, weeks),
    inputs,
  }
}

/** Each plan is compared at the cost and risk that it shows everywhere else. */
function withHeadlineWeeks(plan: Plan): Plan {
  const figures = headlineWeeks(plan)
  return { ...plan, weeks: plan.weeks.map((week, at) => ({ ...week, ...figures[at] })) }
}

export function comparedWeeks(plans: Pair<Plan>): Pair<PlanWeek[]> {
  const shared = both(plans, ({ weeks }, side) =>
    weeks.filter(({ week }) => plans[1 - side].weeks.some((other) => other.week === week)),
  )
  if (shared[0].length > 0) return shared
  const count = Math.min(...plans.map(({ weeks }) => weeks.length))
  return both(plans, ({ weeks }) => weeks.slice(0, count))
}

const costOf = (weeks: readonly PlanWeek[], kind: keyof WeekCost): number => sum(weeks, ({ cost }) => cost[kind])

/** How much of these weeks' cost more searching might have saved. A week that the planner fixed was not searched. */
function leewayOf(weeks: readonly PlanWeek[]): number {
  const searched = weeks.filter(({ window }) => window.stop !== 'edited')
  return sum(searched, ({ cost, window }) => cost.total * searchGap(window))
}

function judge(weeks: Pair<PlanWeek[]>, currencies: Pair<string>): Pick<Comparison, 'verdict' | 'headline'> {
  const [currency, other] = currencies
  if (currency !== other)
    return { verdict: 'other-currency', headline: msg('comparison.other-currency', { a: currency, b: other }) }
  const [a, b] = both(weeks, (own) => costOf(own, 'total'))
  const [apart, count] = [Math.abs(b - a), weeks[0].length]
  if (apart < HALF_A_CENT) return { verdict: 'same', headline: msg('comparison.same', { weeks: count }) }
  const values = {
    amount: money(apart, currency),
    hasShare: a > 0,
    share: share(apart, a),
    isDearer: b > a,
    weeks: count,
  }
  const headline = msg('comparison.differs', values)
  const leeway = Math.max(...weeks.map(leewayOf))
  if (apart > leeway) return { verdict: b > a ? 'dearer' : 'cheaper', headline }
  const doubt = msg('comparison.within-gaps', { leeway: money(leeway, currency) })
  return { verdict: 'within-gaps', headline: sentences(headline, doubt) }
}

function figuresOf(plans: Pair<Plan>, weeks: Pair<PlanWeek[]>): Figure[] {
  const isOneCurrency = plans[0].currency === plans[1].currency
  const figure = (
    name: Figure['name'],
    unit: Figure['unit'],
    valueOf: (own: PlanWeek[], side: 0 | 1) => number,
  ): Figure => {
    const values = both(weeks, valueOf)
    const difference = unit === 'money' && !isOneCurrency ? null : values[1] - values[0]
    return { name, label: msg(`comparison.figure.${name}`), unit, values, difference }
  }
  return [
    ...COSTS.map((kind) => figure(kind, 'money', (own) => costOf(own, kind))),
    figure('running', 'money', (own) => own.at(-1)!.cost.total - own.at(-1)!.cost.relocation),
    figure('overflow_risk', 'share', (own, side) => riskOf(plans[side], own)),
    figure('moved', 'modules', (own) => sum(own, ({ moves }) => sum(moves, ({ modules }) => modules))),
    figure('at_hubs', 'modules', (own) => sum(Object.keys(own.at(-1)!.hubs), (id) => own.at(-1)!.modules[id])),
    ...(weeks.every(hasTrips)
      ? [
          figure('crew_days', 'days', (own) => crewDaysOf(tripsIn(own)).length),
          figure('km', 'km', (own) => sum(tripsIn(own), ({ km }) => km)),
        ]
      : []),
  ]
}

const hasTrips = (weeks: readonly PlanWeek[]): boolean => weeks[0].trips !== undefined
const tripsIn = (weeks: readonly PlanWeek[]): Trip[] => weeks.flatMap(({ trips = [] }) => trips)

function tripCaveats(weeks: Pair<PlanWeek[]>): Message[] {
  const [a, b] = both(weeks, hasTrips)
  if (a !== b) return [msg('trip-why.compare-one-van', { plan: a ? 'A' : 'B' })]
  const isSearched = weeks.every((own) => own.every(({ window }) => window.stop !== 'edited'))
  const [costA, costB] = both(weeks, (own) => costOf(own, 'relocation'))
  return a && isSearched && Math.abs(costA - costB) >= HALF_A_CENT ? [msg('trip-why.compare-searched')] : []
}

function riskOf(plan: Plan, weeks: readonly PlanWeek[]): number {
  if (weeks.length === plan.weeks.length) return headlineOf(plan).overflow_risk
  return sum(weeks, ({ overflow_risk }) => overflow_risk) / weeks.length
}

function weekCaveats(plans: Pair<Plan>, weeks: Pair<PlanWeek[]>): Message[] {
  const [a, b] = both(plans, (plan) => msg('comparison.span', { weeks: plan.weeks.length, from: plan.weeks[0].week }))
  const spans = { a, b, weeks: weeks[0].length }
  if (weeks[0][0].week !== weeks[1][0].week) return [msg('comparison.no-shared-week', spans)]
  if (plans.every((plan) => plan.weeks.length === spans.weeks)) return []
  const startTogether = plans[0].weeks[0].week === plans[1].weeks[0].week
  return [msg('comparison.shared-weeks', spans), ...(startTogether ? [] : [msg('comparison.earlier-moves')])]
}

function inputCaveats(sides: Pair<Side>, inputs: readonly InputDifference[]): Message[] {
  const caveats: Message[] = []
  const [a, b] = both(sides, ({ plan }) => plan)
  const unknown = ['A', 'B'].filter((_, side) => !sides[side].input)
  if (unknown.length > 0) caveats.push(msg('comparison.input-unknown', { plans: unknown, count: unknown.length }))

  const hubs = both([a, b], ({ weeks }) => Object.keys(weeks[0].hubs))
  const sizes = { a: hubs[0].length, b: hubs[1].length, shared: intersection(...hubs).size }
  if (sizes.shared < Math.max(sizes.a, sizes.b)) caveats.push(msg('comparison.other-hubs', sizes))

  if (!a.earlier_forecast !== !b.earlier_forecast) {
    caveats.push(msg('comparison.other-forecast', { plan: a.earlier_forecast ? 'A' : 'B' }))
  }
  const isForecast = sides.some(
    ({ input, plan }) => plan.validation ?? input?.demand.some(({ id }) => id.startsWith('history')),
  )
  const isRedrawn = inputs.some(({ topic, field }) => topic === 'demand' || (isForecast && field === 'seed'))
  if (!a.validation !== !b.validation) {
    const [fresh, own] = a.validation ? 'AB' : 'BA'
    caveats.push(msg('comparison.one-unchecked', { fresh, own }))
  } else if (isRedrawn || (a.validation ?? a).scenarios !== (b.validation ?? b).scenarios) {
    caveats.push(msg('comparison.other-scenarios'))
  }
  return caveats
}
