import { describe, expect, test } from 'vitest'
import { deliveriesTo, move, networkOf, ordersOf } from './fixtures'
import { csvOf, xlsxOf } from './read-back'

const FORMULAS = ['=1+1', '+1', '-1+2', '@SUM(A1)', ' =1+1', '\t=1', '＝1']
const AWKWARD = [
  '<img src=x>',
  'a,"b";c',
  'two\nlines',
  '007',
  '서울 東京 Ж',
  'مركز',
  '__proto__',
  'constructor',
  '_x0041_',
]
const named = (names) => deliveriesTo(names.map((name) => ({ name })))

const network = networkOf([{ name: 'Mill Lane', address: '1 Mill Lane' }, { name: 'Quay' }])
const diversions = [
  { from: 'H1', to: 'H2', m3: 0.3 },
  { from: 'H2', to: 'H1', m3: 0.0003 },
]
const orders = ordersOf(network, [move('H1', 'H2', 2, { note: 'Quay fills up' }), move('D', 'H1', 3)], { diversions })

describe('the CSV', () => {
  test('is one table with a row for each order', async () => {
    const { rows } = await csvOf(orders)
    expect(Object.entries(rows[0]).slice(0, 8)).toEqual([
      ['week', '2027-01-04'],
      ['from', 'H1'],
      ['to', 'H2'],
      ['from_name', 'Mill Lane'],
      ['to_name', 'Quay'],
      ['modules', '2'],
      ['km', '1.235'],
      ['cost', '41.86'],
    ])
    expect(rows).toMatchObject([
      { order: '1', from_address: '1 Mill Lane', from_lon: '-74', from_before: '5', note: 'Quay fills up' },
      { order: '2', status: 'planned', to_before: '3', to_after: '6' },
    ])
  })

  test('tells Excel that it is UTF-8, and has its headings even with no moves', async () => {
    const { bytes } = await csvOf(ordersOf(network, []))
    expect(Buffer.from(bytes).toString()).toMatch(/^\uFEFFweek,from,to,[a-z_,]+\r\n$/)
  })

  test('defuses formulas and leaves all other text alone', async () => {
    const { rows } = await csvOf(named([...FORMULAS, ...AWKWARD]))
    expect(rows.map((row) => row.to_name)).toEqual([...FORMULAS.map((name) => `'${name}`), ...AWKWARD])
  })
})

describe('the XLSX', () => {
  test('has the orders, the loading list, the diversions and the totals, with numbers as numbers', async () => {
    const { rowsOf } = await xlsxOf(orders)
    expect(rowsOf('Work orders')).toMatchObject([
      { From: 'Mill Lane', To: 'Quay', Modules: 2, 'Cost (EUR)': 41.856, 'From longitude': -74, Note: 'Quay fills up' },
      { Order: 2, Group: 'Cell North', 'To stock before': 3, 'To stock after': 6 },
    ])
    expect(rowsOf('Work orders', { raw: false })[0].Week).toBe('2027-01-04')
    expect(rowsOf('Loading list')).toMatchObject([{ Depot: 'Main depot', Site: 'Mill Lane', 'Modules to load': 3 }])
    expect(rowsOf('Diversions')).toMatchObject([
      { 'When full': 'Mill Lane', 'Divert to': 'Quay', 'Parcels expected': expect.closeTo(10) },
      { 'When full': '1 smaller diversion', 'Parcels expected': expect.closeTo(0.01, 6) },
    ])
    expect(rowsOf('Weeks')).toMatchObject([{ Network: 'Riverside', Orders: 2, 'Modules moved': 5 }])
  })

  test('keeps every name as that text, and holds no formula', async () => {
    const names = [...FORMULAS, ...AWKWARD]
    const { sheets, rowsOf } = await xlsxOf(named(names))
    expect(rowsOf('Work orders').map((row) => row.To)).toEqual(names)
    expect(
      Object.values(sheets)
        .flatMap(Object.values)
        .filter((value) => value?.f),
    ).toEqual([])
  })

  test('says so when there are no moves', async () => {
    const { sheets } = await xlsxOf(ordersOf(network, []))
    expect(sheets['Work orders'].A2.v).toBe('No moves this week')
  })
})

test('a partly done order counts only what was moved', async () => {
  const part = ordersOf(network, [move('D', 'H1', 4, { status: 'partly-done', moved: 1, cost: 100 })])
  const { rowsOf } = await xlsxOf(part)
  expect((await csvOf(part)).rows).toMatchObject([{ modules: '4', status: 'partly done (1 of 4)', to_after: '6' }])
  expect(rowsOf('Loading list')).toMatchObject([{ 'Modules to load': 1 }])
  expect(rowsOf('Weeks')).toMatchObject([{ 'Modules moved': 1, 'Cost of moves (EUR)': 25 }])
})

test('both mark a provisional week on each row', async () => {
  const later = ordersOf(network, [move('D', 'H1', 1)], { isProvisional: true })
  expect((await csvOf(later)).rows[0].status).toBe('provisional')
  expect((await xlsxOf(later)).rowsOf('Work orders')[0].Status).toBe('provisional')
})
