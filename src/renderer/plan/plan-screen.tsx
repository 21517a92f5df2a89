import { FileSpreadsheet } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { RunSummary } from '../../api/runs'
import { useAction, useAnswer } from '../api/queries'
import { CompareButton } from '../compare/compare-button'
import { isSaved, useDraft } from '../edits/drafts'
import { EditedBadge } from '../edits/edited-badge'
import { useCommand } from '../shell/commands'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Button, EmptyState, formatMoment, Loaded, Page, toastError } from '../ui'
import { useOpenWhatIf } from '../what-ifs/plan-what-if'
import { BeforePlan } from './before-plan'
import { ExploreMenu } from './explore-menu'
import { PlanControls } from './plan-controls'
import { following, USUAL_HORIZON, weeksLeft, type Horizon, type PlanRequest } from './plan-options'
import { FIRST_FOCUS, PlanResult } from './plan-result'
import './plan.css'
import { RunNotices } from './run-notices'

/** `detail` is the run to show; without it, the latest. */
export function PlanScreen({ network, detail }: ScreenProps): ReactNode {
  const runs = useAnswer('listRuns', { networkId: network.networkId })
  if (!runs.data) {
    return (
      <Page title="Plan">
        <Loaded query={runs}>{() => null}</Loaded>
      </Page>
    )
  }
  if (network.demand === 'none' && runs.data.length === 0) return <NoDemand />
  const latest = runs.data.find(({ whatIf, status }) => !whatIf || status === 'running')
  const run = runs.data.find(({ runId }) => `${runId}` === detail) ?? latest
  return <Planner {...{ network, run, latest }} />
}

function Planner({
  network,
  run,
  latest,
}: {
  network: NetworkDetails
  run?: RunSummary
  latest?: RunSummary
}): ReactNode {
  const [chosen, setChosen] = useState<Horizon>()
  const { weeks, lookahead } = chosen ?? run?.options ?? USUAL_HORIZON
  const horizon = { weeks: Math.min(weeks, weeksLeft(network, network.nextWeek)), lookahead }
  const startPlan = useAction('startPlan')
  const isRunning = startPlan.isPending || latest?.status === 'running'

  const whatIfId = useOpenWhatIf(run)
  const [focus, setFocus] = useState(FIRST_FOCUS)
  const draft = useDraft(run)
  const runs = useAnswer('listRuns', { networkId: network.networkId }).data
  const hasUnsavedEdits = draft.done > 0 && !isSaved(draft, runs)

  async function planWith(request: PlanRequest): Promise<void> {
    if (hasUnsavedEdits) throw new Error('This plan has edits that are not saved. Save them or undo them first.')
    const { runId } = await startPlan.mutateAsync({ networkId: network.networkId, whatIfId, ...request })
    navigate('plan', runId)
  }
  function plan(): void {
    if (!isRunning) planWith({ ...horizon, ...following(run, network.nextWeek) }).catch(toastError)
  }
  /** With the run's own options, so that its scenarios are the same and only the change shows. */
  function replan({ options }: RunSummary, change: PlanRequest): void {
    const { gap, timeLimitSeconds, threads, method, engine, seed } = options
    const from = network.nextWeek && network.nextWeek > options.from ? network.nextWeek : options.from
    const weeks = Math.min(horizon.weeks, weeksLeft(network, from))
    const request = { gap, timeLimitSeconds, threads, method, engine, seed, from, weeks, lookahead }
    if (!isRunning) planWith({ ...request, ...following(run, from), ...change }).catch(toastError)
  }
  useCommand('start-plan', plan)

  const controls = (
    <PlanControls
      {...{ network, run, horizon, isRunning }}
      isPrimary={!run?.result || (run.stale !== null && run.approvedWeeks.length === 0 && run !== latest)}
      onChange={setChosen}
      onPlan={plan}
      onPlanWith={planWith}
    />
  )
  return (
    <Page
      title="Plan"
      subtitle={
        run && (
          <>
            <EditedBadge run={run} />
            {run.edited && ' '}
            {run.name} · made {formatMoment(run.startedAt)}
          </>
        )
      }
      actions={
        <>
          {run?.result && <ExploreMenu run={run} settings={network.layout.settings} />}
          {run && <CompareButton run={run} />}
          {controls}
        </>
      }
    >
      {run && (
        <RunNotices
          run={run}
          latest={latest}
          settings={network.layout.settings}
          onReplan={(change) => replan(run, change)}
        />
      )}
      {run?.result ? (
        <PlanResult
          key={run.runId}
          runId={run.runId}
          focus={focus}
          onFocus={(change) => setFocus((before) => ({ ...before, ...change }))}
        />
      ) : (
        <BeforePlan network={network} horizon={horizon} runningId={run?.status === 'running' ? run.runId : undefined} />
      )}
    </Page>
  )
}

function NoDemand(): ReactNode {
  const importHistory = (
    <Button variant="primary" onClick={() => navigate('data', 'files')}>
      Import an export
    </Button>
  )
  return (
    <Page title="Plan">
      <EmptyState icon={FileSpreadsheet} title="There is nothing to plan from yet" action={importHistory}>
        A plan needs to know how many parcels come. Import a carrier export with a few weeks of history.
      </EmptyState>
    </Page>
  )
}
