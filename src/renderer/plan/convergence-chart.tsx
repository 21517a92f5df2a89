import type { ReactNode } from 'react'
import { Line, LineChart, XAxis, YAxis } from 'recharts'
import { formatGap } from '../../text/gap-text'
import { gapBetween, type SolveProgress } from '../../model/plan'
import { AXIS, Chart, ChartTip, Grid, lineOf, MARGIN, VALUE_AXIS, type Series } from '../charts/chart'
import { axisOver, roundTicks } from '../charts/ticks'
import { formatMoney, formatNumber, formatSeconds } from '../ui'

const COST: Series = { label: 'Best plan so far', colour: 'var(--accent)', shape: 'line' }
const BOUND: Series = { label: 'No plan costs less', colour: 'var(--text-muted)', shape: 'dashes' }
const MAX_POINTS = 150
/** First guesses can cost many times the last, so the axis keeps within this share of where the lines are now. */
const REACH = 0.1

export function hasFigures(points: readonly SolveProgress[]): boolean {
  return points.some(({ cost, bound }) => cost !== null || bound > 0)
}

/** The search for one week's moves: the two lines meet at the best plan for its scenarios. */
export function ConvergenceChart(props: {
  points: readonly SolveProgress[]
  currency: string
  height?: number
}): ReactNode {
  const { points, currency, height } = props
  const every = Math.ceil(points.length / MAX_POINTS)
  const shown = points
    .filter((_, index) => (points.length - 1 - index) % every === 0)
    .map((point) => ({ ...point, seconds: point.seconds - points[0].seconds }))
  const last = shown[shown.length - 1]
  const highest = Math.max(...shown.map(({ cost, bound }) => cost ?? bound))
  const lowest = Math.min(...shown.map(({ bound }) => bound))
  const ticks = roundTicks(
    Math.max(lowest, (1 - REACH) * last.bound),
    Math.min(highest, (1 + REACH) * (last.cost ?? last.bound)),
  )
  const times = roundTicks(0, 100 * last.seconds).map((hundredths) => hundredths / 100)
  const dot = shown.length < 4 && { r: 2.5, strokeDasharray: 'none', fill: 'var(--surface)' }
  return (
    <Chart measure={`Cost, ${currency}`} series={[COST, BOUND]} height={height}>
      <LineChart data={shown} margin={MARGIN} aria-label="The best plan’s cost and the least possible, over time">
        <Grid />
        <XAxis
          {...AXIS}
          type="number"
          dataKey="seconds"
          {...axisOver(times)}
          padding={{ left: 6, right: 6 }}
          tickFormatter={(seconds) => `${seconds} s`}
        />
        <YAxis {...VALUE_AXIS} {...axisOver(ticks)} allowDataOverflow tickFormatter={(cost) => formatNumber(cost)} />
        <Line {...lineOf(BOUND)} type="stepAfter" dataKey="bound" dot={dot} />
        <Line {...lineOf(COST)} type="stepAfter" dataKey="cost" dot={dot} />
        <ChartTip
          of={({ seconds, cost, bound }: SolveProgress) => ({
            title: `After ${formatSeconds(seconds)}`,
            figures: [
              [COST.label, cost === null ? 'None yet' : formatMoney(cost, currency)],
              [BOUND.label, formatMoney(bound, currency)],
              cost !== null && ['Gap', formatGap(gapBetween(cost, bound))],
            ],
          })}
        />
      </LineChart>
    </Chart>
  )
}
