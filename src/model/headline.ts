/** The figures that stand for a plan. Every screen and summary takes them from here, so that no two disagree. */
import type { Plan, PlanCheck, Saving, WeekFigures } from './plan'

/**
 * What a headline is priced on. `fresh`: scenarios that the plan has not seen. `given`: the case's own, which are all the
 * demand that there is. `unchecked`: those that the plan was made from, as it was cut short or is of an earlier version.
 */
export type Basis = 'fresh' | 'given' | 'unchecked'

export interface Headline {
  readonly basis: Basis
  readonly cost: number
  /** On moving nothing, priced on the same scenarios. */
  readonly saving: Saving
  readonly overflow_risk: number
  /** How far the worst window may be from the best. On fresh scenarios it covers sampling too, with 95% confidence. */
  readonly gap: number
  /** Its gap is then against the plans that keep the edits, or 1 if the rest was not planned again. */
  readonly isEdited: boolean
}

/** As much of a plan as its headline needs. It is stored beside a run, so that a list of runs need not read their plans. */
export interface PlanTotals extends Pick<Plan, 'total_cost' | 'savings' | 'overflow_risk' | 'validation'> {
  /** The widest of the gaps that the solver proved. */
  readonly gap: number
  readonly isEdited?: true
  /** It is from history, but was cut short before its check. */
  readonly isUnchecked?: true
}

/** The warning of a plan from history that has no check. Stored plans are known by it, so keep its words. */
export const UNCHECKED =
  'The work ended before this plan was checked on fresh scenarios, so it may cost more than it says.'

export function totalsOf(plan: Plan): PlanTotals {
  const { total_cost, savings, overflow_risk, validation, weeks, edits, warnings } = plan
  return {
    total_cost,
    savings,
    overflow_risk,
    validation,
    gap: Math.max(...weeks.map(({ window }) => window.gap)),
    isEdited: edits?.length ? true : undefined,
    isUnchecked: warnings.includes(UNCHECKED) ? true : undefined,
  }
}

/** The check of an earlier version priced neither the weeks nor the yardstick, so it cannot carry a headline. */
export function checkOf({ validation }: Pick<Plan, 'validation'>): PlanCheck | undefined {
  return validation && 'weeks' in validation ? validation : undefined
}

/** Such a plan is known by its check. Its scenarios cannot be drawn again, so nothing more can be priced on them. */
export function isOfEarlierForecast(plan: Pick<Plan, 'validation'>): boolean {
  return plan.validation !== undefined && checkOf(plan) === undefined
}

export const EARLIER_FORECAST =
  'it was made with the forecast of an earlier version, whose scenarios cannot be drawn again'

export function headlineOf(plan: Plan | PlanTotals): Headline {
  const totals = 'format' in plan ? totalsOf(plan) : plan
  const isEdited = totals.isEdited ?? false
  const check = checkOf(totals)
  if (check) {
    const { cost, saving, overflow_risk, gap } = check
    return { basis: 'fresh', cost: cost.mean, saving, overflow_risk: overflow_risk.mean, gap, isEdited }
  }
  const { total_cost, savings, overflow_risk, gap } = totals
  const basis = totals.validation || totals.isUnchecked ? 'unchecked' : 'given'
  return { basis, cost: total_cost, saving: savings.no_moves, overflow_risk, gap, isEdited }
}

/** The headline by week and kind of cost. They add up to it. */
export function headlineWeeks(plan: Plan): readonly WeekFigures[] {
  return (
    checkOf(plan)?.weeks ??
    plan.weeks.map(({ week, cost, no_moves_cost, overflow_risk, window: { gap } }) => {
      return { week, cost, no_moves_cost, overflow_risk, gap }
    })
  )
}

/** Whether two plans of one case and seed have their headlines on the same scenarios. */
export function arePricedAlike(a: Plan, b: Plan): boolean {
  return checkOf(a)?.scenarios === checkOf(b)?.scenarios
}
