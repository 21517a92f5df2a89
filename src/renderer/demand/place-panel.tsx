import { keepPreviousData } from '@tanstack/react-query'
import { useMemo, useState, type ReactNode } from 'react'
import type { Place, PlaceDemand } from '../../api/demand'
import type { NetworkDetails } from '../../api/networks'
import { msg, someOf } from '../../model/message'
import { useAnswer } from '../api/queries'
import { choicesOf, strong } from '../plan/wording'
import { Card, formatDate, formatParcels, Loaded, rich, Segmented, t } from '../ui'
import { ForecastChart } from './forecast-chart'
import { HeatMap } from './heat-map'
import { dailyPeaks, weeklyPeaks } from './place-peaks'

const SPANS = choicesOf('demand-ui.span', ['day', 'week'])

const RECENT_DAYS = 42

export function PlacePanel(props: { network: NetworkDetails; place: Place; name: string; about: string }): ReactNode {
  const { network, place, name, about } = props
  const [each, setEach] = useState<'day' | 'week'>('day')
  const { networkId } = network
  const query = useAnswer('getPlaceDemand', { networkId, place }, { placeholderData: keepPreviousData })
  return (
    <Card
      className="place-panel"
      title={name}
      subtitle={about}
      actions={<Segmented label={t('demand-ui.chart')} options={SPANS} value={each} onChange={setEach} />}
    >
      <Loaded query={query}>{(demand) => demand && <PlaceCharts demand={demand} each={each} />}</Loaded>
    </Card>
  )
}

function PlaceCharts({ demand, each }: { demand: PlaceDemand; each: 'day' | 'week' }): ReactNode {
  const { capacity, forecastWeeks, heatMap, history, freakDays } = demand
  const peaks = useMemo(() => (each === 'day' ? dailyPeaks(demand, RECENT_DAYS) : weeklyPeaks(demand)), [demand, each])
  const next = forecastWeeks.at(0)
  const outlook = next && msg('demand-ui.outlook', { ...next, capacity: formatParcels(capacity) })
  const leftOut = [...new Set(freakDays.map(({ date }) => date))].sort().reverse().map(formatDate)
  return (
    <>
      {outlook && <p className="figures">{rich(outlook, { strong })}</p>}
      <ForecastChart {...{ peaks, each, capacity }} />
      {leftOut.length > 0 && <p className="muted small">{t('demand-ui.left-out', { days: someOf(leftOut, 3) })}</p>}
      <HeatMap {...heatMap} isExpected={history === null} />
    </>
  )
}
