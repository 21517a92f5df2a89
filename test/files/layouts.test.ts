import { describe, expect, test } from 'vitest'
import { historyFrom, workbookOf } from './importing'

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
    const read = await historyFrom(workbookOf({ history }))
    expect(read).toMatchObject({ rowsImported: 5, rowsSkipped: 3 })
    expect(read.problems[0]).toMatchObject({ column: 'Year + Month + Day', rows: [7, 8] })
    expect(read.messages).toContain('a row of totals')
  })
})
