/** What a run assumes beyond its network. Hand edits and what-ifs have notices of their own. */
import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { useAnswer } from '../api/queries'
import { Button, formatMoment, Notice, t } from '../ui'

export function CapNotice({ run, onDrop }: { run: RunSummary; onDrop?: () => void }): ReactNode {
  const cap = run.options.mostMoved
  if (cap === undefined) return null
  const isKept = run.approvedWeeks.length === 0
  const action = onDrop && isKept && run.status !== 'running' && (
    <Button size="small" onClick={onDrop}>
      {t('run-basis.drop-cap')}
    </Button>
  )
  return <Notice action={action}>{t('run-basis.cap', { cap, isKept })}</Notice>
}

export function NearNote({ run }: { run: RunSummary }): ReactNode {
  const isNear = run.nearRunId !== null && !run.edited
  const runs = useAnswer('listRuns', isNear ? { networkId: run.networkId } : null).data
  if (!isNear || !runs) return null
  const near = runs.find(({ runId }) => runId === run.nearRunId)
  const values = { isKnown: near !== undefined, name: near?.name, moment: near && formatMoment(near.startedAt) }
  return <p className="muted small">{t('run-basis.near', values)}</p>
}
