import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import type { Week } from '../../model/calendar'
import { sentences } from '../../model/message'
import { useAnswer } from '../api/queries'
import { Button, Notice, say, t } from '../ui'

interface WeekNoticeProps {
  readonly networkId: number
  readonly week: Week
  /** The run that plans the week, if there is one. */
  readonly run?: RunSummary | null
  readonly isPlanning: boolean
  readonly onPlan: (week: Week) => void
}

/** Says that a week is over, skipped to, or forecast from old data, and offers the week that is due. */
export function WeekNotice({ networkId, week, run, isPlanning, onPlan }: WeekNoticeProps): ReactNode {
  // A stale run has a notice of its own. What matters then is the data that the next plan would have.
  const runId = run?.stale?.data ? undefined : run?.runId
  const timing = useAnswer('getWeekRemarks', { networkId, week, runId }).data
  if (!timing || timing.remarks.length === 0) return null
  const { remarks, isWarning, offer } = timing
  const action = offer && (
    <Button disabled={isPlanning} onClick={() => onPlan(offer)}>
      {t('week.plan-instead', { week: offer })}
    </Button>
  )
  return (
    <Notice tone={isWarning ? 'warning' : 'info'} action={action}>
      {say(sentences(...remarks))}
    </Notice>
  )
}
