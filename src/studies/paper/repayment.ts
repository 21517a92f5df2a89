/** Moves are paid at once, so over a few weeks the better plan can be the dearer one. No such loss is shown bare. */
import { HALF_A_CENT } from '../../model/precision'
import { formatMoney } from '../../text/format'
import type { Saving } from '../../model/plan'
import type { ChartSeries, StudyChart, StudyColumn } from '../../model/study'
import { catchUpWeek } from '../../planning/yardsticks'
import type { VariantResult } from './compare'

const WEEKLY_SAVING: StudyColumn = { key: 'weekly_saving', label: 'Then saved weekly', unit: 'money' }

/** Columns that explain a negative saving, if any of these is negative. `repaymentOf` fills them. */
export function repaymentColumns(outcomes: readonly VariantResult[]): StudyColumn[] {
  if (outcomes.every(({ savings }) => savings.static.amount >= 0)) return []
  return [
    { key: 'one_off_cost', label: 'Moves', unit: 'money' },
    WEEKLY_SAVING,
    { key: 'repays_in_week', label: 'Ahead from week, if ever', unit: 'number' },
  ]
}

export function repaymentOf({
  savings,
}: VariantResult): Pick<Saving, 'one_off_cost' | 'weekly_saving' | 'repays_in_week'> {
  const { one_off_cost, weekly_saving, repays_in_week } = savings.static
  return { one_off_cost, weekly_saving, repays_in_week }
}

export function isYetToRepay({ savings }: VariantResult): boolean {
  return savings.static.amount < 0 && savings.static.repays_in_week !== null
}

/** A chart of savings. If any plan has yet to repay its moves, it says so, and follows one of the `weekly` savings. */
export function savingCharts(
  outcomes: readonly VariantResult[],
  chart: StudyChart,
  weekly: readonly ChartSeries[],
): StudyChart[] {
  if (!outcomes.some(isYetToRepay)) return [chart]
  const { label, unit } = WEEKLY_SAVING
  return [
    { ...chart, title: 'Saved each week against static sizing, after the moves', y: { label, unit }, series: weekly },
    { ...chart, title: `${chart.title}, before all the moves have repaid` },
  ]
}

/**
 * Where `plan` costs more than `other` only for its further moves, the rest of a sentence that says when they repay.
 * Both must have the same static sizing.
 */
export function catchUpPhrase(
  plan: VariantResult,
  other: VariantResult,
  weeks: number,
  currency: string,
): string | undefined {
  const behind = plan.figures.total_cost - other.figures.total_cost
  const moves = plan.figures.relocation_cost - other.figures.relocation_cost
  const weekly = plan.savings.static.weekly_saving - other.savings.static.weekly_saving
  if (behind < 0 || moves <= behind || weekly < HALF_A_CENT) return undefined
  return (
    `its further moves cost ${formatMoney(moves, currency)} once, save ${formatMoney(weekly, currency)} a week, ` +
    `and repay in week ${catchUpWeek(weeks, behind, weekly)}`
  )
}
