/** A run's unsaved edits, with what it takes to undo and redo them. */
import type { Week } from './calendar'
import type { Change, Edit } from './edits'

/** Workspaces store these, so each says of what kind it is. */
export type DraftChange = Change & { readonly kind: string }

export interface EditDraft {
  /** Each step is one thing that the planner did. */
  readonly steps: readonly (readonly DraftChange[])[]
  /** The steps after these were undone, and can be redone. */
  readonly done: number
}

/** The changes of a new step, or a way through the old ones. */
export type DraftStep = readonly DraftChange[] | 'undo' | 'redo' | 'undo-all'

export const NO_DRAFT: EditDraft = { steps: [], done: 0 }

export function changesOf({ steps, done }: EditDraft): DraftChange[] {
  return steps.slice(0, done).flat()
}

export function afterStep({ steps, done }: EditDraft, step: DraftStep): EditDraft {
  if (step === 'undo') return { steps, done: Math.max(0, done - 1) }
  if (step === 'redo') return { steps, done: Math.min(steps.length, done + 1) }
  if (step === 'undo-all') return { steps, done: 0 }
  return { steps: [...steps.slice(0, done), step], done: done + 1 }
}

/** A week for each edit that is new, changed or taken back. A move that was dropped and put back gives none. */
export function weeksThatDiffer(saved: readonly Edit[], edited: readonly Edit[]): Week[] {
  const unmatched = [...saved]
  const changed = edited.filter((edit) => {
    const at = unmatched.findIndex((other) => subjectOf(other) === subjectOf(edit))
    if (at < 0) return true
    const [twin] = unmatched.splice(at, 1)
    return outcomeOf(twin) !== outcomeOf(edit) || (edit.note !== undefined && edit.note !== twin.note)
  })
  return [...changed, ...unmatched].map(({ week }) => week)
}

function subjectOf(edit: Edit): string {
  if (edit.kind === undefined) return JSON.stringify([edit.week, edit.from, edit.to])
  return JSON.stringify([edit.week, edit.kind === 'stop' ? edit.site : edit.was])
}

function outcomeOf(edit: Edit): string {
  return JSON.stringify(edit.kind === 'trip' ? [edit.trip.date, edit.trip.crew, edit.trip.hubs] : edit.modules)
}
