/**
 * The columns, charts and phrases with which the paper's experiments show a saving. Moves are paid at once, so over a
 * few weeks the better plan can be the dearer one. Such a loss is always shown with the week in which it repays.
 */
import { msg, type Message } from '../../model/message'
import type { Plan } from '../../model/plan'
import { HALF_A_CENT } from '../../model/precision'
import type { ChartSeries, StudyChart, StudyColumn, StudyRow, StudyTable } from '../../model/study'
import { catchUpWeek } from '../../planning/yardsticks'
import { axis, column, HOLDING, MOVES, OVERFLOW_RISK, TOTAL_COST } from '../findings'
import type { VariantResult } from './compare'

export const POOLING_DISTANCE = column('pooling_km', 'km')
export const LOOKAHEAD = column('lookahead', 'weeks')
export const COST_SAVED = column('cost_savings', 'share')
export const PLAN_COLUMNS = [TOTAL_COST, column('capacity', 'modules'), column('relocation_share', 'share')]
export const SAVED_AXIS = axis('saved_against_static', 'share')

const REPAYMENT = [
  { ...MOVES, key: 'one_off_cost' },
  column('weekly_saving', 'money'),
  column('repays_in_week', 'number'),
]

/** The cost and capacity saved, any `more` columns, and those that explain a negative saving if there is one. */
export function savingColumns(outcomes: readonly VariantResult[], more: readonly StudyColumn[] = []): StudyColumn[] {
  const hasLoss = outcomes.some(({ savings }) => savings.static.amount < 0)
  return [COST_SAVED, column('capacity_savings', 'share'), ...more, ...(hasLoss ? REPAYMENT : [])]
}

/** Where each plan's cost goes. The `leading` columns say which plan a row is for. */
export function costTable(leading: readonly StudyColumn[], rows: readonly StudyRow[]): StudyTable {
  const parts = [HOLDING, MOVES, column('pooling_cost', 'money'), column('consignment_cost', 'money')]
  return { title: msg('paper.table.costs'), columns: [...leading, ...parts, TOTAL_COST, OVERFLOW_RISK], rows }
}

export function isRepaidLater({ savings }: VariantResult): boolean {
  return savings.static.amount < 0 && savings.static.repays_in_week !== null
}

/** A chart of savings. If a plan has yet to repay its moves, the title says so, and `weekly` savings come first. */
export function savingCharts(
  outcomes: readonly VariantResult[],
  chart: StudyChart,
  weekly: ChartSeries[],
): StudyChart[] {
  if (!outcomes.some(isRepaidLater)) return [chart]
  return [
    { ...chart, title: msg('paper.chart.weekly'), y: axis('weekly_saving', 'money'), series: weekly },
    { ...chart, title: msg('paper.chart.before-repaid', { title: chart.title }) },
  ]
}

/** The rest of a sentence about a plan: "saves 1,200 USD (12%) against static sizing". */
export function savingPhrase(
  { savings }: VariantResult,
  currency: string,
  against: keyof Plan['savings'] = 'static',
): Message {
  const { amount, share, one_off_cost, weekly_saving, repays_in_week: week } = savings[against]
  const values = { amount: Math.abs(amount), currency, baseline: msg('paper.baseline', { against }) }
  if (amount > 0) return msg('paper.saves', { ...values, share })
  if (amount === 0) return msg('paper.costs-the-same', values)
  if (week === null) return msg('paper.costs-more', values)
  const repayment = { moves: Math.abs(one_off_cost), weekly: Math.abs(weekly_saving), week }
  return msg('paper.costs-more-at-first', { ...values, ...repayment })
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
): Message | undefined {
  const behind = plan.figures.total_cost - other.figures.total_cost
  const moves = plan.figures.relocation_cost - other.figures.relocation_cost
  const weekly = plan.savings.static.weekly_saving - other.savings.static.weekly_saving
  if (behind < 0 || moves <= behind || weekly < HALF_A_CENT) return undefined
  return msg('paper.further-moves-repay', { moves, weekly, currency, week: catchUpWeek(weeks, behind, weekly) })
}
