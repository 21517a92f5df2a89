import { useMemo, useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import type { Plan } from '../../model/plan'
import { useAnswer } from '../api/queries'
import { HubRuleMenu, useRuledRows } from '../rules/hub-rules'
import { RulesCost } from '../rules/rules-cost'
import { RulesPanel } from '../rules/rules-panel'
import { RunDetails } from '../runs/run-details'
import { Card, formatNumber, Loaded, Tabs } from '../ui'
import { CostPanel } from './cost-panel'
import { FreshCheck } from './fresh-check'
import { MapPanel } from './map-panel'
import { poolingLinks } from './plan-scene'
import { PlanSummary } from './plan-summary'
import { MoveTable, SiteTable } from './plan-tables'
import { SiteDetails } from './site-details'
import { findSites, weekRows } from './site-rows'
import { WeekStepper } from './week-stepper'

type Tab = 'hubs' | 'moves' | 'rules' | 'costs' | 'details'

export function PlanResult({ runId }: { runId: number }): ReactNode {
  const query = useAnswer('getRun', { runId })
  // A run that has only just ended may be known here without its plan for a moment.
  return <Loaded query={query}>{(run) => run.plan && <PlanView run={run} plan={run.plan} />}</Loaded>
}

function PlanView({ run, plan }: { run: Run; plan: Plan }): ReactNode {
  const { layout, networkId } = run
  const [weekIndex, setWeekIndex] = useState(0)
  const [selectedId, setSelectedId] = useState<string | null>(null)
  const [search, setSearch] = useState('')
  const [tab, setTab] = useState<Tab>('hubs')
  const week = plan.weeks[weekIndex]
  const planned = useMemo(() => weekRows(layout, plan, weekIndex), [layout, plan, weekIndex])
  const rows = useRuledRows(planned, networkId, week.week)
  const sites = useMemo(() => new Map(rows.map((row) => [row.id, row])), [rows])
  const found = useMemo(() => findSites(rows, search), [rows, search])
  const lines = useMemo(
    () => ({ moves: week.moves, links: poolingLinks(week, layout.settings.parcel_m3) }),
    [week, layout],
  )
  const isTable = tab === 'hubs' || tab === 'moves'
  const selected = selectedId === null ? undefined : sites.get(selectedId)

  function select(siteId: string | null): void {
    setSelectedId(siteId)
    if (siteId === null) return
    if (!isTable) setTab('hubs')
    if (!found.some(({ id }) => id === siteId)) setSearch('')
  }
  function find(text: string): void {
    setSearch(text)
    if (!isTable) setTab('hubs')
  }

  const tabs = [
    { value: 'hubs', label: 'Hubs' },
    { value: 'moves', label: `Moves (${formatNumber(week.moves.length)})` },
    { value: 'rules', label: 'Rules' },
    { value: 'costs', label: 'Costs' },
    { value: 'details', label: plan.warnings.length > 0 ? `Details (${plan.warnings.length} to check)` : 'Details' },
  ] as const
  return (
    <>
      <PlanSummary {...{ run, plan, week }} />
      <div className="plan-notes">
        {run.result && <FreshCheck result={run.result} settings={layout.settings} />}
        <RulesCost runId={run.runId} plan={plan} onMore={() => setTab('rules')} />
      </div>
      <div className="plan-split fill">
        <MapPanel
          {...{ networkId, rows, selectedId, search }}
          heading={<WeekStepper weeks={plan.weeks} index={weekIndex} onChange={setWeekIndex} />}
          week={lines}
          ruleWeek={week.week}
          onSelect={select}
          onSearch={find}
        />
        <Card className="plan-side">
          <Tabs label="About the plan" tabs={tabs} value={tab} onChange={setTab}>
            {tab === 'hubs' && <SiteTable rows={found} selectedId={selectedId} onSelect={select} />}
            {tab === 'moves' && (
              <MoveTable
                {...{ sites, found, selectedId }}
                moves={week.moves}
                currency={plan.currency}
                onSelect={setSelectedId}
              />
            )}
            {tab === 'rules' && <RulesPanel {...{ run, plan }} week={week.week} />}
            {tab === 'costs' && <CostPanel {...{ plan, weekIndex }} />}
            {tab === 'details' && <RunDetails run={run} week={week.week} />}
          </Tabs>
          {isTable && selected && (
            <SiteDetails
              {...{ plan, week, sites }}
              runId={run.runId}
              site={selected}
              actions={<HubRuleMenu networkId={networkId} site={selected} week={week.week} label="Rule" />}
              parcelM3={layout.settings.parcel_m3}
              onSelect={select}
            />
          )}
        </Card>
      </div>
    </>
  )
}
