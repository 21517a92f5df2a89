import { useState, type ReactNode } from 'react'
import { choicesOf } from '../plan/wording'
import { SeasonTab } from '../season/season-tab'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Page, t, Tabs } from '../ui'
import { BacktestTab } from './backtest-tab'
import './demand.css'
import { EventsTab } from './events-tab'
import { ForecastTab } from './forecast-tab'
import { NoHistory } from './no-history'

const TABS = choicesOf('demand-ui.tab', ['forecast', 'backtest', 'events', 'season'])

/** `detail` is a tab, or a place to start from, such as `hub:H12`. */
export function DemandScreen({ network, detail }: ScreenProps): ReactNode {
  const { history, demand } = network
  const tab = TABS.find(({ value }) => value === detail)?.value ?? 'forecast'
  const [placeKey, setPlaceKey] = useState(tab === 'forecast' ? detail : undefined)
  return (
    <Page title={t('screen.demand')} subtitle={history && t('demand-ui.history-span', history)}>
      <Tabs label={t('screen.demand')} tabs={TABS} value={tab} onChange={(chosen) => navigate('demand', chosen)}>
        {tab === 'forecast' &&
          (demand === 'none' ? (
            <NoHistory title={t('demand-ui.no-history')}>{t('demand-ui.forecast-needs-history')}</NoHistory>
          ) : (
            <ForecastTab network={network} placeKey={placeKey} onChoose={setPlaceKey} />
          ))}
        {tab === 'backtest' &&
          (history ? (
            <BacktestTab networkId={network.networkId} />
          ) : (
            <NoHistory title={t('demand-ui.no-history')}>{t('demand-ui.backtest-needs-history')}</NoHistory>
          ))}
        {tab === 'events' && <EventsTab network={network} />}
        {tab === 'season' && <SeasonTab network={network} />}
      </Tabs>
    </Page>
  )
}
