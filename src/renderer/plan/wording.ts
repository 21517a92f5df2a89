/** A plan's figures in the planner's words. */
import type { Run } from '../../api/runs'
import { HALF_A_CENT } from '../../model/precision'
import { describeGap } from '../../text/gap-text'
import type { Headline } from '../../model/headline'
import type { Move, Saving } from '../../model/plan'
import { counted, formatMoney, formatShare } from '../ui/format'

/** The solver's own gap, which for a plan from history leaves the sampling out. */
export function describeProvenGap(gap: number, run: Run | undefined): string {
  return describeGap({ gap, basis: run?.inputs.historyTo ? 'unchecked' : 'given', isEdited: Boolean(run?.edited) })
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

/** A plan from history that has no check says so, as its own scenarios flatter it. */
export function costLabel({ basis }: Headline): string {
  return basis === 'unchecked' ? 'Unchecked cost' : 'Expected cost'
}

export function describeCostChange({ cost }: Headline, before: Headline, currency: string): string {
  const more = cost - before.cost
  if (Math.abs(more) < HALF_A_CENT) return 'The same as before your edits'
  return `${formatMoney(Math.abs(more), currency)} ${more > 0 ? 'more' : 'less in these weeks'} with your edits`
}

export function describeRiskChange({ overflow_risk }: Headline, before: Headline): string {
  const [now, was] = [overflow_risk, before.overflow_risk].map((risk) => formatShare(risk, 2))
  return now === was ? 'of days, as before' : `of days; was ${was}`
}
