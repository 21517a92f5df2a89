import { keepPreviousData } from '@tanstack/react-query'
import { ArrowLeftRight, Map as MapIcon } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { RunComparison } from '../../api/compare'
import type { NetworkDetails } from '../../api/networks'
import type { RunSummary } from '../../api/runs'
import { useAnswer } from '../api/queries'
import { navigate } from '../shell/navigation'
import {
  Button,
  Card,
  formatMoment,
  formatNumber,
  IconButton,
  Loaded,
  Notice,
  Page,
  SelectField,
  Tabs,
  withPlainDates,
} from '../ui'
import './compare.css'
import { DifferenceMap } from './difference-map'
import { FigureTable, InputTable, MoveTable, SiteTable } from './difference-tables'
import { openComparison } from './open-comparison'
import type { Pair } from '../../model/comparison'

interface ComparePageProps {
  readonly network: NetworkDetails
  readonly runs: readonly RunSummary[]
  readonly runIds: Pair<number>
}

export function ComparePage({ network, runs, runIds: [a, b] }: ComparePageProps): ReactNode {
  const [weekIndex, setWeekIndex] = useState(0)
  const query = useAnswer('compareRuns', { runIds: [a, b], weekIndex }, { placeholderData: keepPreviousData })
  const options = runs
    .filter(({ runId, result }) => result || runId === a || runId === b)
    .map(({ runId, name, startedAt, edited, whatIf }) => ({
      value: `${runId}`,
      label: `${name} · ${edited ? 'edited ' : ''}${whatIf ? 'what-if ' : ''}run ${runId}, ${formatMoment(startedAt)}`,
    }))
  const show = (first: number, second: number): void => openComparison(first, second, { replace: true })
  const chooser = (side: 'A' | 'B', runId: number, choose: (chosen: number) => void): ReactNode => (
    <>
      <SelectField
        label={`Plan ${side}`}
        labelPlace="inline"
        value={`${runId}`}
        options={options}
        onChange={(id) => choose(Number(id))}
      />
      <IconButton label={`Open plan ${side}`} icon={MapIcon} onClick={() => navigate('plan', runId)} />
    </>
  )
  const [whatIf] = [b, a].flatMap((id) => runs.find(({ runId }) => runId === id)?.whatIf ?? [])
  const actions = (
    <>
      {whatIf && <Button onClick={() => navigate('what-ifs', whatIf.whatIfId)}>See the what-if</Button>}
      <Button onClick={() => navigate('runs')}>All runs</Button>
    </>
  )
  return (
    <Page title="Compare" actions={actions}>
      <div className="compare-choice">
        {chooser('A', a, (chosen) => show(chosen, b))}
        <IconButton label="Swap A and B" icon={ArrowLeftRight} onClick={() => show(b, a)} />
        {chooser('B', b, (chosen) => show(a, chosen))}
      </div>
      <Loaded query={query}>
        {(comparison) => <ComparisonView {...{ network, comparison }} onWeek={setWeekIndex} />}
      </Loaded>
    </Page>
  )
}

type Tab = 'summary' | 'sites' | 'moves'

function ComparisonView(props: {
  network: NetworkDetails
  comparison: RunComparison
  onWeek: (index: number) => void
}): ReactNode {
  const { network, comparison, onWeek } = props
  const { headline, caveats, inputs, sites, moves } = comparison
  const [tab, setTab] = useState<Tab>('summary')
  const [selectedId, setSelectedId] = useState<string | null>(null)
  const tabs = [
    { value: 'summary', label: 'Costs and input' },
    { value: 'sites', label: `Sites (${formatNumber(sites.filter(({ differs }) => differs).length)})` },
    { value: 'moves', label: `Moves (${formatNumber(moves.length)})` },
  ] as const
  function pick(siteId: string | null): void {
    setSelectedId(siteId)
    if (siteId !== null && tab === 'summary') setTab('sites')
  }
  return (
    <>
      <Notice title={headline}>{withPlainDates(caveats.join(' '))}</Notice>
      <div className="compare-split fill">
        <Card className="plan-side">
          <Tabs label="The differences" tabs={tabs} value={tab} onChange={setTab}>
            {tab === 'summary' && (
              <>
                <FigureTable comparison={comparison} />
                <InputTable inputs={inputs} settings={network.layout.settings} />
              </>
            )}
            {tab === 'sites' && <SiteTable {...{ sites, selectedId }} onSelect={setSelectedId} />}
            {tab === 'moves' && <MoveTable {...{ sites, moves }} />}
          </Tabs>
        </Card>
        <DifferenceMap {...{ comparison, selectedId, onWeek }} networkId={network.networkId} onSelect={pick} />
      </div>
    </>
  )
}
