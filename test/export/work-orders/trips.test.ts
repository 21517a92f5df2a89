import { spawnSync } from 'node:child_process'
import { parse } from 'csv-parse/sync'
import jsQR from 'jsqr'
import sax from 'sax'
import { describe, expect, test } from 'vitest'
import { verbatim } from '../../../src/model/message'
import { movesOfTrips } from '../../../src/model/trips'
import { workOrdersFor } from '../../../src/model/work-orders'
import { say } from '../../../src/text/say'
import { move, networkOf, ordersOf, stockOf } from './fixtures'
import { csvOf, filesOf, pdfOf, readPdf, xlsxOf } from './read-back'

const [MONDAY, TUESDAY, THURSDAY] = ['2027-01-04', '2027-01-05', '2027-01-07']
const ALL = ['csv', 'xlsx', 'pdf', 'planner', 'carrier', 'gpx']

/** Each stop is a site, a time and a load, and may have more. */
const trip = (date, crew, stops, more = {}) => ({
  date,
  crew,
  km: 11.4,
  minutes: 130,
  cost: 117.77,
  stops: stops.map(([site, arrives, loads, rest]) => ({ site, arrives, loads, ...rest })),
  ...more,
})
const movesOf = (trips) =>
  movesOfTrips(trips).map((each) => ({ ...each, km: 1, reason: verbatim('It is often full.') }))
const withTrips = (network, trips, week = {}) => ordersOf(network, movesOf(trips), { trips, ...week })
const rowsOf = (bytes) => parse(Buffer.from(bytes), { bom: true, columns: true })

const network = networkOf(
  [
    {
      name: 'Bakery',
      address: '1 High Street',
      access_hours: 'Mo-Fr 08:00-18:00',
      contact: 'Ann 555 0101',
      access_note: 'Ring twice',
    },
    { name: 'Kiosk' },
    { name: 'Library' },
  ],
  { van_modules: 4, crews: 2, period_hours: 24, dwell_periods: 2 },
)
// prettier-ignore
const trips = [
  trip(MONDAY, 1, [['D', '08:00', 2], ['H1', '08:21', -2], ['H2', '09:25', 1], ['D', '10:14', -1]]),
  trip(MONDAY, 2, [['D', '08:00', 0], ['H2', '08:30', 2], ['D', '09:50', -2]]),
  trip(MONDAY, 1, [['D', '10:14', 1], ['H1', '10:40', -1], ['D', '11:35', 0]]),
  trip(THURSDAY, 1, [['D', '22:00', 0], ['H3', '25:10', 3], ['D', '26:45', -3]]),
]
const orders = withTrips(network, trips, { diversions: [{ from: 'H1', to: 'H2', m3: 1 }] })

describe("the crews' pages", () => {
  test.each(['A4', 'Letter'])('give each crew and day a page on %s, with all that a driver needs', async (paper) => {
    const { pages } = await pdfOf(orders, paper)
    expect(pages.map(({ text }) => /\w+ \d+ January 2027, crew \d/.exec(text)[0])).toEqual([
      'Monday 4 January 2027, crew 1',
      'Monday 4 January 2027, crew 2',
      'Thursday 7 January 2027, crew 1',
    ])
    const [first, , night] = pages.map(({ text }) => text)
    expect(first).toMatch(
      /08:21 Bakery 1 High Street · id H1 · order \d Open Mo-Fr 08:00-18:00 · Contact: Ann 555 0101 Ring twice Fit 2 ?0 ?7 from 5/,
    )
    // The other crew has been there an hour before.
    expect(first).toMatch(/09:25 Kiosk .*Crew 2 calls here today too.* Take off 1 ?1 ?2 from 3/)
    expect(first).toMatch(/Trip 3 · the day’s 2nd of 2 .* Fit 1 ?0 ?8 from 7/)
    expect(night).toContain('22:00 to 02:45 on Friday')
    expect(night).toMatch(/01:10 8 Jan Library/)
    for (const { text } of pages) expect(text).toContain('Page 1 of 1')
  })

  test('leave reasons, costs and diversions to the planner', async () => {
    const waiting = { hubs: [{ site: 'H3', modules: 2 }], crew_days: 1, cost: 55.5, week_cost: 20 }
    const { files } = await filesOf(
      withTrips(network, trips, { waiting, diversions: [{ from: 'H1', to: 'H2', m3: 1 }] }),
      ALL,
    )
    const textOf = async (name) => (await readPdf(files[`work-orders${name}.pdf`])).text
    for (const words of ['It is often full', 'EUR', '117.77', 'Diversions', 'Library (+2)']) {
      expect(await textOf('-planner')).toContain(words)
      expect((await textOf('')) + (await textOf('-carrier'))).not.toContain(words)
    }
    expect(await textOf('-planner')).toMatch(/3 crew days, 4 trips, 45.6.km, at a cost of 471.08 EUR/)
  })

  test.skipIf(spawnSync('pdftoppm', ['-v']).error)(
    'have a code for each position, which can be read from the page',
    async () => {
      const { bytes } = await pdfOf(orders)
      const crop = ['-r', '200', '-f', '1', '-l', '1', '-x', '1325', '-W', '160', '-gray', '-']
      const { stdout } = spawnSync('pdftoppm', crop, { input: bytes })
      const [header, width, height] = /^P5\s(\d+) (\d+)\s255\s/.exec(stdout.toString('latin1'))
      const rgba = Uint8ClampedArray.from({ length: 4 * width * height }, (_, at) => stdout[header.length + (at >> 2)])
      const read = new Set()
      for (let top = 0; top + 170 < height / 1.4; top += 25) {
        read.add(jsQR(rgba.subarray(4 * width * top, 4 * width * (top + 170)), +width, 170)?.data)
      }
      expect([...read].filter(Boolean)).toEqual([
        'geo:40.60000,-74.10000',
        'geo:40.70000,-74.00000',
        'geo:40.70000,-73.99000',
      ])
    },
  )

  test('run on to further pages for a long day, and keep inside the margins', async () => {
    const long = 'Extraordinarily long words about this site and how to get in '.repeat(3)
    const town = networkOf(
      Array.from({ length: 24 }, (_, at) => ({ name: `Shop${at} ${long}`, access_note: long, contact: long })),
    )
    const stops = town.hubs.map(({ id }, at) => [id, `${10 + (at >> 1)}:${at % 2}5`, at % 2 ? -1 : 1])
    const { pages, text } = await pdfOf(
      withTrips(town, [trip(MONDAY, 1, [['D', '08:00', 0], ...stops, ['D', '23:00', 0]])]),
      'Letter',
    )
    expect(text.match(/Shop\d+/g)).toEqual(town.hubs.map((_, at) => `Shop${at}`))
    expect(pages[1].text).toContain('Monday 4 January 2027, crew 1 (continued)')
    const outside = pages.flatMap(({ pieces, width }) =>
      pieces.filter((piece) => piece.x < 35 || piece.x + piece.width > width - 35 || piece.y < 30),
    )
    expect(outside).toEqual([])
  })

  test('show an approved week as it stands, and lose no order that is on no trip', async () => {
    const done = { status: 'done' }
    // prettier-ignore
    const issued = [
      trip('2026-12-29', 1, [['D', '08:00', 0], ['H3', '09:00', -1, { orders: [7] }], ['D', '10:00', 0]], { onBoard: 1, issuedFor: '2026-12-28', number: 5 }),
      trip(MONDAY, 1, [['D', '08:00', 1, { ...done, ordered: 2, orders: [8] }], ['H1', '08:21', -1, { ...done, ordered: 2, orders: [8] }], ['H2', '09:25', 1, { status: 'cancelled' }], ['D', '10:14', 0]]),
    ]
    const moves = [
      move('D', 'H3', 1, { number: 7 }),
      move('D', 'H1', 1, { number: 8 }),
      move('H2', 'H3', 1, { number: 3, reason: verbatim('Secret') }),
    ]
    const week = ordersOf(network, moves, { trips: issued })
    const [loose, overdue, monday] = (await pdfOf(week)).pages.map(({ text }) => text)
    expect(loose).toMatch(/Orders that are on no trip.*Kiosk.*Library/)
    expect(loose).not.toMatch(/Secret|Bakery/)
    expect(overdue).toMatch(
      /Still to do from the week of 28 December 2026.*Trip 5 .*starts with 1 module on board.*Nothing ?1.*Fit 1 ?0 ?6/,
    )
    expect(monday).toMatch(/Fit 1 2 ordered.*Kiosk ?Cancelled/)
    const { files } = await filesOf(week, ['pdf', 'gpx', 'carrier'], { only: { date: MONDAY, crew: 1 } })
    expect((await readPdf(files['work-orders.pdf'])).pages).toHaveLength(1)
    expect(Buffer.from(files['route-2027-01-04-crew-1.gpx']).toString()).not.toContain('Kiosk')
    expect(rowsOf(files['work-orders-carrier.csv'])).toEqual([])
  })

  test('are not made for provisional weeks, and say when there is nothing to do', async () => {
    const week = (date, own, isProvisional) => ({
      week: date,
      stock: stockOf(network),
      moves: movesOf(own),
      trips: own,
      diversions: [],
      isProvisional,
    })
    const weeks = [week('2026-12-28', [], false), week(MONDAY, trips, true)]
    const { files, lateNotice } = await filesOf(workOrdersFor(network, weeks, { networkName: 'Riverside' }), ALL, {
      today: TUESDAY,
    })
    expect(Object.keys(files).filter((name) => name.endsWith('.gpx'))).toEqual([])
    expect((await readPdf(files['work-orders.pdf'])).pages.map(({ text }) => text)).toEqual([
      expect.stringContaining('No trips this week'),
    ])
    expect(rowsOf(files['work-orders-carrier.csv']).map(({ status }) => status)).toEqual(['provisional', 'provisional'])
    expect(lateNotice).toBeUndefined()
  })
})

/** Read strictly: each point of the route, with its attributes and texts. */
function routeOf(bytes) {
  const [parser, points, open] = [sax.parser(true), [], []]
  parser.onerror = (error) => expect.unreachable(error.message)
  parser.onopentag = ({ name, attributes }) => open.push(name) && name === 'rtept' && points.push({ ...attributes })
  parser.ontext = (text) => open.at(-2) === 'rtept' && (points.at(-1)[open.at(-1)] = text)
  parser.onclosetag = () => open.pop()
  parser.write(Buffer.from(bytes).toString()).close()
  return points
}

test("a day's route has its stops in order, and the depot once between trips", async () => {
  const { files } = await filesOf(orders, ['gpx'])
  expect(Object.keys(files)).toEqual([
    'route-2027-01-04-crew-1.gpx',
    'route-2027-01-04-crew-2.gpx',
    'route-2027-01-07-crew-1.gpx',
  ])
  const route = routeOf(files['route-2027-01-04-crew-1.gpx'])
  expect(route.map(({ name }) => name)).toEqual([
    'Main depot',
    '1. Bakery',
    '2. Kiosk',
    'Main depot',
    '3. Bakery',
    'Main depot',
  ])
  expect(route[3]).toMatchObject({ lat: '40.600000', lon: '-74.100000', desc: '10:14 Unload 1\n10:14 Load 1' })
})

test('the spreadsheets have every stop, and keep the columns that they have without a van', async () => {
  const { files } = await filesOf(orders, ['csv'])
  const stops = rowsOf(files['work-orders-trips.csv'])
  expect(stops).toHaveLength(13)
  expect(stops.at(-2)).toMatchObject({
    date: THURSDAY,
    arrives: '2027-01-08T01:10',
    site: 'H3',
    loads: '3',
    on_board: '3',
    after: '2',
  })
  expect(stops.reduce((total, { trip_cost }) => total + Number(trip_cost), 0)).toBeCloseTo(4 * 117.77)
  const plain = ordersOf(network, movesOf(trips))
  const rows = rowsOf(files['work-orders.csv'])
  expect(rows).toMatchObject((await csvOf(plain)).rows)
  expect(rows.find(({ to }) => to === 'H1')).toMatchObject({ modules: '3', trip: '1, 3', date: MONDAY, crew: '1' })
  const [book, plainBook] = [await xlsxOf(orders), await xlsxOf(plain)]
  expect(book.rowsOf('Work orders')).toMatchObject(plainBook.rowsOf('Work orders'))
  expect(book.rowsOf('Trips').at(-2)).toMatchObject({ Time: '01:10 next day', Site: 'Library', 'Onto the van': 3 })
  expect(book.rowsOf('Weeks')).toMatchObject([{ 'Crew days': 3, Trips: 4 }])
  expect(Object.keys((await filesOf(plain, ALL)).files)).toEqual([
    'work-orders.csv',
    'work-orders.xlsx',
    'work-orders.pdf',
  ])
})

test("the carrier stops loading in time for each hub's own stays, or else the settings'", async () => {
  const listOf = async (times, today) => {
    const { files, lateNotice } = await filesOf(orders, ['carrier'], { timesToEmpty: new Map(times), today })
    const rows = rowsOf(files['work-orders-carrier.csv']).map((row) =>
      [row.hub_id, row.modules, row.modules_left, row.stop_loading_from, row.based_on, row.status].join(' '),
    )
    return { rows, late: lateNotice && say(lateNotice), text: (await readPdf(files['work-orders-carrier.pdf'])).text }
  }
  // The library is visited at 01:10 on Friday, which is 25 hours and 10 minutes after Thursday began.
  const early = await listOf([['H3', { minutes: 25 * 60, isSure: true }], ['H2', { minutes: 60, isSure: false }]], '2027-01-02') // prettier-ignore
  expect(early.rows).toEqual(['H2 3 2 2027-01-02 settings due', 'H3 3 2 2027-01-07 history due'])
  expect(early.late).toBeUndefined()
  expect(early.text).not.toContain('already past')
  const late = await listOf([['H3', { minutes: 26 * 60, isSure: true }]], '2027-01-03')
  expect(late.rows).toEqual(['H2 3 2 2027-01-02 settings past', 'H3 3 2 2027-01-06 history due'])
  expect(late.late).toContain('already past at Kiosk.')
  expect(late.text.match(/Past: stop now/g)).toHaveLength(1)
})

test("users' text stays text in every format", async () => {
  const hub = { name: '</name>&amp; {x} "<b>"', access_note: '=1+1', contact: '+44 20\u0001', address: 'شارع' }
  const odd = withTrips(networkOf([{}, hub]), [trips[1]])
  const { files, warnings } = await filesOf(odd, ALL)
  const [, point] = routeOf(files['route-2027-01-04-crew-2.gpx'])
  expect(point).toMatchObject({ name: `1. ${hub.name}`, desc: '08:30 Take off 2\nشارع\n=1+1\nContact: +44 20' })
  expect(rowsOf(files['work-orders-trips.csv'])[1]).toMatchObject({
    name: hub.name,
    access_note: "'=1+1",
    contact: `'${hub.contact}`,
  })
  expect((await xlsxOf(odd)).rowsOf('Trips')[1]).toMatchObject({ Site: hub.name, 'Access note': '=1+1' })
  expect((await readPdf(files['work-orders.pdf'])).text).toContain(hub.name)
  expect(warnings.map(({ code }) => code)).toEqual(['crew.unprintable.sites'])
})
