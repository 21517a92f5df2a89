import { Check, ChevronsUpDown, Plus, Settings2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import icon from '../../../resources/icon.svg'
import { SCREENS, type Screen } from '../../api/events'
import type { NetworkSummary } from '../../api/networks'
import type { Session } from '../../api/session'
import { HelpButton } from '../help/help-button'
import { BackupsButton } from '../backups/backups-dialog'
import { counted, Menu, MenuItem, MenuSeparator, toastError } from '../ui'
import { runCommand } from './commands'
import { RunningJobs } from './jobs'
import { navigate } from './navigation'
import { openNetwork } from './preferences'
import { PreferencesDialog } from './preferences-dialog'
import { SCREEN_LABELS } from './screens'

interface SidebarProps {
  readonly session: Session
  readonly networks: readonly NetworkSummary[]
  readonly network: NetworkSummary | undefined
  readonly screen: Screen
}

export function Sidebar(props: SidebarProps): ReactNode {
  const [isPreferring, setPreferring] = useState(false)
  return (
    <aside className="sidebar" aria-label="hubshift">
      <div className="brand">
        <img src={icon} alt="" /> hubshift
      </div>
      <NetworkSwitcher {...props} />
      <nav aria-label="Screens">
        {SCREENS.map((screen, index) => {
          const { title, icon: Icon } = SCREEN_LABELS[screen]
          return (
            <button
              key={screen}
              className="sidebar-item"
              title={`${title} (Ctrl+${index + 1})`}
              aria-current={screen === props.screen ? 'page' : undefined}
              onClick={() => navigate(screen)}
            >
              <Icon aria-hidden /> {title}
            </button>
          )
        })}
      </nav>
      <RunningJobs />
      <HelpButton />
      <BackupsButton />
      <button className="sidebar-item" onClick={() => setPreferring(true)}>
        <Settings2 aria-hidden /> Preferences
      </button>
      {isPreferring && <PreferencesDialog session={props.session} onClose={() => setPreferring(false)} />}
    </aside>
  )
}

function NetworkSwitcher({ networks, network, screen }: SidebarProps): ReactNode {
  if (!network) return null
  const trigger = (
    <button className="network-switcher" title={network.name}>
      <span className="truncate">
        <span className="visually-hidden">Network: </span>
        <strong>{network.name}</strong>
        <br />
        <span className="muted small">{counted(network.hubCount, 'hub')}</span>
      </span>
      <ChevronsUpDown aria-hidden />
    </button>
  )
  return (
    <Menu trigger={trigger} align="start">
      {networks.map(({ networkId, name }) => (
        <MenuItem
          key={networkId}
          icon={networkId === network.networkId ? Check : undefined}
          onSelect={() => void openNetwork(networkId, screen === 'start' ? 'this-week' : screen).catch(toastError)}
        >
          {name}
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem icon={Plus} onSelect={() => runCommand('new-network')}>
        New network…
      </MenuItem>
    </Menu>
  )
}
