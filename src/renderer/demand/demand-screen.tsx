import { FileSpreadsheet } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Button, EmptyState, formatDate, Page, Tabs } from '../ui'
import { BacktestTab } from './backtest-tab'
import './demand.css'
import { EventsTab } from './events-tab'
import { ForecastTab } from './forecast-tab'

const TABS = [
  { value: 'forecast', label: 'Forecast' },
  { value: 'backtest', label: 'How past forecasts held' },
  { value: 'events', label: 'Events' },
] as const

/** `detail` is a tab, or a place to start from, such as `hub:H12`. */
export function DemandScreen({ network, detail }: ScreenProps): ReactNode {
  const { history, demand } = network
  const tab = TABS.find(({ value }) => value === detail)?.value ?? 'forecast'
  const [placeKey, setPlaceKey] = useState(tab === 'forecast' ? detail : undefined)
  return (
    <Page title="Demand" subtitle={history && `History from ${formatDate(history.from)} to ${formatDate(history.to)}`}>
      <Tabs label="Demand" tabs={TABS} value={tab} onChange={(chosen) => navigate('demand', chosen)}>
        {tab === 'forecast' &&
          (demand === 'none' ? (
            <NoHistory>The forecast is made from the parcels that came in past weeks.</NoHistory>
          ) : (
            <ForecastTab network={network} placeKey={placeKey} onChoose={setPlaceKey} />
          ))}
        {tab === 'backtest' &&
          (history ? (
            <BacktestTab networkId={network.networkId} />
          ) : (
            <NoHistory>Past forecasts are checked against the parcels that really came.</NoHistory>
          ))}
        {tab === 'events' && <EventsTab network={network} />}
      </Tabs>
    </Page>
  )
}

function NoHistory({ children }: { children: string }): ReactNode {
  const importHistory = (
    <Button variant="primary" onClick={() => navigate('data', 'files')}>
      Import an export
    </Button>
  )
  return (
    <EmptyState icon={FileSpreadsheet} title="There is no history yet" action={importHistory}>
      {children} Import a carrier export to see it here.
    </EmptyState>
  )
}
