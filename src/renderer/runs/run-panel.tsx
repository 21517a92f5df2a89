import { sum } from 'd3-array'
import { Map as MapIcon, Pencil, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { RunResult, RunSummary } from '../../api/runs'
import { describeSaving, headlineOf } from '../../model/headline'
import { money } from '../../model/message'
import type { Plan } from '../../model/plan'
import { crewDaysOf } from '../../model/trips'
import { describeGap } from '../../text/gap-text'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { CompareButton } from '../compare/compare-button'
import { DroppedEditsNotice, UnsavedNotice } from '../edits/edit-notices'
import { describeEdited, EditedBadge } from '../edits/edited-badge'
import { RunProgress } from '../plan/run-progress'
import { conflictOfFailure, ConflictNotice } from '../rules/conflict-notice'
import { navigate } from '../shell/navigation'
import { ActionDialog, Button, capitalise, Facts, Loaded, NameDialog, Notice, say, t, toast } from '../ui'
import { WhatIfNotice } from '../what-ifs/what-if-notice'
import { CapNotice, NearNote } from './run-basis'
import { RunDetails } from './run-details'

/** One run: its result, convergence and inputs, and what can be done with it. */
export function RunPanel({ run }: { run: RunSummary }): ReactNode {
  const { runId, name, status, result, failure, stale, approvedWeeks } = run
  const conflict = conflictOfFailure(failure)
  const [dialog, setDialog] = useState<'rename' | 'delete'>()
  const isRunning = status === 'running'
  const whole = useAnswer('getRun', isRunning ? null : { runId }, { gcTime: 30_000 })
  const approvals = useAnswer('listApprovals', { networkId: run.networkId }).data
  const hasOrders = approvals?.some((approval) => approval.runId === runId) ?? false
  const close = (): void => setDialog(undefined)
  const rename = (newName: string): Promise<unknown> => call('renameRun', { runId, name: newName })
  const canOpen = result !== null || isRunning
  return (
    <section className="card run-panel" aria-label={t('run-ui.selected-run')}>
      <h2>{name}</h2>
      <div className="row">
        <Button variant="primary" icon={MapIcon} disabled={!canOpen} onClick={() => navigate('plan', runId)}>
          {t('run-ui.open')}
        </Button>
        <CompareButton run={run} />
        <Button icon={Pencil} onClick={() => setDialog('rename')}>
          {t('ui.rename-ellipsis')}
        </Button>
        <Button icon={Trash2} disabled={isRunning || hasOrders} onClick={() => setDialog('delete')}>
          {t('ui.delete-ellipsis')}
        </Button>
      </div>
      {hasOrders && <p className="muted small">{t('run-ui.has-orders')}</p>}
      {conflict && <ConflictNotice networkId={run.networkId} {...{ conflict, run }} />}
      {run.edited && (
        <p>
          <EditedBadge run={run} /> {describeEdited(run.edited)}
        </p>
      )}
      <UnsavedNotice run={run} />
      <DroppedEditsNotice run={run} />
      {failure && !conflict && <Notice tone="danger">{say(failure.message)}</Notice>}
      {status === 'cancelled' && <Notice>{t('run-ui.cancelled')}</Notice>}
      <WhatIfNotice run={run} />
      <CapNotice run={run} />
      <NearNote run={run} />
      {stale && result && !run.whatIf && (
        <Notice tone={approvedWeeks.length > 0 ? 'info' : 'warning'}>{say(stale.message)}</Notice>
      )}
      {result && (
        <Result result={result} plan={whole.data?.plan} cap={run.options.mostMoved} isStopped={status === 'stopped'} />
      )}
      {isRunning ? (
        <RunProgress runId={runId} chartHeight={190} />
      ) : (
        <Loaded query={whole}>{(loaded) => <RunDetails run={loaded} />}</Loaded>
      )}
      {dialog === 'rename' && (
        <NameDialog title={t('run-ui.rename-title')} name={name} onName={rename} onClose={close} />
      )}
      {dialog === 'delete' && (
        <ActionDialog
          title={t('run-ui.delete-title')}
          action={t('run-ui.delete-run')}
          isDestructive
          onAction={() => call('deleteRun', { runId }).then(() => toast(t('run-ui.deleted', { name })))}
          onClose={close}
        >
          <p>{t('run-ui.delete-warning', { name })}</p>
          {run.unsavedEdits > 0 && <p>{t('draft.deleted-with-run', { count: run.unsavedEdits })}</p>}
        </ActionDialog>
      )}
    </section>
  )
}

function Result({
  result,
  plan,
  cap,
  isStopped,
}: {
  result: RunResult
  plan?: Plan | null
  cap?: number
  isStopped: boolean
}): ReactNode {
  const { currency, solve_seconds: seconds, weeks } = result
  const headline = headlineOf(result)
  const cost = t('run-ui.cost-over-weeks', { cost: money(headline.cost, currency), weeks: weeks.length })
  const saving = describeSaving(headline.saving, currency)
  const trips = plan?.weeks[0].trips && plan.weeks.flatMap((week) => week.trips ?? [])
  const against = (
    <>
      {say(saving.headline)}
      <p className="muted small">{say(saving.detail)}</p>
    </>
  )
  return (
    <Facts
      facts={[
        [t('run-ui.cost-label', { basis: headline.basis }), cost],
        [t('plan-ui.against-no-moves'), against],
        [t('plan-ui.overflow-risk'), t('run-ui.risk-at-hubs', { risk: headline.overflow_risk })],
        trips !== undefined && [
          t('trip-ui.tab'),
          t('trip-ui.totals', { days: crewDaysOf(trips).length, trips: trips.length, km: sum(trips, ({ km }) => km) }),
        ],
        [t('run-ui.solve-time', { isStopped, seconds }), capitalise(say(describeGap(headline, cap)))],
      ]}
    />
  )
}
