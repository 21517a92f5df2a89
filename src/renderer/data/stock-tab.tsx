import { sum } from 'd3-array'
import { PackagePlus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { SiteStock, StockEntry, StockReport } from '../../api/stock'
import { VAN } from '../../model/stock'
import { useAnswer } from '../api/queries'
import {
  Button,
  formatChange,
  Loaded,
  matchesSearch,
  momentColumn,
  Notice,
  SearchField,
  Segmented,
  Stat,
  Stats,
  t,
  Table,
  type Column,
} from '../ui'
import { CountButton } from '../work-orders/count-dialog'
import { RecordModulesDialog } from './record-modules-dialog'

const VIEWS = (['sites', 'changes'] as const).map((value) => ({ value, label: t('data.stock.view', { value }) }))

const unit = t('ui.unit.modules')
const SITE_COLUMNS: readonly Column<SiteStock>[] = [
  { heading: t('ui.site'), value: ({ name }) => name },
  { heading: t('ui.kind'), width: 90, value: ({ isDepot }) => t(isDepot ? 'ui.depot' : 'ui.hub') },
  { heading: t('data.stock.there'), unit, width: 120, value: ({ modules }) => modules },
  { heading: t('data.stock.coming'), unit, width: 100, value: ({ incoming }) => incoming || null },
  { heading: t('data.stock.leaving'), unit, width: 100, value: ({ outgoing }) => outgoing || null },
  { heading: t('data.stock.expected'), unit, width: 170, value: ({ expected }) => expected },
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
          {!stock.isKnown && <Notice>{t('data.stock.uncounted')}</Notice>}
          <div className="row">
            <Segmented label={t('data.stock.show')} options={VIEWS} value={view} onChange={setView} />
            <SearchField label={t('data.stock.find')} value={search} onChange={setSearch} />
            <span className="push" />
            <CountButton networkId={networkId} />
            <Button icon={PackagePlus} onClick={() => setRecording(true)}>
              {t('data.record.open')}
            </Button>
          </div>
          {view === 'sites' ? (
            <Table
              label={t('data.stock.by-site')}
              columns={SITE_COLUMNS}
              rows={stock.sites.filter(({ siteId, name }) => matchesSearch(search, siteId, name))}
              rowKey={({ siteId }) => siteId}
              initialSort={{ heading: t('ui.kind') }}
              selectedKey={selected}
              onSelect={({ siteId }) => setSelected(siteId)}
              onOpen={() => setRecording(true)}
              empty={t('data.stock.none-found')}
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

function Totals({ stock: { sites, broken, onVans } }: { stock: StockReport }): ReactNode {
  const total = (of: (site: SiteStock) => number): string => t('unit.modules', { count: sum(sites, of) })
  return (
    <div className="card">
      <Stats>
        <Stat label={t('data.stock.at-hubs')} value={total((site) => (site.isDepot ? 0 : site.modules))} />
        <Stat label={t('data.stock.at-depots')} value={total((site) => (site.isDepot ? site.modules : 0))} />
        {onVans > 0 && <Stat label={t('trip-screen.on-vans')} value={t('unit.modules', { count: onVans })} />}
        <Stat label={t('data.stock.to-move')} value={total((site) => site.incoming)} />
        <Stat label={t('data.stock.broken')} value={t('unit.modules', { count: broken })} />
      </Stats>
    </div>
  )
}

const MAX_ENTRIES = 2000

function Changes({ networkId, stock, search }: { networkId: number; stock: StockReport; search: string }): ReactNode {
  // Where the search singles out one site, its own changes are fetched, however far back they go.
  const found = stock.sites.filter(({ siteId, name }) => matchesSearch(search, siteId, name))
  const siteId = found.length === 1 ? found[0].siteId : undefined
  const query = useAnswer('listStockEntries', { networkId, siteId, limit: MAX_ENTRIES })
  const names = new Map(stock.sites.map((site) => [site.siteId, site.name])).set(VAN, t('trip-screen.on-vans'))
  const nameOf = (entry: StockEntry): string =>
    entry.siteId === null ? t('data.stock.broken') : (names.get(entry.siteId) ?? entry.siteId)
  const reasonOf = ({ kind, orderNumber: number }: StockEntry): string =>
    number ? t('data.ledger.order', { number }) : t('data.ledger.kind', { kind })
  const changeOf = ({ change }: StockEntry): string => formatChange(change)
  const columns: Column<StockEntry>[] = [
    { ...momentColumn(t('data.ledger.when'), ({ at }) => at), value: ({ entryId }) => entryId },
    { heading: t('ui.site'), value: nameOf },
    { heading: t('data.ledger.change'), unit, width: 84, value: ({ change }) => change, render: changeOf },
    { heading: t('data.ledger.why'), width: 130, value: reasonOf },
    { heading: t('data.ledger.by'), width: 130, value: ({ by }) => by },
    { heading: t('ui.note'), value: ({ note }) => note ?? '' },
  ]
  return (
    <Loaded query={query}>
      {(entries) => (
        <>
          <Table
            label={t('data.ledger.title')}
            columns={columns}
            rows={entries.filter((entry) => matchesSearch(search, entry.siteId ?? '', nameOf(entry)))}
            rowKey={({ entryId }) => entryId}
            empty={t('data.ledger.none')}
          />
          {entries.length === MAX_ENTRIES && <p className="muted small">{t('data.ledger.cut-off')}</p>}
        </>
      )}
    </Loaded>
  )
}
