/** The validation study's headlines, tables and charts. */
import { range, sum } from 'd3-array'
import { quantile } from '../../demand/forecast/statistics'
import { msg, type Message } from '../../model/message'
import type { Estimate, Validation } from '../../model/plan'
import { share } from '../../model/statistics'
import type { ChartPoint, Findings, StudyChart, StudyRow } from '../../model/study'
import { estimate, pairedDifference } from '../../planning/check/estimate'
import { batchMeans, type SampledCost, type BatchCosts } from '../../planning/check/fresh'
import { costsMoreWarning } from '../../planning/check/verdict'
import { applicable, axis, column, intervalColumns } from '../findings'
import type { ForecastCase } from '../forecast-plan'
import { timeLimitWarnings } from '../solving'

/** One fresh scenario's cost to our window, and to a plan that knew it beforehand. */
export interface Foreseen {
  readonly ours: number
  readonly perfect: number
  readonly gap: number
}

interface Validated {
  readonly planned: Omit<SampledCost, 'consignment'> & { readonly relocation: number }
  readonly validation: Validation
  /** Over the reported weeks: the plan, and moving nothing. */
  readonly fresh: Readonly<Record<'plan' | 'kept', BatchCosts>>
  /** Over the first window, with its tail. */
  readonly window: Readonly<Record<'ours' | 'mean', BatchCosts>> & { weeks: number; foreseen: Foreseen[] }
  readonly gaps: { readonly plan: readonly number[]; readonly mean: number }
}

/** A figure that was computed, not sampled, has no interval. */
type Figure = Pick<Estimate, 'mean'> & Partial<Estimate>

const COST_COLUMNS = [
  column('priced', 'text', { key: 'name' }),
  column('cost', 'money', { key: 'value' }),
  ...intervalColumns('', 'money'),
  column('overflow', 'share', { key: 'risk', decimals: 2 }),
  ...intervalColumns('risk_', 'share', { decimals: 2 }),
]

const VALUE_COLUMNS = [
  column('figure', 'text', { key: 'name' }),
  column('per_week', 'money', { key: 'value' }),
  ...intervalColumns('', 'money'),
]

const costsOf = (outcomes: BatchCosts): number[] => batchMeans(outcomes, 'cost')
const riskOf = (outcomes: BatchCosts): Estimate => estimate(batchMeans(outcomes, 'overflowRisk'), 0)

export function validateFindings({ instance, forecaster, span, solving }: ForecastCase, found: Validated): Findings {
  const { planned, validation, fresh, window, gaps } = found
  const { currency, tail_weeks } = instance.network.settings
  const weighedWeeks = window.weeks + tail_weeks
  const weekly = (costs: readonly number[]): number[] => costs.map((cost) => cost / weighedWeeks)
  const [ours, mean] = [weekly(costsOf(window.ours)), weekly(costsOf(window.mean))]
  const figures = {
    planned_cost: { mean: planned.cost },
    fresh_cost: validation.cost,
    planned_overflow_risk: { mean: planned.overflowRisk },
    fresh_overflow_risk: validation.overflow_risk,
    solver_gap: { mean: Math.max(...gaps.plan) },
    no_moves_cost: estimate(costsOf(fresh.kept), 0),
    no_moves_overflow_risk: riskOf(fresh.kept),
    window_cost_per_week: estimate(ours, 0),
    mean_demand_cost_per_week: estimate(mean, 0),
    mean_demand_overflow_risk: riskOf(window.mean),
    value_of_uncertainty_per_week: pairedDifference(mean, ours),
    value_of_perfect_information_per_week: estimate(weekly(window.foreseen.map((one) => one.ours - one.perfect)), 0),
  }
  const { value_of_uncertainty_per_week: ofUncertainty, value_of_perfect_information_per_week: ofForesight } = figures
  const ranged = (value: Estimate): Message => msg('validate.cost-with-range', { ...value, currency })
  // Of the same few scenarios' cost: against the larger sample's, one dear scenario could take the share past 100%.
  const foreseenCost = sum(window.foreseen, (one) => one.ours / weighedWeeks) / window.foreseen.length
  const foresightGap = Math.max(...window.foreseen.map(({ gap }) => gap))
  return {
    ...span,
    headlines: applicable([
      msg('validate.verdict', {
        ...span,
        ...verdictOn(planned.cost, validation),
        fresh: ranged(validation.cost),
        scenarios: validation.scenarios,
        planned: planned.cost,
        currency,
      }),
      msg('validate.overflow', { fresh: validation.overflow_risk.mean, planned: planned.overflowRisk }),
      planned.relocation !== 0 && againstMovingNothing(found, span.weeks, currency),
      msg(ofUncertainty.low > 0 ? 'validate.uncertainty-pays' : 'validate.mean-will-do', {
        saving: ranged(ofUncertainty),
      }),
      msg('validate.perfect-forecast', { saving: ranged(ofForesight), part: share(ofForesight.mean, foreseenCost) }),
    ]),
    rows: Object.entries(figures).map(([measure, figure]) => ({ measure, ...cellsOf(figure) })),
    tables: [
      {
        title: msg('validate.plan-on-fresh'),
        note: msg('validate.table.costs-note', { moves: planned.relocation, currency, gap: figures.solver_gap.mean }),
        columns: COST_COLUMNS,
        rows: [
          costRow(msg('validate.row.planned'), figures.planned_cost, figures.planned_overflow_risk),
          costRow(msg('validate.row.fresh'), figures.fresh_cost, figures.fresh_overflow_risk),
          costRow(msg('validate.row.no-moves'), figures.no_moves_cost, figures.no_moves_overflow_risk),
        ],
      },
      {
        title: msg('validate.table.values'),
        note: msg('validate.table.values-note', { weeks: window.weeks, tail: tail_weeks }),
        columns: VALUE_COLUMNS,
        rows: [
          { name: msg('validate.row.mean-cost'), ...cellsOf(figures.mean_demand_cost_per_week) },
          { name: msg('validate.row.plan-cost'), ...cellsOf(figures.window_cost_per_week) },
          { name: msg('validate.row.uncertainty'), ...cellsOf(ofUncertainty) },
          { name: msg('validate.row.information'), ...cellsOf(ofForesight) },
        ],
      },
    ],
    charts: [
      spreadChart(fresh, planned),
      knowledgeChart(figures.mean_demand_cost_per_week, figures.window_cost_per_week, ofForesight),
    ],
    notes: applicable([
      msg('validate.note.scenarios', { count: forecaster.count }),
      msg('validate.note.ranges'),
      msg('validate.note.information', { count: window.foreseen.length, gap: foresightGap }),
      span.weeks > 1 && msg('validate.note.later-weeks'),
    ]),
    warnings: applicable([
      ...forecaster.warnings,
      validation.costs_more && costsMoreWarning({ total_cost: planned.cost, scenarios: forecaster.count }, validation),
      ...timeLimitWarnings([...gaps.plan, gaps.mean], solving.gap),
    ]),
  }
}

/** A plan that costs more than moving nothing is shown with what its moves cost, and when they repay. */
function againstMovingNothing({ fresh, planned }: Validated, weeks: number, currency: string): Message {
  const saving = pairedDifference(costsOf(fresh.kept), costsOf(fresh.plan)).mean
  if (saving > 0) return msg('validate.moves-save', { saving, currency })
  const moves = planned.relocation
  const weekly = (saving + moves) / weeks
  if (weekly <= 0) return msg('validate.moves-save-nothing', { moves, currency })
  return msg('validate.moves-repay', { moves, weekly, currency, week: Math.ceil(moves / weekly) })
}

function verdictOn(planned: number, { cost, costs_more }: Validation): { verdict: string; excess: number } {
  const excess = share(cost.mean - planned, planned)
  if (costs_more) return { verdict: 'clearlyMore', excess }
  if (cost.low > planned * (1 + 1e-9)) return { verdict: 'more', excess }
  return { verdict: cost.mean > 1.05 * planned ? 'maybeMore' : 'holds', excess }
}

function cellsOf({ mean, low, high }: Figure): StudyRow {
  return { value: mean, low: low ?? null, high: high ?? null }
}

function costRow(name: Message, cost: Figure, risk: Figure): StudyRow {
  return { name, ...cellsOf(cost), risk: risk.mean, risk_low: risk.low ?? null, risk_high: risk.high ?? null }
}

function spreadChart({ plan, kept }: Validated['fresh'], planned: Validated['planned']): StudyChart {
  const shares = range(1, 100).map((percent) => percent / 100)
  const pointsOf = (outcomes: BatchCosts, moves: number): ChartPoint[] => {
    const sorted = outcomes.flatMap((batch) => batch.map(({ cost }) => cost)).sort((a, b) => a - b)
    return shares.map((x) => ({ x, y: quantile(sorted, x) - moves }))
  }
  const asPlanned = [0.01, 0.99].map((x) => ({ x, y: planned.cost - planned.relocation }))
  const series = [
    { name: msg('validate.plan'), points: pointsOf(plan, planned.relocation) },
    { name: msg('validate.series.planned'), companionOf: msg('validate.plan'), points: asPlanned },
    { name: msg('validate.series.no-moves'), points: pointsOf(kept, 0) },
  ]
  const [x, y] = [axis('cheaper_scenarios', 'share', { decimals: 0 }), axis('cost_without_moves', 'money')]
  return { kind: 'lines', title: msg('validate.chart.spread'), x, y, series }
}

function knowledgeChart(forMean: Estimate, ours: Estimate, ofForesight: Estimate): StudyChart {
  const bar = (x: Message, { mean, ...interval }: Estimate): ChartPoint => ({ x, y: mean, ...interval })
  const less = (saving: number): number => Math.max(0, ours.mean - saving)
  const perfect = { mean: less(ofForesight.mean), low: less(ofForesight.high), high: less(ofForesight.low) }
  const points = [
    bar(msg('validate.bar.mean'), forMean),
    bar(msg('validate.bar.uncertainty'), ours),
    bar(msg('validate.bar.foresight'), perfect),
  ]
  const [x, y] = [axis('planned_for', 'text'), axis('cost_per_week', 'money')]
  const series = [{ name: msg('validate.series.fresh'), points }]
  return { kind: 'bars', title: msg('validate.chart.knowledge'), x, y, series }
}
