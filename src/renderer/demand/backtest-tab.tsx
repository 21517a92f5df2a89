import type { ReactNode } from 'react'
import { Area, ComposedChart, Line, XAxis, YAxis } from 'recharts'
import type { Backtest } from '../../api/demand'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { areaOf, AXIS, Chart, ChartTip, Grid, lineOf, MARGIN, VALUE_AXIS, type Series } from '../charts/chart'
import {
  Button,
  capitalise,
  Card,
  formatDate,
  formatNumber,
  formatShare,
  formatWeek,
  Loaded,
  ProgressBar,
  Table,
  toastError,
  type Column,
} from '../ui'

import { CAME, MIDDLE } from './forecast-chart'

type Scored = Backtest['methods'][number]
type TestedWeek = Backtest['weeks'][number]

const TO_80: Series = { label: 'Up to the 80% line', colour: 'var(--chart-inner-band)', shape: 'block' }
const TO_95: Series = { label: 'Up to the 95% line', colour: 'var(--chart-outer-band)', shape: 'block' }

const to80 = (week: TestedWeek): number[] => [week.line_50, week.line_80]
const to95 = (week: TestedWeek): number[] => [week.line_50, week.line_95]

const COLUMNS: readonly Column<Scored>[] = [
  { heading: 'Way of forecasting', render: ({ label }) => label },
  {
    heading: 'Under the 80% line',
    unit: 'of peaks; aim for 80%',
    width: 170,
    render: ({ held_80 }) => formatShare(held_80),
  },
  {
    heading: 'Under the 95% line',
    unit: 'of peaks; aim for 95%',
    width: 170,
    render: ({ held_95 }) => formatShare(held_95),
  },
  {
    heading: 'Error score',
    unit: 'parcels; lower is better',
    width: 170,
    render: ({ pinball }) => formatNumber(pinball, 2),
  },
]

export function BacktestTab({ networkId }: { networkId: number }): ReactNode {
  const query = useAnswer('getBacktest', { networkId })
  const job = useAnswer('listJobs', {}).data?.find((one) => one.kind === 'backtest' && one.networkId === networkId)
  if (job && !query.data) {
    return (
      <Card
        title="Testing the forecast on past weeks…"
        subtitle="Each week is forecast from the weeks before it, and set against what came."
        actions={<Button onClick={() => void call('cancelJob', { jobId: job.jobId }).catch(toastError)}>Cancel</Button>}
      >
        <ProgressBar label="Weeks tested" share={job.share} />
      </Card>
    )
  }
  return <Loaded query={query}>{(backtest) => backtest && <Results backtest={backtest} />}</Loaded>
}

function Results({ backtest: { sentence, methods, weeks } }: { backtest: Backtest }): ReactNode {
  return (
    <Card className="backtest">
      <p className="backtest-sentence">{sentence}</p>
      {weeks.length > 0 && <BacktestChart weeks={weeks} />}
      {methods.length > 0 && (
        <Table label="Ways of forecasting" columns={COLUMNS} rows={methods} rowKey={({ method }) => method} />
      )}
    </Card>
  )
}

function BacktestChart({ weeks }: { weeks: readonly TestedWeek[] }): ReactNode {
  const measure = 'Parcels at the average hub’s weekly peak'
  const parcels = (mean: number): string => `${formatNumber(mean, 1)} parcels`
  return (
    <Chart measure={measure} series={[CAME, MIDDLE, TO_80, TO_95]}>
      <ComposedChart data={weeks} margin={MARGIN} aria-label={measure}>
        <Grid />
        <XAxis {...AXIS} dataKey="week" tickFormatter={formatDate} minTickGap={32} padding={{ left: 8, right: 8 }} />
        <YAxis {...VALUE_AXIS} tickFormatter={(at) => formatNumber(at, Number.isInteger(at) ? 0 : 1)} />
        <Area {...areaOf(TO_95)} dataKey={to95} />
        <Area {...areaOf(TO_80)} dataKey={to80} />
        <Line {...lineOf(MIDDLE)} dataKey="line_50" />
        <Line {...lineOf(CAME)} dataKey="peak" dot={{ r: 1.5, fill: CAME.colour }} />
        <ChartTip
          of={(week: TestedWeek) => ({
            title: capitalise(formatWeek(week.week)),
            figures: [
              [CAME.label, parcels(week.peak)],
              [MIDDLE.label, parcels(week.line_50)],
              ['Under their 80% line', `${formatShare(week.held_80)} of hubs`],
              ['Under their 95% line', `${formatShare(week.held_95)} of hubs`],
            ],
          })}
        />
      </ComposedChart>
    </Chart>
  )
}
