import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { describeGap } from '../../text/gap-text'
import { headlineOf } from '../../model/headline'
import type { Settings } from '../../model/settings'
import { conflictIn, ConflictNotice } from '../rules/conflict-notice'
import { inPlainWords } from '../runs/run-words'
import { navigate } from '../shell/navigation'
import { Button, counted, LinkButton, Notice } from '../ui'
import { WhatIfNotice } from '../what-ifs/what-if-notice'

interface RunNoticesProps {
  readonly run: RunSummary
  readonly latest?: RunSummary
  readonly settings: Settings
  /** `change` is not optional, or this could pass for `() => void` and be handed a click event. */
  readonly onReplan: (change: { keepEdits?: false }) => void
}

/** What the planner must know of a run before trusting it. */
export function RunNotices({ run, latest, settings, onReplan }: RunNoticesProps): ReactNode {
  const { status, failure, stale, result, options, approvedWeeks } = run
  const conflict = conflictIn(failure)
  const planned = result?.weeks.length ?? 0
  const showLatest = latest && latest.runId !== run.runId && (
    <LinkButton onClick={() => navigate('plan', latest.runId)}>
      {latest.status === 'running' ? 'See the plan that is running' : 'See the latest plan'}
    </LinkButton>
  )
  const replan = approvedWeeks.length === 0 && (
    <Button variant="primary" size="small" onClick={() => onReplan({})}>
      Re-plan
    </Button>
  )
  const { nearRunId } = run
  const waysOut = run.edited && nearRunId !== null && (
    <div className="row">
      <Button onClick={() => navigate('plan', nearRunId)}>Back to the edits</Button>
      <Button onClick={() => onReplan({ keepEdits: false })}>Plan without them</Button>
    </div>
  )
  return (
    <>
      {conflict && <ConflictNotice networkId={run.networkId} {...{ conflict, run }} />}
      {failure && !conflict && (
        <Notice tone="danger" title="Planning failed." action={waysOut}>
          {inPlainWords(failure.message, settings)}
        </Notice>
      )}
      {status === 'cancelled' && (
        <Notice title="Stopped before there was a plan.">
          Press Plan to start again, or open an earlier one in Runs.
        </Notice>
      )}
      {status === 'stopped' && result && (
        <Notice title="Stopped early.">
          This is the best plan found by then
          {planned < options.weeks && `, for ${planned} of ${counted(options.weeks, 'week')}`}:{' '}
          {describeGap(headlineOf(result))}.
        </Notice>
      )}
      {run.whatIf ? (
        <WhatIfNotice run={run} onReplan={() => onReplan({})} />
      ) : stale && result ? (
        <Notice
          tone={approvedWeeks.length > 0 ? 'info' : 'warning'}
          title="This plan is stale."
          action={showLatest || replan}
        >
          {stale.message}{' '}
          {approvedWeeks.length > 0
            ? 'To plan its week again, go to This week.'
            : showLatest
              ? 'Press Plan for a fresh one.'
              : `A re-plan changes little else${run.edited && !stale.stock ? ', and keeps the hand edits' : ''}.`}
        </Notice>
      ) : (
        showLatest && <Notice action={showLatest}>This is an earlier run.</Notice>
      )}
    </>
  )
}
