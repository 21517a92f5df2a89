import { useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import { editsOf } from '../../model/edits'
import { useAction } from '../api/queries'
import { navigate } from '../shell/navigation'
import { Button, LinkButton, t, toastError } from '../ui'
import { SaveDialog } from './save-dialog'
import type { Editing } from './use-editing'

/** Shown instead of the button that approves, while there are unsaved edits. */
export function SaveButtons({ run, editing }: { run: Run; editing: Editing }): ReactNode {
  const [saving, setSaving] = useState<{ replans: boolean }>()
  const save = useAction('saveEdits')
  if (editing.plan.trip_faults) {
    return (
      <>
        <Button variant="primary" disabled>
          {t('edit-ui.save-edits')}
        </Button>
        <span className="small">{t('trip-ui.mend-to-save')}</span>
      </>
    )
  }
  if (editsOf(editing.plan).length === 0) {
    // Every saved edit has been taken back, but the other moves may still be those that were made to fit them.
    const request = { runId: run.runId, changes: [...editing.changes], replan: true, signature: {} }
    const replan = (): void => void save.mutateAsync(request).then(({ runId }) => navigate('plan', runId), toastError)
    return (
      <Button variant="primary" isBusy={save.isPending} onClick={replan}>
        {t('draft.plan-without-edits')}
      </Button>
    )
  }
  return (
    <>
      <Button variant="primary" onClick={() => setSaving({ replans: false })}>
        {t('edit-ui.save-edits')}
      </Button>
      <span className="small">
        <LinkButton onClick={() => setSaving({ replans: true })}>{t('edit-ui.replan-rest')}</LinkButton>
      </span>
      {saving && <SaveDialog {...{ run, editing }} replans={saving.replans} onClose={() => setSaving(undefined)} />}
    </>
  )
}
