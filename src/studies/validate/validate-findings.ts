/** The validation study in words, tables and charts. */
import { quantile } from '../../demand/forecast/statistics'
import { formatDate, formatMoney, formatNumber, formatShare } from '../../text/format'
import type { Network } from '../../model/network'
import type { Estimate, Validation } from '../../model/plan'
import { counted } from '../../model/problems'
import { share, sum } from '../../model/statistics'
import type { ChartPoint, Findings, StudyChart, StudyColumn, StudyRow, StudyTable } from '../../model/study'
import type { Span } from '../sample'
import { estimate, pairedDifference } from '../../planning/check/estimate'
import { batchMeans, type SampledCost, type Outcomes } from '../../planning/check/fresh'
import { timeLimitWarnings } from '../planning'
import { costsMoreWarning } from '../../planning/check/verdict'

/** One fresh scenario's cost to our window, and to a plan that knew it beforehand. */
export interface Foreseen {
  readonly ours: number
  readonly perfect: number
  readonly gap: number
}

export interface Validated {
  readonly span: Span
  /** How many the plan was made on. */
  readonly scenarios: number
  readonly planned: Omit<SampledCost, 'consignment'> & { readonly relocation: number }
  readonly validation: Validation
  /** Over the reported weeks: the plan, and moving nothing. */
  readonly fresh: Readonly<Record<'plan' | 'kept', Outcomes>>
  /** Over the first window, with its tail. */
  readonly window: Readonly<Record<'ours' | 'mean', Outcomes>> & { weeks: number; foreseen: Foreseen[] }
  readonly gaps: { readonly plan: readonly number[]; readonly mean: number; readonly asked: number }
}

const costsOf = (outcomes: Outcomes): number[] => batchMeans(outcomes, 'cost')
const riskOf = (outcomes: Outcomes): Estimate => estimate(batchMeans(outcomes, 'overflowRisk'), 0)
const exactly = (mean: number): Pick<Estimate, 'mean'> => ({ mean })

export function validateFindings(network: Network, found: Validated): Omit<Findings, 'from' | 'weeks'> {
  const { planned, validation, fresh, window, gaps } = found
  const { currency, tail_weeks } = network.settings
  const weighedWeeks = window.weeks + tail_weeks
  const weekly = (costs: readonly number[]): number[] => costs.map((cost) => cost / weighedWeeks)
  const [ours, mean] = [weekly(costsOf(window.ours)), weekly(costsOf(window.mean))]
  const figures = {
    planned_cost: exactly(planned.cost),
    fresh_cost: validation.cost,
    planned_overflow_risk: exactly(planned.overflowRisk),
    fresh_overflow_risk: validation.overflow_risk,
    solver_gap: exactly(Math.max(...gaps.plan)),
    no_moves_cost: estimate(costsOf(fresh.kept), 0),
    no_moves_overflow_risk: riskOf(fresh.kept),
    window_cost_per_week: estimate(ours, 0),
    mean_demand_cost_per_week: estimate(mean, 0),
    mean_demand_overflow_risk: riskOf(window.mean),
    value_of_uncertainty_per_week: pairedDifference(mean, ours),
    value_of_perfect_information_per_week: estimate(weekly(window.foreseen.map((one) => one.ours - one.perfect)), 0),
  }
  const { value_of_uncertainty_per_week: ofUncertainty, value_of_perfect_information_per_week: ofForesight } = figures
  const money = (amount: number): string => formatMoney(amount, currency)
  const ranged = ({ mean: value, low, high }: Estimate): string =>
    `${money(value)} (${formatNumber(low)} to ${formatNumber(high)})`
  // Of the same few scenarios' cost: against the larger sample's, one dear scenario could take the share past 100%.
  const foreseenCost = sum(weekly(window.foreseen.map((one) => one.ours))) / window.foreseen.length
  const { weeks, from } = found.span
  return {
    headlines: [
      `The plan for the ${weeks > 1 ? `${weeks} weeks from` : 'week of'} ${formatDate(from)} ` +
        `${validation.costs_more ? 'costs clearly more than planned' : verdictOn(planned.cost, validation.cost)}: ` +
        `${ranged(validation.cost)} on ${validation.scenarios} fresh scenarios, against ${money(planned.cost)} planned.`,
      `Parcels overflow on ${formatShare(validation.overflow_risk.mean, 2)} of hub-days, against ` +
        `${formatShare(planned.overflowRisk, 2)} planned.`,
      ...againstMovingNothing(found, currency),
      ofUncertainty.low > 0
        ? `Planning for uncertainty, rather than for the mean demand, saves ${ranged(ofUncertainty)} a week.`
        : `Planning for uncertainty does no better here than planning for the mean demand: it saves ${ranged(ofUncertainty)} a week.`,
      `A perfect forecast would save ${ranged(ofForesight)} a week more, or ${formatShare(share(ofForesight.mean, foreseenCost), 1)}. No better ` +
        'forecast can be worth more than that.',
    ],
    rows: Object.entries(figures).map(([measure, figure]) => ({ measure, ...cellsOf(figure) })),
    tables: [
      costTable(
        [
          ['The plan, as planned', figures.planned_cost, figures.planned_overflow_risk],
          ['The plan, on fresh scenarios', figures.fresh_cost, figures.fresh_overflow_risk],
          ['Moving nothing, on the same ones', figures.no_moves_cost, figures.no_moves_overflow_risk],
        ],
        figures.solver_gap.mean,
        money(planned.relocation),
      ),
      {
        title: 'What knowing about demand is worth, per week',
        note:
          `Over the ${counted(window.weeks, 'week')} that the first week's moves were chosen for` +
          `${tail_weeks > 0 ? ` and a tail of ${tail_weeks} more like the last` : ''}, with moves included.`,
        columns: [{ key: 'name', label: 'Figure', unit: 'text' }, ...rangeColumns('Per week')],
        rows: [
          { name: 'Cost of planning for the mean demand', ...cellsOf(figures.mean_demand_cost_per_week) },
          { name: 'Cost of the plan', ...cellsOf(figures.window_cost_per_week) },
          { name: 'Value of planning for uncertainty', ...cellsOf(ofUncertainty) },
          { name: 'Value of perfect information', ...cellsOf(ofForesight) },
        ],
      },
    ],
    charts: [
      spreadChart(fresh, planned),
      knowledgeChart(figures.mean_demand_cost_per_week, figures.window_cost_per_week, ofForesight),
    ],
    notes: [
      `The plan was made on ${counted(found.scenarios, 'scenario')}. Fresh ones come from the same forecast with other ` +
        'seeds, so they test the plan and not the forecast. The replay study tests both.',
      "Ranges are 95% confidence intervals of the mean: the sampling error, which more fresh scenarios would narrow. The solver's " +
        'gap is another thing: how far the plan may be from the best one for its own scenarios.',
      `Perfect information is a plan for each of ${window.foreseen.length} fresh scenarios, known beforehand, solved to ` +
        `within ${formatShare(Math.max(...window.foreseen.map(({ gap }) => gap)), 2)}. Its value may be higher by that share of the cost.`,
      ...(weeks > 1
        ? ['Later weeks are priced as planned today. Planning again each week would do somewhat better.']
        : []),
    ],
    warnings: [
      ...(validation.costs_more
        ? [costsMoreWarning({ total_cost: planned.cost, scenarios: found.scenarios }, validation)]
        : []),
      ...timeLimitWarnings([...gaps.plan, gaps.mean], { gap: gaps.asked }),
    ],
  }
}

/** Never a bare negative saving: a plan that is behind says what its moves cost, and when that comes back. */
function againstMovingNothing({ fresh, planned, span }: Validated, currency: string): string[] {
  if (planned.relocation === 0) return []
  const money = (amount: number): string => formatMoney(amount, currency)
  const saving = pairedDifference(costsOf(fresh.kept), costsOf(fresh.plan)).mean
  if (saving > 0) return [`It saves ${money(saving)} on moving nothing.`]
  const weekly = (saving + planned.relocation) / span.weeks
  const moves = `Against moving nothing, its moves cost ${money(planned.relocation)} once`
  if (weekly <= 0) return [`${moves}, and save nothing yet. They serve later weeks, or the hubs' limits.`]
  return [`${moves}, then save ${money(weekly)} a week, and repay in week ${Math.ceil(planned.relocation / weekly)}.`]
}

function verdictOn(planned: number, { mean, low }: Estimate): string {
  if (low > planned * (1 + 1e-9)) return `costs ${formatShare(share(mean - planned, planned), 1)} more than planned`
  return mean > 1.05 * planned ? 'may cost more than planned' : 'holds'
}

function cellsOf({ mean, low, high }: Pick<Estimate, 'mean'> & Partial<Estimate>): StudyRow {
  return { value: mean, low: low ?? null, high: high ?? null }
}

function rangeColumns(label: string): StudyColumn[] {
  return [
    { key: 'value', label, unit: 'money' },
    { key: 'low', label: 'From', unit: 'money' },
    { key: 'high', label: 'To', unit: 'money' },
  ]
}

function costTable(
  rows: [string, Pick<Estimate, 'mean'>, Pick<Estimate, 'mean'> & Partial<Estimate>][],
  gap: number,
  moves: string,
): StudyTable {
  const risk = { unit: 'share', decimals: 2 } as const
  return {
    title: 'The plan on fresh scenarios',
    note:
      `The plan's cost has ${moves} of one-off moves in it. ` +
      'From and To are the sampling error, at 95%. Apart from that, the solver proved the plan within ' +
      `${formatShare(gap, 2)} of the best for its own scenarios. Overflow is a share of hub-days.`,
    columns: [
      { key: 'name', label: 'Priced', unit: 'text' },
      ...rangeColumns('Cost'),
      { key: 'risk', label: 'Overflow', ...risk },
      { key: 'risk_low', label: 'From', ...risk },
      { key: 'risk_high', label: 'To', ...risk },
    ],
    rows: rows.map(([name, cost, { mean, low = null, high = null }]) => ({
      name,
      ...cellsOf(cost),
      risk: mean,
      risk_low: low,
      risk_high: high,
    })),
  }
}

function spreadChart({ plan, kept }: Validated['fresh'], planned: Validated['planned']): StudyChart {
  const shares = Array.from({ length: 99 }, (_, at) => (at + 1) / 100)
  const pointsOf = (outcomes: Outcomes, moves: number): ChartPoint[] => {
    const sorted = outcomes.flatMap((batch) => batch.map(({ cost }) => cost)).sort((a, b) => a - b)
    return shares.map((x) => ({ x, y: quantile(sorted, x) - moves }))
  }
  return {
    kind: 'lines',
    title: 'How the cost spreads over fresh scenarios',
    x: { label: 'Scenarios that cost no more', unit: 'share', decimals: 0 },
    y: { label: 'Cost, without the one-off moves', unit: 'money' },
    series: [
      { name: 'The plan', points: pointsOf(plan, planned.relocation) },
      {
        name: 'As planned',
        companionOf: 'The plan',
        points: [0.01, 0.99].map((x) => ({ x, y: planned.cost - planned.relocation })),
      },
      { name: 'Moving nothing', points: pointsOf(kept, 0) },
    ],
  }
}

function knowledgeChart(forMean: Estimate, ours: Estimate, ofForesight: Estimate): StudyChart {
  const bar = (x: string, { mean, ...interval }: Estimate): ChartPoint => ({ x, y: mean, ...interval })
  const [mean, low, high] = [ofForesight.mean, ofForesight.high, ofForesight.low].map((value) =>
    Math.max(0, ours.mean - value),
  )
  return {
    kind: 'bars',
    title: 'Cost by what is known about demand',
    x: { label: 'Planned for', unit: 'text' },
    y: { label: 'Cost per week', unit: 'money' },
    series: [
      {
        name: 'On fresh scenarios',
        points: [
          bar('The mean', forMean),
          bar('Uncertainty (the plan)', ours),
          bar('What will come', { mean, low, high }),
        ],
      },
    ],
  }
}
