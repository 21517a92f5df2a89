import type { ReactNode } from 'react'
import { Line, LineChart, XAxis, YAxis } from 'recharts'
import { axisOver, roundTicks } from '../../drawing/ticks'
import { gapBetween, type SolveProgress } from '../../model/plan'
import { formatGap } from '../../text/gap-text'
import { AXIS, Chart, ChartTip, Grid, lineOf, MARGIN, VALUE_AXIS, type Series } from '../charts/chart'
import { formatMoney, formatNumber, t } from '../ui'

const COST: Series = { label: t('plan-ui.best-so-far'), colour: 'var(--accent)', shape: 'line' }
const BOUND: Series = { label: t('plan-ui.lower-bound'), colour: 'var(--text-muted)', shape: 'dashes' }
const MAX_POINTS = 150
/** Early plans can cost many times the last, so the axis stays within this share of the latest cost and bound. */
const AXIS_MARGIN = 0.1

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
    Math.max(lowest, (1 - AXIS_MARGIN) * last.bound),
    Math.min(highest, (1 + AXIS_MARGIN) * (last.cost ?? last.bound)),
  )
  const times = roundTicks(0, 100 * last.seconds).map((hundredths) => hundredths / 100)
  const dot = shown.length < 4 && { r: 2.5, strokeDasharray: 'none', fill: 'var(--surface)' }
  return (
    <>
      <Chart measure={t('plan-progress.window-cost', { currency })} series={[COST, BOUND]} height={height}>
        <LineChart data={shown} margin={MARGIN} aria-label={t('plan-ui.convergence-chart')}>
          <Grid />
          <XAxis
            {...AXIS}
            type="number"
            dataKey="seconds"
            {...axisOver(times)}
            padding={{ left: 6, right: 6 }}
            tickFormatter={(seconds) => t('plan-ui.seconds-tick', { seconds })}
          />
          <YAxis {...VALUE_AXIS} {...axisOver(ticks)} allowDataOverflow tickFormatter={(cost) => formatNumber(cost)} />
          <Line {...lineOf(BOUND)} type="stepAfter" dataKey="bound" dot={dot} />
          <Line {...lineOf(COST)} type="stepAfter" dataKey="cost" dot={dot} />
          <ChartTip
            of={({ seconds, cost, bound }: SolveProgress) => ({
              title: t('plan-ui.after-seconds', { seconds }),
              figures: [
                [COST.label, cost === null ? t('plan-ui.none-yet') : formatMoney(cost, currency)],
                [BOUND.label, formatMoney(bound, currency)],
                cost !== null && [t('plan-ui.gap'), formatGap(gapBetween(cost, bound))],
              ],
            })}
          />
        </LineChart>
      </Chart>
      <p className="muted small">{t('plan-progress.window-note')}</p>
    </>
  )
}
