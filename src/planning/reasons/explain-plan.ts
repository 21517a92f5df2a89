/** Gives each move its reason, by pricing the plan again with that one move undone. */
import { sum } from 'd3-array'
import type { Network } from '../../model/network'
import type { Plan, PlanOptions, PlanWeek } from '../../model/plan'
import type { HubEffect } from '../../model/reasons'
import type { Scenarios, ScenarioWeek } from '../../model/scenarios'
import { share } from '../../model/statistics'
import { laterDemandOf } from '../../solver/later-demand'
import type { Solver } from '../../solver/solver'
import { stockLimits } from '../../solver/stock-limits'
import type { Instance, WindowWeek } from '../../solver/window'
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
    cases = await priceStages(cases, planWeek, pricing)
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
    const holding = sum(change, ({ site, modules }) => network.sites[site].holding_cost * modules)
    const saving = holding + answer.recourse - planned.recourse
    const savings = [...(figures.savings ?? []), Math.abs(saving) < NO_MONEY ? 0 : saving]
    const withoutMove = (effect: HubEffect, at: number): HubEffect => {
      const { site, modules: step } = change[at]
      const short_size = shortSizeAt(instance, priced.demand, site, modules[effect.hub] + Math.min(0, step))
      const days = openDays(network.hubs[site], week)
      return {
        ...effect,
        busiest_weekday: busiestWeekday(instance, priced.demand, site),
        ...(short_size && { short_size }),
        overflow_risk_without: share(Math.min(days, answer.overflowDays[at]), days),
      }
    }
    const hubs = ahead === 0 ? figures.hubs.map(withoutMove) : figures.hubs
    return { ...one, figures: { ...figures, hubs, savings, repays_in_weeks: repayment(figures.cost, savings) } }
  })
}

/** A move that the weeks before an event or a freeze do not repay is priced in the window's stages, for the one that gains most. */
async function priceStages(cases: readonly MoveCase[], planWeek: PlanWeek, pricing: PlanPricing): Promise<MoveCase[]> {
  const { network, scenarios, solver } = pricing
  const { week, modules, window, outlook } = planWeek
  const weeksBefore = window.weeks + (outlook?.tail_weeks ?? 0)
  const open = cases.filter(({ figures }) => !figures.need && (figures.repays_in_weeks ?? Infinity) > weeksBefore)
  if (!outlook || !scenarios || open.length === 0) return [...cases]
  const best = new Map<MoveCase, { week: typeof week; saving: number }>()
  for (const stage of outlook.stages) {
    const demand = laterDemandOf(scenarios, network.hubs.length).demandIn(stage.week)
    const priced = {
      ...pricedWeek(
        pricing,
        pricing.weeks.findIndex((own) => own.week === week),
      ),
      demand,
    }
    const changes = [[], ...open.map(({ change }) => change)]
    const [planned, ...undone] = await solver.priceChanges(priced, stockFromIds(network, modules), changes)
    open.forEach((one, at) => {
      const holding = sum(one.change, ({ site, modules: added }) => network.sites[site].holding_cost * added)
      const saving = holding + undone[at].recourse - planned.recourse
      const toBeat = best.get(one)?.saving ?? Math.max(0, one.figures.savings!.at(-1)!)
      if (saving > toBeat + NO_MONEY) best.set(one, { week: stage.from, saving })
    })
  }
  return cases.map((one) => (best.has(one) ? { ...one, figures: { ...one.figures, for_later: best.get(one) } } : one))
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
