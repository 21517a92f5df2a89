import * as XLSX from '@e965/xlsx'
import { describe, expect, test } from 'vitest'
import { historyFrom, imported, networkOf, workbookOf } from './importing'

const ONE_PARCEL = ['A 2027-01-13T20:00 0 1 1']
/** 2027-01-13T20:00 as a spreadsheet's serial. */
const SERIAL = 46400 + 20 / 24

describe('times', () => {
  test.each([
    '2027-01-13T20:00',
    '2027-01-13 20:59:59.999',
    '2027/1/13 20:05',
    '13/01/2027 20:05',
    '1/13/2027 8:05:00 PM',
    '1/13/27 8:05\u202fp.m.',
    '13.01.27 20.05 Uhr',
    '13-JAN-27 08.05.00.000000 PM',
    '13 janvier 2027 à 20h05',
    '"Wednesday, January 13th, 2027 at 8 pm"',
    '"Wed, 13 Jan 2027 20:05:00 +0100"',
    'Wed Jan 13 2027 20:05:00 GMT+0100 (Central European Time)',
    '2027年1月13日 20時05分',
    '2027. 1. 13. 오후 8:05',
    '2027-01-13T20:05:00-05:00',
    '20270113200500',
    '20270113T2005',
    '46400.8333',
    '1799870700',
  ])('%s', async (time) => {
    expect(await historyFrom(`hub_id,time\nA,${time}`)).toMatchObject({ rows: ONE_PARCEL, isReady: true })
  })

  test.each(['20', '20:05', '8:05 PM', '2005', '20h', '20:00-21:00', '20.0', '0.8333', '1899-12-30 20:05:00'])(
    'a date, and %s in a column of its own',
    async (clock) => {
      expect((await historyFrom(`Time,Hub,Date\n${clock},A,13/01/2027`)).rows).toEqual(ONE_PARCEL)
    },
  )

  test('a serial date is not taken for a time of day', async () => {
    expect((await historyFrom('hub,date,hour\nA,45010,8')).rows).toEqual(['A 2023-03-25T08:00 0 1 1'])
  })

  test('12 AM is midnight and 12 PM is noon', async () => {
    const { rows } = await historyFrom('hub,time\nA,1/13/2027 12:05 AM\nA,1/13/2027 12:05 PM')
    expect(rows).toEqual(['A 2027-01-13T00:00 0 1 1', 'A 2027-01-13T12:00 0 1 1'])
  })

  describe.each(['xlsx', 'xls', 'ods'])('in %s', (bookType) => {
    test.each([false, true])('serial dates do not slip an hour; 1904: %s', async (date1904) => {
      const serial = SERIAL - 1e-9 - (date1904 ? 1462 : 0)
      const book = (...row) =>
        workbookOf({ Scans: [['hub', 'date', 'time'].slice(0, row.length), row] }, bookType, date1904)
      const [date, time] = [
        { t: 'n', v: Math.floor(serial), z: 'dd/mm/yyyy' },
        { t: 'n', v: serial % 1, z: 'hh:mm' },
      ]
      expect((await historyFrom(book('A', { t: 'n', v: serial, z: 'dd/mm/yyyy hh:mm' }))).rows).toEqual(ONE_PARCEL)
      expect((await historyFrom(book('A', date, time))).rows).toEqual(ONE_PARCEL)
    })
  })

  test('a bare serial follows its workbook, or else says which year it counts from', async () => {
    const book = workbookOf(
      {
        Scans: [
          ['hub', 'time'],
          ['A', SERIAL - 1462],
        ],
      },
      'xlsx',
      true,
    )
    expect(await historyFrom(book)).toMatchObject({ rows: ONE_PARCEL, problems: [] })
    const csv = `hub,time\nA,${SERIAL - 1462}`
    expect((await historyFrom(csv)).problems).toMatchObject([{ option: 'date_system' }])
    expect((await historyFrom(csv, { date_system: 1904 })).rows).toEqual(ONE_PARCEL)
  })

  test('UTC is pointed out, and moved to a zone if one is given', async () => {
    const csv = 'hub,time\nA,2027-03-28T00:30Z\nA,2027-03-28T01:30Z'
    expect((await historyFrom(csv)).problems).toMatchObject([{ severity: 'warning', option: 'time_zone' }])
    const { rows } = await historyFrom(csv, { time_zone: 'Europe/Paris' })
    expect(rows).toEqual(['A 2027-03-28T01:00 0 1 1', 'A 2027-03-28T03:00 0 1 1'])
    expect((await historyFrom(csv, { time_zone: 'Paris' })).messages).toMatch(/error: there is no time zone "Paris"/)
  })

  test('on the night that the clocks go back, both hours count, and a parcel may leave before it came', async () => {
    const counts = 'hub,hour,parcels\nA,2027-10-31T02:00+02:00,2\nA,2027-10-31T02:00+01:00,3'
    expect(await historyFrom(counts)).toMatchObject({ rows: ['A 2027-10-31T02:00 0 5 5'], problems: [] })
    const stays = 'hub,arrived,left\nA,2027-10-31T02:50+02:00,2027-10-31T02:10+01:00'
    expect(await historyFrom(stays)).toMatchObject({ rows: ['A 2027-10-31T02:00 0 1 1'], problems: [] })
  })

  test('on the night that they go forward, even the hour that is skipped stays as written', async () => {
    expect((await historyFrom('hub,time\nA,2027-03-28 02:30')).rows).toEqual(['A 2027-03-28T02:00 0 1 1'])
  })
})

describe('the order of dates', () => {
  const scans = (...dates) => `hub,time\n${dates.map((date) => `A,${date} 08:00\n`).join('')}`

  test('is a question if no date settles it', async () => {
    const { isReady, problems } = await historyFrom(scans('03/04/2025', '03/05/2025'))
    expect(isReady).toBe(false)
    expect(problems[0]).toMatchObject({ severity: 'question', row: 2, column: 'time', option: 'date_order' })
    expect(problems[0].message).toMatch(/"03\/04\/2025 08:00" could be 3 April 2025 .* or 4 March 2025 .*--date-order/)
    expect((await historyFrom(scans('03/04/2025'), { date_order: 'mdy' })).rows).toEqual(['A 2025-03-04T08:00 0 1 1'])
  })

  test('is settled by one date, however far down', async () => {
    const { rows } = await historyFrom(scans(...Array(3000).fill('03/12/2025'), '03/13/2025'))
    expect(rows).toEqual(['A 2025-03-12T08:00 0 3000 3000', 'A 2025-03-13T08:00 0 1 1'])
  })

  test('is not trusted where a spreadsheet has converted only the dates that it could', async () => {
    const converted = { t: 'n', v: 45_994, z: 'm/d/yy' } // 12/03/2025, taken for 3 December
    const book = workbookOf({
      Scans: [
        ['hub', 'date'],
        ['A', converted],
        ['A', '13/03/2025'],
      ],
    })
    expect((await historyFrom(book)).messages).toMatch(/^error: .*swapped their days and months/)
  })

  test('may not be mixed, nor contradict the mapping', async () => {
    expect((await historyFrom(scans('13/03/2025', '03/14/2025'))).messages).toMatch(
      /^error: .*Write all dates in one order/,
    )
    expect((await historyFrom(scans('13/03/2025'), { date_order: 'mdy' })).messages).toMatch(
      /^error: .*cannot be month first/,
    )
  })
})

describe('shapes', () => {
  const STAY = ['A 2027-01-13T20:00 0 1 1', 'A 2027-01-13T21:00 0 1 2']
  const stay = (headings) => `${headings}\nA,2027-01-13 20:10,2027-01-13 23:00\nA,2027-01-13 21:10,NULL`

  test.each([
    'hub_id,arrived,left',
    'Locker,Delivered At,Picked Up At',
    'Site,Check-in,Check-out',
    'Station,Time in,Time out',
    'Standort,Einlagerungszeit,Abholzeit',
    'Consigne,Date de dépôt,Date de retrait',
    'Taquilla,Fecha de entrega,Fecha de recogida',
    '快递柜,入柜时间,取件时间',
  ])('stays under %s', async (headings) => {
    expect(await historyFrom(stay(headings))).toMatchObject({ shape: 'stays', rows: STAY, problems: [] })
  })

  test('stays with each date and time apart, or only dates', async () => {
    const apart =
      'Pickup time,Pickup date,Arrival time,Arrival date,Hub\n23:00,13/01/2027,20:10,13/01/2027,A\n,,21:10,13/01/2027,A'
    expect((await historyFrom(apart)).rows).toEqual(STAY)
    const dates = 'hub,arrived,left\nA,2027-01-13,2027-01-14\nA,2027-01-14,2027-01-14'
    const { rows } = await imported(dates, {}, { period_hours: 24 })
    expect(rows).toEqual(['A 2027-01-13T00:00 0 1 1', 'A 2027-01-14T00:00 0 1 2'])
  })

  test('two times that no heading explains are a question', async () => {
    const { problems } = await historyFrom(stay('Hub,T1,T2'))
    expect(problems).toMatchObject([{ severity: 'question' }])
    expect((await historyFrom(stay('Hub,T1,T2'), problems[0].choices[0].answer)).rows).toEqual(STAY)
  })

  test('scans, with directions, sizes and parcels', async () => {
    const csv = `Parcel No,Locker,Scan time,Type,Size,Qty
      991,A,2027-01-13 20:10,Delivery,s,2
      992,A,2027-01-13 20:20,Pick-up,XL,
      993,A,2027-01-13 20:30,Return,,1`
    const { rows, shape, messages } = await imported(csv, {}, { size_m3: { S: 0.25, XL: 3 } })
    expect([shape, ...rows]).toEqual(['scans', 'A 2027-01-13T20:00 1 3 4.5'])
    expect(messages).toMatch(/"Return": taken for delivery/)
  })

  test('counts, where a blank beside a count is none, and -1 is no reading', async () => {
    const csv = `hub_id,hour,pickups,deliveries,Volume (l)
      A,2027-01-13T20:00,1,2,500
      A,2027-01-13T21:00,,2,
      A,2027-01-13T22:00,-1,2,n/a
      A,2027-01-13T23:00,0,0,0`
    expect(await historyFrom(csv)).toMatchObject({
      shape: 'counts',
      rows: ['A 2027-01-13T20:00 1 2 0.5', 'A 2027-01-13T21:00 0 2 2', 'A 2027-01-13T22:00 null 2 null'],
    })
  })

  test('counts under an unknown heading are a question, not one parcel each', async () => {
    const csv = 'hub,hour,Throughput\nA,2027-01-13T20:00,7\nA,2027-01-13T21:00,9'
    const { problems } = await historyFrom(csv)
    expect(problems).toMatchObject([{ severity: 'question' }])
    expect((await historyFrom(csv, problems[0].choices[0].answer)).rows[0]).toBe('A 2027-01-13T20:00 0 7 7')
  })

  test('a volume in whole numbers with no unit is a question, as it may count parcels', async () => {
    const csv = 'hub,hour,Volume\nA,2027-01-13T20:00,150'
    const { problems } = await historyFrom(csv)
    const answered = await Promise.all(problems[0].choices.map(({ answer }) => historyFrom(csv, answer)))
    expect(answered.map(({ rows }) => rows[0])).toEqual(['A 2027-01-13T20:00 0 150 150', 'A 2027-01-13T20:00 0 0 150'])
  })

  test('columns of ids are not taken for the hubs of a wide table', async () => {
    const { messages } = await historyFrom('region_id,courier_id,time\n2,3,2027-01-13T20:05\n4,5,2027-01-13T20:06')
    expect(messages).toMatch(/^error: there is no column for hub_id/)
  })

  const WIDE = ['101 2027-01-13T20:00 0 3 3', '102 2027-01-13T21:00 0 1200 1200']
  test.each([
    'hour,101,102\n2027-01-13T20:00,3,0\n2027-01-13T21:00,NULL,1200',
    ',101,102\n2027-01-13 20:00:00,3.0,0.0\n2027-01-13 21:00:00,,1200.0',
    'Report\n\nDatum;Wochentag;Stunde;101;102;Summe\n13.01.2027;Mi;20;3;;3\n13.01.2027;Mi;21;;1.200;1.200\nSumme;;;3;1.200;1.203',
    'Locker,2027-01-13 20:00,2027-01-13 21:00,Total\n101,3,0,3\n102,0,1200,1200\nTotal,3,1200,1203',
    'Date,Hour,Hubs,\n,,101,102\n2027-01-13,20,3,0\n2027-01-13,21,0,1200',
    'Date,Locker,20:00,21:00\n2027-01-13,101,3,0\n2027-01-13,102,0,1200',
  ])('wide: %j', async (csv) => {
    expect(await historyFrom(csv)).toMatchObject({ shape: 'wide', rows: WIDE, isReady: true })
  })

  test('wide, with hubs whose names are also words for headings', async () => {
    const { rows } = await historyFrom('hour,Locker 1,Station,North,City,Depot\n2027-01-13T20:00,1,2,3,4,5')
    expect(rows.map((row) => row.replace(/ 2027.* /, '='))).toEqual([
      'City=4',
      'Depot=5',
      'Locker 1=1',
      'North=3',
      'Station=2',
    ])
  })

  test('wide, with a date merged down beside its hours', async () => {
    const rows = [
      ['Date', 'Hour', 'Hubs'],
      ['', '', '101', '102'],
      ['2027-01-13', 20, 3, 0],
      ['', 21, 0, 1200],
    ]
    const merges = ['A1:A2', 'B1:B2', 'C1:D1', 'A3:A4'].map((range) => XLSX.utils.decode_range(range))
    const book = XLSX.utils.book_new({ ...XLSX.utils.aoa_to_sheet(rows), '!merges': merges }, 'Counts')
    expect((await historyFrom(XLSX.write(book, { type: 'buffer' }))).rows).toEqual(WIDE)
  })

  test('a blank in a wide table is none only where no zero is written', async () => {
    const parcels = async (last) => [
      ...(await historyFrom(`hour,A,B\n2027-01-13T20:00,,1\n2027-01-13T21:00,2,${last}`)).blocks[0].parcels,
    ]
    expect(await parcels(3)).toEqual([0, 2, 1, 3])
    expect(await parcels(0)).toEqual([NaN, 2, 1, 0])
  })
})

describe('every row is imported or reported', () => {
  test('each kind of fault once, with its rows', async () => {
    const csv = `hub,arrived,left
      A,2027-01-13 20:10,9999-12-31
      A,,2027-01-13 21:00
      A,soon,
      A,2027-01-13 20:10,2027-01-13 18:00
      ,2027-01-13 20:10,
      A,1900-01-01 00:00,
      A,2027-01-13 20:10,later
      Total,7,`
    const { rows, problems, rowsImported, rowsSkipped } = await historyFrom(csv)
    expect([rows, rowsImported, rowsSkipped]).toEqual([ONE_PARCEL, 1, 7])
    const found = problems.map(({ severity, rows }) => `${severity} ${rows}`)
    expect(found).toEqual(['error 4', 'error 8', 'warning 3', 'warning 5', 'warning 6', 'warning 9'])
  })

  test('a mistyped year does not move the end of the history', async () => {
    const { blocks, messages } = await historyFrom(`hub,time\n${'A,2027-01-13 20:00\n'.repeat(99)}A,2072-01-13 20:00`)
    expect(blocks.map(({ week }) => week)).toEqual(['2027-01-11'])
    expect(messages).toMatch(/1 record far from all the rest in time, in the week of 2072-01-11/)
  })

  test('hubs are found by name, case or lost zeros, and an unknown one gets the near match', async () => {
    const network = networkOf(['007', 'Main Street'], ['008', 'Harbour'])
    const csv = `Where,time\n${['Main Street', 'MAIN  STREET', '7', 'Harbor', '008'].map((hub) => `${hub},2027-01-13 20:00\n`).join('')}`
    const { rows, unknownHubs, messages } = await historyFrom(csv, {}, network)
    expect(rows).toEqual(['007 2027-01-13T20:00 0 3 3', '008 2027-01-13T20:00 0 1 1'])
    expect(unknownHubs).toEqual([{ word: 'Harbor', rows: 1, meaning: '008' }])
    expect(messages).toMatch(/"7" for "007"/)
  })

  test.each([{ Zentrum: 'A' }, { A: 'Zentrum' }])('the alias %j', async (aliases) => {
    expect((await historyFrom('hub,time\nZentrum,2027-01-13 20:00', { aliases }, networkOf('A'))).rows).toEqual(
      ONE_PARCEL,
    )
  })

  test('a gap between this export and the history so far', async () => {
    const { blocks: history } = await historyFrom('hub,time\nA,2027-01-04 20:00')
    expect((await imported('hub,time\nA,2027-01-13 20:00', { history })).messages).toMatch(
      /no rows for 2027-01-05 to 2027-01-12/,
    )
  })
})

describe('a saved mapping', () => {
  const network = networkOf('A')
  const mapping = {
    map: { hub_id: 'P', time: 'Q', direction: 'R', size: 'S' },
    aliases: JSON.parse('{"__proto__": "A"}'),
    sizes: { klein: 'small' },
    directions: { raus: 'pickup' },
  }
  const save = async () => {
    const { toSave } = await imported('P,Q,R,S\n__proto__,01/13/2027 20:00,raus,klein', {
      table: 'history',
      mapping,
      network,
    })
    return [JSON.parse(JSON.stringify(toSave))]
  }

  test('is recognised by its headings, in any order, and remembers words and the order of dates', async () => {
    const csv = 's,r,q,p,New\nKLEIN,Raus,02/03/2027 20:00,__proto__,x'
    expect(await imported(csv, { saved: await save(), network }, { size_m3: { small: 0.5 } })).toMatchObject({
      isRecognised: true,
      rows: ['A 2027-02-03T20:00 1 0 0.5'],
      problems: [],
    })
  })

  test('takes a correction on top', async () => {
    const options = { saved: await save(), network, mapping: { map: { direction: null } } }
    expect((await imported('P,Q,R,S\nA,01/13/2027 20:00,raus,klein', options)).rows).toEqual(ONE_PARCEL)
  })

  test('gives way, with a warning, to dates that show the other order', async () => {
    const { rows, messages } = await imported('P,Q,R,S\nA,13/01/2027 20:00,,', { saved: await save(), network })
    expect(rows).toEqual(ONE_PARCEL)
    expect(messages).toMatch(/the dates are day first, though earlier files/)
  })

  test('is not used for other headings', async () => {
    const { isRecognised, rows } = await imported('hub,time\nA,2027-01-13 20:00', { saved: await save(), network })
    expect([isRecognised, rows]).toEqual([false, ONE_PARCEL])
  })
})
