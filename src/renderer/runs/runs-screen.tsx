import { History } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import type { RunResult, RunSummary } from '../../api/runs'
import { headlineOf } from '../../model/headline'
import type { Settings } from '../../model/settings'
import { useAnswer } from '../api/queries'
import { ComparePage } from '../compare/compare-page'
import { comparedIn } from '../compare/open-comparison'
import { EditedBadge } from '../edits/edited-badge'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Button, counted, EmptyState, formatMoment, formatNumber, Loaded, Page, Table, type Column } from '../ui'
import { RunPanel } from './run-panel'
import { RunStatus, standingOf } from './run-status'
import './runs.css'

export function RunsScreen({ network, detail }: ScreenProps): ReactNode {
  const runs = useAnswer('listRuns', { networkId: network.networkId })
  const runIds = comparedIn(detail)
  if (runIds && runs.data) return <ComparePage {...{ network, runIds }} runs={runs.data} />
  const goToPlan = (
    <Button variant="primary" onClick={() => navigate('plan')}>
      Go to Plan
    </Button>
  )
  return (
    <Page title="Runs" subtitle={runs.data?.length ? counted(runs.data.length, 'run') : undefined}>
      <Loaded query={runs}>
        {(all) =>
          all.length > 0 ? (
            <RunList runs={all} settings={network.layout.settings} />
          ) : (
            <EmptyState icon={History} title="No runs yet" action={goToPlan}>
              Every plan that you make is kept here, with what it was made from.
            </EmptyState>
          )
        }
      </Loaded>
    </Page>
  )
}

const weeklyCost = (result: RunResult): number => headlineOf(result).cost / result.weeks.length

function columnsIn(currency: string): Column<RunSummary>[] {
  return [
    {
      heading: 'Name',
      value: (run) => run.name,
      render: (run) =>
        run.edited ? (
          <>
            <EditedBadge run={run} /> {run.name}
          </>
        ) : (
          run.name
        ),
    },
    { heading: 'Made', width: 152, value: (run) => run.startedAt, render: (run) => formatMoment(run.startedAt) },
    { heading: 'Status', width: 108, value: (run) => standingOf(run).label, render: (run) => <RunStatus run={run} /> },
    {
      heading: 'Moved',
      unit: 'modules',
      width: 76,
      value: ({ result }) => result?.weeks.reduce((sum, week) => sum + week.modules, 0),
    },
    {
      heading: 'Cost',
      unit: `${currency} a week`,
      width: 104,
      value: ({ result }) => (result ? weeklyCost(result) : undefined),
      render: ({ result }) =>
        result
          ? `${formatNumber(weeklyCost(result))}${result.currency === currency ? '' : ` ${result.currency}`}`
          : '–',
    },
  ]
}

function RunList({ runs, settings }: { runs: readonly RunSummary[]; settings: Settings }): ReactNode {
  const { currency } = settings
  const [selectedId, setSelectedId] = useState<number>()
  const selected = runs.find(({ runId }) => runId === selectedId) ?? runs[0]
  const columns = useMemo(() => columnsIn(currency), [currency])
  return (
    <div className="runs-split fill">
      <Table
        label="Runs"
        columns={columns}
        rows={runs}
        rowKey={({ runId }) => runId}
        selectedKey={selected.runId}
        onSelect={({ runId }) => setSelectedId(runId)}
        onOpen={({ runId }) => navigate('plan', runId)}
      />
      <RunPanel key={selected.runId} run={selected} settings={settings} />
    </div>
  )
}
