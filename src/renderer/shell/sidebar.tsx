import { Check, ChevronsUpDown, Plus, Settings2, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import icon from '../../../resources/icon.svg'
import { SCREENS, type Screen } from '../../api/events'
import type { NetworkSummary } from '../../api/networks'
import type { Session } from '../../api/session'
import { HelpButton } from '../help/help-dialog'
import { BackupsButton } from '../backups/backups-dialog'
import { IconButton, Menu, MenuItem, MenuSeparator, ProgressBar, say, t, toastError } from '../ui'
import { runCommand } from './commands'
import { navigate } from './navigation'
import { openNetwork } from './preferences'
import { PreferencesDialog } from './preferences-dialog'
import { SCREEN_VIEWS } from './screens'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'

interface SidebarProps {
  readonly session: Session
  readonly networks: readonly NetworkSummary[]
  readonly network: NetworkSummary | undefined
  readonly screen: Screen
}

export function Sidebar(props: SidebarProps): ReactNode {
  const [showsPreferences, showPreferences] = useState(false)
  return (
    <aside className="sidebar" aria-label="hubshift">
      <div className="brand">
        <img src={icon} alt="" /> hubshift
      </div>
      <NetworkSwitcher {...props} />
      <nav aria-label={t('shell.screens')}>
        {SCREENS.map((screen, index) => {
          const [title, { Icon }] = [t(`screen.${screen}`), SCREEN_VIEWS[screen]]
          return (
            <button
              key={screen}
              className="sidebar-item"
              title={t('shell.screen-shortcut', { title, digit: index + 1 })}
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
      <button className="sidebar-item" onClick={() => showPreferences(true)}>
        <Settings2 aria-hidden /> {t('preferences.title')}
      </button>
      {showsPreferences && <PreferencesDialog session={props.session} onClose={() => showPreferences(false)} />}
    </aside>
  )
}

function NetworkSwitcher({ networks, network, screen }: SidebarProps): ReactNode {
  if (!network) return null
  const trigger = (
    <button className="network-switcher" title={network.name}>
      <span className="truncate">
        <span className="visually-hidden">{t('shell.network')} </span>
        <strong>{network.name}</strong>
        <br />
        <span className="muted small">{t('unit.hubs', { count: network.hubCount })}</span>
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
        {t('start.new-network')}
      </MenuItem>
    </Menu>
  )
}

/** All long work shows here, whichever screen began it, and can be cancelled here. */
function RunningJobs(): ReactNode {
  const jobs = useAnswer('listJobs', {}).data ?? []
  return (
    <div className="jobs">
      {jobs.map(({ jobId, kind, label, share }) => (
        <div key={jobId} className="job">
          <span className="small">{say(label)}</span>
          <IconButton
            label={t('shell.end-job', { kind, label })}
            icon={X}
            size="small"
            onClick={() => void call('cancelJob', { jobId }).catch(toastError)}
          />
          <ProgressBar label={say(label)} share={share} />
        </div>
      ))}
    </div>
  )
}
