import type { ReactNode } from 'react'
import { Bar, ComposedChart, Line, ReferenceLine, XAxis, YAxis } from 'recharts'
import { headlineWeeks } from '../../model/headline'
import type { Plan, WeekCost, WeekFigures } from '../../model/plan'
import { sum } from '../../model/statistics'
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

/** A yardstick this many times the plan's cost would flatten the bars, so it is left to the table. */
const MAX_TIMES_PLAN = 3

/** The headline's cost by kind and by week, beside that of moving nothing. */
export function CostPanel({ plan, weekIndex }: { plan: Plan; weekIndex: number }): ReactNode {
  const { currency } = plan
  const weeks = headlineWeeks(plan)
  const line = (label: ReactNode, costOf: (week: WeekFigures) => number): ReactNode => (
    <>
      <th scope="row">{label}</th>
      <td>{formatNumber(costOf(weeks[weekIndex]))}</td>
      {weeks.length > 1 && <td>{formatNumber(sum(weeks.map(costOf)))}</td>}
    </>
  )
  const keyed = (series: Series): ReactNode => (
    <span className="row">
      <Swatch {...series} /> {series.label}
    </span>
  )
  return (
    <>
      <CostChart {...{ weeks, currency }} />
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
        </tbody>
      </table>
      <p className="muted small">
        <strong>Moving nothing</strong> keeps today’s stock, so the saving on it is the one that you can claim.
      </p>
    </>
  )
}

function CostChart({ weeks, currency }: { weeks: readonly WeekFigures[]; currency: string }): ReactNode {
  const [costs, noMoves] = [weeks.map(({ cost }) => cost.total), weeks.map((week) => week.no_moves_cost)]
  const drawsNoMoves = sum(noMoves) <= MAX_TIMES_PLAN * sum(costs)
  const highest = Math.max(...costs, ...(drawsNoMoves ? noMoves : []))
  return (
    <Chart measure={`Expected cost by week, ${currency}`} series={[]} height={180}>
      <ComposedChart data={weeks} margin={MARGIN} maxBarSize={44} aria-label="Expected cost by week">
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
            title: capitalise(formatWeek(week.week)),
            figures: [
              ...KINDS.map(({ kind, label }) => [label, formatMoney(week.cost[kind], currency)] as const),
              ['This plan', formatMoney(week.cost.total, currency)],
              [NO_MOVES.label, formatMoney(week.no_moves_cost, currency)],
            ],
          })}
        />
      </ComposedChart>
    </Chart>
  )
}
