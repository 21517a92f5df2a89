import { sum } from 'd3-array'
import { useMemo, useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { RunSummary } from '../../api/runs'
import { msg } from '../../model/message'
import { useAnswer } from '../api/queries'
import { useRuledRows } from '../rules/hub-rules'
import { navigate } from '../shell/navigation'
import { Card, Facts, LinkButton, rich, t } from '../ui'
import { MapPanel } from './map-panel'
import type { HorizonChoice } from './plan-options'
import { RunProgress } from './run-progress'
import { stockRows, type SiteRow } from './site-rows'
import { strong } from './wording'

/** The current stock on the map, beside either what Plan will do or the progress of the running plan. */
export function BeforePlan(props: { network: NetworkDetails; horizon: HorizonChoice; run?: RunSummary }): ReactNode {
  const { network, horizon, run } = props
  const stock = useMemo(() => stockRows(network.layout), [network.layout])
  const rows = useRuledRows(stock, network.networkId, network.nextWeek)
  const [selectedId, select] = useState<string | null>(null)
  const [search, setSearch] = useState('')
  return (
    <div className="plan-split fill">
      <MapPanel
        {...{ rows, selectedId, search }}
        networkId={network.networkId}
        heading={<h2>{t('plan-ui.current-stock')}</h2>}
        onSelect={select}
        onSearch={setSearch}
      />
      <Card className="plan-side">
        {run?.status !== 'running' ? (
          <ReadyToPlan {...{ network, horizon, rows }} hasFailed={run?.status === 'failed'} />
        ) : (
          <RunProgress key={run.runId} runId={run.runId} chartHeight={260} />
        )}
      </Card>
    </div>
  )
}

function ReadyToPlan(props: {
  network: NetworkDetails
  horizon: HorizonChoice
  rows: readonly SiteRow[]
  hasFailed: boolean
}): ReactNode {
  const { network, horizon, rows, hasFailed } = props
  const { layout, history, nextWeek, given } = network
  const { hubs, depots, cells } = layout
  const ruleCount = useAnswer('listRules', { networkId: network.networkId }).data?.rules.length ?? 0
  const [modules, spares] = [hubs, depots].map((sites) => sum(sites, (site) => site.modules))
  const capacity = sum(rows, (row) => (row.cell === undefined ? 0 : row.capacity))
  const isStockKnown = given.hubs.some((hub) => hub.modules !== undefined)
  const invitation = nextWeek
    ? msg('plan-ui.press-plan-for', { weeks: horizon.weeks, nextWeek })
    : msg('plan-ui.press-plan')
  const rules = (
    <LinkButton onClick={() => navigate('data', 'rules')}>{t('plan-ui.see-rules', { ruleCount })}</LinkButton>
  )
  const demand =
    network.demand === 'history' && history ? t('demand-ui.history-span', history) : t('plan-ui.imported-scenarios')
  return (
    <>
      <h2>{t(hasFailed ? 'plan-progress.no-plan' : 'plan-ui.ready-to-plan')}</h2>
      <p>{hasFailed ? t('plan-progress.next-starts-from') : rich(invitation, { strong })}</p>
      <Facts
        facts={[
          [t('plan-ui.network'), t('plan-ui.hubs-in-cells', { hubs: hubs.length, cells: cells.length })],
          [t('plan-ui.at-hubs'), t('plan-ui.stock-at-hubs', { isStockKnown, modules, capacity })],
          [t('plan-ui.at-depots', { count: depots.length }), t('unit.modules', { count: spares })],
          [t('plan-ui.rules'), rules],
          [t('plan-ui.demand'), demand],
        ]}
      />
      <p className="muted">{t('plan-ui.lookahead-note')}</p>
    </>
  )
}
