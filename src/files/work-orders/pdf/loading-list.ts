import { counted } from '../../../model/problems'
import { totalModules, type LoadingList, type WorkOrder } from '../../../model/work-orders'
import { figure, numberOf, titleOf } from '../wording'
import type { Pages } from './pages'
import type { SiteLabels } from './site-labels'
import { Table, type Paragraph, type TableColumn, type TableRow } from './table'
import { STYLES } from './typesetter'

const COLUMNS: readonly TableColumn[] = [
  { heading: 'For', width: 105 },
  { heading: 'Load', width: 36, align: 'centre', isRuled: true },
  { heading: 'Modules for each order' },
  { heading: 'Return', width: 36, align: 'centre', isRuled: true },
  { heading: 'Modules from each order' },
  { heading: 'Done', width: 27, align: 'centre', isRuled: true },
]

/** "7 modules to load, nothing to return. Stock goes from 12 to 5." */
export function describeLoading({ depot, loads }: LoadingList): string {
  const out = totalModules(loads.flatMap((load) => load.out))
  const back = totalModules(loads.flatMap((load) => load.back))
  const count = (modules: number): string => (modules > 0 ? counted(modules, 'module') : 'nothing')
  const stock = `Stock goes from ${figure(depot.before)} to ${figure(depot.after)}.`
  return `${count(out).replace(/^n/, 'N')} to load, ${count(back)} to return. ${stock}`
}

/** A row for each group of orders, which is what one van takes out and brings back. */
export function drawLoadingList(pages: Pages, list: LoadingList, labels: SiteLabels): void {
  const entriesOf = (orders: readonly WorkOrder[], word: string): Paragraph[][] => [
    [orders.length > 0 ? [figure(totalModules(orders)), STYLES.count] : ['–', STYLES.body]],
    [
      [
        orders.map((order) => `${order.modules} ${word} no. ${numberOf(order)}`.replaceAll(' ', '\u00A0')).join(', '),
        { size: 8 },
      ],
    ],
  ]
  const rows = list.loads.map(({ scope, out, back }): TableRow => ({
    entries: [[[titleOf(scope), STYLES.strong]], ...entriesOf(out, 'for'), ...entriesOf(back, 'from')],
    box: [...out, ...back].every(({ status }) => status === 'done') ? 'ticked' : 'empty',
  }))
  const table = new Table(pages, COLUMNS, rows)
  const title = `Loading list: ${labels.nameOf(list.depot)}`
  pages.startSection(title, describeLoading(list), table.leadHeight)
  table.draw(title)
}
