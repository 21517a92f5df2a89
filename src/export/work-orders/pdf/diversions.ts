import { counted } from '../../../model/problems'
import type { OrderSite, ParcelDiversion } from '../../../model/work-orders'
import { mainDiversions, totalParcels } from '../totals'
import { figure } from '../wording'
import type { Pages } from './pages'
import type { SiteLabels } from './site-labels'
import { Table, type Paragraph, type TableColumn, type TableRow } from './table'
import { STYLES } from './typesetter'

const TITLE = 'Diversions that the plan relies on'
const LIMITS = { leastParcels: 0.1, mostRows: 40 }
const COLUMNS: readonly TableColumn[] = [
  { heading: 'Cell', width: 70 },
  { heading: 'When this hub is full' },
  { heading: 'Couriers take parcels to' },
  { heading: 'Parcels a week', width: 66, align: 'right' },
]

function parcelsFigure(parcels: number): string {
  return parcels < 0.05 ? 'under 0.1' : figure(parcels, parcels < 9.95 ? 1 : 0)
}

export function describeDiversions(diversions: readonly ParcelDiversion[]): string {
  if (diversions.length === 0) return 'The plan relies on no diversions this week.'
  const parcels = parcelsFigure(totalParcels(diversions))
  return `On average, couriers will divert ${parcels} parcels this week, on ${counted(diversions.length, 'route')} between neighbours.`
}

/** The largest diversions, cell by cell, and one row for the rest. */
export function drawDiversions(pages: Pages, diversions: readonly ParcelDiversion[], labels: SiteLabels): void {
  const { listed, rest } = mainDiversions(diversions, LIMITS)
  if (listed.length === 0) return pages.startSection(TITLE, describeDiversions(diversions), 0)
  const site = (hub: OrderSite): Paragraph[] => {
    const id = labels.idOf(hub)
    return [[labels.nameOf(hub) + (id === undefined ? '' : ` (${id})`), STYLES.body]]
  }
  const rows = listed
    .sort((a, b) => (a.from.cell ?? '').localeCompare(b.from.cell ?? '', 'en', { numeric: true }))
    .map(({ from, to, parcels }): TableRow => ({
      entries: [[[from.cell ?? '', STYLES.body]], site(from), site(to), [[parcelsFigure(parcels), STYLES.body]]],
    }))
  if (rest.count > 0) {
    const others = `${counted(rest.count, 'smaller diversion')}, in all`
    rows.push({ entries: [[], [[others, STYLES.strong]], [], [[parcelsFigure(rest.parcels), STYLES.strong]]] })
  }
  const table = new Table(pages, COLUMNS, rows)
  pages.startSection(TITLE, describeDiversions(diversions), table.leadHeight)
  table.draw(TITLE)
}
