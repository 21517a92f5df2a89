import type { ReactNode } from 'react'
import { RuleList } from '../rules/rule-list'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Page, t, Tabs } from '../ui'
import './data.css'
import { DepotsTab } from './depots-tab'
import { FilesTab } from './files-tab'
import { HubsTab } from './hubs-tab'
import { RosterTab } from './roster-tab'
import { SettingsTab } from './settings-tab'
import { StockTab } from './stock-tab'

const CONTENTS = {
  files: FilesTab,
  hubs: HubsTab,
  depots: DepotsTab,
  stock: StockTab,
  roster: RosterTab,
  rules: RuleList,
  settings: SettingsTab,
}
const TABS = (Object.keys(CONTENTS) as (keyof typeof CONTENTS)[]).map((value) => ({
  value,
  label: t(`data.tab.${value}`),
}))

/** `detail` is the tab. */
export function DataScreen({ network, detail }: ScreenProps): ReactNode {
  const { value } = TABS.find((tab) => tab.value === detail) ?? TABS[0]
  const Content = CONTENTS[value]
  return (
    <Page title={t('screen.data')}>
      <Tabs label={t('screen.data')} tabs={TABS} value={value} onChange={(tab) => navigate('data', tab)}>
        <Content network={network} />
      </Tabs>
    </Page>
  )
}
