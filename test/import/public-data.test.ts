// Real files from several publishers. They are not part of the project: HUBSHIFT_DATA names their folder.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { group, median, sum } from 'd3-array'
import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { importFile } from '../../src/import/import-file'
import { dateOf, daysSinceMonday, timeOf } from '../../src/model/calendar'
import { greatCircleKm } from '../../src/model/geography'
import { demandRows } from '../../src/demand/history/history'
import { recordsOf } from '../../src/model/history-blocks'
import { completeSettings } from '../../src/model/settings'
import { NO_TABLES } from '../../src/model/tables'

const DATA = process.env.HUBSHIFT_DATA
const read = (name, options) => importFile({ path: join(DATA, name) }, options)
const range = (values) => [Math.min(...values), Math.max(...values)]
const countBy = (items, keyOf) => Object.fromEntries([...group(items, keyOf)].map(([key, own]) => [key, own.length]))
const hourly = (blocks) => [...demandRows(blocks, completeSettings({ parcel_m3: 1 }))]

async function hubsOf(name, mapping = {}) {
  const { content, isReady } = await read(name, { table: 'hubs', mapping })
  expect(isReady).toBe(true)
  return content.rows
}

describe.skipIf(!DATA)('lists of sites, with no mapping', () => {
  test.each([
    ['site-lists/omniva-locations.csv', 522, 521, [54.11299, 59.6295270292483], [21.004957, 28.1921152671989], '69400'],
    [
      'site-lists/seoul-safe-lockers.csv',
      271,
      271,
      [37.44025906, 37.67869082],
      [126.8100744, 127.1485343],
      '면목4동행복터작은도서관',
    ],
    ['site-lists/laposte-paris.csv', 213, 213, [48.818899, 48.899483], [2.25705, 2.410808], '11600D'],
    [
      'hourly-wide/melbourne-sensor-locations.csv',
      77,
      77,
      [-37.82401776, -37.79453802],
      [144.93036194, 144.97467662],
      '55',
    ],
    ['lockernyc/sites.csv', 34, 33, [40.63576648, 40.83671675], [-74.00808177, -73.88959807], '508-1'],
  ])('%s', async (name, count, points, lats, lons, firstId) => {
    const hubs = await hubsOf(name)
    expect(hubs).toHaveLength(count)
    expect(hubs[0].hub_id).toBe(firstId)
    expect(new Set(hubs.map(({ hub_id }) => hub_id)).size).toBe(count)
    expect(hubs.filter((hub) => hub.name)).toHaveLength(count)
    expect(new Set(hubs.map(({ lat, lon }) => `${lat} ${lon}`)).size).toBe(points)
    expect([range(hubs.map(({ lat }) => lat)), range(hubs.map(({ lon }) => lon))]).toEqual([lats, lons])
  })

  test.each([
    ['site-lists/omniva-locations.csv', 'TYPE', { 0: 196, 1: 326 }],
    ['site-lists/omniva-locations.csv', 'SERVICE_HOURS', { undefined: 196 }],
    ['site-lists/omniva-locations.csv', 'MODIFIED', { undefined: 88 }],
    [
      'site-lists/laposte-paris.csv',
      'Caractéristique_du_site',
      { 'Bureau de Poste': 151, 'Relais poste commerçant': 59 },
    ],
    ['site-lists/laposte-paris.csv', 'Complément_d_adresse', { undefined: 186 }],
    ['hourly-wide/melbourne-sensor-locations.csv', 'note', { undefined: 67 }],
    ['lockernyc/sites.csv', 'Location Type', { Indoor: 19, Outdoor: 15 }],
  ])('%s has the right words and blanks under %s', async (name, address, counts) => {
    expect(countBy(await hubsOf(name, { map: { address } }), (hub) => hub.address)).toMatchObject(counts)
  })

  test("Seoul's Korean headings", async () => {
    const { preview, content } = await read('site-lists/seoul-safe-lockers.csv', {
      mapping: { map: { cell: '자치구' } },
    })
    expect(preview.headings).toEqual(['자치구', '안심 명', '안심 주소', 'WGS Y 좌표', 'WGS X 좌표'])
    expect(content.rows[0]).toMatchObject({ lat: 37.57319, lon: 127.08348 })
    expect(new Set(content.rows.map(({ cell }) => cell)).size).toBe(25)
  })

  test.each([
    ['site-lists/laposte-paris.csv', 'latlong'],
    ['hourly-wide/melbourne-sensor-locations.csv', 'location'],
  ])('%s has the same positions in its column %s', async (name, position) => {
    const [apart, together] = [await hubsOf(name), await hubsOf(name, { map: { position } })]
    expect(Math.max(...apart.map((hub, at) => greatCircleKm(hub, together[at])))).toBeLessThan(0.001)
  })

  test('Trento asks for its coordinate system, and then lies in Trento', async () => {
    const name = 'site-lists/trento-post-offices.csv'
    expect((await read(name, {})).preview.problems).toMatchObject([{ severity: 'question', option: 'crs' }])
    const hubs = await hubsOf(name, { crs: 'EPSG:25832' })
    const rounded = (axis) => hubs.map((hub) => Number(hub[axis].toFixed(5)))
    const centre = hubs.findIndex(({ hub_id }) => hub_id === 'TRENTO CENTRO')
    expect(hubs).toHaveLength(17)
    expect([...range(rounded('lat')), ...range(rounded('lon'))]).toEqual([46.00613, 46.10871, 11.06008, 11.15394])
    expect([rounded('lat')[centre], rounded('lon')[centre]]).toEqual([46.06693, 11.12377])
  })
})

describe.skipIf(!DATA)('Melbourne', () => {
  const COUNTS = 'hourly-wide/melbourne-january-2019.csv'

  test('counts by hour, with missing readings', async () => {
    const { preview, content } = await read(COUNTS, {})
    expect(preview).toMatchObject({
      table: 'history',
      shape: 'wide',
      rowsImported: 744,
      mapping: { date_order: 'dmy' },
    })
    const readings = content.blocks.flatMap(({ parcels }) => [...parcels])
    expect(countBy(readings, Number.isNaN)).toEqual({ false: 37_369, true: 4295 + 744 })
    const rows = hourly(content.blocks)
    const totals = [...group(rows, (row) => row.hub_id)].map(([hub, own]) => [
      hub,
      sum(own.map((row) => row.deliveries)),
    ])
    expect(totals).toHaveLength(57 - 4)
    expect(sum(totals.map(([, total]) => total))).toBe(19_566_822)
    expect(totals.sort((a, b) => b[1] - a[1])[0]).toEqual(['Southbank', 1_395_117])
    const [largest] = rows.sort((a, b) => b.deliveries - a.deliveries)
    expect(largest).toMatchObject({ hub_id: 'Melbourne Central', hour: '2019-01-01T22:00', deliveries: 26_969 })
  })

  test('all but two columns join the sensors by name', async () => {
    const network = { ...NO_TABLES, hubs: await hubsOf('hourly-wide/melbourne-sensor-locations.csv') }
    const { preview } = await read(COUNTS, { network })
    expect(preview.unknownHubs.map(({ word }) => word)).toEqual(['Collins St (North)', 'Lincoln-Swanston (W)'])
  })
})

describe.skipIf(!DATA)('LockerNYC', () => {
  const RESERVATIONS = 'lockernyc/LockerNYC_Reservations.csv'
  const staysOf = (blocks) =>
    blocks.flatMap((block) => block.hubs.flatMap((hub, at) => recordsOf(block, at).map((stay) => ({ ...stay, hub }))))

  test('its stays, with no mapping', async () => {
    const { preview, content } = await read(RESERVATIONS, {})
    expect(preview).toMatchObject({ shape: 'stays', rowsImported: 12_270, rowsSkipped: 6 })
    expect(preview.headings).toHaveLength(29)
    const stays = staysOf(content.blocks)
    expect(range(stays.map(({ time }) => time)).map(timeOf)).toEqual(['2024-04-10T13:09', '2025-07-01T20:32'])
    expect(range(stays.map(({ left }) => left)).map(timeOf)).toEqual(['2024-04-10T13:11', '2025-07-13T13:11'])
    const weekdays = countBy(stays, ({ time }) => daysSinceMonday(Math.floor(time / 1440)))
    expect(Object.values(weekdays)).toEqual([2988, 2600, 2182, 1966, 2071, 409, 54])
    expect(countBy(stays, ({ time }) => timeOf(time).slice(11, 13))[20]).toBe(2639)
    const hours = stays.map(({ time, left }) => (left - time) / 60)
    const figures = [median(hours), sum(hours) / hours.length, Math.max(...hours)]
    expect(figures.map((figure) => figure.toFixed(2))).toEqual(['16.62', '27.42', '1413.53'])
    expect([hours.filter((span) => span > 168).length, hours.filter((span) => span === 0).length]).toEqual([217, 7])
    expect(content.blocks).toHaveLength(65)
    const [busiest] = [...content.blocks].sort((a, b) => b.time.length - a.time.length)
    expect([busiest.week, busiest.time.length]).toEqual(['2024-12-09', 359])
  })

  test("each locker's peak, first delivery and nearest neighbour, as the data's notes list them", async () => {
    const notes = readFileSync(join(DATA, 'SOURCES.md'), 'utf8')
    const listed = [...notes.matchAll(/^\| (.+) \| \d+ \| \d+ \| (\d+) \| (\S+) (\d\d):\d\d \| (\S+) \| (\d+) \|$/gm)]
    const { tables, history } = await readCase(join(DATA, 'lockernyc'))
    const byHub = group(hourly(history), (row) => row.hub_id)
    const stays = group(staysOf(history), ({ hub }) => hub)
    expect(listed).toHaveLength(34)
    for (const [, id, peak, date, hour, firstDelivery, metres] of listed) {
      const [highest] = byHub.get(id).sort((a, b) => b.volume_m3 - a.volume_m3)
      expect(highest, id).toMatchObject({ volume_m3: Number(peak), hour: `${date}T${hour}:00` })
      expect(dateOf(Math.floor(stays.get(id)[0].time / 1440)), id).toBe(firstDelivery)
      const own = tables.hubs.find(({ hub_id }) => hub_id === id)
      const nearest = Math.min(...tables.hubs.filter((hub) => hub !== own).map((hub) => greatCircleKm(own, hub)))
      expect(Math.round(1000 * nearest), id).toBe(Number(metres))
    }
  })

  test('the whole network peaks at 110', async () => {
    const { content } = await read(RESERVATIONS, { mapping: { map: { hub_id: 'Status' } } })
    const [highest] = hourly(content.blocks).sort((a, b) => b.volume_m3 - a.volume_m3)
    expect(highest).toMatchObject({ volume_m3: 110, hour: '2024-12-16T22:00' })
  })

  test('its sizes and types, as csv-parse reads them', async () => {
    const rows = parse(readFileSync(join(DATA, RESERVATIONS)), { columns: true }).filter((row) => row['Delivery Date'])
    const { preview } = await read(RESERVATIONS, { mapping: { map: { direction: 'Type' } } })
    const tally = (words) => Object.fromEntries(words.map(({ word, rows }) => [word, rows]))
    const { '': _, ...sizes } = countBy(rows, (row) => row['Locker Size'])
    expect(tally(preview.sizes)).toEqual(sizes)
    expect(tally(preview.directions)).toEqual(countBy(rows, (row) => row.Type))
  })
})
