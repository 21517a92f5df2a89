/** Two plans side by side. A is the one compared against, so every difference is B less A. */
import { HALF_A_CENT } from '../../model/precision'
import { formatMoney, formatShare } from '../../text/format'
import { checkOf, headlineOf, headlineWeeks, isOfEarlierForecast } from '../../model/headline'
import type { Plan, PlanWeek, WeekCost } from '../../model/plan'
import { counted } from '../../model/problems'
import { share, sum } from '../../model/statistics'
import { inputDifferences } from './input-differences'
import { type InputDifference, type Side, type Pair, type Figure, type Comparison, both } from '../../model/comparison'

export function comparePlans(sides: Pair<Side>): Comparison {
  const plans = both(sides, ({ plan }) => plan)
  const weeks = comparedWeeks(both(plans, withHeadlineWeeks))
  const currencies = both(plans, ({ currency }) => currency)
  const inputs = inputDifferences(sides)
  return {
    weeks: weeks[0].map(({ week }, at) => [week, weeks[1][at].week]),
    currencies,
    ...judge(weeks, currencies),
    caveats: [...weekCaveats(plans, weeks), ...inputCaveats(sides, inputs)],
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

const costOf = (weeks: readonly PlanWeek[], kind: keyof WeekCost): number => sum(weeks.map(({ cost }) => cost[kind]))

/** How much of these weeks' cost more searching might have saved. A week that the planner fixed was not searched. */
function leewayOf(weeks: readonly PlanWeek[]): number {
  const searched = weeks.filter(({ window }) => window.stop !== 'edited')
  return sum(searched.map(({ cost, window }) => cost.total * window.gap))
}

function judge(weeks: Pair<PlanWeek[]>, currencies: Pair<string>): Pick<Comparison, 'verdict' | 'headline'> {
  if (currencies[0] !== currencies[1]) {
    const headline = `A is in ${currencies[0]} and B in ${currencies[1]}, so their costs cannot be compared.`
    return { verdict: 'other-currency', headline }
  }
  const [a, b] = both(weeks, (own) => costOf(own, 'total'))
  const [apart, span] = [Math.abs(b - a), `over ${counted(weeks[0].length, 'week')}`]
  if (apart < HALF_A_CENT) return { verdict: 'same', headline: `B costs the same as A ${span}.` }
  const money = (amount: number): string => formatMoney(amount, currencies[0])
  const amount = `${money(apart)}${a > 0 ? ` (${formatShare(apart / a)})` : ''}`
  const said = `B costs ${amount} ${b > a ? 'more' : 'less'} than A ${span}.`
  const leeway = Math.max(...weeks.map(leewayOf))
  if (apart > leeway) return { verdict: b > a ? 'dearer' : 'cheaper', headline: said }
  const doubt = `That is smaller than the gaps: a longer search might save up to ${money(leeway)}, so take them as equal.`
  return { verdict: 'within-gaps', headline: `${said} ${doubt}` }
}

function figuresOf(plans: Pair<Plan>, weeks: Pair<PlanWeek[]>): Figure[] {
  const isOneCurrency = plans[0].currency === plans[1].currency
  const figure = (
    [name, label, unit]: [Figure['name'], string, Figure['unit']],
    valueOf: (own: PlanWeek[], side: 0 | 1) => number,
  ): Figure => {
    const values = both(weeks, valueOf)
    return { name, label, unit, values, difference: unit === 'money' && !isOneCurrency ? null : values[1] - values[0] }
  }
  const cost = (kind: keyof WeekCost, label: string): Figure =>
    figure([kind, label, 'money'], (own) => costOf(own, kind))
  return [
    cost('holding', 'Keeping modules'),
    cost('relocation', 'Moving modules'),
    cost('pooling', 'Diverting parcels'),
    cost('consignment', 'Parcels that overflow'),
    cost('total', 'Expected cost'),
    figure(
      ['running', 'Last week, without moves', 'money'],
      (own) => own.at(-1)!.cost.total - own.at(-1)!.cost.relocation,
    ),
    figure(['overflow_risk', 'Overflow risk', 'share'], (own, side) => riskOf(plans[side], own)),
    figure(['moved', 'Modules moved', 'modules'], (own) =>
      sum(own.flatMap(({ moves }) => moves.map(({ modules }) => modules))),
    ),
    figure(['at_hubs', 'Modules at hubs, last week', 'modules'], (own) =>
      sum(Object.keys(own.at(-1)!.hubs).map((id) => own.at(-1)!.modules[id])),
    ),
  ]
}

function riskOf(plan: Plan, weeks: readonly PlanWeek[]): number {
  if (weeks.length === plan.weeks.length) return headlineOf(plan).overflow_risk
  return share(sum(weeks.map(({ overflow_risk }) => overflow_risk)), weeks.length)
}

function weekCaveats(plans: Pair<Plan>, weeks: Pair<PlanWeek[]>): string[] {
  const [a, b] = both(plans, (plan) => `${counted(plan.weeks.length, 'week')} from ${plan.weeks[0].week}`)
  const [spans, count] = [`A covers ${a}, and B ${b}.`, weeks[0].length]
  if (weeks[0][0].week !== weeks[1][0].week) {
    const first = count === 1 ? 'first week' : `first ${count} weeks`
    return [`${spans} With no week in common, the figures are for the ${first} of each, whose demand differs.`]
  }
  if (plans.every((plan) => plan.weeks.length === count)) return []
  const caveats = [`${spans} The figures are for the ${counted(count, 'week')} that both have.`]
  if (plans[0].weeks[0].week !== plans[1].weeks[0].week) {
    caveats.push('The plan that starts earlier has paid for moves before then, which are not counted.')
  }
  return caveats
}

function inputCaveats(sides: Pair<Side>, inputs: readonly InputDifference[]): string[] {
  const caveats: string[] = []
  const unknown = ['A', 'B'].filter((_, side) => !sides[side].input)
  if (unknown.length > 0) {
    caveats.push(
      `${unknown.join(' and ')} ${unknown.length > 1 ? 'do' : 'does'} not record the input, so settings, rules, events ` +
        'and demand may differ without being listed. Plan again to record it.',
    )
  }
  const [a, b] = both(sides, ({ plan }) => new Set(Object.keys(plan.weeks[0].hubs)))
  const shared = [...a].filter((id) => b.has(id)).length
  if (shared < Math.max(a.size, b.size)) {
    caveats.push(
      `A has ${counted(a.size, 'hub')} and B ${b.size}, of which ${shared} are in both. Each cost is for all of its own.`,
    )
  }
  const isForecast = sides.some(
    ({ input, plan }) => plan.validation ?? input?.demand.some(({ id }) => id.startsWith('history')),
  )
  const isRedrawn = inputs.some(({ topic, field }) => topic === 'demand' || (isForecast && field === 'seed'))
  const checks = both(sides, ({ plan }) => checkOf(plan))
  const counts = both(sides, ({ plan }, side) => (checks[side] ?? plan).scenarios)
  const earlier = both(sides, ({ plan }) => isOfEarlierForecast(plan))
  if (earlier[0] !== earlier[1]) {
    caveats.push(
      `${earlier[0] ? 'A' : 'B'} was made with the forecast of an earlier version, so much of any difference in cost and ` +
        'risk comes from the forecasts, not from the plans.',
    )
  }
  if (!checks[0] !== !checks[1]) {
    const [fresh, own] = checks[0] ? 'AB' : 'BA'
    caveats.push(
      `${fresh} is priced on fresh scenarios and ${own} on those that it was made from, so part of any difference ` +
        'comes from that, not from the plans.',
    )
  } else if (isRedrawn || counts[0] !== counts[1]) {
    caveats.push(
      'They were priced on different scenarios, so part of any difference comes from those, not from the plans.',
    )
  }
  return caveats
}
