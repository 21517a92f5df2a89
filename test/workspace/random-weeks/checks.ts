// What must hold after every step. The arithmetic here shares no code with the app's.
import * as XLSX from '@e965/xlsx'
import { parse } from 'csv-parse/sync'
import { group, sum } from 'd3-array'
import { expect } from 'vitest'
import { totalsOf } from '../../../src/model/order-totals'
import { VAN } from '../../../src/model/stock'
import { readPdf } from '../../export/work-orders/read-back'
import { SITES } from './town'

export const isOpen = ({ status }) => status === 'issued' || status === 'still-coming'
export const bySite = (valueOf) => Object.fromEntries(SITES.map((site) => [site, valueOf(site) ?? 0]))
export const moveOf = ({ from, to, modules }) => ({ from: from.id ?? from, to: to.id ?? to, modules })

/** An order as the model keeps it. */
export const recordOf = ({ number, week, status, moved, held, heldAt, ...move }) => ({
  number,
  week,
  status,
  moved,
  held,
  heldAt,
  ...moveOf(move),
})

const READS = [
  'listTrips',
  'getStock',
  'getNetwork',
  'getThisWeek',
  'listOrders',
  'listApprovals',
  'listRuns',
  'listImports',
]

/** What the screens are drawn from, by call. */
export async function screensOf({ ask }) {
  return Object.fromEntries(await Promise.all(READS.map(async (name) => [name, await ask(name)])))
}

export async function expectSound(model, app) {
  const screens = await screensOf(app)
  await expectFleet(model, app, screens)
  expectOrders(model, screens)
  await expectSameTotals(app, screens)
  expect(screens.listRuns.map(({ runId }) => runId).toReversed()).toEqual(model.runs)
  expect(screens.getThisWeek.historyTo).toBe(model.historyTo.at(-1))
  expect(app.faults).toEqual([])
}

async function expectFleet(
  model,
  { ask },
  { getStock: { sites, broken, onVans }, getNetwork: { layout }, listOrders },
) {
  const figures = (name) => bySite((id) => sites.find(({ siteId }) => siteId === id)[name])
  const entries = await ask('listStockEntries', { limit: 2000 })
  expect(figures('modules'), 'the stock').toEqual(model.stock)
  expect(sum(sites, ({ modules }) => modules) + broken + onVans, 'the fleet').toBe(model.fleet)
  expect(onVans, 'the vans').toBe(sum(model.orders, ({ held, heldAt }) => (heldAt === VAN ? held : 0)))
  expect(sum(sites, ({ expected }) => expected) + broken, 'the fleet after the open orders').toBe(model.fleet)
  expect(
    bySite((id) => sum(entries, ({ siteId, change }) => (siteId === id ? change : 0))),
    'the ledger',
  ).toEqual(model.stock)
  expect(
    bySite((site) => [...layout.hubs, ...layout.depots].find(({ id }) => id === site).modules),
    'the map',
  ).toEqual(model.stock)
  const coming = (end) =>
    bySite((id) => sum(listOrders, (order) => (order[end].id === id ? order.coming - order.short : 0)))
  if (listOrders.every((order) => !isOpen(order) || order.held === 0))
    expect([figures('incoming'), figures('outgoing')], 'what is coming').toEqual([coming('to'), coming('from')])
  for (const { modules, incoming, outgoing, expected } of sites) {
    expect(expected).toBe(modules + incoming - outgoing)
    expect(Math.min(modules, expected)).toBeGreaterThanOrEqual(0)
  }
}

function expectOrders(model, { listOrders, listApprovals }) {
  const orders = listOrders.map(recordOf)
  expect(orders, 'the orders').toEqual(model.orders)
  const numbers = listApprovals.flatMap(({ orderNumbers }) => orderNumbers).sort((a, b) => a - b)
  expect(numbers, 'each order in one approval').toEqual(orders.map((_, index) => index + 1))
}

async function expectSameTotals(app, { getThisWeek, listOrders, listApprovals }) {
  const ordersOf = (week) => listOrders.filter((order) => order.week === week)
  expect(getThisWeek.orders, 'This week').toEqual(ordersOf(getThisWeek.week))
  for (const order of getThisWeek.earlierOrders) expect(listOrders).toContainEqual(order)
  expect(await app.ask('listOrders', { onlyOpen: true })).toEqual(listOrders.filter(isOpen))

  for (const week of new Set(listApprovals.map((approval) => approval.week))) {
    const orders = ordersOf(week)
    const carried = (order) => order.moved + (isOpen(order) ? order.modules - order.moved - order.short : 0)
    const totals = {
      orders: orders.filter(({ status }) => status !== 'cancelled').length,
      modules: sum(orders, carried),
      cost: sum(orders, (order) => (order.cost * carried(order)) / order.modules),
    }
    const screen = totalsOf(await app.ask('listOrders', { week }))
    expect(screen, 'Work orders').toMatchObject({ ...totals, cost: expect.closeTo(totals.cost, 6) })
    // An export takes a process of its own, so a week is exported again only once its orders have changed.
    const key = JSON.stringify([week, orders])
    if (!app.exported.has(key))
      await (app.hasHadVan
        ? expectPapers(app, week, totals, week === listApprovals[0].week)
        : expectExports(app, week, totals))
    app.exported.add(key)
  }
}

/** Whatever has been marked, the papers send no van out with modules that it lacks, and lead to the expected stock. */
async function expectPapers({ ask, download, stock }, week, { modules, cost }, isLatest) {
  const files = await download(await ask('exportOrders', { week, formats: ['csv'] }))
  const rowsOf = (ending) => parse(files[`work-orders-${week}${ending}.csv`] ?? '', { bom: true, columns: true })
  const [orders, stops] = [rowsOf(''), rowsOf('-trips')]
  const own = orders.filter((row) => !row.issued_for)
  const totals = ['net_modules', 'net_cost'].map((column) => sum(own, (row) => row[column]))
  expect(totals, 'the CSV file').toEqual([modules, expect.closeTo(cost, 1)])
  for (const [trip, rows] of group(stops, (row) => row.trip)) expect(rows.at(-1).on_board, `trip ${trip}`).toBe('0')
  expect(
    stops.filter((row) => !row.status.match(/done|cancelled/) && row.on_board < 0),
    'open stops without modules',
  ).toEqual([])
  if (!isLatest || orders.some(({ trip }) => !trip)) return
  const left = await stock()
  for (const { site, loads, status } of stops) if (status !== 'done') left[site] -= loads
  expect(left, 'the stock that the open stops lead to').toEqual(await stock('expected'))
}

async function expectExports({ ask, download }, week, { orders, modules, cost }) {
  const files = await download(await ask('exportOrders', { week, formats: ['pdf', 'xlsx', 'csv'] }))
  const file = (format) => files[`work-orders-${week}.${format}`]
  const nearly = { modules, cost: expect.closeTo(cost, 1) }
  const added = (rows, ...columns) => ({
    modules: sum(rows, (row) => row[columns[0]]),
    cost: sum(rows, (row) => row[columns[1]]),
  })
  const own = parse(file('csv'), { bom: true, columns: true }).filter((row) => !row.issued_for)
  expect(added(own, 'net_modules', 'net_cost'), 'the CSV file').toEqual(nearly)

  const { Sheets } = XLSX.read(file('xlsx'))
  const rowsOf = (name) =>
    XLSX.utils
      .sheet_to_json(Sheets[name])
      .map((row) =>
        Object.fromEntries(Object.entries(row).map(([heading, value]) => [heading.replace(/ \(.*/, ''), value])),
      )
  expect(rowsOf('Weeks')[0].Orders, 'the workbook').toBe(orders)
  expect(added(rowsOf('Weeks'), 'Modules moved', 'Cost of moves'), 'the workbook’s totals').toEqual(nearly)
  const rows = rowsOf('Work orders').filter((row) => !row['Issued for'])
  expect(added(rows, 'Modules', 'Cost'), 'the workbook’s rows').toEqual(nearly)

  const { text } = await readPdf(file('pdf'))
  const [, ...printed] = /(\d+) orders?, (\d+) modules? to move, at a cost of ([\d,]+\.\d\d)/.exec(text) ?? [
    '',
    '0',
    '0',
    '0',
  ]
  const figures = printed.map((figure) => Number(figure.replaceAll(',', '')))
  expect(figures, `the PDF: ${text.slice(0, 300)}`).toEqual([orders, modules, nearly.cost])
}
