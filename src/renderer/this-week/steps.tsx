import { Play } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { RunResult } from '../../api/runs'
import type { ThisWeek } from '../../api/this-week'
import type { Week } from '../../model/calendar'
import { headlineOf } from '../../model/headline'
import { listSome } from '../../model/problems'
import { useAction, useAnswer } from '../api/queries'
import { ImportFiles } from '../imports/import-files'
import { following, USUAL_HORIZON } from '../plan/plan-options'
import { FittedNotice } from '../plan/fitted-notice'
import { describeEdited, EditedBadge } from '../edits/edited-badge'
import { RunProgress } from '../plan/run-progress'
import { describeSaving } from '../plan/wording'
import { conflictIn, ConflictNotice } from '../rules/conflict-notice'
import { useCommand } from '../shell/commands'
import { navigate } from '../shell/navigation'
import {
  Button,
  counted,
  ErrorNotice,
  formatDay,
  formatShare,
  formatWeek,
  LinkButton,
  Notice,
  Stat,
  Stats,
} from '../ui'
import { ApproveDialog } from '../work-orders/approve-dialog'
import { CountButton } from '../work-orders/count-dialog'
import { summariseMoves } from '../work-orders/move-columns'
import { STATUSES } from '../work-orders/order-status'
import { MarkAll, OrderTable } from '../work-orders/order-table'
import { PrintButtons } from '../work-orders/print-buttons'
import { describeApproval, WithdrawButton } from '../work-orders/withdrawals'
import { Step } from './step'

interface StepProps {
  readonly network: NetworkDetails
  readonly state: ThisWeek
}

interface StockProps extends StepProps {
  /** False until a hub has been counted, or a first plan approved. */
  readonly isStockKnown: boolean
}

export function ImportStep({ network, state }: StepProps): ReactNode {
  const { step, historyTo, lastImport } = state
  const status = historyTo
    ? `You have parcels up to ${formatDay(historyTo)}${lastImport ? `, from ${lastImport.file}` : ''}.`
    : network.demand === 'scenarios'
      ? 'This network is planned from imported scenarios.'
      : 'There is no history yet to forecast from.'
  return (
    <Step number={1} title="Import the carrier’s export" status={status} isDone isCurrent={step === 'import'}>
      <ImportFiles
        network={network}
        title={step === 'print' ? 'Next Friday, drop the new export here' : 'Drop the latest export here'}
        isPrimary={step === 'import'}
      />
    </Step>
  )
}

export function SettleStep({ network, state, isStockKnown }: StockProps): ReactNode {
  const { networkId } = network
  const { earlierOrders: orders, step } = state
  const [isShown, setShown] = useState<boolean>()
  // Once the table is out it stays, so that marking the last order does not pull it from under the pointer.
  if (step === 'settle' && isShown === undefined) setShown(true)
  const tally = Object.entries(STATUSES).flatMap(([status, { label }]) => {
    const count = orders.filter((order) => order.status === status).length
    return count > 0 ? `${count} ${status === 'issued' ? 'unmarked' : label.toLowerCase()}` : []
  })
  const isSettled = orders.every(({ status }) => status !== 'issued')
  const toggle = <LinkButton onClick={() => setShown(!isShown)}>{isShown ? 'Hide' : 'Show'} them</LinkButton>
  return (
    <Step
      number={2}
      title="Settle last week’s orders"
      status={
        !isStockKnown ? (
          'No hub has been counted. If modules already stand at your hubs, paste a count before you plan.'
        ) : orders.length === 0 ? (
          'There are none to settle.'
        ) : (
          <>
            {listSome(tally)}. {toggle}
          </>
        )
      }
      isDone={isSettled && isStockKnown && step !== 'import'}
      isCurrent={step === 'settle'}
      actions={
        <>
          <CountButton networkId={networkId} />
          {orders.length > 0 && <MarkAll {...{ networkId, orders }} isPrimary={step === 'settle'} />}
        </>
      }
    >
      {isShown && orders.length > 0 && (
        <OrderTable network={network} label="Last week’s orders" orders={orders} isCompact maxHeight={226} />
      )}
    </Step>
  )
}

export function PlanStep({ network, state, isStockKnown }: StockProps): ReactNode {
  const { week, run, step } = state
  const start = useAction('startPlan')
  const [startedId, setStartedId] = useState<number>()
  const started = useAnswer('listRuns', startedId ? { networkId: network.networkId } : null).data?.find(
    ({ runId }) => runId === startedId,
  )
  const failure = started?.failure
  const conflict = conflictIn(failure)
  const isRunning = run?.status === 'running'
  function plan(): void {
    if (!week || isRunning) return
    // Only one week is approved at a time, and the lookahead keeps the later ones in mind.
    const { lookahead } = run?.options ?? USUAL_HORIZON
    start.mutate(
      { networkId: network.networkId, from: week, weeks: 1, lookahead, ...following(run ?? undefined, week) },
      { onSuccess: ({ runId }) => setStartedId(runId) },
    )
  }
  useCommand('start-plan', plan)
  const isStale = run?.stale
  const isApproved = week && run?.approvedWeeks.includes(week)
  const unmarked = state.earlierOrders.filter(({ status }) => status === 'issued').length
  return (
    <Step
      number={3}
      title={week ? `Plan the ${formatWeek(week)}` : 'Plan'}
      status={
        run?.result ? (
          <LinkButton onClick={() => navigate('plan', run.runId)}>See the plan on the map</LinkButton>
        ) : unmarked > 0 ? (
          `The plan will take it that ${counted(unmarked, 'unmarked order')} will be done.`
        ) : (
          'It starts from what is really there, plus what is still coming.'
        )
      }
      isDone={step === 'approve' || step === 'print'}
      isCurrent={step === 'plan'}
      actions={
        !isRunning && (
          <Button
            icon={Play}
            variant={step === 'plan' ? 'primary' : 'plain'}
            disabled={!week}
            isBusy={start.isPending}
            onClick={plan}
          >
            {run ? 'Plan again' : 'Plan'}
          </Button>
        )
      }
    >
      <ErrorNotice error={start.error} />
      {conflict && <ConflictNotice networkId={network.networkId} conflict={conflict} run={started} />}
      {failure && !conflict && (
        <Notice tone="danger" title="There is no plan.">
          {failure.message}
        </Notice>
      )}
      {isRunning && <RunProgress runId={run.runId} />}
      {isStale && (
        <Notice tone={isApproved ? 'info' : 'warning'} title="This plan is stale.">
          {run.stale?.message}
          {isApproved && ' Its orders stand. Plan again to see whether more moves would pay.'}
        </Notice>
      )}
      {run?.edited && (
        <p className="muted small">
          <EditedBadge run={run} /> {describeEdited(run.edited)}
        </p>
      )}
      {week && run?.result && !isStale && <PlanSummary result={run.result} {...{ week, isStockKnown }} />}
      {!isStale && <FittedNotice validation={run?.result?.validation} settings={network.layout.settings} />}
    </Step>
  )
}

function PlanSummary(props: { result: RunResult; week: Week; isStockKnown: boolean }): ReactNode {
  const { result, week, isStockKnown } = props
  const { moves = 0, modules = 0 } = result.weeks.find((planned) => planned.week === week) ?? {}
  const headline = headlineOf(result)
  const saving = describeSaving(headline.saving, result.currency)
  return (
    <Stats>
      <Stat
        label="Moves"
        value={moves > 0 ? counted(moves, 'move') : isStockKnown ? 'No moves this week' : 'A first spread'}
        note={moves > 0 ? counted(modules, 'module') : !isStockKnown && 'of your modules over the hubs'}
      />

      <Stat label="Overflow on" value={formatShare(headline.overflow_risk)} note="of a hub’s days" />
      {moves > 0 && (
        <Stat
          label={`Against moving nothing${result.weeks.length > 1 ? `, over ${result.weeks.length} weeks` : ''}`}
          value={saving.headline}
          note={saving.detail}
        />
      )}
    </Stats>
  )
}

export function PrintStep({ network, state }: StepProps): ReactNode {
  const { week, run, step, orders, approvals } = state
  const [approving, setApproving] = useState<number>()
  const isApproved = approvals.length > 0
  const canApprove = week && run?.result && !run.stale?.stock && !run.approvedWeeks.includes(week)
  const status = !isApproved ? (
    'Approving issues numbered orders for the crew.'
  ) : orders.length === 0 ? (
    'Approved. No moves this week.'
  ) : (
    <LinkButton onClick={() => navigate('work-orders', week!)}>
      {summariseMoves(orders, 'order', network.layout.settings.currency)}
    </LinkButton>
  )
  return (
    <Step
      number={4}
      title="Approve and print"
      status={status}
      isDone={isApproved}
      isCurrent={step === 'approve' || (step === 'print' && orders.length > 0)}
      actions={
        <>
          {(canApprove || !isApproved) && (
            <Button
              variant={step === 'approve' ? 'primary' : 'plain'}
              disabled={!canApprove}
              onClick={() => setApproving(run!.runId)}
            >
              Review and approve…
            </Button>
          )}
          <WithdrawButton approvals={approvals} />
          {week && isApproved && (
            <PrintButtons networkId={network.networkId} week={week} isPrimary={orders.length > 0} />
          )}
        </>
      }
    >
      {isApproved && <p className="muted small">{approvals.map(describeApproval).join(' ')}</p>}
      {week && approving && (
        <ApproveDialog {...{ network, week }} runId={approving} onClose={() => setApproving(undefined)} />
      )}
    </Step>
  )
}
