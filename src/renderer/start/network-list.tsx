import { Download, Ellipsis, Pencil, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkSummary } from '../../api/networks'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { useCommand } from '../shell/commands'
import { saveAndNotify } from '../shell/downloads'
import { openNetwork } from '../shell/preferences'
import {
  ActionDialog,
  actionsColumn,
  Badge,
  Button,
  IconButton,
  Menu,
  MenuItem,
  MenuSeparator,
  momentColumn,
  NameDialog,
  Segmented,
  t,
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
      heading: t('start.list.network'),
      value: ({ name }) => name,
      render: (network) => (
        <div className="row">
          <span className="truncate">{network.name}</span>{' '}
          {network === current && <Badge tone="info">{t('start.list.current')}</Badge>}
        </div>
      ),
    },
    { heading: t('ui.hubs'), isNumeric: true, width: 80, value: ({ hubCount }) => hubCount },
    { heading: t('data.history'), width: 230, value: ({ history }) => history?.to, render: describeDemand },
    momentColumn(t('start.list.last-changed'), ({ changedAt }) => changedAt),
    actionsColumn(
      (network) => <NetworkActions network={network} onTask={(task) => setDoing({ task, network })} />,
      104,
    ),
  ]
  return (
    <>
      <h2 className="start-heading">{t('start.list.title')}</h2>
      <Table label={t('start.list.title')} columns={columns} rows={networks} rowKey={({ networkId }) => networkId} />
      {doing && <TaskDialog {...doing} onClose={() => setDoing(null)} />}
    </>
  )
}

function describeDemand({ history, demand }: NetworkSummary): string {
  if (history) return t('data.history-span', history)
  return t(demand === 'scenarios' ? 'start.list.scenarios' : 'data.no-history')
}

function NetworkActions({ network, onTask }: { network: NetworkSummary; onTask: (task: Task) => void }): ReactNode {
  const { networkId, name } = network
  const open = (): void => void openNetwork(networkId, 'this-week').catch(toastError)
  return (
    <div className="row">
      <Button size="small" aria-label={t('start.list.open-named', { name })} onClick={open}>
        {t('start.list.open')}
      </Button>
      <Menu trigger={<IconButton label={t('ui.more-for', { name })} icon={Ellipsis} size="small" />}>
        <MenuItem icon={Pencil} onSelect={() => onTask('rename')}>
          {t('ui.rename-ellipsis')}
        </MenuItem>
        <MenuItem icon={Download} onSelect={() => onTask('export')}>
          {t('start.export.open')}
        </MenuItem>
        <MenuSeparator />
        <MenuItem icon={Trash2} onSelect={() => onTask('delete')}>
          {t('ui.delete-ellipsis')}
        </MenuItem>
      </Menu>
    </div>
  )
}

const FORMATS = (['workbook', 'folder'] as const).map((value) => ({
  value,
  label: t('start.export.choice', { value }),
}))

function TaskDialog(props: { task: Task; network: NetworkSummary; onClose: () => void }): ReactNode {
  const { task, network, onClose } = props
  const { networkId, name } = network
  const onName = (chosen: string): Promise<null> => call('renameNetwork', { networkId, name: chosen })
  const [format, setFormat] = useState<'workbook' | 'folder'>('folder')
  switch (task) {
    case 'rename':
      return <NameDialog title={t('start.rename')} {...{ name, onName, onClose }} />
    case 'export':
      return (
        <ActionDialog
          title={t('start.export.title', { name })}
          description={t('start.export.about')}
          action={t('start.export.action')}
          onAction={() => call('exportCase', { networkId, format }).then(saveAndNotify)}
          onClose={onClose}
        >
          <Segmented label={t('start.export.format')} options={FORMATS} value={format} onChange={setFormat} />
        </ActionDialog>
      )
    case 'delete':
      return (
        <ActionDialog
          title={t('ui.delete-named', { name })}
          description={t('start.delete.about')}
          action={t('start.delete.action')}
          isDestructive
          onAction={() => call('deleteNetwork', { networkId })}
          onClose={onClose}
        />
      )
  }
}
