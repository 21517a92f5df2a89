import { stringify } from 'csv-stringify/sync'
import { describeEdit } from '../../model/edits'
import { costOfOrder, modulesMovedBy } from '../../model/order-totals'
import { ordersIn, type OrderEnd, type WeekOfOrders, type WorkOrder, type WorkOrders } from '../../model/work-orders'
import { FORMULA } from '../../model/sheet-text'
import { say } from '../../text/say'
import { numberOf, statusOf } from './wording'

type Field = (order: WorkOrder, week: WeekOfOrders, orders: WorkOrders) => string | number | undefined

function endFields(end: 'from' | 'to'): Record<string, Field> {
  const keys = ['cell', 'address', 'lat', 'lon', 'before', 'after'] satisfies (keyof OrderEnd)[]
  return Object.fromEntries(keys.map((key) => [`${end}_${key}`, (order: WorkOrder) => order[end][key]]))
}

const FIELDS: Record<string, Field> = {
  week: (_, { week }) => week,
  from: ({ from }) => from.id,
  to: ({ to }) => to.id,
  from_name: ({ from }) => from.name,
  to_name: ({ to }) => to.name,
  modules: ({ modules }) => modules,
  km: ({ km }) => Number(km.toFixed(3)),
  cost: ({ cost }) => Number(cost.toFixed(2)),
  currency: (_order, _week, { currency }) => currency,
  order: numberOf,
  status: statusOf,
  issued_for: ({ issuedFor }) => issuedFor,
  ...endFields('from'),
  ...endFields('to'),
  note: ({ note }) => note && say(note),
  reason: ({ reason }) => reason && say(reason),
  edited: ({ edit }) => edit && say(describeEdit(edit)),
  net_modules: modulesMovedBy,
  net_cost: (order) => Number(costOfOrder(order).toFixed(2)),
}

/** One row for each order, in the crew's order. */
export function workOrdersCsv(orders: WorkOrders): Uint8Array {
  const fields = Object.values(FIELDS)
  const rows = orders.weeks.flatMap((week) =>
    ordersIn(week).map((order) => fields.map((field) => field(order, week, orders))),
  )
  const text = stringify([Object.keys(FIELDS), ...rows], {
    // Excel reads a file without the byte-order mark in the local code page.
    bom: true,
    record_delimiter: 'windows',
    // Some programs split at semicolons and tabs as well.
    quoted_match: /[;\t\r\n]/,
    // Only text is escaped, so that a negative longitude stays a number.
    cast: { string: (value) => (FORMULA.test(value) ? `'${value}` : value) },
  })
  return new TextEncoder().encode(text)
}
