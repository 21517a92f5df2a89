import { Pencil, Redo2, TriangleAlert, Undo2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import type { Plan } from '../../model/plan'
import { Button, counted, Dialog, LinkButton, Notice, Spinner } from '../ui'
import { EditList, EditWarnings } from './edit-list'
import { describeEdited } from './edited-badge'
import type { Editing } from './use-editing'

/** Above the map: the unsaved edits with undo and redo, or else who edited this run. */
export function EditLine({ run, editing }: { run: Run; editing: Editing }): ReactNode {
  const { plan, isBusy, failure, canUndo, canRedo } = editing
  const [isListing, setListing] = useState(false)
  if (failure) {
    const actions = (
      <div className="row">
        <Button onClick={editing.retry}>Try again</Button>
        <Button onClick={editing.undoAll}>Undo all</Button>
      </div>
    )
    return (
      <Notice tone="warning" title="Your unsaved edits are not shown." action={actions}>
        {failure.message}
      </Notice>
    )
  }
  const hasSteps = canUndo || canRedo
  if (!hasSteps && !run.edited && !isBusy) return null
  const count = plan.edits?.length ?? 0
  const words = canUndo
    ? count > 0
      ? `${counted(count, 'move')} edited, not saved yet.`
      : 'Every move is as the solver planned it.'
    : run.edited
      ? describeEdited(run.edited)
      : isBusy
        ? 'Pricing the edit…'
        : 'All edits are undone.'
  return (
    <section className="edit-line small" aria-label="Hand edits">
      {isBusy ? <Spinner /> : <Pencil aria-hidden />}
      <p className="truncate" role="status">
        {words} <FirstWarning plan={plan} />
      </p>
      {count > 0 && <LinkButton onClick={() => setListing(true)}>See the edits</LinkButton>}
      {hasSteps && (
        <div className="row push">
          <Button size="small" icon={Undo2} title="Ctrl+Z" aria-disabled={!canUndo} onClick={editing.undo}>
            Undo
          </Button>
          <Button size="small" icon={Redo2} title="Ctrl+Y" aria-disabled={!canRedo} onClick={editing.redo}>
            Redo
          </Button>
          <Button size="small" aria-disabled={!canUndo} onClick={editing.undoAll}>
            Undo all
          </Button>
        </div>
      )}
      {isListing && (
        <Dialog title="Hand edits" size="medium" onClose={() => setListing(false)}>
          <EditList plan={plan} layout={run.layout} />
          <EditWarnings plan={plan} />
        </Dialog>
      )}
    </section>
  )
}

function FirstWarning({ plan: { edit_warnings: warnings = [] } }: { plan: Plan }): ReactNode {
  return (
    warnings.length > 0 && (
      <strong className="edit-warning" title={warnings.join('\n')}>
        <TriangleAlert aria-hidden /> {warnings.length > 1 && `${warnings.length} things to check. `}
        {warnings[0]}
      </strong>
    )
  )
}
