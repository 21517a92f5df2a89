/** A plan's figures in the planner's words. */
import { HALF_A_CENT } from '../../model/format'
import type { Move, Plan, Saving } from '../../model/plan'
import { counted, formatMoney, formatShare } from '../ui/format'

/** Rounded up, so that "within" stays true. */
export function formatGap(gap: number): string {
  const decimals = gap <= 0.0009 ? 2 : gap <= 0.099 ? 1 : 0
  const steps = 100 * 10 ** decimals
  return formatShare(Math.max(0, Math.ceil(gap * steps - 1e-6)) / steps, decimals)
}

/** An edited plan's gap is 1 until the rest is planned again, and then is against the plans that keep its edits. */
export function describeGap(gap: number, isEdited = false): string {
  if (gap >= 1) return isEdited ? 'edited, so a cheaper plan may exist' : 'not measured against the best possible plan'
  const best = isEdited ? 'the best plan with these edits' : 'the best possible plan'
  return gap < 1e-9 ? best : `within ${formatGap(gap)} of ${best}`
}

export function describeMoves(moves: readonly Move[]): string {
  if (moves.length === 0) return 'No moves'
  const modules = moves.reduce((sum, move) => sum + move.modules, 0)
  return `${counted(moves.length, 'move')}, ${counted(modules, 'module')}`
}

/** Moves are paid at once, so a plan that is behind its yardstick is told by when it repays, never as a minus. */
export function describeSaving(saving: Saving, currency: string): { headline: string; detail: string } {
  const { amount, share, one_off_cost, weekly_saving, repays_in_week } = saving
  const money = (value: number): string => formatMoney(value, currency)
  const hasMoves = one_off_cost >= HALF_A_CENT
  if (Math.abs(amount) < HALF_A_CENT)
    return { headline: 'Costs the same', detail: hasMoves ? 'Moves included' : 'No move pays' }
  if (amount > 0) {
    const moves = hasMoves ? ', moves included' : ''
    return { headline: `Saves ${money(amount)}`, detail: `${formatShare(share)} less${moves}` }
  }
  if (repays_in_week === null && saving.breaks_limits) {
    return { headline: `Costs ${money(-amount)} more`, detail: 'But that would break a rule or limit' }
  }
  const weekly = `${money(Math.abs(weekly_saving))} ${weekly_saving < 0 ? 'more ' : ''}a week`
  const change = `${weekly_saving < 0 ? 'costs' : 'saves'} ${weekly}`
  return {
    headline: repays_in_week === null ? 'Does not repay' : `Repays in week ${repays_in_week}`,
    detail: hasMoves ? `Moves cost ${money(one_off_cost)} once; then the plan ${change}` : `The plan ${change}`,
  }
}

export function describeRisk(risk: number): string {
  return risk === 0 ? 'none expected' : `on ${formatShare(risk)} of days`
}

export function describeCostChange({ total_cost, currency }: Plan, before: Plan): string {
  const more = total_cost - before.total_cost
  if (Math.abs(more) < HALF_A_CENT) return 'The same as before your edits'
  return `${formatMoney(Math.abs(more), currency)} ${more > 0 ? 'more' : 'less'} with your edits`
}

export function describeRiskChange({ overflow_risk }: Plan, before: Plan): string {
  const [now, was] = [overflow_risk, before.overflow_risk].map((risk) => formatShare(risk, 2))
  return now === was ? 'of days, as before' : `of days; was ${was}`
}
