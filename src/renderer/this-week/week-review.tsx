import { ChartLine, TriangleAlert } from 'lucide-react'
import { useDeferredValue, type ReactNode } from 'react'
import type { WeekReviewReport } from '../../api/demand'
import type { NetworkDetails } from '../../api/networks'
import { useAnswer } from '../api/queries'
import { ForecastChart } from '../demand/forecast-chart'
import { SiteName } from '../map/site-name'
import { navigate } from '../shell/navigation'
import { Card, EmptyState, formatNumber, LinkButton, Loaded, say, Spinner, t, Table, type Column } from '../ui'

type HubReview = WeekReviewReport['hubs'][number]

const COLUMNS: readonly Column<HubReview>[] = [
  {
    heading: t('ui.hub'),
    value: ({ name }) => name,
    render: ({ name, hubId }) => (
      <LinkButton onClick={() => navigate('demand', `hub:${hubId}`)}>
        <SiteName name={name} />
      </LinkButton>
    ),
  },
  {
    heading: t('this-week.review.forecast'),
    unit: t('ui.unit.parcels'),
    width: 76,
    value: ({ forecast }) => forecast.p50,
    render: ({ forecast }) => `${formatNumber(forecast.p5)}–${formatNumber(forecast.p95)}`,
  },
  {
    heading: t('this-week.review.came'),
    unit: t('ui.unit.parcels'),
    width: 60,
    value: ({ came }) => came,
    render: ({ came, capacity }) => (
      <>
        {came > capacity && (
          <TriangleAlert className="over-capacity" role="img" aria-label={t('this-week.review.over-capacity')} />
        )}
        {formatNumber(came)}
      </>
    ),
  },
  { heading: t('this-week.review.holds'), unit: t('ui.unit.parcels'), width: 58, value: ({ capacity }) => capacity },
]

const COLUMNS_WITHOUT_STOCK = [COLUMNS[0], COLUMNS[1], { ...COLUMNS[2], render: undefined }]

export function WeekReviewCard(props: { network: NetworkDetails; isStockKnown: boolean }): ReactNode {
  const { network, isStockKnown } = props
  const query = useAnswer('getWeekReview', { networkId: network.networkId })
  // The chart is slow to draw at first, so it follows the table in a render that can be interrupted.
  const days = useDeferredValue(query.data?.daily ?? null, null)
  return (
    <Card
      title={t('this-week.review.title')}
      subtitle={query.data && t('order-screen.week', { week: query.data.week })}
      actions={query.data && query.isFetching && <Spinner />}
      className="week-review"
    >
      <Loaded query={query} waiting={t('this-week.review.waiting')}>
        {(review) =>
          review ? (
            <>
              <p>{say(review.sentence)}</p>
              {days && <ForecastChart peaks={days} height={190} />}
              {review.daily.slice(0, review.days).some(({ came }) => came === null) && (
                <p className="muted small">{t('this-week.review.unknown-days')}</p>
              )}
              <h3>{t('this-week.review.peaks-title', { isStockKnown })}</h3>
              <Table
                label={t('this-week.review.peaks')}
                columns={isStockKnown ? COLUMNS : COLUMNS_WITHOUT_STOCK}
                rows={review.hubs}
                rowKey={({ hubId }) => hubId}
              />
            </>
          ) : (
            <EmptyState icon={ChartLine} title={t('this-week.review.nothing')}>
              {t('this-week.review.needs-history')}
            </EmptyState>
          )
        }
      </Loaded>
    </Card>
  )
}
