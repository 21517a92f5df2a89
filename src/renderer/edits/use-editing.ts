/** Editing the plan on screen. Each step is priced before it counts, so one that is refused changes nothing. */
import { useEffect, useEffectEvent, useRef, useState } from 'react'
import type { Run } from '../../api/runs'
import type { Plan } from '../../model/plan'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { toastError } from '../ui'
import { changesOf, isSaved, NO_DRAFT, setDraft, useDraft, type DraftChange, type EditDraft } from './drafts'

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
  readonly make: (...changes: DraftChange[]) => Promise<void>
  readonly undo: () => void
  readonly redo: () => void
  /** Undoes every step. */
  readonly undoAll: () => void
  readonly retry: () => void
  readonly markSaved: (runId: number) => void
}

export function useEditing(run: Run, saved: Plan): Editing {
  const runs = useAnswer('listRuns', { networkId: run.networkId }).data
  const kept = useDraft(run)
  const draft = isSaved(kept, runs) ? NO_DRAFT : kept
  const [state, setState] = useState<{ plan?: Plan; isBusy?: boolean; failure?: Error }>({})
  // Keys can be pressed faster than steps are priced, so each waits for the one before, and starts from its outcome.
  const latest = useRef({ draft, queue: Promise.resolve() })

  function go(step: (from: EditDraft) => EditDraft): Promise<void> {
    const priced = latest.current.queue.then(async () => {
      const next = step(latest.current.draft)
      const changes = changesOf(next)
      setState((before) => ({ ...before, isBusy: true }))
      try {
        const plan = changes.length > 0 ? await call('priceEdits', { runId: run.runId, changes }) : undefined
        latest.current.draft = next
        setDraft(run, { steps: next.steps, done: next.done })
        setState({ plan })
      } finally {
        setState((before) => ({ ...before, isBusy: false }))
      }
    })
    latest.current.queue = priced.catch(() => {})
    return priced
  }
  const goTo = (done: (from: EditDraft) => number): void =>
    void go((from) => ({ ...from, done: Math.max(0, Math.min(from.steps.length, done(from))) })).catch(toastError)
  const undo = (): void => goTo(({ done }) => done - 1)
  const redo = (): void => goTo(({ done }) => done + 1)
  const retry = (): void => void go((from) => from).catch((failure: Error) => setState({ failure }))

  const resume = useEffectEvent(() => {
    if (draft.done > 0) retry()
    else if (runs?.some(({ runId, result }) => runId === kept.savedAs && result)) setDraft(run, NO_DRAFT)
  })
  useEffect(() => resume(), [])
  useUndoKeys(draft.steps.length > 0, undo, redo)

  return {
    plan: state.plan ?? saved,
    changes: changesOf(draft),
    isBusy: state.isBusy ?? false,
    failure: state.failure,
    canUndo: draft.done > 0,
    canRedo: draft.done < draft.steps.length,
    make: (...changes) => go(({ steps, done }) => ({ steps: [...steps.slice(0, done), changes], done: done + 1 })),
    undo,
    redo,
    undoAll: () => goTo(() => 0),
    retry,
    markSaved: (savedAs) => setDraft(run, { ...draft, savedAs }),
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
