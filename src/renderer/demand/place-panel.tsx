import { keepPreviousData } from '@tanstack/react-query'
import { useMemo, useState, type ReactNode } from 'react'
import type { Place, PlaceDemand } from '../../api/demand'
import type { NetworkDetails } from '../../api/networks'
import { listSome } from '../../model/problems'
import { useAnswer } from '../api/queries'
import { Card, formatDate, formatNumber, formatParcels, formatWeek, Loaded, Segmented } from '../ui'
import { ForecastChart } from './forecast-chart'
import { HeatMap } from './heat-map'
import { dailyPeaks, weeklyPeaks } from './place-peaks'

const SPANS = [
  { value: 'day', label: 'Recent days' },
  { value: 'week', label: 'All weeks' },
] as const

const RECENT_DAYS = 42

export function PlacePanel(props: { network: NetworkDetails; place: Place; name: string; about: string }): ReactNode {
  const { network, place, name, about } = props
  const [each, setEach] = useState<'day' | 'week'>('day')
  const query = useAnswer(
    'getPlaceDemand',
    { networkId: network.networkId, place },
    { placeholderData: keepPreviousData },
  )
  return (
    <Card
      className="place-panel"
      title={name}
      subtitle={about}
      actions={<Segmented label="Chart" options={SPANS} value={each} onChange={setEach} />}
    >
      <Loaded query={query}>{(demand) => demand && <PlaceCharts demand={demand} each={each} />}</Loaded>
    </Card>
  )
}

function PlaceCharts({ demand, each }: { demand: PlaceDemand; each: 'day' | 'week' }): ReactNode {
  const { capacity, forecastWeeks, heatMap, history, freakDays } = demand
  const peaks = useMemo(() => (each === 'day' ? dailyPeaks(demand, RECENT_DAYS) : weeklyPeaks(demand)), [demand, each])
  const next = forecastWeeks.at(0)
  const setAside = [...new Set(freakDays.map(({ date }) => date))].sort().reverse().map(formatDate)
  return (
    <>
      {next && (
        <p className="figures">
          Holds <strong>{formatParcels(capacity)}</strong>. In the {formatWeek(next.week)}, expect a peak of about{' '}
          <strong>{formatNumber(next.p50)}</strong>, and rarely over {formatNumber(next.p95)}.
        </p>
      )}
      <ForecastChart {...{ peaks, each, capacity }} />
      {setAside.length > 0 && (
        <p className="muted small">Left out of the forecast as one-off days at a hub: {listSome(setAside, 3)}.</p>
      )}
      <HeatMap {...heatMap} isExpected={history === null} />
    </>
  )
}
