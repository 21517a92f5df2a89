import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { headlineOf } from '../../model/headline'
import { msg, sentences } from '../../model/message'
import { describeGap } from '../../text/gap-text'
import { DroppedEditsNotice } from '../edits/edit-notices'
import { conflictOfFailure, ConflictNotice } from '../rules/conflict-notice'
import { CapNotice, NearNote } from '../runs/run-basis'
import { navigate } from '../shell/navigation'
import { Button, LinkButton, Notice, say, t } from '../ui'
import { WhatIfNotice } from '../what-ifs/what-if-notice'
import { FailureRemedies } from './plan-warnings'

interface RunNoticesProps {
  readonly run: RunSummary
  readonly latest?: RunSummary
  /** `change` is not optional, or this could pass for `() => void` and be handed a click event. */
  readonly onReplan: (change: { keepEdits?: false; mostMoved?: null }) => void
}

/** What the planner must know of a run before trusting it. */
export function RunNotices({ run, latest, onReplan }: RunNoticesProps): ReactNode {
  const { status, failure, stale, result, options, approvedWeeks, nearRunId } = run
  const conflict = conflictOfFailure(failure)
  const [planned, weeks] = [result?.weeks.length ?? 0, options.weeks]
  const isApproved = approvedWeeks.length > 0
  const showLatest = latest && latest.runId !== run.runId && (
    <LinkButton onClick={() => navigate('plan', latest.runId)}>
      {latest.status === 'running' ? t('plan-ui.see-running') : t('plan-ui.see-latest')}
    </LinkButton>
  )
  const replan = !isApproved && (
    <Button variant="primary" size="small" onClick={() => onReplan({})}>
      {t('plan-ui.replan')}
    </Button>
  )
  const editActions = run.edited && nearRunId !== null && (
    <div className="row">
      <Button onClick={() => navigate('plan', nearRunId)}>{t('plan-ui.back-to-edits')}</Button>
      <Button onClick={() => onReplan({ keepEdits: false })}>{t('plan-ui.plan-without-edits')}</Button>
    </div>
  )
  const advice = isApproved
    ? msg('plan-ui.stale-approved')
    : showLatest
      ? msg('plan-ui.stale-earlier')
      : msg('plan-ui.stale-latest', { keepsEdits: run.edited !== null && !stale?.stock })
  return (
    <>
      {conflict && <ConflictNotice networkId={run.networkId} {...{ conflict, run, editActions }} />}
      {failure && !conflict && (
        <Notice tone="danger" title={t('plan-ui.failed')} action={editActions || <FailureRemedies failure={failure} />}>
          {say(failure.message)}
        </Notice>
      )}
      <DroppedEditsNotice run={run} />
      {status === 'cancelled' && <Notice title={t('plan-ui.cancelled')}>{t('plan-ui.cancelled-help')}</Notice>}
      {status === 'stopped' && result && (
        <Notice title={t('plan-ui.stopped-early')}>
          {t('plan-ui.best-by-then', {
            isShort: planned < weeks,
            planned,
            weeks,
            gap: describeGap(headlineOf(result), options.mostMoved),
          })}
        </Notice>
      )}
      {run.whatIf ? (
        <WhatIfNotice run={run} onReplan={() => onReplan({})} />
      ) : stale && result ? (
        <Notice tone={isApproved ? 'info' : 'warning'} title={t('plan-ui.stale')} action={showLatest || replan}>
          {say(sentences(stale.message, advice))}
        </Notice>
      ) : (
        showLatest && <Notice action={showLatest}>{t('plan-ui.earlier-run')}</Notice>
      )}
      <CapNotice run={run} onDrop={() => onReplan({ mostMoved: null })} />
      <NearNote run={run} />
    </>
  )
}
