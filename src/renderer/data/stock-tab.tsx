import { PackagePlus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { SiteStock, StockReport, StockEntry } from '../../api/stock'
import type { StockChangeKind } from '../../model/stock'
import { useAnswer } from '../api/queries'
import {
  Button,
  counted,
  formatChange,
  formatMoment,
  Loaded,
  matchesSearch,
  Notice,
  SearchField,
  Segmented,
  Stat,
  Stats,
  Table,
  type Column,
} from '../ui'
import { CountButton } from '../work-orders/count-dialog'
import { RecordModulesDialog } from './record-modules-dialog'

const VIEWS = [
  { value: 'sites', label: 'By site' },
  { value: 'changes', label: 'Changes' },
] as const

const SITE_COLUMNS: readonly Column<SiteStock>[] = [
  { heading: 'Site', value: ({ name }) => name },
  { heading: 'Kind', width: 90, value: ({ isDepot }) => (isDepot ? 'Depot' : 'Hub') },
  { heading: 'Really there', unit: 'modules', width: 120, value: ({ modules }) => modules },
  { heading: 'Coming', unit: 'modules', width: 100, value: ({ incoming }) => incoming || null },
  { heading: 'Leaving', unit: 'modules', width: 100, value: ({ outgoing }) => outgoing || null },
  { heading: 'Next plan starts from', unit: 'modules', width: 170, value: ({ expected }) => expected },
]

export function StockTab({ network }: { network: NetworkDetails }): ReactNode {
  const { networkId } = network
  const [view, setView] = useState<'sites' | 'changes'>('sites')
  const [search, setSearch] = useState('')
  const [selected, setSelected] = useState<string>()
  const [isRecording, setRecording] = useState(false)
  return (
    <Loaded query={useAnswer('getStock', { networkId })}>
      {(stock) => (
        <>
          <Totals stock={stock} />
          {!stock.isKnown && (
            <Notice>
              No hub has been counted, so the first plan will assume the best spread of your modules. If they are
              already at the hubs, paste a stock count first.
            </Notice>
          )}
          <div className="row">
            <Segmented label="Show" options={VIEWS} value={view} onChange={setView} />
            <SearchField label="Find a site" value={search} onChange={setSearch} />
            <span className="push" />
            <CountButton networkId={networkId} />
            <Button icon={PackagePlus} onClick={() => setRecording(true)}>
              Record modules…
            </Button>
          </div>
          {view === 'sites' ? (
            <Table
              label="Stock by site"
              columns={SITE_COLUMNS}
              rows={stock.sites.filter(({ siteId, name }) => matchesSearch(search, siteId, name))}
              rowKey={({ siteId }) => siteId}
              initialSort={{ heading: 'Kind' }}
              selectedKey={selected}
              onSelect={({ siteId }) => setSelected(siteId)}
              onOpen={() => setRecording(true)}
              empty="No site matches your search."
            />
          ) : (
            <Changes {...{ networkId, stock, search }} />
          )}
          {isRecording && (
            <RecordModulesDialog {...{ networkId, stock }} siteId={selected} onClose={() => setRecording(false)} />
          )}
        </>
      )}
    </Loaded>
  )
}

function Totals({ stock: { sites, broken } }: { stock: StockReport }): ReactNode {
  const total = (of: (site: SiteStock) => number): string =>
    counted(
      sites.reduce((sum, site) => sum + of(site), 0),
      'module',
    )
  return (
    <div className="card">
      <Stats>
        <Stat label="At hubs" value={total((site) => (site.isDepot ? 0 : site.modules))} />
        <Stat label="At depots" value={total((site) => (site.isDepot ? site.modules : 0))} />
        <Stat label="To be moved by open orders" value={total((site) => site.incoming)} />
        <Stat label="Waiting for repair" value={counted(broken, 'module')} />
      </Stats>
    </div>
  )
}

const REASONS: Record<StockChangeKind, string> = {
  opening: 'Opening stock',
  assumed: 'Assumed',
  counted: 'Counted',
  moved: 'Moved',
  bought: 'Bought',
  broken: 'Broken',
  repaired: 'Repaired',
  scrapped: 'Scrapped',
  undone: 'Import undone',
}

const MAX_ENTRIES = 2000

function Changes({ networkId, stock, search }: { networkId: number; stock: StockReport; search: string }): ReactNode {
  // Where the search singles out one site, its own changes are fetched, however far back they go.
  const found = stock.sites.filter(({ siteId, name }) => matchesSearch(search, siteId, name))
  const siteId = found.length === 1 ? found[0].siteId : undefined
  const query = useAnswer('listStockEntries', { networkId, siteId, limit: MAX_ENTRIES })
  const names = new Map(stock.sites.map((site) => [site.siteId, site.name]))
  const nameOf = (entry: StockEntry): string =>
    entry.siteId === null ? 'Waiting for repair' : (names.get(entry.siteId) ?? entry.siteId)
  const columns: Column<StockEntry>[] = [
    { heading: 'When', width: 160, value: ({ entryId }) => entryId, render: ({ at }) => formatMoment(at) },
    { heading: 'Site', value: nameOf },
    {
      heading: 'Change',
      unit: 'modules',
      width: 84,
      value: ({ change }) => change,
      render: ({ change }) => formatChange(change),
    },
    {
      heading: 'Why',
      width: 130,
      value: ({ kind, orderNumber }) => (orderNumber ? `Order ${orderNumber}` : REASONS[kind]),
    },
    { heading: 'By', width: 130, value: ({ by }) => by },
    { heading: 'Note', value: ({ note }) => note ?? '' },
  ]
  return (
    <Loaded query={query}>
      {(entries) => (
        <>
          <Table
            label="Changes of stock"
            columns={columns}
            rows={entries.filter((entry) => matchesSearch(search, entry.siteId ?? '', nameOf(entry)))}
            rowKey={({ entryId }) => entryId}
            empty="No changes to show."
          />
          {entries.length === MAX_ENTRIES && (
            <p className="muted small">These are the latest changes. Search for one site to see its earlier ones.</p>
          )}
        </>
      )}
    </Loaded>
  )
}
