/** A plan's figures in the planner's words. */
import type { Move, Saving } from '../../model/plan'
import { counted, formatMoney, formatShare } from '../ui/format'

/** Rounded up, so that "within" stays true. */
export function formatGap(gap: number): string {
  const decimals = gap <= 0.0009 ? 2 : gap <= 0.099 ? 1 : 0
  const steps = 100 * 10 ** decimals
  return formatShare(Math.max(0, Math.ceil(gap * steps - 1e-6)) / steps, decimals)
}

export function describeGap(gap: number): string {
  if (gap >= 1) return 'not measured against the best possible plan'
  return gap < 1e-9 ? 'the best possible plan' : `within ${formatGap(gap)} of the best possible plan`
}

export function describeMoves(moves: readonly Move[]): string {
  if (moves.length === 0) return 'No moves'
  const modules = moves.reduce((sum, move) => sum + move.modules, 0)
  return `${counted(moves.length, 'move')}, ${counted(modules, 'module')}`
}

const A_CENT = 0.005

/** Moves are paid at once, so a plan that is behind its yardstick is told by when it repays, never as a minus. */
export function describeSaving(saving: Saving, currency: string): { headline: string; detail: string } {
  const { amount, share, one_off_cost, weekly_saving, repays_in_week } = saving
  const money = (value: number): string => formatMoney(value, currency)
  const hasMoves = one_off_cost >= A_CENT
  if (Math.abs(amount) < A_CENT)
    return { headline: 'Costs the same', detail: hasMoves ? 'Moves included' : 'No move pays' }
  if (amount > 0) {
    const moves = hasMoves ? ', moves included' : ''
    return { headline: `Saves ${money(amount)}`, detail: `${formatShare(share)} less${moves}` }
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
