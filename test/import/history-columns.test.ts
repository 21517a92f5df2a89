import { describe, expect, test } from 'vitest'
import { answersTo, input, stopsIn } from './answers'
import { historyFrom, hubsFrom, networkOf } from './importing'
import { NO_TABLES } from '../../src/model/tables'

const networkIn = async (folder) => ({ ...NO_TABLES, hubs: (await hubsFrom(input(`${folder}/hubs.csv`))).rows })
const volumesIn = ({ blocks }) => blocks.flatMap(({ volumeM3 = [] }) => [...volumeM3])

describe("a parcel's sides", () => {
  const scan = (headings, values) => `Locker;Time;${headings}\nA;2027-01-04 09:10;${values}`

  test('dimensions', async () => {
    const read = await historyFrom(input('dimensions/history.csv'))
    expect([volumesIn(read), read.messages]).toEqual([Array(10).fill(0.096), ''])
  })

  test.each([
    ['length_mm;width_mm;height_mm', '600;400;400', 0.096],
    ['Länge [m];Breite [m];Höhe [m]', '0,6;0,4;0,4', 0.096],
    ['Longueur;Largeur;Hauteur', '60 cm;40 cm;400 mm', 0.096],
    ['L (in);W (in);H (in)', '10;10;10', 0.016387064],
    ['Width (cm);Height (cm);Depth (cm);Qty', '60;40;40;2', 0.192],
    ['L×W×H (cm)', '60×40×40', 0.096],
    ['Size', '600 x 400 x 400 mm', 0.096],
    ['Length (cm);Width (cm);Height (cm);Volume (l)', '60;40;40;50', 0.05],
  ])('%s: %s', async (headings, values, volumeM3) => {
    const read = await historyFrom(scan(headings, values))
    expect([volumesIn(read), read.messages]).toEqual([[volumeM3], ''])
  })

  test('no unit, or one that no parcel fits, is a question', async () => {
    const answers = await answersTo(scan('Length;Width;Height', '60;40;40'), 'length_unit')
    expect([0, 1, 4].map((at) => volumesIn(answers[at]))).toEqual([[0.096], [0.000096], []])
    const [inMm] = await answersTo(scan('Dimensions (cm)', '600x400x400'), 'length_unit')
    expect(volumesIn(inMm)).toEqual([0.096])
  })

  test("those of a locker are not its parcels'", async () => {
    const read = await historyFrom(scan('Locker width (cm);Locker height (cm);Locker depth (cm)', '200;200;60'))
    expect(volumesIn(read)).toEqual([])
  })
})

describe('a counter that runs on', () => {
  const hourly = (heading, ...readings) =>
    [`Locker,Hour,${heading}`, ...readings.map((reading, at) => `A,2027-01-04 ${10 + at}:00,${reading}`)].join('\n')

  test('running-counter', async () => {
    const { rows, isReady } = await historyFrom(input('running-counter/history.csv'))
    expect([isReady, stopsIn(rows), rows[0]]).toEqual([true, 30, 'A1 2026-11-02T08:00 0 3 3'])
  })

  test('is a question if no heading says so', async () => {
    const text = input('running-counter/history.csv').replace(' (cumulative)', '')
    expect((await answersTo(text, 'counts')).map(({ rows }) => stopsIn(rows))).toEqual([30, 21_700])
  })

  test.each([
    ['a reset', [900, 904, 910, 2, 5], 15],
    ['a missing reading', [900, 904, 'n/a', 910], 10],
  ])('with %s', async (_, readings, parcels) => {
    const { rows } = await historyFrom(hourly('Zählerstand', ...readings))
    expect(stopsIn(rows.filter((row) => !row.includes('null')))).toBe(parcels)
  })

  test('that starts again each day, newest first, in a wide table', async () => {
    const lines = Array.from(
      { length: 80 },
      (_, at) => `2027-01-${10 + (at >> 3)} ${10 + (at % 8)}:00,${2 * (1 + (at % 8))},${1 + (at % 8)}`,
    )
    const [{ rows }] = await answersTo(['hour,A,B', ...lines.reverse()].join('\n'), 'counts')
    expect(stopsIn(rows)).toBe(240)
  })

  test.each([
    [3, 5, 4, 8, 9, 7, 12, 14],
    [5, 5, 5, 5, 5, 5],
    [1, 2, 3, 4],
  ])('%d, %d, %d, %d… is none', async (...readings) => {
    expect((await historyFrom(hourly('Parcels', ...readings))).messages).toBe('')
  })
})

test('sci-ids', async () => {
  for (const network of [await networkIn('sci-ids'), undefined]) {
    const { messages, unknownHubs } = await historyFrom(input('sci-ids/history.csv'), {}, network)
    expect(messages).toMatch(/^error: a spreadsheet has cut the ids short/)
    expect([messages.includes('Did you mean'), unknownHubs]).toEqual([false, []])
  }
})

describe('long tables', () => {
  test('long-table', async () => {
    for (const network of [await networkIn('long-table'), undefined]) {
      const { rows, isReady } = await historyFrom(input('long-table/history.csv'), {}, network)
      expect([isReady, ...['A1', 'B2'].map((hub) => stopsIn(rows.filter((row) => row.startsWith(hub))))]).toEqual([
        true,
        33,
        33,
      ])
    }
  })

  test.each(['hour,variable,value', 'Stunde,Standort,Wert', 'timestamp,item_id,target'])('%s', async (headings) => {
    const { rows } = await historyFrom(`${headings}\n2027-01-04 09:00,A,4\n2027-01-04 09:00,B,6`)
    expect(rows).toEqual(['A 2027-01-04T09:00 0 4 4', 'B 2027-01-04T09:00 0 6 6'])
  })

  const measures = (...rows) =>
    ['Locker,Hour,Measure,Value', ...rows.map((row) => `A,2027-01-04 09:00,${row}`)].join('\n')

  test('with a row for each measure', async () => {
    const read = await historyFrom(measures('deliveries,4', 'pickups,2', 'Total parcels,6', 'Volume (l),500'))
    expect(read).toMatchObject({ shape: 'counts', rows: ['A 2027-01-04T09:00 2 4 0.5'], problems: [] })
  })

  test('with a measure that is not known', async () => {
    const [skipped, delivered] = await answersTo(measures('deliveries,4', 'Temperature,21'), 'directions')
    expect([stopsIn(skipped.rows), stopsIn(delivered.rows)]).toEqual([4, 25])
  })
})

test('wide-names', async () => {
  for (const network of [await networkIn('wide-names'), undefined]) {
    const { shape, rows } = await historyFrom(input('wide-names/history.csv'), {}, network)
    expect([shape, stopsIn(rows)]).toEqual(['wide', 38])
  }
  const names = ['Pickup Point', 'Station', 'Parcels', 'Shop ID']
  const { rows } = await historyFrom(`hour,${names}\n2027-01-04 09:00,1,2,3,4`, {}, networkOf(...names))
  expect([rows.length, stopsIn(rows)]).toEqual([4, 10])
})

describe('two places in a row', () => {
  const hubsIn = ({ blocks }) => [...new Set(blocks.flatMap(({ hubs }) => hubs))].sort().join()

  test.each([undefined, networkOf('1001', '1002', '1003')])('two-places', async (network) => {
    const answers = await answersTo(input('two-places/history.csv'), 'map', {}, network)
    expect(answers.map(hubsIn)).toEqual(['1001,1002', '1002,1003'])
  })

  test.each([
    ['Pickup locker,Delivery locker', undefined],
    ['Origin,Destination', networkOf('A', 'B')],
  ])('%s', async (headings, network) => {
    const answers = await answersTo(`Time,${headings}\n2027-01-04 09:10,A,B`, 'map', {}, network)
    expect(answers.map(hubsIn).sort()).toEqual(['A', 'B'])
  })

  test("a hub's id and its name are one", async () => {
    const text = 'Time,Delivery locker id,Delivery locker name\n2027-01-04 09:10,A,Mill'
    for (const network of [undefined, networkOf(['A', 'Mill'])])
      expect((await historyFrom(text, {}, network)).messages).toBe('')
  })
})

describe('what would change the demand is not left to a warning', () => {
  const stay = (heading, value) => `Locker,Arrived,Left,${heading}\nA,2027-01-04 09:00,2027-01-04 09:30,${value}`

  test('a cancelled row is skipped, unless its parcel is said to have left', async () => {
    const { rows, messages } = await historyFrom(
      'Locker,Time,Status\nA,2027-01-04 09:00,Delivered\nA,2027-01-04 09:00,Cancelled',
    )
    expect([stopsIn(rows), messages]).toEqual([1, expect.stringContaining('1 row that says "Cancelled" is skipped')])
    const answers = await answersTo(`${stay('Status', 'Storniert')}\nA,2027-01-04 09:00,,OK`, 'directions')
    expect(answers.map((answer) => stopsIn(answer.rows))).toEqual([1, 2])
  })

  test('parcels beside a stay count, and a quantity is a question', async () => {
    expect((await historyFrom(stay('Number of parcels', 5))).rows).toEqual(['A 2027-01-04T09:00 0 5 5'])
    expect((await answersTo(stay('Quantity', 5), 'map')).map(({ rows }) => stopsIn(rows))).toEqual([5, 1])
  })

  test('returns beside deliveries are a question', async () => {
    const answers = await answersTo('Locker,Date,Deliveries,Returns\nA,2027-01-04,12,3', 'map')
    expect(answers.map(({ rows, isReady }) => isReady && stopsIn(rows))).toEqual([15, 12])
  })

  test('so is a file that is mostly of unknown hubs', async () => {
    const text = `Locker,Time\n${['A', 'X', 'Y'].map((hub) => `${hub},2027-01-04 09:10`).join('\n')}`
    expect(await answersTo(text, 'unknown_hubs', {}, networkOf('A'))).toMatchObject([
      { isReady: true, rowsImported: 1 },
    ])
    expect((await historyFrom(text, {}, networkOf('A', 'X'))).isReady).toBe(true)
  })
})

test('a column of counts that holds words stops the import', async () => {
  const { messages } = await historyFrom('hub_id,hour,parcels\nA,2027-01-04 09:00,many\nA,2027-01-04 10:00,few')
  expect(messages).toMatch(/^error: found "many"/)
})
