import { keepPreviousData } from '@tanstack/react-query'
import { useMemo, useState, type ReactNode } from 'react'
import { type Place, type PlaceDemand, type PlaceOutlook } from '../../api/demand'
import type { NetworkDetails } from '../../api/networks'
import { msg, someOf } from '../../model/message'
import { useAnswer } from '../api/queries'
import { choicesOf, strong } from '../plan/wording'
import { Card, formatDate, Loaded, rich, Segmented, t } from '../ui'
import { DoorSizes } from './door-sizes'
import { ForecastChart } from './forecast-chart'
import { HeatMap } from './heat-map'
import { peaksByDay, peaksByWeek } from './place-peaks'

const SPANS = choicesOf('demand-ui.span', ['day', 'week'])

const RECENT_DAYS = 42

interface PlacePanelProps {
  readonly network: NetworkDetails
  /** Without one, the whole network. */
  readonly shown?: { readonly place: Place; readonly name: string; readonly about: string } & Pick<
    PlaceOutlook,
    'sizes'
  >
}

export function PlacePanel({ network, shown }: PlacePanelProps): ReactNode {
  const { place = 'network', name = network.name, about = t('demand-ui.network-total') } = shown ?? {}
  const [each, setEach] = useState<'day' | 'week'>('day')
  const { networkId } = network
  const isHub = place !== 'network' && 'hubId' in place
  const query = useAnswer('getPlaceDemand', { networkId, place }, { placeholderData: keepPreviousData })
  return (
    <Card
      className="place-panel"
      title={name}
      subtitle={about}
      actions={<Segmented label={t('demand-ui.chart')} options={SPANS} value={each} onChange={setEach} />}
    >
      <Loaded query={query}>
        {(demand) => demand && <PlaceCharts {...{ demand, each, isHub }} sizes={shown?.sizes} />}
      </Loaded>
    </Card>
  )
}

function PlaceCharts(
  props: { demand: PlaceDemand; each: 'day' | 'week'; isHub: boolean } & Pick<PlaceOutlook, 'sizes'>,
): ReactNode {
  const { demand, each, isHub, sizes } = props
  const { capacity, forecastWeeks, heatMap, history, freakDays, fullDays } = demand
  const peaks = useMemo(() => (each === 'day' ? peaksByDay(demand, RECENT_DAYS) : peaksByWeek(demand)), [demand, each])
  const next = forecastWeeks.at(0)
  const outlook = next && msg('demand-ui.outlook', { ...next, capacity: Math.round(capacity) })
  const leftOut = [...new Set(freakDays.map(({ date }) => date))].sort().reverse().map(formatDate)
  const full = fullDays.filter((date) => date >= peaks[0].date)
  return (
    <>
      {outlook && <p className="figures">{rich(outlook, { strong })}</p>}
      {sizes && sizes.length > 1 && <DoorSizes sizes={sizes} />}
      <ForecastChart {...{ peaks, each, capacity }} />
      {full.length > 0 && (
        <p className="muted small">{t('demand-ui.estimated', { count: full.length, last: full.at(-1)!, isHub })}</p>
      )}
      {leftOut.length > 0 && <p className="muted small">{t('demand-ui.left-out', { days: someOf(leftOut, 3) })}</p>}
      <HeatMap {...heatMap} isExpected={history === null} />
    </>
  )
}
