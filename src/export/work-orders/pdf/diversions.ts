import { sum } from 'd3-array'
import type { OrderSite, ParcelDiversion } from '../../../model/work-orders'
import { formatNumber } from '../../../text/format'
import { t } from '../../../text/say'
import { mainDiversions } from '../totals'
import type { Pages } from './pages'
import type { SiteNames } from './site-names'
import { PdfTable, type Paragraph, type TableColumn, type TableRow } from './table'
import { STYLES } from './typesetter'

const LIMITS = { minParcels: 0.1, maxRows: 40 }

function parcelsFigure(parcels: number): string {
  return parcels < 0.05 ? t('crew.diversions.few') : formatNumber(parcels, parcels < 9.95 ? 1 : 0)
}

export function describeDiversions(diversions: readonly ParcelDiversion[]): string {
  const parcels = parcelsFigure(sum(diversions, (diversion) => diversion.parcels))
  return t('crew.diversions.summary', { parcels, routes: diversions.length })
}

/** The largest diversions, cell by cell, and one row for the rest. */
export function drawDiversions(pages: Pages, diversions: readonly ParcelDiversion[], names: SiteNames): void {
  const title = t('crew.diversions.title')
  const { listed, rest } = mainDiversions(diversions, LIMITS)
  if (listed.length === 0) return pages.startSection(title, describeDiversions(diversions), 0)
  const site = (hub: OrderSite): Paragraph[] => {
    const id = names.idOf(hub)
    return [[names.nameOf(hub) + (id === undefined ? '' : ` (${id})`), STYLES.body]]
  }
  const rows = listed
    .sort((a, b) => (a.from.cell ?? '').localeCompare(b.from.cell ?? '', 'en', { numeric: true }))
    .map(({ from, to, parcels }): TableRow => ({
      entries: [[[from.cell ?? '', STYLES.body]], site(from), site(to), [[parcelsFigure(parcels), STYLES.body]]],
    }))
  if (rest.count > 0) {
    const others = t('crew.diversions.rest', rest)
    rows.push({ entries: [[], [[others, STYLES.strong]], [], [[parcelsFigure(rest.parcels), STYLES.strong]]] })
  }
  const columns: TableColumn[] = [
    { heading: t('crew.column.cell'), width: 70 },
    { heading: t('crew.diversions.from') },
    { heading: t('crew.diversions.to') },
    { heading: t('crew.diversions.parcels'), width: 66, align: 'right' },
  ]
  const table = new PdfTable(pages, columns, rows)
  pages.startSection(title, describeDiversions(diversions), table.leadHeight)
  table.draw(title)
}
