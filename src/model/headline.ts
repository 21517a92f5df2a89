/** The figures that stand for a plan. Every screen and summary takes them from here, so that no two disagree. */
import { editsOf } from './edits'
import { hasCode, msg, type Message } from './message'
import type { Plan, Saving, WeekFigures } from './plan'
import { HALF_A_CENT } from './precision'

/**
 * What a headline is priced on. `fresh`: scenarios that the plan has not seen. `given`: the case's own, which are all the
 * demand that there is. `unchecked`: those that the plan was made from, as it was cut short or its forecast is gone.
 */
type Basis = 'fresh' | 'given' | 'unchecked'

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
export interface PlanTotals extends Pick<
  Plan,
  'total_cost' | 'savings' | 'overflow_risk' | 'validation' | 'earlier_forecast'
> {
  /** The widest of the gaps that the solver proved. */
  readonly gap: number
  readonly isEdited?: true
  /** It is from history, but was cut short before its check. */
  readonly isUnchecked?: true
}

export function totalsOf(plan: Plan): PlanTotals {
  const { total_cost, savings, overflow_risk, validation, earlier_forecast, weeks, warnings } = plan
  return {
    total_cost,
    savings,
    overflow_risk,
    validation,
    earlier_forecast,
    gap: Math.max(...weeks.map(({ window }) => window.gap)),
    isEdited: editsOf(plan).length > 0 ? true : undefined,
    isUnchecked: warnings.some((warning) => hasCode(warning, 'check.missing')) ? true : undefined,
  }
}

export function headlineOf(plan: Plan | PlanTotals): Headline {
  const totals = 'format' in plan ? totalsOf(plan) : plan
  const isEdited = totals.isEdited ?? false
  if (totals.validation) {
    const { cost, saving, overflow_risk, gap } = totals.validation
    return { basis: 'fresh', cost: cost.mean, saving, overflow_risk: overflow_risk.mean, gap, isEdited }
  }
  const { total_cost, savings, overflow_risk, gap } = totals
  const basis = totals.earlier_forecast || totals.isUnchecked ? 'unchecked' : 'given'
  return { basis, cost: total_cost, saving: savings.no_moves, overflow_risk, gap, isEdited }
}

/** The headline by week and kind of cost. They add up to it. */
export function headlineWeeks(plan: Plan): readonly WeekFigures[] {
  return (
    plan.validation?.weeks ??
    plan.weeks.map(({ week, cost, no_moves_cost, overflow_risk, window: { gap } }) => {
      return { week, cost, no_moves_cost, overflow_risk, gap }
    })
  )
}

/** Whether two plans of one case and seed have their headlines on the same scenarios. */
export function arePricedAlike(a: Plan, b: Plan): boolean {
  return a.validation?.scenarios === b.validation?.scenarios
}

/**
 * Moves are paid at once, so a plan that is behind its yardstick is described by when it repays, never as a minus.
 * The `headline` and `detail` suit a tile. The `clause` says both, for a line that has already named the currency.
 */
export function describeSaving(saving: Saving, currency: string): Record<'headline' | 'detail' | 'clause', Message> {
  const kind = kindOfSaving(saving)
  const values = {
    currency,
    amount: Math.abs(saving.amount),
    share: saving.share,
    moves: saving.one_off_cost,
    hasMoves: saving.one_off_cost >= HALF_A_CENT,
    weekly: Math.abs(saving.weekly_saving),
    isDearerToRun: saving.weekly_saving < 0,
    week: saving.repays_in_week,
  }
  return {
    headline: msg(`saving.${kind}.headline`, values),
    detail: msg(`saving.${kind}.detail`, values),
    clause: msg(`saving.${kind}.clause`, values),
  }
}

function kindOfSaving(saving: Saving): 'none' | 'ahead' | 'repays' | 'forced' | 'behind' {
  if (Math.abs(saving.amount) < HALF_A_CENT) return 'none'
  if (saving.amount > 0) return 'ahead'
  if (saving.repays_in_week !== null) return 'repays'
  return saving.breaks_limits ? 'forced' : 'behind'
}
