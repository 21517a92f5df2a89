import { useMemo, useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { useAnswer } from '../api/queries'
import { useRuledRows } from '../rules/hub-rules'
import { navigate } from '../shell/navigation'
import { Card, counted, Facts, formatDate, formatNumber, formatWeek, LinkButton } from '../ui'
import { MapPanel } from './map-panel'
import type { Horizon } from './plan-options'
import { RunProgress } from './run-progress'
import { stockRows, type SiteRow } from './site-rows'

/** The network as it stands, beside either what Plan will do or how it is getting on. */
export function BeforePlan(props: { network: NetworkDetails; horizon: Horizon; runningId?: number }): ReactNode {
  const { network, horizon, runningId } = props
  const stock = useMemo(() => stockRows(network.layout), [network.layout])
  const rows = useRuledRows(stock, network.networkId, network.nextWeek)
  const [selectedId, select] = useState<string | null>(null)
  const [search, setSearch] = useState('')
  return (
    <div className="plan-split fill">
      <MapPanel
        {...{ rows, selectedId, search }}
        networkId={network.networkId}
        heading={<h2>Where the modules are now</h2>}
        onSelect={select}
        onSearch={setSearch}
      />
      <Card className="plan-side">
        {runningId === undefined ? (
          <Invitation {...{ network, horizon, rows }} />
        ) : (
          <RunProgress key={runningId} runId={runningId} chartHeight={260} />
        )}
      </Card>
    </div>
  )
}

function Invitation(props: { network: NetworkDetails; horizon: Horizon; rows: readonly SiteRow[] }): ReactNode {
  const { network, horizon, rows } = props
  const { layout, history, nextWeek, given } = network
  const ruleCount = useAnswer('listRules', { networkId: network.networkId }).data?.rules.length ?? 0
  const modulesAt = (sites: readonly { modules: number }[]): number =>
    sites.reduce((sum, site) => sum + site.modules, 0)
  const capacity = rows.reduce((sum, row) => sum + (row.cell === undefined ? 0 : row.capacity), 0)
  const isStockKnown = given.hubs.some(({ modules }) => modules !== undefined)
  return (
    <>
      <h2>Ready to plan</h2>
      <p>
        Press <strong>Plan</strong> to find the moves that cost least
        {nextWeek && ` for ${counted(horizon.weeks, 'week')}, starting with the ${formatWeek(nextWeek)}`}. Nothing
        changes until you approve a week.
      </p>
      <Facts
        facts={[
          ['Network', `${counted(layout.hubs.length, 'hub')} in ${counted(layout.cells.length, 'cell')}`],
          [
            'At hubs',
            isStockKnown
              ? `${counted(modulesAt(layout.hubs), 'module')}, room for ${formatNumber(capacity)} parcels`
              : 'Not counted, so the plan will assume the best start',
          ],
          [layout.depots.length === 1 ? 'At the depot' : 'At depots', counted(modulesAt(layout.depots), 'module')],
          [
            'Rules',
            <LinkButton key="rules" onClick={() => navigate('data', 'rules')}>
              {ruleCount > 0 ? `See ${counted(ruleCount, 'rule')}` : 'Add a rule'}
            </LinkButton>,
          ],
          [
            'Demand',
            network.demand === 'history' && history
              ? `History from ${formatDate(history.from)} to ${formatDate(history.to)}`
              : 'Imported scenarios',
          ],
        ]}
      />
      <p className="muted">
        Each week’s moves are chosen with the look-ahead weeks in mind, so that a module is not taken away just before
        it is needed.
      </p>
    </>
  )
}
