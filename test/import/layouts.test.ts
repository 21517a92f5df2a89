import { describe, expect, test } from 'vitest'
import { historyFrom, imported, networkOf, workbookOf } from './importing'

describe('a date in three columns', () => {
  test.each([
    ['Locker,Year,Month,Day,Hour,Parcels\nA,2027,3,4,9,5', 'Locker,Date,Hour,Parcels\nA,2027-03-04,9,5'],
    ['Tag;Monat;Jahr;Standort;Pakete\n4;März;27;A;5', 'Locker,Date,Parcels\nA,2027-03-04,5'],
    ['year,month,day,hour,minute,locker\n2027,03,04,9,5,A', 'Locker,Time\nA,2027-03-04 09:05'],
    ['Year,Month,Mdate,Day,Time,A,B\n2027,March,4,Thursday,9,5,6', 'hour,A,B\n2027-03-04 09:00,5,6'],
    ['Locker,Date,Year,Month,Day,Parcels\nA,2027-03-04,2027,3,1,5', 'Locker,Date,Parcels\nA,2027-03-04,5'],
    [
      'Locker,Arrival year,Arrival month,Arrival day,Departure year,Departure month,Departure day\nA,2027,3,4,2027,3,5',
      'Locker,Arrived,Left\nA,2027-03-04,2027-03-05',
    ],
  ])('%j reads as with a whole date, also under the mapping that it gives', async (parts, whole) => {
    const [read, { rows, shape }] = [await historyFrom(parts), await historyFrom(whole)]
    expect(rows).not.toEqual([])
    expect(read).toMatchObject({ rows, shape, isReady: true })
    expect(await historyFrom(parts, read.mapping)).toMatchObject({ rows, isReady: true })
  })

  test('in a workbook, dates that do not exist and totals are reported', async () => {
    const days = [1, 2, 3, 4, 5, 30, ''].map((day) => [2027, 2, day, 'A', 1])
    const history = [['Year', 'Month', 'Day', 'Locker', 'Parcels'], ...days, ['Total', '', '', '', 7]]
    const read = await historyFrom(workbookOf({ Sheet1: history }))
    expect(read).toMatchObject({ rowsImported: 5, rowsSkipped: 3 })
    expect(read.problems[0]).toMatchObject({ column: 'Year + Month + Day', rows: [7, 8] })
    expect(read.messages).toContain('a row of totals')
  })
})

describe('a matrix of distances', () => {
  const network = networkOf(['1', 'Mill'], ['2', 'Quay'], ['3', 'Park'])
  const read = (content, mapping = {}) => imported(content, { table: 'distances', network, mapping })
  const roads = ({ rows }) => rows.map(({ from, to, km }) => `${from}>${to} ${km}`).join(', ')

  test.each([
    [',Mill,Quay\nMill,0,1.5\nQuay,2,0', '1>2 1.5, 2>1 2'],
    ['From/To;1;2;3\n1;-;;\n2;1,5;-;\n3;4;5;-', '2>1 1.5, 3>1 4, 3>2 5'],
    ['Roads\nDistance (m),Quay,Park\nMill,1500,700', '1>2 1.5, 1>3 0.7'],
    [
      workbookOf({
        Sheet1: [
          ['', 1, 2],
          [1, 0, 3],
          [2, 0, 0],
        ],
      }),
      '1>2 3',
    ],
  ])('is unfolded (%#)', async (content, expected) => {
    const first = await read(content)
    expect([roads(first), first.isReady]).toEqual([expected, true])
    expect(roads(await read(content, first.mapping))).toBe(expected)
  })

  test('is known without being named', async () => {
    expect(await imported(',A,B\nA,0,1\nB,2,0')).toMatchObject({ table: 'distances', rowsImported: 2 })
  })

  test('a bad value and an unknown site are errors in their rows', async () => {
    const { problems } = await read(',Mill,Quay,Prak\nMill,0,far,\nQuay,2,0,3')
    expect(problems.filter(({ severity }) => severity === 'error').map(({ row }) => row)).toEqual([2, 3])
  })

  test('numbered hubs beside hours across the top are not taken for one', async () => {
    expect((await imported('Locker,Date,1,2,3\n1,2027-01-04,5,6,7\n2,2027-01-04,5,6,7')).table).toBe('history')
  })

  test('a list with no headings is not taken for one', async () => {
    expect((await read('1,2,3\n2,3,1\n3,1,2')).isReady).toBe(false)
  })
})
