/** Editing the plan on screen. Each step is priced before it counts, so one that is refused changes nothing. */
import { useEffect, useEffectEvent, useRef, useState } from 'react'
import type { Request } from '../../api/contract'
import type { PricedDraft } from '../../api/edits'
import type { Run } from '../../api/runs'
import { changesOf, NO_DRAFT, type DraftChange } from '../../model/edit-draft'
import type { Change } from '../../model/edits'
import type { Plan } from '../../model/plan'
import { call } from '../api/client'
import { toastError } from '../ui'

export interface Editing {
  /** With the unsaved changes, or else the run's own. */
  readonly plan: Plan
  readonly changes: readonly DraftChange[]
  readonly isBusy: boolean
  /** Why changes from an earlier visit could not be priced. */
  readonly failure?: Error
  readonly canUndo: boolean
  readonly canRedo: boolean
  /** Rejects with the reason if the changes cannot be made. */
  readonly make: (...changes: Change[]) => Promise<void>
  readonly undo: () => void
  readonly redo: () => void
  /** Undoes every step. */
  readonly undoAll: () => void
  readonly retry: () => void
}

interface Shown extends PricedDraft {
  readonly failure?: Error
}

export function useEditing(run: Run, saved: Plan): Editing {
  const { runId } = run
  const [shown, setShown] = useState<Shown>({ draft: run.draft, plan: null })
  const [isBusy, setBusy] = useState(false)
  // Keys can be pressed faster than steps are priced, so each waits for the one before.
  const latest = useRef({ priced: JSON.stringify(NO_DRAFT), queue: Promise.resolve() })

  function inTurn(ask: () => Promise<PricedDraft> | undefined): Promise<void> {
    const answered = latest.current.queue.then(async () => {
      const answer = ask()
      if (!answer) return
      setBusy(true)
      const priced = await answer.finally(() => setBusy(false))
      latest.current.priced = JSON.stringify(priced.draft)
      setShown(priced)
    })
    latest.current.queue = answered.catch(() => {})
    return answered
  }
  const take = (step: Request<'editDraft'>['step']): Promise<void> => inTurn(() => call('editDraft', { runId, step }))
  const undo = (): void => void take('undo').catch(toastError)
  const redo = (): void => void take('redo').catch(toastError)
  const fail = (failure: Error): void => setShown({ draft: run.draft, plan: null, failure })

  // The workspace's draft is of an earlier visit, or has been changed in another window.
  const stored = JSON.stringify(run.draft)
  const catchUp = useEffectEvent((draft: string) => {
    inTurn(() => (draft === latest.current.priced ? undefined : call('getDraft', { runId }))).catch(fail)
  })
  useEffect(() => catchUp(stored), [stored])
  const { draft, plan, failure } = shown
  useUndoKeys(draft.steps.length > 0, undo, redo)

  return {
    plan: plan ?? saved,
    changes: changesOf(draft),
    isBusy,
    failure,
    canUndo: draft.done > 0,
    canRedo: draft.done < draft.steps.length,
    make: (...changes) => take(changes.map((change) => ({ kind: 'move', ...change }))),
    undo,
    redo,
    undoAll: () => void take('undo-all').catch(toastError),
    retry: () => void inTurn(() => call('getDraft', { runId })).catch(fail),
  }
}

/** Ctrl or ⌘ with Z, and with Y or Shift+Z. A text field with the focus keeps its own undo. */
function useUndoKeys(isOn: boolean, undo: () => void, redo: () => void): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const key = event.key.toLowerCase()
    if (!isOn || !(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return
    if (document.querySelector('.dialog')) return
    if (document.activeElement?.matches('textarea, input:not([type=radio], [type=checkbox])')) return
    event.preventDefault()
    if (key === 'z' && !event.shiftKey) undo()
    else redo()
  })
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event)
    addEventListener('keydown', listener)
    return () => removeEventListener('keydown', listener)
  }, [])
}
