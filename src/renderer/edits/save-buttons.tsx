import { useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import { Button, LinkButton, t } from '../ui'
import { SaveDialog } from './save-dialog'
import type { Editing } from './use-editing'

/** Shown instead of the button that approves, while there are unsaved edits. */
export function SaveButtons({ run, editing }: { run: Run; editing: Editing }): ReactNode {
  const [saving, setSaving] = useState<{ replans: boolean }>()
  const disabled = !editing.plan.edits?.length
  return (
    <>
      <Button variant="primary" disabled={disabled} onClick={() => setSaving({ replans: false })}>
        {t('edit-ui.save-edits')}
      </Button>
      <span className="small">
        <LinkButton disabled={disabled} onClick={() => setSaving({ replans: true })}>
          {t('edit-ui.replan-rest')}
        </LinkButton>
      </span>
      {saving && <SaveDialog {...{ run, editing }} replans={saving.replans} onClose={() => setSaving(undefined)} />}
    </>
  )
}
