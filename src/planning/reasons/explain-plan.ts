/** Gives each move its reason, by pricing the plan again with that one move undone. */
import { group, sum } from 'd3-array'
import type { Week } from '../../model/calendar'
import type { Network } from '../../model/network'
import type { Plan, PlanOptions, PlanWeek } from '../../model/plan'
import { weeksMadeAhead, type HubEffect } from '../../model/reasons'
import type { Scenarios, ScenarioWeek } from '../../model/scenarios'
import { share } from '../../model/statistics'
import { laterDemandOf } from '../../solver/later-demand'
import type { Solver } from '../../solver/solver'
import { stockLimits } from '../../solver/stock-limits'
import type { Instance, WindowWeek } from '../../solver/window'
import { weekPeaks } from '../peaks'
import { openDays, stockFromIds } from '../plan-report'
import { catchUpWeek } from '../yardsticks'
import { moveCases, withReasons, type MoveCase } from './plain-reasons'
import { shortSizeAt } from './short-size'

/** What a plan was priced with. */
export interface PlanPricing {
  /** With the plan's rules. */
  readonly network: Network
  readonly instance: Instance
  /** From the plan's first week, with those that its last window weighed. */
  readonly weeks: readonly ScenarioWeek[]
  /** With the weeks that its stages stood for. */
  readonly scenarios?: Scenarios
  readonly options: Pick<PlanOptions, 'lookahead'>
  readonly solver: Pick<Solver, 'priceChanges'>
}

/** Smaller amounts are rounding error. */
const NO_MONEY = 1e-6

/** A move is for the first stage in which it saves this share of the most that it saves in any. */
const MAIN_SHARE_OF_SAVING = 0.5

export function pricedWeek({ network, weeks }: PlanPricing, index: number): WindowWeek {
  return { demand: weeks[index], repeats: 1, ...stockLimits(network, weeks[index].week) }
}

/** Yields the plan anew as each week gains its reasons, so that an early end keeps those of the first weeks. */
export async function* explainWeeks(plan: Plan, pricing: PlanPricing): AsyncGenerator<Plan> {
  const weeks = [...plan.weeks]
  for (const [index, planWeek] of plan.weeks.entries()) {
    if (planWeek.moves.length === 0) continue
    // An edited week has no window of its own, yet its moves were chosen with the weeks ahead in view.
    const inView = planWeek.window.stop === 'edited' ? 1 + pricing.options.lookahead : planWeek.window.weeks
    const lookahead = Math.min(inView, pricing.weeks.length - index) - 1
    let cases = moveCases(pricing.network, planWeek, lookahead)
    for (let ahead = 0; ahead <= lookahead; ahead++) cases = await priceWeek(cases, plan, { index, ahead }, pricing)
    cases = await priceStages(cases, planWeek, index, pricing)
    cases = await withLaterEffects(cases, planWeek, index, pricing)
    weeks[index] = withReasons(pricing.network, planWeek, cases)
    yield { ...plan, weeks: [...weeks] }
  }
}

export async function explainPlan(plan: Plan, pricing: PlanPricing): Promise<Plan> {
  let explained = plan
  for await (explained of explainWeeks(plan, pricing));
  return explained
}

/** Adds one week's saving to each move that is yet to repay. A later week is priced at the stock that the moves left. */
async function priceWeek(
  cases: readonly MoveCase[],
  plan: Plan,
  { index, ahead }: { index: number; ahead: number },
  pricing: PlanPricing,
): Promise<MoveCase[]> {
  const { network, instance, solver } = pricing
  const { week, modules } = plan.weeks[index]
  const isOpen = ({ figures: { repays_in_weeks, need } }: MoveCase): boolean =>
    ahead === 0 || (need?.week !== week && (repays_in_weeks ?? Infinity) > ahead)
  const open = cases.filter(isOpen)
  if (open.length === 0) return [...cases]
  const priced = pricedWeek(pricing, index + ahead)
  const changes = [[], ...open.map(({ change }) => change)]
  const [planned, ...undone] = await solver.priceChanges(priced, stockFromIds(network, modules), changes)
  const answers = new Map(open.map((one, at) => [one, undone[at]]))

  return cases.map((one) => {
    const answer = answers.get(one)
    if (!answer) return one
    const { change, figures } = one
    const saving = holdingOf(network, one) + answer.recourse - planned.recourse
    const savings = [...(figures.savings ?? []), Math.abs(saving) < NO_MONEY ? 0 : saving]
    const described = (effect: HubEffect, at: number): HubEffect => {
      const undoing = { site: change[at].site, modules: modules[effect.hub], step: change[at].modules }
      return { ...effect, ...withoutMove(instance, priced.demand, undoing, answer.overflowDays[at]) }
    }
    const hubs = ahead === 0 ? figures.hubs.map(described) : figures.hubs
    return { ...one, figures: { ...figures, hubs, savings, repays_in_weeks: repayment(figures.cost, savings) } }
  })
}

/** A move that the weeks before an event or a freeze do not repay is priced in the window's stages, to find what it is for. */
async function priceStages(
  cases: readonly MoveCase[],
  { modules, window, outlook }: PlanWeek,
  index: number,
  pricing: PlanPricing,
): Promise<MoveCase[]> {
  const { network, scenarios, solver } = pricing
  const weeksBefore = window.weeks + (outlook?.tail_weeks ?? 0)
  const open = cases.filter(({ figures }) => !figures.need && (figures.repays_in_weeks ?? Infinity) > weeksBefore)
  if (!outlook || !scenarios || open.length === 0) return [...cases]
  const stages: { from: Week; priced: WindowWeek; savings: number[] }[] = []
  for (const { from, week } of outlook.stages) {
    const priced = {
      ...pricedWeek(pricing, index),
      demand: laterDemandOf(scenarios, network.hubs.length).demandIn(week),
    }
    const changes = [[], ...open.map(({ change }) => change)]
    const [planned, ...undone] = await solver.priceChanges(priced, stockFromIds(network, modules), changes)
    const savings = open.map((one, at) => holdingOf(network, one) + undone[at].recourse - planned.recourse)
    stages.push({ from, priced, savings })
  }
  return cases.map((one) => {
    const at = open.indexOf(one)
    const gaining =
      at < 0 ? [] : stages.filter(({ savings }) => savings[at] > Math.max(0, one.figures.savings!.at(-1)!) + NO_MONEY)
    const most = Math.max(...gaining.map(({ savings }) => savings[at]))
    const stage = gaining.find(({ savings }) => savings[at] >= MAIN_SHARE_OF_SAVING * most)
    const for_later = stage && { week: stage.from, saving: stage.savings[at] }
    return stage ? { ...one, figures: { ...one.figures, for_later }, madeFor: stage.priced } : one
  })
}

/** The week of a move that is made ahead shows no need for it, so its hubs are also described in the week that does. */
async function withLaterEffects(
  cases: readonly MoveCase[],
  { modules }: PlanWeek,
  index: number,
  pricing: PlanPricing,
): Promise<MoveCase[]> {
  const { network, instance, solver } = pricing
  const lookahead = new Map<number, WindowWeek>()
  function weekFor({ figures, madeFor }: MoveCase): WindowWeek | undefined {
    const ahead = weeksMadeAhead(figures)
    if (madeFor || ahead === 0) return madeFor
    return lookahead.get(ahead) ?? lookahead.set(ahead, pricedWeek(pricing, index + ahead)).get(ahead)
  }
  const described = new Map<MoveCase, MoveCase>()
  for (const [priced, own] of group(cases, weekFor)) {
    if (!priced) continue
    const { demand } = priced
    const { highM3 } = weekPeaks(demand, instance.probabilities, network.hubs.length)
    const changes = own.flatMap(({ change }) => [change.map(({ site }) => ({ site, modules: 0 })), change])
    const answers = await solver.priceChanges(priced, stockFromIds(network, modules), changes)
    own.forEach((one, at) => {
      const hubs = one.figures.hubs.map(({ hub, holds, holds_without }, place): HubEffect => {
        const { site, modules: step } = one.change[place]
        const [planned, undone] = [0, 1].map((side) => answers[2 * at + side].overflowDays[place])
        const peak = highM3[site] / network.settings.parcel_m3
        const effect = { hub, holds, holds_without, peak, overflow_risk: riskOf(network, demand, site, planned) }
        return { ...effect, ...withoutMove(instance, demand, { site, modules: modules[hub], step }, undone) }
      })
      described.set(one, { ...one, figures: { ...one.figures, later: { week: demand.week, hubs } } })
    })
  }
  return cases.map((one) => described.get(one) ?? one)
}

/** What the demand is like at a hub with these `modules`, and how it would fare after the `step` that undoes a move. */
function withoutMove(
  instance: Instance,
  demand: ScenarioWeek,
  { site, modules, step }: { site: number; modules: number; step: number },
  overflowDays: number,
): Pick<HubEffect, 'busiest_weekday' | 'short_size' | 'overflow_risk_without'> {
  const short_size = shortSizeAt(instance, demand, site, modules + Math.min(0, step))
  return {
    busiest_weekday: busiestWeekday(instance, demand, site),
    ...(short_size && { short_size }),
    overflow_risk_without: riskOf(instance.network, demand, site, overflowDays),
  }
}

function riskOf({ hubs }: Network, { week }: ScenarioWeek, hub: number, overflowDays: number): number {
  const days = openDays(hubs[hub], week)
  return share(Math.min(days, overflowDays), days)
}

/** What undoing a move would add to a week's holding. */
function holdingOf({ sites }: Network, { change }: MoveCase): number {
  return sum(change, ({ site, modules }) => sites[site].holding_cost * modules)
}

/** The week in which the savings reach the cost, if the last went on. All but the last have fallen short. */
function repayment(cost: number, savings: readonly number[]): number | null {
  const behind = cost - sum(savings)
  if (behind < NO_MONEY) return savings.length
  return savings.at(-1)! > 0 ? catchUpWeek(savings.length, behind, savings.at(-1)!) : null
}

function busiestWeekday({ network, probabilities }: Instance, demand: ScenarioWeek, hub: number): number | undefined {
  const { periodStarts, volumeM3 } = demand
  const meanPeaks = new Float64Array(7)
  probabilities.forEach((probability, scenario) => {
    const peaks = new Float64Array(7)
    periodStarts.forEach((start, period) => {
      const day = Math.floor(start / 24)
      peaks[day] = Math.max(peaks[day], volumeM3[(scenario * periodStarts.length + period) * network.hubs.length + hub])
    })
    peaks.forEach((peak, day) => (meanPeaks[day] += probability * peak))
  })
  const highest = Math.max(...meanPeaks)
  const day = meanPeaks.indexOf(highest)
  return day === meanPeaks.lastIndexOf(highest) ? day + 1 : undefined
}
