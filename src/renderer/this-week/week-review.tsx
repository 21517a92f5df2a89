import { ChartLine, TriangleAlert } from 'lucide-react'
import { useDeferredValue, type ReactNode } from 'react'
import type { WeekReview } from '../../api/demand'
import type { NetworkDetails } from '../../api/networks'
import { useAnswer } from '../api/queries'
import { ForecastChart } from '../demand/forecast-chart'
import { SiteName } from '../map/site-name'
import { navigate } from '../shell/navigation'
import {
  capitalise,
  Card,
  EmptyState,
  formatNumber,
  formatWeek,
  LinkButton,
  Loaded,
  Spinner,
  Table,
  type Column,
} from '../ui'

type HubReview = WeekReview['hubs'][number]

const COLUMNS: readonly Column<HubReview>[] = [
  {
    heading: 'Hub',
    value: ({ name }) => name,
    render: ({ name, hubId }) => (
      <LinkButton onClick={() => navigate('demand', `hub:${hubId}`)}>
        <SiteName name={name} />
      </LinkButton>
    ),
  },
  {
    heading: 'Forecast',
    unit: 'parcels',
    width: 76,
    value: ({ forecast }) => forecast.p50,
    render: ({ forecast }) => `${formatNumber(forecast.p5)}–${formatNumber(forecast.p95)}`,
  },
  {
    heading: 'Came',
    unit: 'parcels',
    width: 60,
    value: ({ came }) => came,
    render: ({ came, capacity }) => (
      <>
        {came > capacity && <TriangleAlert className="over-capacity" role="img" aria-label="More than it holds:" />}
        {formatNumber(came)}
      </>
    ),
  },
  { heading: 'Holds', unit: 'parcels', width: 58, value: ({ capacity }) => capacity },
]

const COLUMNS_WITHOUT_STOCK = [COLUMNS[0], COLUMNS[1], { ...COLUMNS[2], render: undefined }]

export function WeekReviewCard({
  network,
  isStockKnown,
}: {
  network: NetworkDetails
  isStockKnown: boolean
}): ReactNode {
  const query = useAnswer('getWeekReview', { networkId: network.networkId })
  // The chart is slow to draw at first, so it follows the table in a render that can be interrupted.
  const days = useDeferredValue(query.data?.daily ?? null, null)
  return (
    <Card
      title="Forecast against what came"
      subtitle={query.data && capitalise(formatWeek(query.data.week))}
      actions={query.data && query.isFetching && <Spinner />}
      className="week-review"
    >
      <Loaded query={query} waiting="Comparing last week with its forecast…">
        {(review) =>
          review ? (
            <>
              <p>{review.sentence}</p>
              {days && <ForecastChart peaks={days} height={190} />}
              <h3>Each hub’s peak, biggest surprises first</h3>
              <Table
                label="Each hub’s peak"
                columns={isStockKnown ? COLUMNS : COLUMNS_WITHOUT_STOCK}
                rows={review.hubs}
                rowKey={({ hubId }) => hubId}
              />
            </>
          ) : (
            <EmptyState icon={ChartLine} title="Nothing to compare yet">
              Once you have imported two weeks of history, you will see here how well the forecast held.
            </EmptyState>
          )
        }
      </Loaded>
    </Card>
  )
}
