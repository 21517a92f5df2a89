import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { mergeMappings } from '../../src/model/import-mapping'
import { describeProblem } from '../../src/model/problems'
import { worded } from '../../src/text/say'
import { answersTo, stopsIn } from './answers'
import { historyFrom, hubsFrom, networkOf } from './importing'
import { folderWith } from './scratch'

const dateAt = (day) => new Date(Date.UTC(2026, 10, 13 + day)).toISOString().slice(0, 10)
const daily = (headings, rowsOn, days = 4) =>
  [headings, ...Array.from({ length: days }, (_, day) => rowsOn(dateAt(day), day)).flat()].join('\n')
async function parcelsIn(text, mapping = {}, network = undefined) {
  const { isReady, messages, rows } = await historyFrom(text, mapping, network)
  expect(isReady, messages).toBe(true)
  return stopsIn(rows)
}
const parcelsByAnswer = async (...given) =>
  (await answersTo(...given)).map(({ isReady, rows, messages }) => (isReady ? stopsIn(rows) : messages))

async function hubsByAnswer(text, option) {
  const { problems, messages } = await hubsFrom(text)
  expect(problems[0], messages).toMatchObject({ severity: 'question', option })
  const answered = await Promise.all(problems[0].choices.map(({ answer }) => hubsFrom(text, answer)))
  expect(answered.filter(({ isReady }) => !isReady)).toEqual([])
  return answered.map(({ rows }) => rows)
}
const idsOf = (lists) => lists.map((rows) => rows.map(({ hub_id }) => hub_id).join())

/** Parcels at four hubs, in order of arrival. */
function parcels(days, perDay, seed = 1) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const stamp = (day, minute) => new Date(Date.UTC(2026, 10, 13 + day, 0, minute)).toISOString().slice(0, 16)
  return Array.from({ length: days * perDay }, (_, at) => {
    const [day, minute] = [Math.floor(at / perDay), 480 + Math.floor(600 * random())]
    const left = stamp(day, minute + 60 + Math.floor(900 * random()))
    return { day, hub: `H${Math.floor(4 * random())}`, arrived: stamp(day, minute), left, luck: random() }
  }).sort((a, b) => a.arrived.localeCompare(b.arrived))
}

describe('counts in several columns', () => {
  test.each([
    ['parcels DHL,parcels UPS', '10,5', 60],
    ['small parcels,medium parcels,large parcels', '10,5,2', 68],
    ['Parcels S,Parcels M,Parcels L', '10,5,2', 68],
    ['Parcels AM,Parcels PM', '10,5', 60],
    ['Pakete Nord,Pakete Süd,Total', '10,5,15', 60],
    ['parcels DHL,parcels UPS,parcels all', '10,5,15', 60],
    ['parcels,parcels DHL,parcels UPS', '15,10,5', 60],
    ['parcels,large parcels', '10,5', 40],
    ['parcels,temperature', '10,25', 40],
    ['parcels (hundreds)', '2.5', 1000],
    ["Parcels ('000)", '0.125', 500],
  ])('%s', async (headings, values, expected) => {
    expect(await parcelsIn(daily(`hub,date,${headings}`, (date) => `A,${date},${values}`))).toBe(expected)
  })

  test.each([
    ['parcels Red,parcels Green', 'columns', [60, 20]],
    ['Parcels,Parcels', 'columns', [60, 20]],
    ['parcels Acme,Zippy', 'columns', [60, 20]],
    ['Acme,Zippy', 'map', [20, 40, 4, 60]],
    ['parcels (kg),door', 'map', [20]],
  ])('%s is a question', async (headings, option, expected) => {
    const text = daily(`hub,date,${headings}`, (date) => `A,${date},5,10`)
    expect(await parcelsByAnswer(text, option)).toEqual(expected)
  })

  test('the preview shows each column that is added', async () => {
    const { fields } = await historyFrom('hub,date,Parcels AM,Parcels PM\nA,2026-11-13,10,5')
    expect(fields).toContainEqual(expect.objectContaining({ heading: 'Parcels AM', further: ['Parcels PM'] }))
  })

  test("a busy carrier's blank is unknown, and a rare size's is none", async () => {
    const text = (headings, count) => daily(headings, (date, day) => `A,${date},10,${day < 3 ? count : ''}`)
    const counts = async (...given) => [...(await historyFrom(text(...given))).blocks].flatMap((b) => [...b.parcels])
    expect(await counts('hub,date,parcels DHL,parcels UPS', 9)).toEqual([19, 19, 19, NaN])
    expect(await counts('hub,date,small parcels,large parcels', 1)).toEqual([11, 11, 11, 10])
  })
})

describe("a second column for a stay's time", () => {
  const stays = (heading) =>
    daily(`hub,arrived,collected at,${heading}`, (date, day) =>
      day % 2 ? `A,${date} 14:00,${date} 15:30,` : `A,${date} 14:00,,${date} 15:30`,
    )
  const lengths = ({ blocks }) => blocks.flatMap(({ time, left }) => [...left].map((end, at) => end - time[at]))

  test('is read where its heading says so, and asked about otherwise', async () => {
    expect(lengths(await historyFrom(stays('returned at')))).toEqual([90, 90, 90, 90])
    const [taken, ignored] = await answersTo(stays('RTN'), 'columns')
    expect(lengths(taken)).toEqual([90, 90, 90, 90])
    expect(lengths(ignored).filter((minutes) => minutes === 90)).toHaveLength(2)
    expect((await historyFrom(stays('planned pickup'))).isReady).toBe(true)
  })

  test('serves arrivals too', async () => {
    const text = daily('hub,arrived,left,dropped off by customer', (date, day) =>
      day % 2 ? `A,${date} 14:00,${date} 15:30,` : `A,,${date} 15:30,${date} 14:00`,
    )
    expect(lengths((await answersTo(text, 'columns'))[0])).toEqual([90, 90, 90, 90])
  })
})

describe('codes for in and out', () => {
  const log = (heading, a, b) =>
    daily(`hub,time,${heading}`, (date) => [`A,${date} 14:00,${a}`, `A,${date} 16:30,${b}`])

  test.each([
    ['movement', 'I', 'O'],
    ['scan', 'DEP', 'COL'],
    ['direction', 'E', 'A'],
    ['esemény', 'betét', 'kivét'],
  ])('%s: %s, %s', async (heading, a, b) => {
    const text = log(heading, a, b)
    const [asSteps, asParcels] = await answersTo(text, 'shape')
    expect(stopsIn(asParcels.rows)).toBe(8)
    const directions = { [a]: 'delivery', [b]: 'left' }
    expect(await parcelsIn(text, mergeMappings(asSteps.mapping, { directions }))).toBe(4)
  })

  test('1 and -1', async () => {
    const [{ shape, rows }] = await answersTo(log('parcels', 1, -1), 'map')
    expect([shape, stopsIn(rows)]).toEqual(['steps', 4])
  })

  test.each([
    ['Kind', ({ luck }) => (luck < 0.7 ? 'Standard' : 'Express')],
    ['Setting', ({ hub }) => (hub < 'H2' ? 'Indoor' : 'Outdoor')],
    ['Driver', ({ luck }) => (luck < 0.5 ? 'Ann' : 'Bob')],
    ['Fragile', ({ luck }) => (luck < 0.5 ? 'yes' : 'no')],
  ])('%s is no such column', async (heading, wordOf) => {
    const rows = parcels(5, 40).map((parcel) => `${parcel.hub},${parcel.arrived},${wordOf(parcel)}`)
    expect(await parcelsIn([`hub,time,${heading}`, ...rows].join('\n'))).toBe(200)
  })
})

describe('rows that are marked', () => {
  const marked = (heading, yes, no) =>
    daily(`hub,time,${heading}`, (date, day) => `A,${date} 14:00,${day < 1500 || day % 4 ? no : yes}`, 1540)

  test('as cancelled are left out, however far down', async () => {
    expect(await parcelsIn(marked('cancelled', 'yes', 'no'))).toBe(1530)
    expect(await parcelsIn(marked('is_cancelled', '1', '0'))).toBe(1530)
    expect(await parcelsIn(marked('Storniert', 'x', ''))).toBe(1530)
    expect(await parcelsIn(marked('cancelled', 'yes', 'no'), { rows: { 'cancelled=yes': 'read' } })).toBe(1540)
  })

  test('under a heading that is not known are a question', async () => {
    const text = daily('hub,time,törölve', (date, day) => `A,${date} 14:00,${day === 1}`)
    expect(await parcelsByAnswer(text, 'rows')).toEqual([1, 3, 4])
  })

  test('in a list of hubs are a question', async () => {
    const list = (heading, a, b) => `id,lat,lon,${heading}\nA,52.41,16.93,${a}\nB,52.42,16.91,${b}`
    expect(idsOf(await hubsByAnswer(list('active', 'yes', 'no'), 'rows'))).toEqual(['A', 'B', 'A,B'])
    expect(idsOf(await hubsByAnswer(list('Status', 'open', 'closed'), 'rows'))).toEqual(['A', 'A,B'])
    expect((await hubsFrom(list('indoor', 'yes', 'no'))).isReady).toBe(true)
  })
})

describe('totals among the rows', () => {
  const table = (heading, words, counts = [10, 5, 15], days = 4) =>
    [
      `hub,date,${heading},parcels`,
      ...words.map((word, at) => daily('', (date) => `A,${date},${word},${counts[at]}`, days).trim()),
    ].join('\n')

  test.each([
    ['size', ['S', 'M', 'All']],
    ['carrier', ['DHL', 'UPS', 'All carriers']],
    ['carrier', ['DHL', 'UPS', 'Total']],
    ['product', ['Standard', 'Express', 'Gesamt']],
  ])('%s %j', async (heading, words) => {
    expect(await parcelsIn(table(heading, words, undefined, 600))).toBe(9000)
  })

  test('are a question where only the sums or only the word says so', async () => {
    expect(await parcelsByAnswer(table('carrier', ['DHL', 'UPS', 'Depot']), 'rows')).toEqual([60, 60, 120])
    expect(await parcelsByAnswer(table('carrier', ['DHL', 'All'], [10, 15]), 'rows')).toEqual([40, 60, 100])
  })
})

describe('a block that is pasted twice', () => {
  const all = parcels(28, 60)
  const again = all.filter(({ day }) => day >= 21)
  const FORMS = {
    stays: ['hub,arrived,left', ({ hub, arrived, left }) => `${hub},${arrived},${left}`],
    scans: ['hub,time', ({ hub, arrived }) => `${hub},${arrived}`],
    dates: ['hub,time', ({ hub, arrived }) => `${hub},${arrived.slice(0, 10)}`],
  }
  const fileOf = (form, some) => [FORMS[form][0], ...some.map(FORMS[form][1])].join('\n')

  test.each(Object.keys(FORMS))('of %s counts once, and is asked about once sorted', async (form) => {
    expect(await parcelsIn(fileOf(form, [...all, ...again]))).toBe(1680)
    expect(await parcelsIn(fileOf(form, [...all, ...again]), { repeats: 'each' })).toBe(2100)
    const longer = [...all, ...parcels(90, 60, 7).filter(({ day }) => day >= 28)]
    const sorted = [...longer, ...all.filter(({ day }) => day >= 14)].sort((a, b) => a.arrived.localeCompare(b.arrived))
    expect(await parcelsByAnswer(fileOf(form, sorted), 'repeats')).toEqual([5400, 6240])
  })

  test('of counts, long or wide, and of steps', async () => {
    const twice = (text) => [text, ...text.split('\n').slice(-10)].join('\n')
    const long = daily('hub,date,parcels', (date) => [`A,${date},3`, `B,${date},4`], 20)
    expect(await parcelsIn(twice(long))).toBe(140)
    expect(await parcelsIn(twice(daily('date,A,B', (date) => `${date},3,4`, 20)))).toBe(140)
    const steps = daily('hub,time,event', (date) => [`A,${date} 14:00,stored`, `A,${date} 16:00,collected`], 20)
    expect(await parcelsIn(twice(steps))).toBe(20)
    expect(await parcelsByAnswer(`${long}\nB,${dateAt(3)},4`, 'repeats')).toEqual([140, 144])
  })

  test('is not made of parcels that are alike, or that a column tells apart', async () => {
    for (const form of Object.keys(FORMS)) {
      const inBatches = all.flatMap((parcel) => Array(1 + Math.floor(3 * parcel.luck)).fill(parcel))
      expect(await parcelsIn(fileOf(form, inBatches))).toBe(inBatches.length)
      expect(
        await parcelsIn(
          fileOf(
            form,
            all.toSorted((a, b) => a.luck - b.luck),
          ),
        ),
      ).toBe(1680)
    }
    const numbered = [...all, ...again].map(({ hub, arrived }, at) => `${hub},${arrived},T${1000 + at}`)
    expect(await parcelsIn(['hub,time,tracking', ...numbered].join('\n'))).toBe(2100)
  })
})

describe('values that cannot be right', () => {
  test('days and months that a spreadsheet has swapped', async () => {
    const early = [1, 2, 3, 4, 5, 6].map((day) => `A,2026-0${day}-11 14:00`)
    for (const late of [[], ['A,13/11/2026 14:00'], ['A,2026-11-13 14:00']]) {
      const rows = late.length > 0 ? [...early, 'A,2026-12-11 14:00', ...late] : early
      expect((await historyFrom(['hub,time', ...rows].join('\n'))).messages).toMatch(/^error: .* swapped th/)
    }
    expect(await parcelsIn('hub,time\nA,2026-11-10 14:00\nA,2026-11-12 14:00\nA,13/11/2026 14:00')).toBe(3)
  })

  test('positions that are rounded, shared or swapped', async () => {
    expect(idsOf(await hubsByAnswer('id,lat,lon\nA,52,17\nB,52,17\nC,52,17', 'positions'))).toEqual(['A,B,C'])
    const shared = 'name,lat,lon,modules\nMill,52.41,16.93,4\nOld Mill,52.41,16.93,4\nQuay,52.42,16.91,3'
    expect(idsOf(await hubsByAnswer(shared, 'rows'))).toEqual(['Mill,Quay', 'Old Mill,Quay', 'Mill,Old Mill,Quay'])
    const swapped = 'id,lat,lon\nA,41.71,42.31\nB,41.72,42.32\nC,41.71,42.33\nD,41.7,42.32\nE,42.31,41.72'
    expect(await hubsByAnswer(swapped, 'positions')).toHaveLength(1)
  })

  test('degrees and minutes run together', async () => {
    const [[hub]] = await hubsByAnswer('id,lat,lon\nA,5224.487,-656.041\nB,5225.293,-654.766', 'crs')
    expect([hub.lat.toFixed(5), hub.lon.toFixed(5)]).toEqual(['52.40812', '-6.93402'])
  })
})

test('a hub that is renamed within an export is a question, and one of another network is not', async () => {
  const text = (nameOn) => daily('hub,date,parcels', (date, day) => nameOn(day).map((hub) => `${hub},${date},5`), 20)
  const network = networkOf('Mill', 'Quay')
  const renamed = text((day) => ['Quay', day < 14 ? 'Mill' : 'Lidl'])
  expect(await parcelsByAnswer(renamed, 'aliases', {}, network)).toEqual([200, 170])
  const foreign = text((day) => ['Quay', 'Mill', ...(day < 14 ? [] : ['Lidl'])])
  expect(await parcelsIn(foreign, {}, network)).toBe(200)
})

test("a case's question of sources shows an import.json that answers it", async () => {
  const counts = (base) => daily('hub_id,hour,parcels', (date, day) => `A,${date},${base + ((day * base) % 7)}`, 28)
  const files = { 'hubs.csv': 'hub_id,lat,lon\nA,50,8', 'history-a.csv': counts(30), 'history-b.csv': counts(11) }
  const { problems } = await readCase(folderWith(files)).catch((error) => error)
  const text = worded(describeProblem(problems[0]))
  expect(text).not.toContain('--source')
  const { history } = await readCase(folderWith({ ...files, 'import.json': `{${/"history": \[.*\]/.exec(text)[0]}}` }))
  expect(new Set(history.map(({ carrier }) => carrier))).toEqual(new Set(['DHL', 'UPS']))
})
