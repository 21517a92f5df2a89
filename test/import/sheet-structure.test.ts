import * as XLSX from '@e965/xlsx'
import { unzipSync, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { historyFrom, hubsFrom, imported, networkOf, workbookOf } from './importing'
import { expectHubs, FOUR_HUBS, input, parcelsOf } from './site-inputs'

const HEADINGS = ['Locker', 'Date', 'Parcels']
const rowsOf = (month, parcels = 10) =>
  ['A1', 'B2'].flatMap((hub) => [14, 15].map((day) => [hub, `2026-${month}-${day}`, parcels]))
const sheetOf = (...args) => [HEADINGS, ...rowsOf(...args)]

/** `change` is given the workbook before it is written. */
function changedBook(sheets, change, bookType = 'xlsx') {
  const book = XLSX.read(workbookOf(sheets))
  change(book)
  return XLSX.write(book, { type: 'buffer', bookType })
}

describe('a pivot table', () => {
  test.each([
    ['tabular', input('pivot-outline/history.csv')],
    ['with no sums', 'Locker,Date,Parcels\nA1,2026-11-02,20\n,2026-11-03,13\nB2,2026-11-02,20\n,2026-11-03,13'],
    [
      'with its labels repeated',
      'Locker,Date,Parcels\nA1,2026-11-02,20\nA1,2026-11-03,13\nA1 Total,,33\nB2,2026-11-02,33\nB2 Total,,33',
    ],
    [
      'in outline',
      'Standort;Datum;Pakete\nA1;;33\n;2026-11-02;20\n;2026-11-03;13\nB2;;33\n;2026-11-02;33\nGesamtergebnis;;66',
    ],
    [
      'by date',
      'Date,Locker,Parcels\n2026-11-02,A1,20\n,B2,13\n2026-11-02 Total,,33\n2026-11-03,A1,13\n,B2,20\n2026-11-03 Total,,33',
    ],
    [
      'of three levels',
      'Region,Locker,Date,Parcels\nNorth,A1,2026-11-02,20\n,,2026-11-03,13\n,A1 Total,,33\n,B2,2026-11-02,20\n,,2026-11-03,13\nNorth Total,,,66',
    ],
    [
      'by date and hour',
      'Date,Hour,Locker,Parcels\n2026-11-02,8,A1,10\n,,B2,10\n,9,A1,10\n,,B2,10\n2026-11-03,8,A1,13\n,,B2,13',
    ],
    [
      'compact',
      'Row Labels,Sum of Parcels\nA1,33\n2026-11-02,20\n2026-11-03,13\nB2,33\n2026-11-02,20\n2026-11-03,13\nGrand Total,66',
    ],
    [
      'compact, by date',
      'Row Labels,Sum of Parcels\n2026-11-02,33\nA1,20\nB2,13\n2026-11-03,33\nA1,13\nB2,20\nGrand Total,66',
    ],
  ])('%s', async (_, file) => expect(parcelsOf(await historyFrom(file))).toEqual({ A1: 33, B2: 33 }))

  test('a numbered hub that is merged down the side', async () => {
    const rows = [
      HEADINGS,
      [101, '2026-11-02', 20],
      [null, '2026-11-03', 13],
      [102, '2026-11-02', 20],
      [null, '2026-11-03', 13],
    ]
    const book = changedBook(
      { Counts: rows },
      ({ Sheets }) => (Sheets.Counts['!merges'] = ['A2:A3', 'A4:A5'].map(XLSX.utils.decode_range)),
    )
    expect(parcelsOf(await historyFrom(book))).toEqual({ 101: 33, 102: 33 })
  })

  test('a heading for each week is no hub', async () => {
    const csv = 'Date,Locker,Parcels\nFirst half\n2026-11-02,A1,20\n2026-11-03,A1,13\nSecond half\n2026-11-04,B2,33'
    expect((await historyFrom(csv)).rows.map((row) => row.split(' ')[0])).toSatisfy(
      (hubs) => hubs.includes('A1') && hubs.includes('B2'),
    )
  })

  test('a hub that is merely missing from some rows is not made up', async () => {
    const csv = 'Locker,Date,Parcels\nA1,2026-11-02,1\nA1,2026-11-03,1\n,2026-11-04,50\n,2026-11-05,50\nB2,2026-11-02,1'
    expect(await historyFrom(csv)).toMatchObject({ rowsSkipped: 2 })
  })
})

describe('sheets of one layout', () => {
  test('are one table', async () => {
    const read = await historyFrom(input('sheet-per-month/history.xlsx'))
    expect(parcelsOf(read)).toEqual({ A1: 60, B2: 60 })
    expect(parcelsOf(await historyFrom(input('sheet-per-month/history.xlsx'), read.mapping))).toEqual({
      A1: 60,
      B2: 60,
    })
    expect(parcelsOf(await historyFrom(input('sheet-per-month/history.xlsx'), { sheet: 'Oct 2026' }))).toEqual({
      A1: 20,
      B2: 20,
    })
  })

  const wide = (month) => [
    ['Locker', `2026-${month}-14`, `2026-${month}-15`],
    ['A1', 10, 10],
    ['B2', 10, 10],
  ]
  const months = { Oct: sheetOf(10), Nov: sheetOf(11) }
  test.each([
    [
      'with titles and other columns',
      {
        Oct: sheetOf(10),
        Nov: [
          ['November'],
          [],
          ['Note', ...HEADINGS.toReversed()],
          ...rowsOf(11).map((row) => ['', ...row.toReversed()]),
        ],
      },
    ],
    ['beside a summary', { Summary: [HEADINGS, ['A1', '2026-10-01', 20], ['A1', '2026-11-01', 20]], ...months }],
    ['beside a sheet of all rows', { 2026: [...sheetOf(10), ...rowsOf(11)], ...months }],
    [
      'beside a list of hubs with dates',
      {
        Lockers: [
          ['Locker', 'lat', 'lon', 'Installed'],
          ['A1', 52.4, 16.9, '2020-01-01'],
        ],
        ...months,
      },
    ],
    ['beside a copy', { ...months, 'Nov (2)': sheetOf(11) }],
    ['beside a forecast and notes', { Notes: [['Sent monthly']], ...months, 'Dec forecast': sheetOf(12) }],
    ['that overlap', { Oct: [...sheetOf(10), rowsOf(11)[0]], Nov: sheetOf(11) }],
    ['with dates across the top', { Oct: wide(10), Nov: wide(11) }],
    ['for pickups and deliveries', { Pickups: sheetOf(10, 5), Deliveries: sheetOf(10, 15) }],
    [
      'for each hub',
      Object.fromEntries(
        ['A1', 'B2'].map((hub) => [
          hub,
          [
            ['Date', 'Parcels'],
            ['2026-10-14', 25],
            ['2026-10-15', 15],
          ],
        ]),
      ),
    ],
  ])('%s', async (_, sheets) => {
    for (const network of [undefined, networkOf('A1', 'B2')]) {
      expect(parcelsOf(await historyFrom(workbookOf(sheets), {}, network))).toEqual({ A1: 40, B2: 40 })
    }
  })

  test.each([5, 10])('for each carrier are added up once that is confirmed', async (parcels) => {
    const book = workbookOf({ DHL: sheetOf(10), UPS: sheetOf(10, parcels) })
    const [question] = (await historyFrom(book)).problems
    expect(question).toMatchObject({ severity: 'question', option: 'map' })
    const read = await historyFrom(book, question.choices[0].answer)
    expect(parcelsOf(read)).toEqual({ A1: 20 + 2 * parcels, B2: 20 + 2 * parcels })
    expect(read.blocks.map(({ carrier }) => carrier).sort()).toEqual(['DHL', 'UPS'])
    expect(parcelsOf(await imported(book, { saved: [read.toSave] }))).toEqual(parcelsOf(read))
  })

  test('a month in another layout is not left out with a mere warning', async () => {
    const book = workbookOf({ Oct: sheetOf(10), Nov: [['Station', 'Day', 'Count'], ...rowsOf(11)] })
    expect((await historyFrom(book)).problems[0]).toMatchObject({ severity: 'question', option: 'sheet' })
  })

  test('two versions of a hub list are a question, and closed hubs are no part of it', async () => {
    const list = (hubs) => [['id', 'lat', 'lon'], ...hubs]
    const versions = workbookOf({ May: list(FOUR_HUBS), June: list([['A1', 52.4, 16.9]]) })
    expect((await hubsFrom(versions)).problems[0]).toMatchObject({ severity: 'question', option: 'sheet' })
    expectHubs(await hubsFrom(workbookOf({ Closed: list([['E5', 52.4, 16.9]]), Lockers: list(FOUR_HUBS) })))
  })
})

describe('what a workbook hides', () => {
  const sites = { Sites: [['id', 'lat', 'lon'], ...FOUR_HUBS] }
  const ods = unzipSync(workbookOf(sites, 'ods'))
  let row = 0
  const filtered = (tag) => ([3, 5].includes(++row) ? `${tag} table:visibility="filter"` : tag)
  ods['content.xml'] = Buffer.from(
    Buffer.from(ods['content.xml'])
      .toString()
      .replace(/<table:table-row\b/g, filtered),
  )

  test.each([
    ['XLSX', input('filtered-rows/hubs.xlsx')],
    ['ODS', zipSync(ods)],
  ])('filtered rows in %s are a question', async (_, file) => {
    expect((await hubsFrom(file)).problems).toMatchObject([
      { severity: 'question', option: 'hidden_rows', row: 3, message: expect.stringMatching(/^2 rows/) },
    ])
    expectHubs(await hubsFrom(file, { hidden_rows: 'read' }))
    expectHubs(await hubsFrom(file, { hidden_rows: 'skip' }), [FOUR_HUBS[0], FOUR_HUBS[2]])
  })

  test('a folded group is read', async () => {
    expectHubs(
      await hubsFrom(
        changedBook(sites, ({ Sheets }) => (Sheets.Sites['!rows'] = [{}, {}, { hidden: true, level: 1 }])),
      ),
    )
  })

  test('a column in view goes before a hidden one that means the same', async () => {
    const rows = [
      ['id', 'modules', 'lat', 'lon', 'Stock'],
      ['A1', 9, 52.4, 16.9, 3],
    ]
    const read = await hubsFrom(
      changedBook({ Sites: rows }, ({ Sheets }) => (Sheets.Sites['!cols'] = [{}, { hidden: true }, { hidden: true }])),
    )
    expect(read).toMatchObject({
      rows: [{ modules: 3, lat: 52.4 }],
      problems: [{ severity: 'warning', column: 'lat' }],
    })
  })

  test('a hidden month is a question', async () => {
    const book = changedBook({ Oct: sheetOf(10), Nov: sheetOf(11) }, (made) =>
      XLSX.utils.book_set_sheet_visibility(made, 'Oct', 1),
    )
    expect((await historyFrom(book)).problems[0]).toMatchObject({ severity: 'question', option: 'hidden_rows' })
    expect(parcelsOf(await historyFrom(book, { hidden_rows: 'read' }))).toEqual({ A1: 40, B2: 40 })
    expect(parcelsOf(await historyFrom(book, { hidden_rows: 'skip' }))).toEqual({ A1: 20, B2: 20 })
  })
})
