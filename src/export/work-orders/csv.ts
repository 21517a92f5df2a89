import { stringify } from 'csv-stringify/sync'
import { timeOf } from '../../model/calendar'
import { tripsByOrder } from '../../model/crew-days'
import { describeEdit } from '../../model/edits'
import { listOf, sentences } from '../../model/message'
import { costOfOrder, modulesMovedBy } from '../../model/order-totals'
import type { Removal } from '../../model/removals'
import { ordersIn, type OrderEnd, type WeekOfOrders, type WorkOrder, type WorkOrders } from '../../model/work-orders'
import { FORMULA } from '../../model/sheet-text'
import { say } from '../../text/say'
import { describeTrips, numberOf, removalNote, statusOf, stopRows, stopStatus, tripFigure } from './wording'

type Value = string | number | undefined
type Field = (order: WorkOrder, week: WeekOfOrders, orders: WorkOrders) => Value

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
export function workOrdersCsv(orders: WorkOrders, hasTrips: boolean): Uint8Array {
  const fields = Object.values(FIELDS)
  const parts = hasTrips ? (['number', 'date', 'crew'] as const) : []
  const rows = orders.weeks.flatMap((week) => {
    const carriers = tripsByOrder(week.days)
    return ordersIn(week).map((order) => [
      ...fields.map((field) => field(order, week, orders)),
      ...parts.map((part) => describeTrips(carriers.get(numberOf(order)), part)),
    ])
  })
  return csvOf([...Object.keys(FIELDS), ...(hasTrips ? ['trip', 'date', 'crew'] : [])], rows)
}

/** One row for each stop. */
export function tripsCsv(orders: WorkOrders): Uint8Array {
  return csvOfFields(stopRows(orders), {
    week: ({ week }) => week.week,
    date: ({ trip }) => trip.date,
    crew: ({ trip }) => trip.crew,
    trip: ({ trip }) => trip.number,
    stop: ({ stop }) => stop.number,
    arrives: ({ stop }) => timeOf(stop.at),
    site: ({ stop }) => stop.site.id,
    name: ({ stop }) => stop.site.name,
    loads: ({ stop }) => stop.loads,
    on_board: ({ stop }) => stop.onBoard,
    before: ({ stop }) => stop.before,
    after: ({ stop }) => stop.after,
    status: ({ stop, trip, week }) => stopStatus(stop, trip, week),
    orders: ({ stop }) => say(listOf(stop.orders.map(String))),
    trip_km: ({ trip, stop }) => rounded(tripFigure(trip, stop, 'km'), 3),
    trip_cost: ({ trip, stop }) => rounded(tripFigure(trip, stop, 'cost'), 2),
    currency: () => orders.currency,
    address: ({ stop }) => stop.site.address,
    lat: ({ stop }) => stop.site.lat,
    lon: ({ stop }) => stop.site.lon,
    access_hours: ({ stop }) => stop.site.accessHours,
    access_note: ({ stop }) => stop.site.accessNote,
    contact: ({ stop }) => stop.site.contact,
    note: ({ trip, stop }) => say(sentences(stop === trip.stops[0] && trip.note, stop.note)),
  })
}

export function carrierCsv(removals: readonly Removal[]): Uint8Array {
  return csvOfFields(removals, {
    week: ({ week }) => week,
    hub_id: ({ site }) => site.id,
    name: ({ site }) => site.name,
    address: ({ site }) => site.address,
    modules: ({ modules }) => modules,
    modules_left: ({ left }) => left,
    stop_loading_from: ({ stopLoading }) => stopLoading,
    removed_at: ({ at }) => timeOf(at),
    based_on: ({ basis }) => basis,
    status: ({ isProvisional, isPast }) => (isProvisional ? 'provisional' : isPast ? 'past' : 'due'),
    note: removalNote,
  })
}

function rounded(figure: number | undefined, decimals: number): Value {
  return figure && Number(figure.toFixed(decimals))
}

function csvOfFields<Row>(rows: readonly Row[], fields: Record<string, (row: Row) => Value>): Uint8Array {
  return csvOf(
    Object.keys(fields),
    rows.map((row) => Object.values(fields).map((field) => field(row))),
  )
}

function csvOf(headings: readonly string[], rows: readonly Value[][]): Uint8Array {
  const text = stringify([headings, ...rows], {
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
