import { modulesMovedBy, totalsOf } from '../../../model/order-totals'
import type { LoadingList, WorkOrder } from '../../../model/work-orders'
import { formatNumber } from '../../../text/format'
import { t } from '../../../text/say'
import { numberOf, titleOf } from '../wording'
import type { Pages } from './pages'
import type { SiteNames } from './site-names'
import { PdfTable, type Paragraph, type TableColumn, type TableRow } from './table'
import { STYLES } from './typesetter'

const DIRECTIONS = ['out', 'back'] as const

/** "7 modules to load, 2 to return. Stock goes from 12 to 7." */
export function describeLoading({ depot, loads }: LoadingList): string {
  const [out, back] = DIRECTIONS.map((key) => totalsOf(loads.flatMap((load) => load[key])).modules)
  const mustWait = out > depot.before && back > 0
  return t('crew.loading.summary', { out, back, before: depot.before, after: depot.after, mustWait })
}

/** A row for each group of orders, which is what one van takes out and brings back. */
export function drawLoadingList(pages: Pages, list: LoadingList, names: SiteNames): void {
  const directions = DIRECTIONS.filter((key) => list.loads.some((load) => load[key].length > 0))
  const columns: TableColumn[] = [
    { heading: t('crew.column.orders'), width: 78 },
    ...directions.flatMap((key): TableColumn[] => [
      { heading: t(`crew.loading.${key}.total`), width: 34, align: 'centre', isRuled: true },
      { heading: t(`crew.loading.${key}.detail`) },
    ]),
    { heading: t('crew.column.done'), width: 27, align: 'centre', isRuled: true },
  ]
  const rows = list.loads.map((load): TableRow => {
    const entries = directions.flatMap((key): Paragraph[][] => {
      const describe = (order: WorkOrder): string => {
        const site = names.nameOf(key === 'out' ? order.to : order.from)
        const modules = modulesMovedBy(order)
        const line = t(`crew.loading.${key}.order`, { modules, site, order: numberOf(order) })
        // An earlier week's order is printed as what is left of it.
        const moved = order.status === 'still-coming' && !order.issuedFor ? (order.moved ?? 0) : 0
        return moved > 0 ? t('crew.loading.partly-gone', { line, moved, left: modules - moved }) : line
      }
      return [
        [[formatNumber(totalsOf(load[key]).modules), STYLES.count]],
        load[key].map((order) => [describe(order), STYLES.note]),
      ]
    })
    const isDone = [...load.out, ...load.back].every(({ status }) => status === 'done' || status === 'partly-done')
    return { entries: [[[titleOf(load.scope), STYLES.strong]], ...entries], box: isDone ? 'ticked' : 'empty' }
  })
  const table = new PdfTable(pages, columns, rows)
  const title = t('crew.loading.title', { depot: names.nameOf(list.depot) })
  pages.startSection(title, describeLoading(list), table.leadHeight)
  table.draw(title)
}
