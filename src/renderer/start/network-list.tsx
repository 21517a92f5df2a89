import { Download, Ellipsis, Pencil, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkSummary } from '../../api/networks'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { useCommand } from '../shell/commands'
import { saveAndTell } from '../shell/downloads'
import { openNetwork } from '../shell/preferences'
import {
  ActionDialog,
  Badge,
  Button,
  formatDate,
  formatMoment,
  IconButton,
  Menu,
  MenuItem,
  MenuSeparator,
  NameDialog,
  Segmented,
  Table,
  toastError,
  type Column,
} from '../ui'

type Task = 'rename' | 'export' | 'delete'

export function NetworkList({ networks }: { networks: readonly NetworkSummary[] }): ReactNode {
  const openId = useAnswer('getSession', {}).data?.preferences.networkId
  const current = networks.find(({ networkId }) => networkId === openId) ?? networks[0]
  const [doing, setDoing] = useState<{ task: Task; network: NetworkSummary } | null>(null)
  useCommand('export-case', () => setDoing({ task: 'export', network: current }))

  const columns: Column<NetworkSummary>[] = [
    {
      heading: 'Network',
      value: ({ name }) => name,
      render: (network) => (
        <div className="row">
          <span className="truncate">{network.name}</span> {network === current && <Badge tone="info">Current</Badge>}
        </div>
      ),
    },
    { heading: 'Hubs', isNumeric: true, width: 80, value: ({ hubCount }) => hubCount },
    { heading: 'History', width: 230, value: ({ history }) => history?.to, render: describeDemand },
    {
      heading: 'Last changed',
      width: 160,
      value: ({ changedAt }) => changedAt,
      render: ({ changedAt }) => formatMoment(changedAt),
    },
    {
      heading: 'Actions',
      header: null,
      width: 104,
      render: (network) => <NetworkActions network={network} onTask={(task) => setDoing({ task, network })} />,
    },
  ]
  return (
    <>
      <h2 className="start-heading">Your networks</h2>
      <Table label="Your networks" columns={columns} rows={networks} rowKey={({ networkId }) => networkId} />
      {doing && <TaskDialog {...doing} onClose={() => setDoing(null)} />}
    </>
  )
}

function describeDemand({ history, demand }: NetworkSummary): string {
  if (history) return `${formatDate(history.from)} to ${formatDate(history.to)}`
  return demand === 'scenarios' ? 'Scenarios instead' : 'None yet'
}

function NetworkActions({ network, onTask }: { network: NetworkSummary; onTask: (task: Task) => void }): ReactNode {
  const { networkId, name } = network
  return (
    <div className="row">
      <Button
        size="small"
        aria-label={`Open ${name}`}
        onClick={() => void openNetwork(networkId, 'this-week').catch(toastError)}
      >
        Open
      </Button>
      <Menu trigger={<IconButton label={`More for ${name}`} icon={Ellipsis} size="small" />}>
        <MenuItem icon={Pencil} onSelect={() => onTask('rename')}>
          Rename…
        </MenuItem>
        <MenuItem icon={Download} onSelect={() => onTask('export')}>
          Export as a case…
        </MenuItem>
        <MenuSeparator />
        <MenuItem icon={Trash2} onSelect={() => onTask('delete')}>
          Delete…
        </MenuItem>
      </Menu>
    </div>
  )
}

const FORMATS = [
  { value: 'workbook', label: 'One workbook' },
  { value: 'folder', label: 'A folder of CSV files' },
] as const

function TaskDialog({
  task,
  network,
  onClose,
}: {
  task: Task
  network: NetworkSummary
  onClose: () => void
}): ReactNode {
  const { networkId, name } = network
  const [format, setFormat] = useState<'workbook' | 'folder'>('folder')
  switch (task) {
    case 'rename':
      return (
        <NameDialog
          title="Rename the network"
          {...{ name, onClose }}
          onName={(chosen) => call('renameNetwork', { networkId, name: chosen })}
        />
      )
    case 'export':
      return (
        <ActionDialog
          title={`Export ${name} as a case`}
          description="A case holds the hubs, settings and history, and the stock that the next plan starts from. A colleague who opens it gets the same plan. Runs and work orders stay here: to pass those on too, use Backups › Save a copy for a colleague."
          action="Export"
          onAction={() => call('exportCase', { networkId, format }).then(saveAndTell)}
          onClose={onClose}
        >
          <Segmented label="Format" options={FORMATS} value={format} onChange={setFormat} />
        </ActionDialog>
      )
    case 'delete':
      return (
        <ActionDialog
          title={`Delete ${name}?`}
          description="Its hubs, history, runs and work orders are deleted, and only a backup could bring them back. To keep its data, export it as a case first."
          action="Delete the network"
          isDestructive
          onAction={() => call('deleteNetwork', { networkId })}
          onClose={onClose}
        />
      )
  }
}
