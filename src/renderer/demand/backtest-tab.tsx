import type { ReactNode } from 'react'
import { Area, ComposedChart, Line, XAxis, YAxis } from 'recharts'
import type { BacktestReport } from '../../api/demand'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { areaOf, AXIS, Chart, ChartTip, Grid, lineOf, MARGIN, VALUE_AXIS, type Series } from '../charts/chart'
import { weekTitle } from '../plan/wording'
import {
  Button,
  Card,
  formatDate,
  formatNumber,
  formatShare,
  Loaded,
  ProgressBar,
  say,
  t,
  Table,
  toastError,
  type Column,
} from '../ui'
import { ACTUAL, MEDIAN } from './forecast-chart'

type Scored = BacktestReport['methods'][number]
type TestedWeek = BacktestReport['weeks'][number]

/** The forecast's quantiles that are tested, in percent. */
const LEVELS = [80, 95] as const
const [TO_80, TO_95] = LEVELS.map((level): Series => ({
  label: t('demand-ui.up-to-line', { level }),
  colour: level === 80 ? 'var(--chart-inner-band)' : 'var(--chart-outer-band)',
  shape: 'block',
}))
const [to80, to95] = LEVELS.map((level) => (week: TestedWeek) => [week.line_50, week[`line_${level}`]])

const COLUMNS: readonly Column<Scored>[] = [
  { heading: t('demand-ui.method'), render: ({ label }) => say(label) },
  ...LEVELS.map((level): Column<Scored> => ({
    heading: t('demand-ui.under-line', { level }),
    unit: t('demand-ui.aim-for', { level }),
    width: 170,
    render: (method) => formatShare(method[`held_${level}`]),
  })),
  {
    heading: t('demand-ui.error-score'),
    unit: t('demand-ui.error-unit'),
    width: 170,
    render: ({ pinball }) => formatNumber(pinball, 2),
  },
]

export function BacktestTab({ networkId }: { networkId: number }): ReactNode {
  const query = useAnswer('getBacktest', { networkId })
  const job = useAnswer('listJobs', {}).data?.find((one) => one.kind === 'backtest' && one.networkId === networkId)
  if (job && !query.data) {
    const cancel = (
      <Button onClick={() => void call('cancelJob', { jobId: job.jobId }).catch(toastError)}>{t('ui.cancel')}</Button>
    )
    return (
      <Card title={t('demand-ui.testing')} subtitle={t('demand-ui.testing-help')} actions={cancel}>
        <ProgressBar label={t('demand-ui.weeks-tested')} share={job.share} />
      </Card>
    )
  }
  return <Loaded query={query}>{(backtest) => backtest && <Results backtest={backtest} />}</Loaded>
}

function Results({ backtest: { sentence, methods, weeks } }: { backtest: BacktestReport }): ReactNode {
  return (
    <Card className="backtest">
      <p className="backtest-sentence">{say(sentence)}</p>
      {weeks.length > 0 && <BacktestChart weeks={weeks} />}
      {methods.length > 0 && (
        <Table label={t('demand-ui.methods')} columns={COLUMNS} rows={methods} rowKey={({ method }) => method} />
      )}
    </Card>
  )
}

function BacktestChart({ weeks }: { weeks: readonly TestedWeek[] }): ReactNode {
  const measure = t('demand-ui.backtest-measure')
  const parcels = (mean: number): string => t('demand-ui.mean-parcels', { mean })
  return (
    <Chart measure={measure} series={[ACTUAL, MEDIAN, TO_80, TO_95]}>
      <ComposedChart data={weeks} margin={MARGIN} aria-label={measure}>
        <Grid />
        <XAxis {...AXIS} dataKey="week" tickFormatter={formatDate} minTickGap={32} padding={{ left: 8, right: 8 }} />
        <YAxis {...VALUE_AXIS} tickFormatter={(at) => formatNumber(at, Number.isInteger(at) ? 0 : 1)} />
        <Area {...areaOf(TO_95)} dataKey={to95} />
        <Area {...areaOf(TO_80)} dataKey={to80} />
        <Line {...lineOf(MEDIAN)} dataKey="line_50" />
        <Line {...lineOf(ACTUAL)} dataKey="peak" dot={{ r: 1.5, fill: ACTUAL.colour }} />
        <ChartTip
          of={(week: TestedWeek) => ({
            title: weekTitle(week.week),
            figures: [
              [ACTUAL.label, parcels(week.peak)],
              [MEDIAN.label, parcels(week.line_50)],
              [t('demand-ui.under-their-line', { level: 80 }), t('demand-ui.share-of-hubs', { share: week.held_80 })],
              [t('demand-ui.under-their-line', { level: 95 }), t('demand-ui.share-of-hubs', { share: week.held_95 })],
            ],
          })}
        />
      </ComposedChart>
    </Chart>
  )
}
