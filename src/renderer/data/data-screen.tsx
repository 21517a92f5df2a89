import type { ComponentType, ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { RuleList } from '../rules/rule-list'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Page, Tabs } from '../ui'
import './data.css'
import { DepotsTab } from './depots-tab'
import { FilesTab } from './files-tab'
import { HubsTab } from './hubs-tab'
import { RosterTab } from './roster-tab'
import { SettingsTab } from './settings-tab'
import { StockTab } from './stock-tab'

const TABS: readonly { value: string; label: string; Content: ComponentType<{ network: NetworkDetails }> }[] = [
  { value: 'files', label: 'Files', Content: FilesTab },
  { value: 'hubs', label: 'Hubs', Content: HubsTab },
  { value: 'depots', label: 'Depots', Content: DepotsTab },
  { value: 'stock', label: 'Stock', Content: StockTab },
  { value: 'roster', label: 'Roster', Content: RosterTab },
  { value: 'rules', label: 'Rules', Content: RuleList },
  { value: 'settings', label: 'Settings', Content: SettingsTab },
]

/** `detail` is the tab. */
export function DataScreen({ network, detail }: ScreenProps): ReactNode {
  const { value, Content } = TABS.find((tab) => tab.value === detail) ?? TABS[0]
  return (
    <Page title="Data">
      <Tabs label="Data" tabs={TABS} value={value} onChange={(tab) => navigate('data', tab)}>
        <Content network={network} />
      </Tabs>
    </Page>
  )
}
