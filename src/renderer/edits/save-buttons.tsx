import { useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import { Button, LinkButton } from '../ui'
import { SaveDialog } from './save-dialog'
import type { Editing } from './use-editing'

/** In the place of approval, while there are unsaved edits. */
export function SaveButtons({ run, editing }: { run: Run; editing: Editing }): ReactNode {
  const [saving, setSaving] = useState<{ replans: boolean }>()
  const disabled = !editing.plan.edits?.length
  return (
    <>
      <Button variant="primary" disabled={disabled} onClick={() => setSaving({ replans: false })}>
        Save edits…
      </Button>
      <span className="small">
        <LinkButton disabled={disabled} onClick={() => setSaving({ replans: true })}>
          Re-plan the rest…
        </LinkButton>
      </span>
      {saving && <SaveDialog {...{ run, editing }} replans={saving.replans} onClose={() => setSaving(undefined)} />}
    </>
  )
}
