import { gunzipSync, gzipSync } from 'node:zlib'
import { sum } from 'd3-array'
import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { historyFrom, hubsFrom, imported, workbookOf } from './importing'
import { folderWith } from './scratch'
import { csvOf, expectHubs, FOUR_HUBS, input, parcelsOf } from './site-inputs'

const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])))
const STAYS = gunzipSync(input('gzip/history.csv.gz'))
const HUB_ROWS = [['id', 'lat', 'lon'], ...FOUR_HUBS]
const objects = FOUR_HUBS.map(([id, lat, lng]) => ({ id, lat, lng }))
const featuresOf = (hubs) =>
  hubs.map(([ref, lat, lon], id) => ({
    type: 'Feature',
    id,
    geometry: { type: 'Point', coordinates: [lon, lat] },
    properties: { ref },
  }))

describe('an archive', () => {
  test.each([
    ['gzip', input('gzip/history.csv.gz')],
    [
      'zip',
      zipOf({
        'export/stays.csv': STAYS,
        '__MACOSX/._stays.csv': '\0\0',
        'README.txt': 'Sent weekly',
        'logo.png': 'x',
      }),
    ],
  ])('%s holds the ten parcels', async (_, file) => {
    const read = await imported(file, { table: 'history' }, { parcel_m3: 0.03 })
    expect(parcelsOf(read)).toEqual({ A1: 4, B2: 3, C3: 3 })
    expect(read.rows).toHaveLength(192)
    expect(sum(read.rows, (row) => Number(row.split(' ')[4]))).toBeCloseTo(5.88)
  })

  test('files of one layout are one table, and a fault names its own', async () => {
    const files = {
      '1.csv': csvOf(HUB_ROWS.slice(0, 3)),
      '2.xlsx': workbookOf({ Sheet1: [HUB_ROWS[0], ...FOUR_HUBS.slice(2)] }),
    }
    expectHubs(await hubsFrom(zipOf(files)))
    const { problems } = await hubsFrom(zipOf({ ...files, '3.csv': 'lon;id;lat\n16,9;E5;52,4\n16,9;F6;north' }))
    expect(problems[0]).toMatchObject({ severity: 'error', sheet: '3.csv', row: 3, column: 'lat' })
  })

  test('a long file is read across its chunks', async () => {
    const rows = Array.from({ length: 30_000 }, (_, at) => `Łódź${at % 7},2026-11-0${1 + (at % 5)} 08:00,${at}`)
    const csv = `hub_id,time,note\n${rows.join('\n')}`
    for (const file of [gzipSync(csv), zipOf({ 'a.csv': csv })])
      expect(sum(Object.values(parcelsOf(await historyFrom(file))))).toBe(30_000)
  })

  const spoilt = Buffer.from(zipSync({ 'a.csv': Buffer.from(csvOf(HUB_ROWS)) }, { level: 0 }))
  spoilt.write('7', spoilt.indexOf('40812'))
  test.each([
    [
      'a gzip bomb',
      () => Buffer.concat(Array(900).fill(gzipSync(Buffer.alloc(2 ** 23, 'a,b\n')))),
      /more than 200 times its size/,
    ],
    ['a zip bomb', () => zipOf({ 'a.csv': Buffer.alloc(34 * 2 ** 20, 'a') }), /more than 200 times its size/],
    ['gzip cut short', () => input('gzip/history.csv.gz').subarray(0, -20), /damaged or cut short/],
    ['a changed digit', () => spoilt, /damaged or cut short/],
    ['an archive in an archive', () => gzipSync(gzipSync(STAYS)), /another archive/],
    ['no table', () => zipOf({ 'a.pdf': '%PDF' }), /holds no table/],
    ['JSON cut short', () => JSON.stringify(objects).slice(0, -30), /not valid JSON/],
    ['JSON nested without end', () => '['.repeat(100_000), /nested more than 32 deep/],
    ['KML cut short', () => input('kml/lockers.kml').subarray(0, -30), /not valid KML/],
    ['KML with only a link', () => '<kml><NetworkLink><href>x</href></NetworkLink></kml>', /no list of sites/],
  ])('%s is refused', async (_, file, message) => {
    expect((await hubsFrom(file())).problems).toMatchObject([
      { severity: 'error', message: expect.stringMatching(message) },
    ])
  })
})

describe('a list of hubs', () => {
  const placemark = ([id, lat, lon]) =>
    `<Placemark><name>Hub &amp; ${id}</name><ExtendedData><Data name="Locker ID"><value><![CDATA[${id}]]></value></Data></ExtendedData><Point><coordinates>\n ${lon},${lat},0\n</coordinates></Point></Placemark>`
  const layer = (name, hubs) => `<Folder><name>${name}</name>${hubs.map(placemark).join('')}</Folder>`
  test.each([
    ['JSON', input('json-list/points.json')],
    ['a bare array', JSON.stringify(objects)],
    ['a list beside others', JSON.stringify({ links: [{ rel: 'next' }], data: { lockers: objects } })],
    ['an object a line', objects.map((hub) => JSON.stringify({ ...hub, hours: [{ day: 1 }] })).join('\n')],
    ['arrays under headings', JSON.stringify(HUB_ROWS)],
    ['GeoJSON', JSON.stringify({ type: 'FeatureCollection', features: featuresOf(FOUR_HUBS) })],
    ['gzipped JSON', gzipSync(JSON.stringify(objects))],
    ['KML', input('kml/lockers.kml')],
    [
      'KML in layers',
      `<kml><Document>${layer('North', FOUR_HUBS.slice(0, 2))}${layer('South', FOUR_HUBS.slice(2))}${layer('Planned', [['E5', 52.4, 16.9]])}</Document></kml>`,
    ],
    ['KMZ', zipOf({ 'doc.kml': input('kml/lockers.kml'), 'images/pin.png': 'x' })],
  ])('in %s', async (_, file) => expectHubs(await hubsFrom(file)))

  test('in GeoJSON that names its coordinate system', async () => {
    const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::7856' } }
    const file = JSON.stringify({ crs, features: featuresOf([['A', 6250948.3, 334368.6]]) })
    expectHubs(await hubsFrom(file), [['A', -33.8688, 151.2093]], 3)
  })

  test('keeps every digit of a long id, and names a shape that is no point', async () => {
    expect((await hubsFrom('[{"id":123456789012345678,"lat":1.5,"lon":2.5}]')).rows[0].hub_id).toBe(
      '123456789012345678',
    )
    const area = { type: 'Feature', geometry: { type: 'Polygon', coordinates: [] }, properties: { ref: 'E5' } }
    const read = await hubsFrom(JSON.stringify({ features: [...featuresOf(FOUR_HUBS), area] }))
    expect(read.messages).toMatch(/^error: found "Polygon"/)
  })
})

test('a case folder may hold them', async () => {
  const { tables, history } = await readCase(
    folderWith({ 'hubs.kml': input('kml/lockers.kml'), 'history.csv.gz': input('gzip/history.csv.gz') }),
  )
  expect([tables.hubs.length, history.length]).toEqual([4, 3])
  const both = folderWith({ 'hubs.csv': csvOf(HUB_ROWS.slice(0, 2)), 'hubs.geojson': '{}' })
  expect((await readCase(both)).tables.hubs).toHaveLength(1)
})
