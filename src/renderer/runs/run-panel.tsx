import { Map as MapIcon, Pencil, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { RunResult, RunSummary } from '../../api/runs'
import { describeGap } from '../../text/gap-text'
import { headlineOf } from '../../model/headline'
import type { Settings } from '../../model/settings'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { CompareButton } from '../compare/compare-button'
import { describeEdited, EditedBadge } from '../edits/edited-badge'
import { RunProgress } from '../plan/run-progress'
import { costLabel, describeSaving } from '../plan/wording'
import { conflictIn, ConflictNotice } from '../rules/conflict-notice'
import { navigate } from '../shell/navigation'
import {
  ActionDialog,
  Button,
  capitalise,
  counted,
  Facts,
  formatMoney,
  formatSeconds,
  formatShare,
  Loaded,
  Notice,
  TextField,
  toast,
} from '../ui'
import { WhatIfNotice } from '../what-ifs/what-if-notice'
import { RunDetails } from './run-details'
import { inPlainWords } from './run-words'

/** One run: its result, convergence and inputs, and what can be done with it. */
export function RunPanel({ run, settings }: { run: RunSummary; settings: Settings }): ReactNode {
  const { runId, name, status, result, failure, stale, approvedWeeks } = run
  const conflict = conflictIn(failure)
  const [dialog, setDialog] = useState<'rename' | 'delete'>()
  const isRunning = status === 'running'
  const whole = useAnswer('getRun', isRunning ? null : { runId }, { gcTime: 30_000 })
  const close = (): void => setDialog(undefined)
  return (
    <section className="card run-panel" aria-label="Selected run">
      <h2>{name}</h2>
      <div className="row">
        <Button
          variant="primary"
          icon={MapIcon}
          disabled={!result && !isRunning}
          onClick={() => navigate('plan', runId)}
        >
          Open
        </Button>
        <CompareButton run={run} />
        <Button icon={Pencil} onClick={() => setDialog('rename')}>
          Rename…
        </Button>
        <Button icon={Trash2} disabled={isRunning || approvedWeeks.length > 0} onClick={() => setDialog('delete')}>
          Delete…
        </Button>
      </div>
      {approvedWeeks.length > 0 && (
        <p className="muted small">Work orders were issued from this run, so it cannot be deleted.</p>
      )}
      {conflict && <ConflictNotice networkId={run.networkId} {...{ conflict, run }} />}
      {run.edited && (
        <p>
          <EditedBadge run={run} /> {describeEdited(run.edited)}
        </p>
      )}
      {failure && !conflict && <Notice tone="danger">{inPlainWords(failure.message, settings)}</Notice>}
      {status === 'cancelled' && <Notice>It was stopped before it had a plan.</Notice>}
      <WhatIfNotice run={run} />
      {stale && result && !run.whatIf && (
        <Notice tone={approvedWeeks.length > 0 ? 'info' : 'warning'}>{stale.message}</Notice>
      )}
      {result && <Result result={result} isStopped={status === 'stopped'} />}
      {isRunning ? (
        <RunProgress runId={runId} chartHeight={190} />
      ) : (
        <Loaded query={whole}>{(loaded) => <RunDetails run={loaded} />}</Loaded>
      )}
      {dialog === 'rename' && <RenameDialog run={run} onClose={close} />}
      {dialog === 'delete' && (
        <ActionDialog
          title="Delete this run?"
          action="Delete run"
          isDestructive
          onAction={() => call('deleteRun', { runId }).then(() => toast(`Deleted “${name}”.`))}
          onClose={close}
        >
          <p>“{name}” will be gone for good. Your history, stock and settings stay as they are.</p>
        </ActionDialog>
      )}
    </section>
  )
}

function Result({ result, isStopped }: { result: RunResult; isStopped: boolean }): ReactNode {
  const { currency, solve_seconds, weeks } = result
  const headline = headlineOf(result)
  const saving = describeSaving(headline.saving, currency)
  const against = (
    <>
      {saving.headline}
      <p className="muted small">{saving.detail}</p>
    </>
  )
  return (
    <Facts
      facts={[
        [costLabel(headline), `${formatMoney(headline.cost, currency)} over ${counted(weeks.length, 'week')}`],
        ['Against moving nothing', against],
        ['Overflow risk', `${formatShare(headline.overflow_risk)} of days at hubs`],
        [
          `${isStopped ? 'Stopped after' : 'Found in'} ${formatSeconds(solve_seconds)}`,
          capitalise(describeGap(headline)),
        ],
      ]}
    />
  )
}

function RenameDialog({ run, onClose }: { run: RunSummary; onClose: () => void }): ReactNode {
  const [name, setName] = useState(run.name)
  return (
    <ActionDialog
      title="Rename this run"
      action="Rename"
      isDisabled={name.trim() === ''}
      onAction={() => call('renameRun', { runId: run.runId, name })}
      onClose={onClose}
    >
      <TextField label="Name" value={name} maxLength={200} onChange={setName} />
    </ActionDialog>
  )
}
