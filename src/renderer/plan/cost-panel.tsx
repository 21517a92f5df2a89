import { sum } from 'd3-array'
import type { ReactNode } from 'react'
import { Bar, ComposedChart, Line, ReferenceLine, XAxis, YAxis } from 'recharts'
import { axisOver, roundTicks } from '../../drawing/ticks'
import { headlineWeeks } from '../../model/headline'
import { msg } from '../../model/message'
import type { Plan, WeekCost, WeekFigures } from '../../model/plan'
import { AXIS, Chart, ChartTip, Grid, lineOf, MARGIN, Swatch, VALUE_AXIS, type Series } from '../charts/chart'
import { formatDayAndMonth, formatMoney, formatNumber, rich, t } from '../ui'
import { strong, weekTitle } from './wording'

/** From the bottom of a bar to its top. */
const KINDS: readonly (Series & { readonly kind: keyof WeekCost })[] = [
  { kind: 'holding', label: t('plan-ui.cost.holding'), colour: 'var(--chart-grey)', shape: 'block' },
  { kind: 'relocation', label: t('plan-ui.cost.relocation'), colour: 'var(--accent)', shape: 'block' },
  { kind: 'pooling', label: t('plan-ui.cost.diversion'), colour: 'var(--text)', shape: 'block' },
  { kind: 'consignment', label: t('plan-ui.cost.overflow'), colour: 'var(--map-risk-some)', shape: 'block' },
]

const NO_MOVES: Series = { label: t('plan-ui.moving-nothing'), colour: 'var(--text)', shape: 'line' }

/** If moving nothing costs more than this many times the plan, its line would flatten the bars, and is not drawn. */
const MAX_TIMES_PLAN = 3

/** The headline's cost by kind and by week, beside that of moving nothing. */
export function CostPanel({ plan, weekIndex }: { plan: Plan; weekIndex: number }): ReactNode {
  const { currency } = plan
  const weeks = headlineWeeks(plan)
  const line = (label: ReactNode, costOf: (week: WeekFigures) => number): ReactNode => (
    <>
      <th scope="row">{label}</th>
      <td>{formatNumber(costOf(weeks[weekIndex]))}</td>
      {weeks.length > 1 && <td>{formatNumber(sum(weeks, costOf))}</td>}
    </>
  )
  const withSwatch = (series: Series): ReactNode => (
    <span className="row">
      <Swatch {...series} /> {series.label}
    </span>
  )
  return (
    <>
      <CostChart {...{ weeks, currency }} />
      <table className="cost-table figures" aria-label={t('plan-ui.cost-by-kind')}>
        <thead>
          <tr>
            <th scope="col">{t('plan-ui.in-currency', { currency })}</th>
            <th scope="col">{t('plan-ui.week-of-short', { week: weeks[weekIndex].week })}</th>
            {weeks.length > 1 && <th scope="col">{t('plan-ui.all-weeks', { count: weeks.length })}</th>}
          </tr>
        </thead>
        <tbody>
          {KINDS.map((series) => (
            <tr key={series.kind}>{line(withSwatch(series), ({ cost }) => cost[series.kind])}</tr>
          ))}
          <tr className="total">{line(t('plan-ui.this-plan'), ({ cost }) => cost.total)}</tr>
          <tr>{line(withSwatch(NO_MOVES), (week) => week.no_moves_cost)}</tr>
        </tbody>
      </table>
      <p className="muted small">{rich(msg('plan-ui.moving-nothing-help'), { strong })}</p>
    </>
  )
}

function CostChart({ weeks, currency }: { weeks: readonly WeekFigures[]; currency: string }): ReactNode {
  const [costs, noMoves] = [weeks.map(({ cost }) => cost.total), weeks.map((week) => week.no_moves_cost)]
  const drawsNoMoves = sum(noMoves) <= MAX_TIMES_PLAN * sum(costs)
  const highest = Math.max(...costs, ...(drawsNoMoves ? noMoves : []))
  return (
    <Chart measure={t('plan-ui.cost-by-week-in', { currency })} series={[]} height={180}>
      <ComposedChart data={weeks} margin={MARGIN} maxBarSize={44} aria-label={t('plan-ui.cost-by-week')}>
        <Grid />
        <XAxis {...AXIS} dataKey="week" tickFormatter={formatDayAndMonth} />
        <YAxis {...VALUE_AXIS} {...axisOver(roundTicks(0, highest))} tickFormatter={(cost) => formatNumber(cost)} />
        {KINDS.map(({ kind, colour }) => (
          <Bar key={kind} dataKey={`cost.${kind}`} stackId="cost" fill={colour} isAnimationActive={false} />
        ))}
        {drawsNoMoves &&
          (weeks.length === 1 ? (
            <ReferenceLine {...lineOf(NO_MOVES)} y={noMoves[0]} />
          ) : (
            <Line {...lineOf(NO_MOVES)} dataKey="no_moves_cost" />
          ))}
        <ChartTip
          of={(week: WeekFigures) => ({
            title: weekTitle(week.week),
            figures: [
              ...KINDS.map(({ kind, label }) => [label, formatMoney(week.cost[kind], currency)] as const),
              [t('plan-ui.this-plan'), formatMoney(week.cost.total, currency)],
              [NO_MOVES.label, formatMoney(week.no_moves_cost, currency)],
            ],
          })}
        />
      </ComposedChart>
    </Chart>
  )
}
