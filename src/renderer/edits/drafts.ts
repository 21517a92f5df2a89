/** Edits that are not saved yet, by run. They outlast a visit to another screen, and a restart. */
import { z } from 'zod'
import { moveChange } from '../../api/edits'
import type { RunSummary } from '../../api/runs'
import { SharedState, useStore } from '../ui/store'

const STORAGE_KEY = 'unsaved-edits'
const MAX_DRAFTS = 20

const draftSchema = z.object({
  /** Each step is one thing that the planner did. */
  steps: z.array(z.array(moveChange)),
  /** The steps after these were undone, and can be redone. */
  done: z.number().int().min(0),
  /** The run that saving them has started. The draft is kept in case that run fails. */
  savedAs: z.number().optional(),
})

export type EditDraft = z.infer<typeof draftSchema>
export type DraftChange = z.infer<typeof moveChange>
type Drafts = Readonly<Record<string, EditDraft>>

export const NO_DRAFT: EditDraft = { steps: [], done: 0 }

function stored(): Drafts {
  try {
    return z.record(z.string(), draftSchema).parse(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '{}'))
  } catch {
    return {}
  }
}

const drafts = new SharedState(stored())

/** Another workspace has runs with the same numbers. */
const keyOf = ({ runId, startedAt }: RunSummary): string => `${runId} ${startedAt}`

export function setDraft(run: RunSummary, draft: EditDraft): void {
  const others = Object.entries(drafts.get()).filter(([key]) => key !== keyOf(run))
  const all = draft.steps.length > 0 ? [...others, [keyOf(run), draft] as const] : others
  drafts.set(Object.fromEntries(all.slice(-MAX_DRAFTS)))
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(drafts.get()))
  } catch {
    // They are still kept for as long as the page is open.
  }
}

export function useDraft(run: RunSummary | undefined): EditDraft {
  const all = useStore(drafts)
  return (run && all[keyOf(run)]) ?? NO_DRAFT
}

export function changesOf({ steps, done }: EditDraft): DraftChange[] {
  return steps.slice(0, done).flat()
}

/** Whether a draft has become a run, or is about to. */
export function isSaved({ savedAs }: EditDraft, runs: readonly RunSummary[] = []): boolean {
  return runs.some(({ runId, result, status }) => runId === savedAs && (result !== null || status === 'running'))
}
