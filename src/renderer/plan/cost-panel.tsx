import type { ReactNode } from 'react'
import { Bar, ComposedChart, Line, ReferenceLine, XAxis, YAxis } from 'recharts'
import type { Plan, PlanWeek, WeekCost } from '../../model/plan'
import { AXIS, Chart, ChartTip, Grid, lineOf, MARGIN, Swatch, VALUE_AXIS, type Series } from '../charts/chart'
import { axisOver, roundTicks } from '../charts/ticks'
import { capitalise, counted, formatDayAndMonth, formatMoney, formatNumber, formatWeek } from '../ui'

/** From the bottom of a bar to its top. */
const KINDS: readonly (Series & { readonly kind: keyof WeekCost })[] = [
  { kind: 'holding', label: 'Keeping modules', colour: 'var(--chart-grey)', shape: 'block' },
  { kind: 'relocation', label: 'Moving modules', colour: 'var(--accent)', shape: 'block' },
  { kind: 'pooling', label: 'Diverting parcels', colour: 'var(--text)', shape: 'block' },
  { kind: 'consignment', label: 'Parcels that overflow', colour: 'var(--map-risk-some)', shape: 'block' },
]

const NO_MOVES: Series = { label: 'Moving nothing', colour: 'var(--text)', shape: 'line' }
const STATIC: Series = { label: 'Sizing for the peak', colour: 'var(--text-muted)', shape: 'dashes' }

/** A yardstick this many times the plan's cost would flatten the bars, so it is left to the table. */
const MOST_TIMES_PLAN = 3

/** Cost by kind and by week, beside both yardsticks. */
export function CostPanel({ plan, weekIndex }: { plan: Plan; weekIndex: number }): ReactNode {
  const { weeks, currency } = plan
  const line = (label: ReactNode, costOf: (week: PlanWeek) => number): ReactNode => (
    <>
      <th scope="row">{label}</th>
      <td>{formatNumber(costOf(weeks[weekIndex]))}</td>
      {weeks.length > 1 && <td>{formatNumber(weeks.reduce((sum, week) => sum + costOf(week), 0))}</td>}
    </>
  )
  const keyed = (series: Series): ReactNode => (
    <span className="row">
      <Swatch {...series} /> {series.label}
    </span>
  )
  return (
    <>
      <CostChart plan={plan} />
      <table className="cost-table figures" aria-label="Cost by kind">
        <thead>
          <tr>
            <th scope="col">In {currency}</th>
            <th scope="col">Week of {formatDayAndMonth(weeks[weekIndex].week)}</th>
            {weeks.length > 1 && <th scope="col">All {counted(weeks.length, 'week')}</th>}
          </tr>
        </thead>
        <tbody>
          {KINDS.map((series) => (
            <tr key={series.kind}>{line(keyed(series), ({ cost }) => cost[series.kind])}</tr>
          ))}
          <tr className="total">{line('This plan', ({ cost }) => cost.total)}</tr>
          <tr>{line(keyed(NO_MOVES), (week) => week.no_moves_cost)}</tr>
          <tr>{line(keyed(STATIC), (week) => week.static_cost)}</tr>
        </tbody>
      </table>
      <p className="muted small">
        <strong>Moving nothing</strong> keeps today’s stock, so the saving on it is the one that you can claim.{' '}
        <strong>Sizing for the peak</strong> (static) gives each hub the most that it could need in these weeks:{' '}
        {counted(plan.static_capacity, 'module')}, where this plan needs {formatNumber(plan.capacity)}.
      </p>
    </>
  )
}

function CostChart({ plan }: { plan: Plan }): ReactNode {
  const { weeks, currency, total_cost } = plan
  const yardsticks = [
    { series: NO_MOVES, key: 'no_moves_cost' },
    { series: STATIC, key: 'static_cost' },
  ] as const
  const drawn = yardsticks.filter(({ key }) => plan[key] <= MOST_TIMES_PLAN * total_cost)
  const highest = Math.max(...weeks.flatMap((week) => [week.cost.total, ...drawn.map(({ key }) => week[key])]))
  return (
    <Chart measure={`Expected cost by week, ${currency}`} series={[]} height={180}>
      <ComposedChart data={weeks} margin={MARGIN} maxBarSize={44} aria-label="Expected cost by week">
        <Grid />
        <XAxis {...AXIS} dataKey="week" tickFormatter={formatDayAndMonth} />
        <YAxis {...VALUE_AXIS} {...axisOver(roundTicks(0, highest))} tickFormatter={(cost) => formatNumber(cost)} />
        {KINDS.map(({ kind, colour }) => (
          <Bar key={kind} dataKey={`cost.${kind}`} stackId="cost" fill={colour} isAnimationActive={false} />
        ))}
        {drawn.map(({ series, key }) =>
          weeks.length === 1 ? (
            <ReferenceLine key={key} {...lineOf(series)} y={plan[key]} />
          ) : (
            <Line key={key} {...lineOf(series)} dataKey={key} />
          ),
        )}
        <ChartTip
          of={(week: PlanWeek) => ({
            title: capitalise(formatWeek(week.week)),
            figures: [
              ...KINDS.map(({ kind, label }) => [label, formatMoney(week.cost[kind], currency)] as const),
              ['This plan', formatMoney(week.cost.total, currency)],
              ...yardsticks.map(({ series, key }) => [series.label, formatMoney(week[key], currency)] as const),
            ],
          })}
        />
      </ComposedChart>
    </Chart>
  )
}
