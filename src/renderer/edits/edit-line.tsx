import { Pencil, Redo2, TriangleAlert, Undo2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import { editsOf } from '../../model/edits'
import { listOf } from '../../model/message'
import type { Plan } from '../../model/plan'
import { Button, Dialog, LinkButton, Notice, say, sayError, Spinner, t } from '../ui'
import { EditList } from './edit-list'
import { describeEdited } from './edited-badge'
import type { Editing } from './use-editing'

/** Above the map: the unsaved edits with undo and redo, or else who edited this run. */
export function EditLine({ run, editing }: { run: Run; editing: Editing }): ReactNode {
  const { plan, isBusy, failure, canUndo, canRedo, undo, redo, undoAll } = editing
  const [isListing, setListing] = useState(false)
  if (failure) {
    const actions = (
      <div className="row">
        <Button onClick={editing.retry}>{t('ui.try-again')}</Button>
        <Button onClick={undoAll}>{t('edit-ui.undo-all')}</Button>
      </div>
    )
    return (
      <Notice tone="warning" title={t('edit-ui.not-shown')} action={actions}>
        {sayError(failure)}
      </Notice>
    )
  }
  const hasSteps = canUndo || canRedo
  if (!hasSteps && !run.edited && !isBusy) return null
  const count = editsOf(plan).length
  const unsaved = t(plan.weeks[0].trips ? 'trip-ui.not-saved' : 'edit-ui.not-saved', { count })
  const withoutChanges = run.edited ? describeEdited(run.edited) : t(isBusy ? 'edit-ui.pricing' : 'edit-ui.all-undone')
  return (
    <section className="edit-line small" aria-label={t('edit-ui.hand-edits')}>
      {isBusy ? <Spinner /> : <Pencil aria-hidden />}
      <p className="truncate" role="status">
        {plan !== run.plan ? unsaved : withoutChanges} <FirstWarning plan={plan} />
      </p>
      {count > 0 && <LinkButton onClick={() => setListing(true)}>{t('edit-ui.see-the-edits')}</LinkButton>}
      {hasSteps && (
        <div className="row push">
          <Button size="small" icon={Undo2} title={t('edit-ui.undo-keys')} aria-disabled={!canUndo} onClick={undo}>
            {t('ui.undo')}
          </Button>
          <Button size="small" icon={Redo2} title={t('edit-ui.redo-keys')} aria-disabled={!canRedo} onClick={redo}>
            {t('edit-ui.redo')}
          </Button>
          <Button size="small" aria-disabled={!canUndo} onClick={undoAll}>
            {t('edit-ui.undo-all')}
          </Button>
        </div>
      )}
      {isListing && (
        <Dialog title={t('edit-ui.hand-edits')} size="medium" onClose={() => setListing(false)}>
          <EditList plan={plan} layout={run.layout} />
        </Dialog>
      )}
    </section>
  )
}

function FirstWarning({ plan: { edit_warnings = [], trip_faults = [] } }: { plan: Plan }): ReactNode {
  const warnings = [...trip_faults.map(({ message }) => message), ...edit_warnings]
  if (warnings.length === 0) return null
  return (
    <strong className="edit-warning" title={say(listOf(warnings, 'lines'))}>
      <TriangleAlert aria-hidden /> {t('edit-ui.first-warning', { count: warnings.length, first: warnings[0] })}
    </strong>
  )
}
