import { describeEdit } from '../../../model/edits'
import { counted, listSome } from '../../../model/problems'
import {
  modulesMovedBy,
  ordersIn,
  type OrderEnd,
  type OrderGroup,
  type WeekOfOrders,
  type WorkOrder,
} from '../../../model/work-orders'
import { figure, longDate, numberOf } from '../wording'
import type { Pages } from './pages'
import type { SiteLabels } from './site-labels'
import { Table, type Paragraph, type TableColumn, type TableRow } from './table'
import { STYLES } from './typesetter'

const WIDEST_NUMBER = 66

/** Returns a maker of tables for the week's groups, whose columns all line up. */
export function orderTables(pages: Pages, week: WeekOfOrders, labels: SiteLabels): (group: OrderGroup) => Table {
  const all = ordersIn(week)
  const numberWidth = all.reduce(
    (most, order) => Math.max(most, pages.type.line(numberOf(order), STYLES.strong).width),
    14,
  )
  const stock: TableColumn[] = [
    { heading: 'Stock before', width: 32, align: 'centre' },
    { heading: 'Stock after', width: 28, align: 'centre' },
  ]
  const columns: TableColumn[] = [
    { heading: 'No.', width: Math.min(WIDEST_NUMBER, numberWidth + 7) },
    { heading: 'Modules', width: 39, align: 'centre' },
    { heading: 'Take from', isRuled: true },
    ...stock,
    { heading: 'Bring to', isRuled: true },
    ...stock,
    { heading: 'km', width: all.some(({ km }) => km >= 999) ? 40 : 30, align: 'right', isRuled: true },
    ...(week.isProvisional ? [] : [{ heading: 'Done', width: 27, align: 'centre' } as const]),
  ]
  return ({ scope, orders }) => {
    const cell = scope.kind === 'cell' ? scope.cell : undefined
    const rows = orders.map((order): TableRow => ({
      entries: [
        [[numberOf(order), STYLES.strong]],
        [[figure(order.modules), STYLES.count]],
        ...endEntries(order.from, cell, labels),
        ...endEntries(order.to, cell, labels),
        [[figure(order.km, 1), STYLES.body]],
      ],
      notes: notesOn(order, all),
      box: week.isProvisional ? undefined : boxOf(order),
    }))
    return new Table(pages, columns, rows)
  }
}

/** The site, and its stock before and after. A hub outside the group's cell says where it belongs. */
function endEntries(end: OrderEnd, groupCell: string | undefined, labels: SiteLabels): Paragraph[][] {
  const name = labels.nameOf(end)
  const id = labels.idOf(end)
  const details = [
    `${end.lat.toFixed(5)}, ${end.lon.toFixed(5)}`,
    id !== undefined && `id ${id}`,
    end.isDepot && !/depot/i.test(name) && 'depot',
  ]
  return [
    [
      [name, STYLES.strong],
      [labels.addressOf(end), STYLES.note],
      [details.filter(Boolean).join(' · '), STYLES.detail],
      [end.isDepot || end.cell === groupCell ? '' : `In cell ${end.cell}`, STYLES.detail],
    ],
    [[figure(end.before), STYLES.body]],
    [[figure(end.after), STYLES.body]],
  ]
}

function boxOf({ status }: WorkOrder): TableRow['box'] {
  if (status === 'cancelled' || status === 'partly-done') return undefined
  return status === 'done' ? 'ticked' : 'empty'
}

function notesOn(order: WorkOrder, all: readonly WorkOrder[]): Paragraph[] {
  const { status, issuedFor, from, note, reason, edit } = order
  const awaited = order.waitsFor.map((step) => numberOf(all[step - 1]))
  const alerts = [
    status === 'cancelled' && 'CANCELLED: do not carry out.',
    status === 'done' && 'Done.',
    status === 'partly-done' && `Partly done: ${figure(modulesMovedBy(order))} moved, and no more to follow.`,
    status === 'still-coming' && 'Still coming.',
    issuedFor && `Issued for the week of ${longDate(issuedFor)}.`,
    awaited.length > 0 &&
      `Only after ${awaited.length > 1 ? 'orders' : 'order'} ${listSome(awaited, 12)}: the modules must arrive first.`,
    from.after < 0 && `Check first: the records show only ${counted(Math.max(0, from.before), 'module')} to take.`,
  ]
  return [
    [alerts.filter(Boolean).join(' '), STYLES.label],
    [edit ? describeEdit(edit) : '', STYLES.label],
    [note ?? '', STYLES.note],
    [reason ? `Why: ${reason}` : '', STYLES.detail],
  ]
}
