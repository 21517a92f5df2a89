import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { cutDown, isForMaps, systemOf } from '../../src/import/values/epsg-entry'
import findings from '../../src/import/values/epsg-findings.json'
import { loadProjection } from '../../src/import/values/projection'
import { greatCircleKm } from '../../src/model/geography'
import { doubtAbout } from '../../src/model/site-positions'
import { hubsFrom, workbookOf } from './importing'
import { csvOf, expectHubs, FOUR_HUBS, input } from './site-inputs'

const packaged = (path) => JSON.parse(readFileSync(`node_modules/${path}`, 'utf8'))
const listOf = (hubs) => csvOf([['id', 'lat', 'lon'], ...hubs])

describe('a coordinate in several columns', () => {
  test('degrees, minutes and seconds', async () => expectHubs(await hubsFrom(input('dms-columns/hubs.csv'))))

  test.each([
    'id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\nA,33,30,36,S,70,45,0,W',
    'id;Latitud grados;Latitud minutos;Latitud segundos;Hemisferio;Longitud grados;Longitud minutos;Longitud segundos;Hemisferio\nA;33;30;36,0;S;70;45;0;O',
    'id,Latitude,Min,Sec,Longitude,Min,Sec\nA,-33,30,36,-70,45,0',
    "id,Lat °,Lat ',Long °,Long '\nA,-33,30.6,-70,45",
    'id,Latitude,N/S,Longitude,E/W\nA,33.51,S,70.75,W',
    'id,lat,lon,lat_ref,lon_ref\nA,33.51,70.75,South,West',
    'id,Latitude,,,Longitude,,\n,Deg,Min,Sec,Deg,Min,Sec\nA,-33,30,36,-70,45,0',
    'id,Deg,Min,Sec,Hem,Deg,Min,Sec,Hem\nA,70,45,0,W,33,30,36,S',
    'id,緯度(度),緯度(分),緯度(秒),経度(度),経度(分),経度(秒)\nA,-33,30,36,-70,45,0',
  ])('%j', async (csv) => expectHubs(await hubsFrom(csv), [['A', -33.51, -70.75]]))

  test('O is east in German, and a degree of -0 keeps its sign', async () => {
    expectHubs(await hubsFrom('id;Breite;N/S;Länge;O/W\nA;52,5;N;13,4;O'), [['A', 52.5, 13.4]])
    expectHubs(await hubsFrom('id,lat deg,lat min,lon deg,lon min\nA,51,30,-0,6'), [['A', 51.5, -0.1]])
  })

  test('parts that make no coordinate are an error, and so are parts that are not recognised', async () => {
    const rows = 'A,52,24,16,56\nB,52,25,16,54\nC,52,75,16,57'
    expect((await hubsFrom(`id,lat deg,lat min,lon deg,lon min\n${rows}`)).messages).toMatch(/^error: found "52 \| 75"/)
    expect((await hubsFrom(`id,lat,perc,lon,perc2\n${rows}`)).messages).toMatch(/^error: .*whole degrees/)
  })

  test('a minimum beside decimal degrees stays a minimum', async () => {
    expect((await hubsFrom('id,lat,lon,min,max\nA,52.4,16.9,1,4')).rows).toMatchObject([{ lon: 16.9, min_modules: 1 }])
  })
})

describe('a link to a map', () => {
  test('gives the place, not the centre of the view', async () =>
    expectHubs(await hubsFrom(input('maps-link/hubs.csv'))))

  test.each([
    'https://www.google.com/maps/search/?api=1&query=52.40812%2C-16.93401',
    'https://maps.google.com/?ll=1.5,2.5&q=52.40812,-16.93401',
    'https://www.google.pl/maps/place/x/@1.5,2.5,9z/data=!3d1.5!4d2.5!3m5!3d52.40812!4d-16.93401',
    'https://www.openstreetmap.org/?mlat=52.40812&mlon=-16.93401#map=12/52.3/-16.8',
    'https://maps.apple.com/?q=Hall&ll=52.40812,-16.93401',
    'https://yandex.ru/maps/?ll=1.5,2.5&pt=-16.93401,52.40812',
  ])('%s', async (link) => expectHubs(await hubsFrom(`id,Karte\nA,"${link}"`), [['A', 52.40812, -16.93401]]))

  test.each(['https://maps.app.goo.gl/abc123', 'https://www.google.com/maps/place/Hall/@52.41,16.92,15z'])(
    '%s holds no place',
    async (link) =>
      expect((await hubsFrom(`id,Location\nA,"${link}"`)).messages).toMatch(/^error: .*shortened, or holds only/),
  )
})

describe('a lost decimal point is named', () => {
  test.each([
    input('lost-decimal/hubs.csv'),
    workbookOf({
      Sites: [
        ['id', 'Breite', 'Länge'],
        ['A', 5240812, 1693401],
        ['B', 524215, 1691277],
      ],
    }),
    listOf([...FOUR_HUBS, ['E5', 5240812, 16.9]]),
  ])('%#', async (file) => expect((await hubsFrom(file)).messages).toMatch(/^error: .*decimal point/))
})

describe('a position that cannot be meant', () => {
  test('hubs at 0, 0 are named, though they lie together', async () => {
    expect((await hubsFrom(input('null-island-pair/hubs.csv'))).messages).toMatch(/^error: "L19" and "L20" are at 0, 0/)
  })

  test.each([
    [[1, 1], /"E5" and "F6" are at 1, 1/],
    [[52.4, 0], /"E5" and "F6" are at 52.4, 0/],
    [[16.92, 52.41], /swapped: 52.41, 16.92 lies/],
    [[52.41, -16.92], /minus sign .*: 52.41, 16.92 lies/],
  ])('%j is an error', async (position, message) => {
    const read = await hubsFrom(listOf([...FOUR_HUBS, ['E5', ...position], ['F6', ...position]]))
    expect(read.problems).toMatchObject([{ severity: 'error', rows: [6, 7], message: expect.stringMatching(message) }])
  })

  test('a second town, and one across the meridian of Greenwich, are let through', async () => {
    const warsaw = [
      ['W1', 52.23, 21.01],
      ['W2', 52.24, 21.02],
    ]
    expect((await hubsFrom(listOf([...FOUR_HUBS, ...warsaw]))).problems).toEqual([])
    const england = [
      ['A', 52.63, -1.13],
      ['B', 52.64, -1.14],
      ['C', 52.62, -1.12],
      ['N', 52.63, 1.29],
    ]
    expect((await hubsFrom(listOf(england))).isReady).toBe(true)
  })

  test('a single position is judged in the same way', () => {
    const hubs = FOUR_HUBS.map(([, lat, lon]) => ({ lat, lon }))
    expect(doubtAbout({ lat: 52.4, lon: 16.9 }, hubs, 'hub')).toBeUndefined()
    expect(doubtAbout({ lat: 16.9, lon: 52.4 }, hubs, 'depot')).toMatchObject({
      kind: 'swapped',
      mend: { lat: 52.4, lon: 16.9 },
    })
    expect(doubtAbout({ lat: 0, lon: 0 }, hubs, 'hub')).toMatchObject({ kind: 'placeholder', isError: true })
    expect(doubtAbout({ lat: 53.4, lon: 16.9 }, hubs, 'hub')).toMatchObject({ kind: 'far', isError: false })
    expect(doubtAbout({ lat: 53.4, lon: 16.9 }, hubs, 'depot')).toBeUndefined()
    expect(doubtAbout({ lat: 16.9, lon: 52.4 }, hubs.slice(0, 1), 'hub')).toMatchObject({ kind: 'swapped' })
  })
})

describe('a postcode is no id', () => {
  test('hubs go by name, and a repeated row is reported', async () => {
    const read = await hubsFrom(input('postcode-id/hubs.csv'))
    expectHubs(read, [
      ['Rynek', 52.408, 16.934],
      ['Dworzec', 52.402, 16.912],
      ['Park', 52.395, 16.951],
    ])
    expect(read.problems).toMatchObject([{ row: 5, message: expect.stringMatching(/"Park" repeats/) }])
  })

  test.each(['Codice postale', 'Postnummer', 'Código postal', 'PSČ', 'Area code'])(
    '%s, even if each differs',
    async (heading) => {
      const { rows } = await hubsFrom(`${heading},Name,lat,lon\n10115,Mill,52.4,16.9\n10117,Quay,52.41,16.91`)
      expect(rows.map(({ hub_id }) => hub_id)).toEqual(['Mill', 'Quay'])
    },
  )
})

describe('coordinate systems', () => {
  /** By PROJ, with the axes in each system's own order. */
  const POINTS = [
    [2048, 'Westing,Southing', 53251.5, 3755480.6, -33.9249, 18.4241],
    [5513, 'Southing,Westing', 1043009.5, 742805.8, 50.0875, 14.4213],
    [5174, 'Northing,Easting', 451579.9, 197986.7, 37.5665, 126.978],
    [7856, 'Easting,Northing', 334368.6, 6250948.3, -33.8688, 151.2093],
    [27200, 'Easting,Northing', 2658706.9, 5989618.5, -41.2866, 174.7756],
  ]

  test.each(POINTS)('EPSG:%i, however its columns are headed', async (code, headings, first, second, lat, lon) => {
    const rows = [
      `${headings}\nA,${first},${second}`,
      `X,Y\nA,${first},${second}`,
      `X,Y\nA,${second},${first}`,
      `Position\nA,${first} ${second}`,
    ]
    for (const row of rows) {
      const read = await hubsFrom(`id,${row}`, { crs: `EPSG:${code}` })
      expect(read.isReady, read.messages).toBe(true)
      expect(greatCircleKm(read.rows[0], { lat, lon })).toBeLessThan(0.02)
    }
  })

  test('a point in each of some hundreds of systems lies within 100 m of where cs2cs of PROJ 9.9 has it', async () => {
    const points = String(input('proj-points.csv'))
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number))
    const astray = []
    for (const [code, first, second, lat, lon] of points) {
      const system = await loadProjection(`EPSG:${code}`)
      const found = system.isNorthFirst ? system.toPosition(second, first) : system.toPosition(first, second)
      const km = greatCircleKm(found, { lat, lon })
      if (!(km < 0.1 && system.covers(found))) astray.push([code, km])
    }
    expect(points.length).toBeGreaterThan(300)
    expect(astray).toEqual([])
  })

  test('the check against PROJ was made with the packages that are installed', () => {
    for (const name of ['epsg-index', 'proj4'])
      expect(findings.checked[name], name).toBe(packaged(`${name}/package.json`).version)
  })

  test('what the build keeps of each entry gives the same system', () => {
    const entries = Object.values(packaged('epsg-index/all.json')).filter(isForMaps)
    expect(entries.map((entry) => systemOf(cutDown(entry), false))).toEqual(
      entries.map((entry) => systemOf(entry, false)),
    )
  })

  test('a WKT whose code is not listed is read as it stands', async () => {
    const crs = packaged('epsg-index/s/32632.json').wkt.replace('"32632"', '"11999"')
    expect((await hubsFrom('id,Easting,Northing\nA,500000,0', { crs })).rows).toEqual([{ hub_id: 'A', lat: 0, lon: 9 }])
  })

  test('where X could be either axis, it is asked', async () => {
    const csv = 'id,X,Y\nA,506500,359500'
    const [question] = (await hubsFrom(csv, { crs: '2180' })).problems
    expect(question).toMatchObject({ severity: 'question', option: 'map' })
    expectHubs(await hubsFrom(csv, { crs: '2180', ...question.choices[1].answer }), [['A', 52.4, 16.93]], 1)
  })

  test.each([
    ['EPSG:27700', '334368.6,6250948.3', /outside the area/],
    ['+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel', '3500000,5500000', /100 m, as no one shift/],
    ['+proj=tmerc +lon_0=9 +ellps=GRS80 +nadgrids=local.gsb', '3500,5500000', /100 m, as no one shift/],
    ['+proj=nosuch +ellps=GRS80', '3500,5500000', /100 m, as its projection/],
    ['EPSG:3409', '3500,5500000', /is not known/],
    ['EPSG:20790', '200000,300000', /100 m, as no one shift/],
    ['EPSG:9311', '3500,5500000', /100 m, as its projection/],
    ['EPSG:4978', '3500,5500000', /is not known/],
    ['EPSG:102003', '3500,5500000', /is not known/],
  ])('%s is refused for %s', async (crs, row, message) => {
    const read = await hubsFrom(`id,Easting,Northing\nA,${row}`, { crs })
    expect(read.problems).toMatchObject([{ severity: 'error', message: expect.stringMatching(message) }])
  })

  test("one row outside the system's area is an error, though a zone of UTM may serve a whole country", async () => {
    const rows = 'id,Easting,Northing\nA,798000,5827000\nB,799000,5828000'
    expect((await hubsFrom(rows, { crs: '25832' })).problems).toEqual([])
    expect((await hubsFrom(`${rows}\nC,0,0`, { crs: '25832' })).problems).toMatchObject([{ severity: 'error', row: 4 }])
  })
})
