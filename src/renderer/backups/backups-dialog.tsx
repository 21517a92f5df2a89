import { Archive } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Job } from '../../api/events'
import { KEPT_DAYS, KEPT_WEEKS } from '../../model/backups'
import { call } from '../api/client'
import { useAction, useAnswer } from '../api/queries'
import { useCommand } from '../shell/commands'
import { saveAndNotify } from '../shell/downloads'
import { ActionDialog, Button, Dialog, ErrorNotice, ProgressBar, say, t } from '../ui'
import { BackupTable } from './backup-table'
import './backups.css'

/** The sidebar's button, which also handles the menu commands for backups. */
export function BackupsButton(): ReactNode {
  const [shown, show] = useState<'backups' | 'copy' | null>(null)
  const onClose = (): void => show(null)
  useCommand('open-backups', () => show('backups'))
  useCommand('save-copy', () => show('copy'))
  return (
    <>
      <button className="sidebar-item" onClick={() => show('backups')}>
        <Archive aria-hidden /> {t('backup.title')}
      </button>
      {shown === 'backups' && <BackupsDialog onClose={onClose} onCopy={() => show('copy')} />}
      {shown === 'copy' && <CopyDialog onClose={onClose} />}
    </>
  )
}

function BackupsDialog({ onClose, onCopy }: { onClose: () => void; onCopy: () => void }): ReactNode {
  const safety = useAnswer('getSafety', {}).data
  const backUp = useAction('backUpNow')
  const isDamaged = Boolean(safety?.damage)
  const description = t('backup.about', { days: KEPT_DAYS, weeks: KEPT_WEEKS })
  const footer = (
    <>
      <Button isBusy={backUp.isPending} disabled={isDamaged} onClick={() => backUp.mutate({})}>
        {t('backup.now')}
      </Button>
      <Button disabled={isDamaged} onClick={onCopy}>
        {t('backup.copy.open')}
      </Button>
      <Button variant="primary" className="push" onClick={onClose}>
        {t('ui.done')}
      </Button>
    </>
  )
  return (
    <Dialog title={t('backup.title')} size="medium" {...{ description, footer, onClose }}>
      <div className="backups stack">
        <ErrorNotice error={backUp.error} />
        <BackupTable isDamaged={isDamaged} />
        <CopyProgress />
        <p className="muted small">{t('backup.folder-advice', { folder: safety?.backupFolder })}</p>
      </div>
    </Dialog>
  )
}

function CopyDialog({ onClose }: { onClose: () => void }): ReactNode {
  const job = useCopyJob()
  function cancel(): void {
    if (job) call('cancelJob', { jobId: job.jobId }).catch(() => {})
    onClose()
  }
  return (
    <ActionDialog
      title={t('backup.copy.title')}
      description={t('backup.copy.about')}
      action={t('backup.copy.action')}
      onAction={() => call('exportWorkspace', {}).then(saveAndNotify)}
      onClose={cancel}
    >
      <p>{t('backup.copy.advice')}</p>
      <CopyProgress />
    </ActionDialog>
  )
}

function useCopyJob(): Job | undefined {
  return useAnswer('listJobs', {}).data?.find(({ kind }) => kind === 'backup')
}

function CopyProgress(): ReactNode {
  const job = useCopyJob()
  return job && <ProgressBar label={say(job.label)} share={job.share} />
}
