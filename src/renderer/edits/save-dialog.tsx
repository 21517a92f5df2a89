import { useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import { call } from '../api/client'
import { navigate } from '../shell/navigation'
import { useSignature } from '../shell/signature'
import { ActionDialog, Checkbox } from '../ui'
import { EditList, EditWarnings } from './edit-list'
import type { Editing } from './use-editing'

interface SaveDialogProps {
  readonly run: Run
  readonly editing: Editing
  readonly replans: boolean
  readonly onClose: () => void
}

export function SaveDialog({ run, editing, replans, onClose }: SaveDialogProps): ReactNode {
  const { fields, sign } = useSignature({ example: 'Street dug up' })
  const [replan, setReplan] = useState(replans)

  async function save(): Promise<void> {
    const signature = await sign()
    const { runId } = await call('saveEdits', { runId: run.runId, changes: [...editing.changes], replan, signature })
    editing.markSaved(runId)
    navigate('plan', runId)
  }

  return (
    <ActionDialog
      title="Save the edited plan"
      description="It becomes a new run, which you can compare and approve. This one stays as it is."
      size="medium"
      action={replan ? 'Save and re-plan the rest' : 'Save as a new run'}
      onAction={save}
      onClose={onClose}
    >
      {fields}
      <EditList plan={editing.plan} layout={run.layout} />
      <EditWarnings plan={editing.plan} />
      <div>
        <Checkbox label="Re-plan the rest around these edits" checked={replan} onChange={setReplan} />
        <p className="muted small">
          The hubs that you edited keep that week’s moves. All other hubs, and later weeks, are planned again. To hold a
          hub for longer, pin it.
        </p>
      </div>
    </ActionDialog>
  )
}
