/** Hand edits that the figures on screen do not include. */
import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { navigate } from '../shell/navigation'
import { Button, LinkButton, Notice, t } from '../ui'

export function OpenEditsButton({ runId }: { runId: number }): ReactNode {
  return <Button onClick={() => navigate('plan', runId)}>{t('draft.open')}</Button>
}

/** For every screen but Plan, which shows the edits themselves. */
export function UnsavedNotice({ run }: { run: RunSummary | null | undefined }): ReactNode {
  if (!run?.unsavedEdits) return null
  return (
    <Notice tone="warning" action={<OpenEditsButton runId={run.runId} />}>
      {t('draft.left-out', { name: run.name, count: run.unsavedEdits })}
    </Notice>
  )
}

export function DroppedEditsNotice({ run }: { run: RunSummary | null | undefined }): ReactNode {
  if (!run?.droppedEdits) return null
  const { runId, count } = run.droppedEdits
  const link = <LinkButton onClick={() => navigate('plan', runId)}>{t('draft.see-earlier-run')}</LinkButton>
  return (
    <Notice tone="warning" action={link}>
      {t('draft.dropped', { count })}
    </Notice>
  )
}
