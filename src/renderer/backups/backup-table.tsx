import { Archive } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { BackupSummary } from '../../api/backups'
import type { BackupKind } from '../../model/backups'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import {
  ActionDialog,
  Button,
  counted,
  EmptyState,
  formatDate,
  formatMoment,
  formatNumber,
  Loaded,
  Notice,
  Table,
  type Column,
} from '../ui'

const KINDS: Record<BackupKind, string> = {
  automatic: 'Automatic',
  manual: 'Made by you',
  'before-upgrade': 'Before an upgrade',
  'before-restore': 'Before a restore',
  damaged: 'The damaged file',
}

function describeContents({ contents, kind }: BackupSummary): string {
  if (!contents) return kind === 'damaged' ? 'Kept for repair' : 'Damaged, or from a newer version'
  const { networks, runs, orders, historyTo } = contents
  const counts = [counted(networks, 'network'), counted(runs, 'run'), counted(orders, 'order')]
  return [...counts, ...(historyTo ? [`history to ${formatDate(historyTo)}`] : [])].join(', ')
}

export function BackupTable({ isDamaged }: { isDamaged: boolean }): ReactNode {
  const backups = useAnswer('listBackups', {}, { gcTime: 0 })
  const [chosen, setChosen] = useState<BackupSummary | null>(null)
  const columns: Column<BackupSummary>[] = [
    { heading: 'Made', width: 150, value: ({ madeAt }) => madeAt, render: ({ madeAt }) => formatMoment(madeAt) },
    { heading: 'Kind', width: 140, value: ({ kind }) => KINDS[kind] },
    { heading: 'Holds', render: describeContents },
    {
      heading: 'Size',
      unit: 'MB',
      width: 72,
      value: ({ bytes }) => bytes,
      render: ({ bytes }) => formatNumber(bytes / 2 ** 20, 1),
    },
    {
      heading: 'Actions',
      header: null,
      width: 96,
      render: (backup) =>
        backup.contents && (
          <Button
            size="small"
            aria-label={`Restore the backup of ${formatMoment(backup.madeAt)}`}
            onClick={() => setChosen(backup)}
          >
            Restore…
          </Button>
        ),
    },
  ]
  return (
    <>
      <Loaded query={backups}>
        {(rows) =>
          rows.length > 0 ? (
            <Table label="Backups" {...{ columns, rows }} rowKey={({ backupId }) => backupId} maxHeight={300} />
          ) : (
            <EmptyState icon={Archive} title="No backups yet">
              {isDamaged
                ? 'Export what can still be read, with Start › Your networks › Export as a case, and open it in a new workspace.'
                : 'The first is made by itself once you have a network. To make one at once, press Back up now.'}
            </EmptyState>
          )
        }
      </Loaded>
      {chosen && <RestoreDialog backup={chosen} isDamaged={isDamaged} onClose={() => setChosen(null)} />}
    </>
  )
}

function RestoreDialog(props: { backup: BackupSummary; isDamaged: boolean; onClose: () => void }): ReactNode {
  const { backup, isDamaged, onClose } = props
  return (
    <ActionDialog
      title={`Go back to ${formatMoment(backup.madeAt)}?`}
      description={`Every network goes back to how it was then: ${describeContents(backup)}.`}
      action="Restore this backup"
      onAction={() => call('restoreBackup', { backupId: backup.backupId })}
      onClose={onClose}
    >
      <p>
        {isDamaged
          ? 'Whatever is left of the present file is kept with the backups.'
          : 'Your work as it is now is kept as one more backup, so you can undo this. Any running plan is stopped.'}
      </p>
      <Notice tone="warning">
        Orders issued since then will be forgotten, and their numbers used again. If the crew has moved modules since,
        paste a stock count before you plan.
      </Notice>
    </ActionDialog>
  )
}
