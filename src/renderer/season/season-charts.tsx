import type { ReactNode } from 'react'
import { Bar, ComposedChart, Line, ReferenceArea, XAxis, YAxis } from 'recharts'
import type { Season, SeasonWeek } from '../../model/season'
import { AXIS, Chart, ChartTip, Grid, lineOf, MARGIN, VALUE_AXIS, type Series, type Tip } from '../charts/chart'
import { formatDate, formatDayAndMonth, formatNumber, formatShare, t } from '../ui'

interface Plotted extends Series {
  readonly of: (week: SeasonWeek) => number | null
}

const FREEZE: Series = { label: t('season.ui.freeze'), colour: 'var(--border)', shape: 'block' }
const EVENT: Series = { label: t('season.ui.event-week'), colour: 'var(--accent-soft)', shape: 'block' }
const [USED, LIMIT] = ['var(--accent)', 'var(--chart-limit)']

/** Three charts over the same weeks, one above the other, so that a week can be read down through them. */
export function SeasonCharts({ season: { fleet, weeks } }: { season: Season }): ReactNode {
  const hasVan = weeks[0].crew_days !== null
  const demand: Plotted[] = [
    { label: t('season.demand'), colour: USED, shape: 'line', of: (week) => week.demand },
    { label: t('season.demand-high'), colour: USED, shape: 'dashes', of: (week) => week.demand_high },
    { label: t('season.capacity'), colour: LIMIT, shape: 'line', of: (week) => week.capacity },
  ]
  const modules: Plotted[] = [
    { label: t('study.label.modules_at_hubs'), colour: USED, shape: 'block', of: (week) => week.modules },
    { label: t('season.fleet'), colour: LIMIT, shape: 'line', of: () => fleet },
  ]
  const crew: Plotted[] = hasVan
    ? [
        { label: t('study.label.crew_days'), colour: USED, shape: 'block', of: (week) => week.crew_days },
        {
          label: t('season.crew-days-available'),
          colour: LIMIT,
          shape: 'line',
          of: (week) => week.crew_days_available,
        },
      ]
    : [
        { label: t('study.label.modules_moved'), colour: USED, shape: 'block', of: (week) => week.moved },
        { label: t('season.move-cap'), colour: LIMIT, shape: 'line', of: (week) => week.move_cap },
      ]
  const isFrozen = (week: SeasonWeek): boolean => week.move_cap === 0
  return (
    <div className="season-charts">
      <WeekChart
        title={t('season.chart.demand')}
        {...{ weeks }}
        plotted={demand}
        shade={[EVENT, (week) => week.has_event]}
      />
      <WeekChart title={t('season.chart.modules')} {...{ weeks }} plotted={modules} shade={[FREEZE, isFrozen]} />
      <WeekChart title={t('season.chart.crew')} {...{ weeks }} plotted={crew} shade={[FREEZE, isFrozen]} />
    </div>
  )
}

interface WeekChartProps {
  readonly title: string
  readonly weeks: readonly SeasonWeek[]
  readonly plotted: readonly Plotted[]
  readonly shade: readonly [Series, (week: SeasonWeek) => boolean]
}

function WeekChart({ title, weeks, plotted, shade: [shade, isShaded] }: WeekChartProps): ReactNode {
  const shown = plotted.filter(({ of }) => weeks.some((week) => of(week) !== null))
  const shaded = weeks.filter(isShaded)
  const tipOf = (week: SeasonWeek): Tip => ({
    title: formatDate(week.week),
    figures: [
      ...shown.map(({ label, of }) => of(week) !== null && ([label, formatNumber(of(week)!)] as const)),
      [t('study.label.overflow'), formatShare(week.overflow_risk, 1)],
    ],
  })
  return (
    <Chart measure={title} series={shaded.length > 0 ? [...shown, shade] : shown} height={130}>
      <ComposedChart data={[...weeks]} margin={MARGIN} maxBarSize={22} aria-label={title}>
        <Grid />
        <XAxis
          {...AXIS}
          dataKey="week"
          scale="band"
          height={20}
          interval={Math.floor(weeks.length / 9)}
          tickFormatter={formatDayAndMonth}
        />
        <YAxis
          {...VALUE_AXIS}
          width={52}
          tickCount={3}
          allowDecimals={false}
          tickFormatter={(value) => formatNumber(value)}
        />
        {shaded.map(({ week }) => (
          <ReferenceArea key={week} x1={week} x2={week} fill={shade.colour} fillOpacity={1} zIndex={-200} />
        ))}
        {shown.map((one) =>
          one.shape === 'block' ? (
            <Bar key={one.label} dataKey={one.of} fill={one.colour} isAnimationActive={false} />
          ) : (
            <Line key={one.label} {...lineOf(one)} type={one.colour === LIMIT ? 'step' : 'linear'} dataKey={one.of} />
          ),
        )}
        <ChartTip of={tipOf} />
      </ComposedChart>
    </Chart>
  )
}
