import { TriangleAlert } from 'lucide-react'
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react'
import type { DemandOverview, Place, PlaceOutlook } from '../../api/demand'
import type { NetworkDetails } from '../../api/networks'
import { useAnswer } from '../api/queries'
import { SiteName } from '../map/site-name'
import { choicesOf, paragraphs } from '../plan/wording'
import {
  Disclosure,
  formatNumber,
  Loaded,
  matchesSearch,
  Notice,
  say,
  SearchField,
  Segmented,
  t,
  Table,
  type Column,
} from '../ui'
import { PlacePanel } from './place-panel'

interface PlaceRow extends PlaceOutlook {
  readonly key: string
  readonly place: Place
  readonly name: string
  /** Its id and cell, for searching and for the line under its name. */
  readonly about: string
}

interface ForecastTabProps {
  readonly network: NetworkDetails
  /** `hub:ID`, `cell:ID` or `network`. By default, the hub whose next peak most exceeds its capacity. */
  readonly placeKey?: string
  readonly onChoose: (placeKey: string) => void
}

const KINDS = choicesOf('demand-ui.place-kind', ['hub', 'cell', 'network'])

const shortfall = ({ nextPeak, capacity, sizes = [] }: PlaceOutlook): number =>
  Math.max(Math.round(nextPeak.p50) - capacity, ...sizes.map((size) => Math.round(size.nextPeak.p50) - size.doors))

/** A closed hub has no room to spare, but is short of none. */
const isUnused = ({ nextPeak, capacity }: PlaceOutlook): boolean => capacity === 0 && Math.round(nextPeak.p50) === 0

const COLUMNS: readonly Column<PlaceRow>[] = [
  { heading: t('ui.name'), value: (row) => row.name, render: ({ name }) => <SiteName name={name} /> },
  { heading: t('demand-ui.holds'), unit: t('ui.unit.parcels'), width: 70, value: (row) => row.capacity },
  {
    heading: t('demand-ui.next-peak'),
    unit: t('ui.unit.parcels'),
    width: 96,
    value: (row) => row.nextPeak.p50,
    render: (row) => (
      <>
        {shortfall(row) > 0 && (
          <TriangleAlert className="over-capacity" role="img" aria-label={t('demand-ui.over-capacity')} />
        )}
        {formatNumber(row.nextPeak.p50)}
      </>
    ),
  },
]

function rowsOf({ hubs, cells }: DemandOverview): Record<'hub' | 'cell', PlaceRow[]> {
  const hubRows = hubs.map(({ hubId, cell, ...hub }): PlaceRow => {
    const about = `${hubId === hub.name ? '' : `${hubId} · `}${t('plan-ui.cell', { cell })}`
    return { ...hub, key: `hub:${hubId}`, place: { hubId }, about }
  })
  const cellRows = cells.map(({ cell, ...outlook }): PlaceRow => {
    return { ...outlook, key: `cell:${cell}`, place: { cell }, name: cell, about: t('demand-ui.cell-total') }
  })
  const byShortfall = (a: PlaceRow, b: PlaceRow): number =>
    Number(isUnused(a)) - Number(isUnused(b)) || shortfall(b) - shortfall(a)
  return { hub: hubRows.sort(byShortfall), cell: cellRows.sort(byShortfall) }
}

export function ForecastTab(props: ForecastTabProps): ReactNode {
  const query = useAnswer('getDemandOverview', { networkId: props.network.networkId })
  return (
    <Loaded query={query} waiting={t('demand-ui.forecasting-demand')}>
      {(overview) => overview && <Places {...props} overview={overview} />}
    </Loaded>
  )
}

function Places({ network, placeKey, onChoose, overview }: ForecastTabProps & { overview: DemandOverview }): ReactNode {
  const all = useMemo(() => rowsOf(overview), [overview])
  const [search, setSearch] = useState('')
  const kind = KINDS.find(({ value }) => placeKey?.startsWith(value))?.value ?? 'hub'
  const listed = all[kind === 'hub' ? 'hub' : 'cell']
  const rows = useMemo(() => listed.filter(({ name, about }) => matchesSearch(search, name, about)), [listed, search])
  const selected = kind === 'network' ? undefined : (listed.find(({ key }) => key === placeKey) ?? listed[0])
  // The list follows each key press at once, and the slower charts catch up.
  const shown = useDeferredValue(selected)
  function chooseKind(chosen: string): void {
    setSearch('')
    onChoose(chosen)
  }
  return (
    <div className="demand-split fill">
      <div className="stack">
        <Segmented label={t('demand-ui.place-kind-label')} options={KINDS} value={kind} onChange={chooseKind} />
        <SearchField
          label={kind === 'hub' ? t('plan-ui.find-a-hub') : t('demand-ui.find-a-cell')}
          value={search}
          onChange={setSearch}
        />
        <Table
          label={kind === 'hub' ? t('ui.hubs') : t('demand-ui.cells')}
          columns={COLUMNS}
          rows={rows}
          rowKey={({ key }) => key}
          selectedKey={selected?.key}
          onSelect={({ key }) => onChoose(key)}
          empty={t('demand-ui.none-found')}
        />
        {rows.some((row) => shortfall(row) > 0) && (
          <p className="muted small">
            <TriangleAlert className="over-capacity" aria-hidden />
            {t(rows[0].sizes ? 'doors.over-capacity-note' : 'demand-ui.over-capacity-note')}
          </p>
        )}
      </div>
      <div className="stack demand-place">
        <Warnings warnings={overview.warnings} />
        <PlacePanel network={network} shown={shown} />
      </div>
    </div>
  )
}

function Warnings({ warnings }: Pick<DemandOverview, 'warnings'>): ReactNode {
  const count = warnings.length
  if (count === 0) return null
  const lines = paragraphs(warnings.map(say))
  return (
    <Notice tone="warning">
      {count === 1 ? lines : <Disclosure summary={t('why-ui.to-check', { count })}>{lines}</Disclosure>}
    </Notice>
  )
}
