/** hubshift 0.1 kept unsaved edits in the page's storage. They are taken into the workspace once, when it opens. */
import { useEffect, useState, type ReactNode } from 'react'
import { z } from 'zod'
import { moveChange } from '../../api/edits'
import { ApiError } from '../../api/errors'
import type { Run } from '../../api/runs'
import { msg, sentences, type Message } from '../../model/message'
import { call } from '../api/client'
import { Button, Notice, say, t, toastError } from '../ui'

const STORAGE_KEY = 'unsaved-edits'

/** By a run's id and starting time, as other workspaces have runs with the same ids. */
const draftsSchema = z.record(
  z.string(),
  z.object({ steps: moveChange.array().array(), done: z.number(), savedAs: z.number().optional() }),
)
type Drafts = z.infer<typeof draftsSchema>

function storedDrafts(): Drafts {
  try {
    return draftsSchema.parse(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '{}'))
  } catch {
    return {}
  }
}

function forget(key: string): void {
  const others = Object.entries(storedDrafts()).filter(([other]) => other !== key)
  if (others.length === 0) localStorage.removeItem(STORAGE_KEY)
  else localStorage.setItem(STORAGE_KEY, JSON.stringify(Object.fromEntries(others)))
}

const runIfAny = (runId: number): Promise<Run | undefined> => call('getRun', { runId }).catch(() => undefined)

interface Refused {
  readonly key: string
  readonly message: Message
}

/** Gives those that the workspace refuses, written out so that the planner can make them again. */
async function takeDraftsIn(): Promise<Refused[]> {
  const refused = []
  for (const [key, draft] of Object.entries(storedDrafts())) {
    const run = await runIfAny(Number.parseInt(key))
    if (!run || key !== `${run.runId} ${run.startedAt}`) continue
    const step = draft.steps.slice(0, draft.done).flat()
    const isSaved = draft.savedAs !== undefined && (await runIfAny(draft.savedAs))?.result
    try {
      if (step.length > 0 && !isSaved) await call('editDraft', { runId: run.runId, step })
      forget(key)
    } catch (error) {
      if (!(error instanceof ApiError)) throw error
      const sites = [...run.layout.hubs, ...run.layout.depots]
      const nameOf = (siteId: string): string => sites.find(({ id }) => id === siteId)?.name ?? siteId
      const edits = step.map(({ week, from, to, modules }) =>
        msg('draft.earlier-edit', { week, from: nameOf(from), to: nameOf(to), modules }),
      )
      refused.push({ key, message: sentences(msg('draft.not-taken-in', { name: run.name, edits }), error.text) })
    }
  }
  return refused
}

let taking: Promise<Refused[]> | undefined

export function EarlierDrafts(): ReactNode {
  const [shown, setShown] = useState<readonly Refused[]>([])
  useEffect(() => void (taking ??= takeDraftsIn()).then(setShown, toastError), [])
  function dismiss(key: string): void {
    forget(key)
    setShown(shown.filter((other) => other.key !== key))
  }
  if (shown.length === 0) return null
  return (
    <div className="safety-notices">
      {shown.map(({ key, message }) => (
        <Notice
          key={key}
          tone="warning"
          action={
            <Button size="small" onClick={() => dismiss(key)}>
              {t('draft.forget')}
            </Button>
          }
        >
          {say(message)}
        </Notice>
      ))}
    </div>
  )
}
