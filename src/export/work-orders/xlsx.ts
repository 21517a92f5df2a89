import { describeEdit } from '../../model/edits'
import { MIN_PARCELS } from '../../model/precision'
import { counted } from '../../model/problems'
import {
  modulesMovedBy,
  ordersIn,
  totalModules,
  type OrderEnd,
  type WeekOfOrders,
  type WorkOrders,
  type Paper,
} from '../../model/work-orders'
import { costOf, mainDiversions } from './totals'
import { NO_MOVES, statusOf, titleOf } from './wording'
import { sheetOf, writeWorkbook, type Sheet, type SheetColumn } from './workbook'

const WEEK: SheetColumn<{ week: WeekOfOrders }> = { heading: 'Week', value: ({ week }) => new Date(week.week) }

export function workOrdersXlsx(orders: WorkOrders, paper: Paper): Promise<Uint8Array> {
  const sheets = [ordersSheet(orders), loadingSheet(orders), diversionsSheet(orders), weeksSheet(orders)]
  return writeWorkbook([...sheets, ...droppedSheets(orders)], paper)
}

function ordersSheet({ weeks, currency }: WorkOrders): Sheet {
  const rows = weeks.flatMap((week) =>
    week.groups.flatMap(({ scope, orders }) => orders.map((order) => ({ week, scope, order }))),
  )
  type Row = (typeof rows)[number]
  const endColumns = (title: string, endOf: (row: Row) => OrderEnd): SheetColumn<Row>[] => [
    { heading: title, value: (row) => endOf(row).name },
    { heading: `${title} id`, value: (row) => endOf(row).id },
    { heading: `${title} address`, value: (row) => endOf(row).address },
    { heading: `${title} latitude`, value: (row) => endOf(row).lat, format: '0.00000' },
    { heading: `${title} longitude`, value: (row) => endOf(row).lon, format: '0.00000' },
    { heading: `${title} stock before`, value: (row) => endOf(row).before },
    { heading: `${title} stock after`, value: (row) => endOf(row).after },
  ]
  const [fromName, ...fromDetails] = endColumns('From', ({ order }) => order.from)
  const [toName, ...toDetails] = endColumns('To', ({ order }) => order.to)
  const columns: SheetColumn<Row>[] = [
    WEEK,
    { heading: 'Order', value: ({ order }) => order.number ?? order.step },
    { heading: 'Status', value: ({ order, week }) => statusOf(order, week) },
    { heading: 'Group', value: ({ scope }) => titleOf(scope) },
    fromName,
    toName,
    { heading: 'Modules', value: ({ order }) => order.modules },
    { heading: 'Distance (km)', value: ({ order }) => order.km, format: '#,##0.0' },
    { heading: `Cost (${currency})`, value: ({ order }) => order.cost, format: '#,##0.00' },
    ...fromDetails,
    ...toDetails,
    { heading: 'Issued for', value: ({ order }) => (order.issuedFor ? new Date(order.issuedFor) : undefined) },
    { heading: 'Note', value: ({ order }) => order.note },
    { heading: 'Why', value: ({ order }) => order.reason, isProse: true },
    { heading: 'Edited', value: ({ order }) => order.edit && describeEdit(order.edit) },
  ]
  return sheetOf('Work orders', columns, rows, weeks.length > 1 ? 'No moves in these weeks' : NO_MOVES)
}

/** One, or none if no move was dropped. */
function droppedSheets({ weeks }: WorkOrders): Sheet[] {
  const rows = weeks.flatMap((week) => (week.dropped ?? []).map((move) => ({ week, move })))
  const columns: SheetColumn<(typeof rows)[number]>[] = [
    WEEK,
    { heading: 'From', value: ({ move }) => move.from.name },
    { heading: 'To', value: ({ move }) => move.to.name },
    { heading: 'Modules not moved', value: ({ move }) => move.was },
    { heading: 'Edited', value: ({ move }) => describeEdit(move), isProse: true },
  ]
  return rows.length > 0 ? [sheetOf('Dropped by hand', columns, rows, '')] : []
}

function loadingSheet({ weeks }: WorkOrders): Sheet {
  const rows = weeks.flatMap((week) =>
    week.loadingLists.flatMap(({ depot, loads }) =>
      loads.flatMap(({ scope, out, back }) =>
        [...out, ...back]
          .sort((a, b) => a.step - b.step)
          .map((order) => ({ week, depot, scope, order, isOut: order.from.id === depot.id })),
      ),
    ),
  )
  const columns: SheetColumn<(typeof rows)[number]>[] = [
    WEEK,
    { heading: 'Depot', value: ({ depot }) => depot.name },
    { heading: 'Order', value: ({ order }) => order.number ?? order.step },
    { heading: 'Status', value: ({ order, week }) => statusOf(order, week) },
    { heading: 'Group', value: ({ scope }) => titleOf(scope) },
    { heading: 'Site', value: ({ order, isOut }) => (isOut ? order.to : order.from).name },
    { heading: 'Modules to load', value: ({ order, isOut }) => (isOut ? modulesMovedBy(order) : undefined) },
    { heading: 'Modules coming back', value: ({ order, isOut }) => (isOut ? undefined : modulesMovedBy(order)) },
  ]
  return sheetOf('Loading list', columns, rows, 'Nothing leaves a depot or comes back to one')
}

function diversionsSheet({ weeks }: WorkOrders): Sheet {
  type Row = { week: WeekOfOrders; from: Partial<OrderEnd>; to: Partial<OrderEnd>; parcels: number }
  const rows = weeks.flatMap((week): Row[] => {
    const { listed, rest } = mainDiversions(week.diversions, { leastParcels: MIN_PARCELS })
    const summed = { from: { name: counted(rest.count, 'smaller diversion') }, to: {}, parcels: rest.parcels }
    return [...listed, ...(rest.count > 0 ? [summed] : [])].map((diversion) => ({ week, ...diversion }))
  })
  const columns: SheetColumn<Row>[] = [
    WEEK,
    { heading: 'Cell', value: ({ from }) => from.cell },
    { heading: 'When full', value: ({ from }) => from.name },
    { heading: 'Divert to', value: ({ to }) => to.name },
    { heading: 'Parcels expected', value: ({ parcels }) => parcels, format: '#,##0.0' },
    { heading: 'From id', value: ({ from }) => from.id },
    { heading: 'To id', value: ({ to }) => to.id },
  ]
  return sheetOf('Diversions', columns, rows, 'The plan relies on no diversions')
}

function weeksSheet({ weeks, networkName, currency, remark }: WorkOrders): Sheet {
  const rows = weeks.map((week) => ({ week, orders: ordersIn(week) }))
  const columns: SheetColumn<(typeof rows)[number]>[] = [
    WEEK,
    { heading: 'Network', value: () => networkName },
    { heading: 'Orders', value: ({ orders }) => orders.length },
    { heading: 'Modules moved', value: ({ orders }) => totalModules(orders) },
    { heading: `Cost of moves (${currency})`, value: ({ orders }) => costOf(orders), format: '#,##0.00' },
    {
      heading: 'Note',
      value: ({ week, orders }) =>
        [week.isProvisional ? 'Provisional' : remark, orders.length === 0 && NO_MOVES].filter(Boolean).join('. ') ||
        undefined,
    },
  ]
  return sheetOf('Weeks', columns, rows, 'No weeks were planned')
}
