import { counted } from '../../../model/problems'
import { modulesMovedBy, totalModules, type LoadingList, type WorkOrder } from '../../../model/work-orders'
import { figure, numberOf, titleOf } from '../wording'
import type { Pages } from './pages'
import type { SiteLabels } from './site-labels'
import { Table, type Paragraph, type TableColumn, type TableRow } from './table'
import { STYLES } from './typesetter'

const DIRECTIONS = [
  { key: 'out', total: 'Load', detail: 'Where they go', word: 'for', site: 'to' },
  { key: 'back', total: 'Return', detail: 'Where they come from', word: 'from', site: 'from' },
] as const

/** "7 modules to load, 2 to return. Stock goes from 12 to 7." */
export function describeLoading({ depot, loads }: LoadingList): string {
  const [out, back] = DIRECTIONS.map(({ key }) => totalModules(loads.flatMap((load) => load[key])))
  const stock = `Stock goes from ${figure(depot.before)} to ${figure(depot.after)}.`
  const shortage = out > depot.before && back > 0 ? ' Some can be loaded only once others have come back.' : ''
  return `${counted(out, 'module')} to load, ${figure(back)} to return. ${stock}${shortage}`
}

/** A row for each group of orders, which is what one van takes out and brings back. */
export function drawLoadingList(pages: Pages, list: LoadingList, labels: SiteLabels): void {
  const directions = DIRECTIONS.filter(({ key }) => list.loads.some((load) => load[key].length > 0))
  const columns: TableColumn[] = [
    { heading: 'Orders', width: 78 },
    ...directions.flatMap(({ total, detail }): TableColumn[] => [
      { heading: total, width: 34, align: 'centre', isRuled: true },
      { heading: detail },
    ]),
    { heading: 'Done', width: 27, align: 'centre', isRuled: true },
  ]
  const rows = list.loads.map((load): TableRow => {
    const entries = directions.flatMap(({ key, word, site }): Paragraph[][] => {
      const describe = (order: WorkOrder): string =>
        `${figure(modulesMovedBy(order))} ${word} ${labels.nameOf(order[site])} (order ${numberOf(order)})`
      return [
        [[figure(totalModules(load[key])), STYLES.count]],
        load[key].map((order) => [describe(order), STYLES.note]),
      ]
    })
    const isDone = [...load.out, ...load.back].every(({ status }) => status === 'done')
    return { entries: [[[titleOf(load.scope), STYLES.strong]], ...entries], box: isDone ? 'ticked' : 'empty' }
  })
  const table = new Table(pages, columns, rows)
  const title = `Loading list: ${labels.nameOf(list.depot)}`
  pages.startSection(title, describeLoading(list), table.leadHeight)
  table.draw(title)
}
