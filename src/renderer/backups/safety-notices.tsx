import { X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Safety } from '../../api/backups'
import { worded } from '../../text/say'
import { useAction, useAnswer } from '../api/queries'
import { runCommand } from '../shell/commands'
import { Button, formatMoment, IconButton, Notice, t, toastError, type Tone } from '../ui'
import './backups.css'

/** Above every screen: what puts the planner's data at risk, and the restore that has just been made. */
export function SafetyNotices(): ReactNode {
  const safety = useAnswer('getSafety', {}).data
  if (!safety) return null
  const { damage, backupFailure, folderWarning, restored } = worded(safety, 'screen')
  const showBackups = <Button onClick={() => runCommand('open-backups')}>{t('backup.show')}</Button>
  return (
    <div className="safety-notices">
      {damage && (
        <Notice tone="danger" title={t('backup.cannot-save')} action={showBackups}>
          {damage}
        </Notice>
      )}
      {backupFailure && !damage && (
        <Dismissable key={backupFailure} tone="warning" title={t('backup.failing')} action={showBackups}>
          {backupFailure}
        </Dismissable>
      )}
      {folderWarning && <Dismissable tone="warning">{folderWarning}</Dismissable>}
      {restored && <Restored {...restored} />}
    </div>
  )
}

function Restored({ madeAt, isUndo, undo }: NonNullable<Safety['restored']>): ReactNode {
  const restore = useAction('restoreBackup')
  const action = undo && !isUndo && (
    <Button isBusy={restore.isPending} onClick={() => restore.mutate({ backupId: undo }, { onError: toastError })}>
      {t('backup.restore.undo')}
    </Button>
  )
  return (
    <Dismissable tone="good" action={action}>
      {t('backup.restore.done', { isUndo, moment: formatMoment(madeAt) })}
    </Dismissable>
  )
}

function Dismissable(props: { tone: Tone; title?: string; action?: ReactNode; children: ReactNode }): ReactNode {
  const [isDismissed, setDismissed] = useState(false)
  const actions = (
    <>
      {props.action}
      <IconButton label={t('ui.dismiss')} icon={X} onClick={() => setDismissed(true)} />
    </>
  )
  return !isDismissed && <Notice {...props} action={actions} />
}
