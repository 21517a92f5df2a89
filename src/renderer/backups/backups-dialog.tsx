import { Archive } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { KEPT_DAYS, KEPT_WEEKS } from '../../model/backups'
import { call } from '../api/client'
import { useAction, useAnswer } from '../api/queries'
import { useCommand } from '../shell/commands'
import { saveAndTell } from '../shell/downloads'
import { ActionDialog, Button, Dialog, ErrorNotice, ProgressBar } from '../ui'
import { BackupTable } from './backup-table'
import './backups.css'

/** The sidebar's way to the backups, which also takes their menu commands. */
export function BackupsButton(): ReactNode {
  const [shown, show] = useState<'backups' | 'copy' | null>(null)
  const onClose = (): void => show(null)
  useCommand('open-backups', () => show('backups'))
  useCommand('save-copy', () => show('copy'))
  return (
    <>
      <button className="sidebar-item" onClick={() => show('backups')}>
        <Archive aria-hidden /> Backups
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
  const footer = (
    <>
      <Button isBusy={backUp.isPending} disabled={isDamaged} onClick={() => backUp.mutate({})}>
        Back up now
      </Button>
      <Button disabled={isDamaged} onClick={onCopy}>
        Save a copy for a colleague…
      </Button>
      <Button variant="primary" className="push" onClick={onClose}>
        Done
      </Button>
    </>
  )
  return (
    <Dialog
      title="Backups"
      description={`hubshift backs up your work as you go and when you close it. It keeps your last ${KEPT_DAYS} working days and your last ${KEPT_WEEKS} weeks.`}
      size="medium"
      {...{ footer, onClose }}
    >
      <div className="backups stack">
        <ErrorNotice error={backUp.error} />
        <BackupTable isDamaged={isDamaged} />
        <CopyProgress />
        <p className="muted small">
          They are in {safety?.backupFolder}, on the same disk as your work. In case this computer is lost, save a copy
          somewhere else now and then.
        </p>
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
      title="Save a copy for a colleague"
      description="One file with everything: each network’s hubs, history, remembered columns, runs, studies and work orders, open ones included."
      action="Save the copy"
      onAction={() => call('exportWorkspace', {}).then(saveAndTell)}
      onClose={cancel}
    >
      <p>
        Your colleague opens it with File › Open Workspace. From then on the two are separate, so agree on who issues
        the orders.
      </p>
      <CopyProgress />
    </ActionDialog>
  )
}

function useCopyJob(): { jobId: number; label: string; share?: number } | undefined {
  return useAnswer('listJobs', {}).data?.find(({ kind }) => kind === 'backup')
}

function CopyProgress(): ReactNode {
  const job = useCopyJob()
  return job && <ProgressBar label={job.label} share={job.share} />
}
