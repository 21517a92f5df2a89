import { useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import { call } from '../api/client'
import { navigate } from '../shell/navigation'
import { useSignature } from '../shell/signature'
import { ActionDialog, Checkbox, t } from '../ui'
import { EditList } from './edit-list'
import type { Editing } from './use-editing'

interface SaveDialogProps {
  readonly run: Run
  readonly editing: Editing
  readonly replans: boolean
  readonly onClose: () => void
}

export function SaveDialog({ run, editing, replans, onClose }: SaveDialogProps): ReactNode {
  const { fields, sign } = useSignature({ example: t('edit-ui.note-example') })
  const [replan, setReplan] = useState(replans)

  async function save(): Promise<void> {
    const signature = await sign()
    const { runId } = await call('saveEdits', { runId: run.runId, changes: [...editing.changes], replan, signature })
    navigate('plan', runId)
  }

  return (
    <ActionDialog
      title={t('edit-ui.save-title')}
      description={t('edit-ui.save-help')}
      size="medium"
      action={replan ? t('edit-ui.save-and-replan') : t('edit-ui.save-as-run')}
      onAction={save}
      onClose={onClose}
    >
      {fields}
      <EditList plan={editing.plan} layout={run.layout} />
      <div>
        <Checkbox label={t('edit-ui.replan-option')} checked={replan} onChange={setReplan} />
        <p className="muted small">{t(editing.plan.weeks[0].trips ? 'trip-ui.replan-help' : 'edit-ui.replan-help')}</p>
      </div>
    </ActionDialog>
  )
}
