import { TriangleAlert } from 'lucide-react'
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react'
import type { DemandOverview, Place, PlaceOutlook } from '../../api/demand'
import type { NetworkDetails } from '../../api/networks'
import { useAnswer } from '../api/queries'
import { SiteName } from '../map/site-name'
import { withPlainFields } from '../runs/run-words'
import {
  Disclosure,
  formatNumber,
  Loaded,
  matchesSearch,
  Notice,
  SearchField,
  Segmented,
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
  /** `hub:ID`, `cell:ID` or `network`. By default, the hub that is tightest. */
  readonly placeKey?: string
  readonly onChoose: (placeKey: string) => void
}

type Kind = 'hub' | 'cell' | 'network'

const KINDS = [
  { value: 'hub', label: 'Hubs' },
  { value: 'cell', label: 'Cells' },
  { value: 'network', label: 'Whole network' },
] as const

const shortfall = ({ nextPeak, capacity }: PlaceOutlook): number => Math.round(nextPeak.p50) - capacity

const COLUMNS: readonly Column<PlaceRow>[] = [
  { heading: 'Name', value: (row) => row.name, render: ({ name }) => <SiteName name={name} /> },
  { heading: 'Holds', unit: 'parcels', width: 70, value: (row) => row.capacity },
  {
    heading: 'Next peak',
    unit: 'parcels',
    width: 96,
    value: (row) => row.nextPeak.p50,
    render: (row) => (
      <>
        {shortfall(row) > 0 && <TriangleAlert className="over-capacity" role="img" aria-label="More than it holds" />}
        {formatNumber(row.nextPeak.p50)}
      </>
    ),
  },
]

function rowsOf({ hubs, cells }: DemandOverview): Record<'hub' | 'cell', PlaceRow[]> {
  const tightestFirst = (rows: PlaceRow[]): PlaceRow[] => rows.sort((a, b) => shortfall(b) - shortfall(a))
  return {
    hub: tightestFirst(
      hubs.map(({ hubId, cell, ...hub }) => {
        const about = `${hubId === hub.name ? '' : `${hubId} · `}Cell ${cell}`
        return { ...hub, key: `hub:${hubId}`, place: { hubId }, about }
      }),
    ),
    cell: tightestFirst(
      cells.map(({ cell, ...outlook }) => {
        return { ...outlook, key: `cell:${cell}`, place: { cell }, name: cell, about: 'All the cell’s hubs together' }
      }),
    ),
  }
}

export function ForecastTab(props: ForecastTabProps): ReactNode {
  const query = useAnswer('getDemandOverview', { networkId: props.network.networkId })
  return (
    <Loaded query={query} waiting="Forecasting demand…">
      {(overview) => overview && <Places {...props} overview={overview} />}
    </Loaded>
  )
}

function Places({ network, placeKey, onChoose, overview }: ForecastTabProps & { overview: DemandOverview }): ReactNode {
  const { warnings } = overview
  const all = useMemo(() => rowsOf(overview), [overview])
  const [search, setSearch] = useState('')
  const kind: Kind = KINDS.find(({ value }) => placeKey?.startsWith(value))?.value ?? 'hub'
  const listed = all[kind === 'hub' ? 'hub' : 'cell']
  const rows = useMemo(() => listed.filter(({ name, about }) => matchesSearch(search, name, about)), [listed, search])
  const selected = kind === 'network' ? undefined : (listed.find(({ key }) => key === placeKey) ?? listed[0])
  // The list answers each key press at once, and the charts follow.
  const shown = useDeferredValue(selected)
  return (
    <div className="demand-split fill">
      <div className="stack">
        <Segmented
          label="Show demand for"
          options={KINDS}
          value={kind}
          onChange={(chosen) => {
            setSearch('')
            onChoose(chosen)
          }}
        />
        <SearchField label={kind === 'hub' ? 'Find a hub' : 'Find a cell'} value={search} onChange={setSearch} />
        <Table
          label={kind === 'hub' ? 'Hubs' : 'Cells'}
          columns={COLUMNS}
          rows={rows}
          rowKey={({ key }) => key}
          selectedKey={selected?.key}
          onSelect={({ key }) => onChoose(key)}
          empty="Nothing matches the search."
        />
        {rows.some((row) => shortfall(row) > 0) && (
          <p className="muted small">
            <TriangleAlert className="over-capacity" aria-hidden />
            The next peak is more than it holds.
          </p>
        )}
      </div>
      <div className="stack demand-place">
        <Warnings warnings={warnings} />
        <PlacePanel
          network={network}
          place={shown?.place ?? 'network'}
          name={shown?.name ?? network.name}
          about={shown?.about ?? 'All hubs together'}
        />
      </div>
    </div>
  )
}

function Warnings({ warnings }: Pick<DemandOverview, 'warnings'>): ReactNode {
  if (warnings.length === 0) return null
  const lines = warnings.map((warning) => <p key={warning}>{withPlainFields(warning)}</p>)
  return (
    <Notice tone="warning">
      {lines.length === 1 ? lines : <Disclosure summary={`${lines.length} things to check`}>{lines}</Disclosure>}
    </Notice>
  )
}
