import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { hubsFrom, imported, networkOf, workbookOf } from './importing'

const HUBS = [
  { hub_id: '007', name: 'Café Nord', lat: 48.857, lon: 2.352, holding_cost: 1289.5 },
  { hub_id: '012', name: 'Gare, Est', lat: 48.8766, lon: 2.3592, holding_cost: 90 },
]
const HEADINGS = 'hub_id,name,lat,lon,holding_cost'
const ROWS = '007,Café Nord,48.857,2.352,1289.5\n012,"Gare, Est",48.8766,2.3592,90'
const CSV = `${HEADINGS}\n${ROWS}\n`
const FRENCH = 'hub_id;name;lat;lon;holding_cost\n007;Café Nord;48,857;2,352;1.289,5\n012;Gare, Est;48,8766;2,3592;90\n'
const TABLE = [HEADINGS.split(','), ...HUBS.map(Object.values)]

describe('a list reads the same', () => {
  test.each(
    Object.entries({
      'with Windows line ends and a byte-order mark': `\ufeff${CSV.replaceAll('\n', '\r\n')}`,
      'with old Mac line ends': CSV.replaceAll('\n', '\r'),
      'with semicolons and decimal commas': FRENCH,
      'with spaces between thousands': FRENCH.replace('1.289,5', '1\u202f289,5'),
      'with tabs': FRENCH.replaceAll(';', '\t'),
      'with bars': FRENCH.replaceAll(';', '|'),
      "with Excel's separator line": `sep=~\n${FRENCH.replaceAll(';', '~')}`,
      'with money signs and thousands commas': CSV.replace('1289.5', '"$1,289.50"').replace(',90', ',90 EUR'),
      'with spaces around values': CSV.replace('007,', ' 007 , ').replace(',"Gare, Est",', ', "Gare, Est" ,'),
      'with ids guarded from Excel': CSV.replace('007', '="007"'),
      'with accents as separate characters': CSV.normalize('NFD'),
      'under titles': `Hub list, spring\nExported:,2027-01-04\n\n${CSV}`,
      'under groups of headings': `Site,,Position,,Cost\n${CSV}`,
      'under one group of headings': `hub_id,name,Position,,holding_cost\n,,lat,lon,\n${ROWS}`,
      'with a row of units': `${HEADINGS}\n,,deg,deg,EUR\n${ROWS}`,
      'above totals, notes and empty rows': `${CSV},,,,\nTotal,,97.7,4.7,1379.5\n\nSource: the depot\n`,
      'with its headings repeated': CSV.replace('\n012', `\n${HEADINGS}\n012`),
      'with a zero byte after a name': CSV.replace('Nord', 'Nord\0'),
      'as UTF-16': iconv.encode(CSV, 'utf-16le', { addBOM: true }),
      'as UTF-16 with no mark': iconv.encode(CSV, 'utf-16be'),
      'as Windows-1252': iconv.encode(FRENCH, 'windows-1252'),
      'as XLSX': workbookOf({ Sites: TABLE }),
      'as XLS': workbookOf({ Sites: TABLE }, 'xls'),
      'as Excel 95': Buffer.from(
        workbookOf({ Sites: TABLE }, 'biff5').toString('latin1').replace('Caf_', 'Café'),
        'latin1',
      ),
      'as ODS': workbookOf({ Sites: TABLE }, 'ods'),
      'as HTML that passes for XLS': `<table>${TABLE.map((row) => `<tr><td>${row.join('</td><td>')}</td></tr>`).join('')}</table>`,
      'on a later sheet': workbookOf({ Cover: [['Network of 2027']], Empty: [], Sites: [[], ['List'], ...TABLE] }),
      'with zeros kept by a number format': workbookOf({
        Sites: TABLE.map(([id, ...rest], row) => [row > 0 ? { t: 'n', v: Number(id), z: '000' } : id, ...rest]),
      }),
    }),
  )('%s', async (_, content) => {
    expect(await hubsFrom(content)).toMatchObject({ rows: HUBS, isReady: true })
  })

  test.each([
    'Locker ID,Locker Name,Latitude,Longitude,Weekly rent',
    'siteCode,siteName,lat,lng,holdingCost',
    'Standortnummer,Standortname,Breitengrad,Längengrad,Miete',
    'Identifiant,Nom du relais,Latitude (WGS84),Longitude (WGS84),Loyer',
    'Código,Nombre,Latitud,Longitud,Alquiler',
    'Codice,Denominazione,Coord Y,Coord X,Affitto',
    'Kod punktu,Nazwa,Szerokość geograficzna,Długość geograficzna,holding_cost',
    'Код,Название,Широта,Долгота,Аренда',
    '网点编号,网点名称,纬度,经度,holding_cost',
    '店舗コード,店舗名,緯度,経度,holding_cost',
    '시설ID,시설명,위도,경도,holding_cost',
  ])('under the headings %s', async (headings) => {
    expect((await hubsFrom(`${headings.replace('Weekly rent', 'Rent per week')}\n${ROWS}`)).rows).toEqual(HUBS)
  })
})

test.each([
  ['windows-1252', 'Müller Straße', 'Köln Süd'],
  ['windows-1252', 'São João', 'Praça'],
  ['macintosh', 'Café Élysée', 'Hôtel de Ville'],
  ['cp850', 'Müller Straße', 'Köln Süd'],
  ['windows-1250', 'Łódź Główna', 'Świętokrzyska'],
  ['windows-1250', 'Náměstí Míru', 'Přerov'],
  ['windows-1254', 'Kadıköy', 'Beşiktaş'],
  ['windows-1257', 'Šiaulių stotis', 'Panevėžys'],
  ['windows-1251', 'Тверская улица', 'Арбат'],
  ['koi8-r', 'Тверская улица', 'Невский проспект'],
  ['windows-1253', 'Πλατεία Συντάγματος', 'Ομόνοια'],
  ['shift_jis', '東京駅ロッカー', '新宿三丁目'],
  ['gb18030', '深圳市南山区快递柜', '福田中心'],
  ['big5', '台北車站', '中山北路門市'],
  ['cp949', '강남역 보관함', '주민센터'],
])('recognises %s from %s and %s', async (encoding, ...names) => {
  const csv = `id,name,lat,lon\n${names.map((name, id) => `${id},${name},1,2\n`).join('')}`
  const { rows, messages } = await hubsFrom(iconv.encode(csv, encoding))
  expect(rows.map(({ name }) => name)).toEqual(names)
  expect(messages).toContain('--encoding')
})

test('a list too short to show its encoding names the guess and a word, and is read once it is answered', async () => {
  const bytes = iconv.encode('id,name,lat,lon\n0,Århus Østergade,1,2\n1,Næstved,1,2\n', 'windows-1252')
  expect((await hubsFrom(bytes)).messages).toMatch(
    /It is read as [\w-]+, which gives words such as "Århus".*--encoding/,
  )
  const { rows } = await hubsFrom(bytes, { encoding: 'windows-1252' })
  expect(rows.map(({ name }) => name)).toEqual(['Århus Østergade', 'Næstved'])
})

test('the words to confirm show every accented letter, since the first word may read alike in a wrong code page', async () => {
  const names = ['Café Nord', 'Café Sud', 'Hôtel de Ville', 'Collège Hugo']
  const text = `id,name,lat,lon\n${names.map((name, at) => `${at},${name},1,2\n`).join('')}`
  const { rows, messages } = await hubsFrom(iconv.encode(text, 'windows-1252'))
  const [first, , third, fourth] = rows.map(({ name }) => name.split(' ')[0])
  expect(messages).toContain(`words such as "${first}", "${third}" and "${fourth}".`)
})

test('an accent far down a long file is found', async () => {
  const rows = `${'Main Street,2027-01-04 09:00\n'.repeat(30_000)}Hôtel de Ville,2027-01-04 09:00\n`
  const { messages } = await imported(iconv.encode(`hub_id,time\n${rows}`, 'windows-1252'))
  expect(messages).toContain('words such as "Hôtel"')
})

test('a given encoding is used, and an unknown one refused', async () => {
  const bytes = iconv.encode('id,name,lat,lon\n1,Øst,1,2', 'cp865')
  expect(await hubsFrom(bytes, { encoding: 'cp865' })).toMatchObject({ rows: [{ name: 'Øst' }], problems: [] })
  expect((await hubsFrom(bytes, { encoding: 'klingon' })).messages).toMatch(/error: there is no encoding "klingon"/)
})

describe('coordinates', () => {
  const SYDNEY = { lat: -33.875, lon: 151.25 }

  test.each([
    ['lon,lat', '151.25,-33.875'],
    ['X,Y', '151.25,-33.875'],
    ['X,Y', '-33.875,151.25'],
    ['a,b', '151.250,-33.875'],
    ['lat,lon', '"33°52\'30""S",151°15′E'],
    ['lat,lon', 'S 33.875,151.25°'],
    ['where', '"-33.875, 151.25"'],
    ['where', '"(151.25, -33.875)"'],
    ['where', '"-33,875; 151,25"'],
    ['geom', 'POINT (151.25 -33.875)'],
    ['geom', '"{""type"": ""Point"", ""coordinates"": [151.25, -33.875]}"'],
  ])('%s as %s', async (headings, values) => {
    expect(await hubsFrom(`id,${headings}\nA,${values}\nB,${values}`)).toMatchObject({
      rows: [SYDNEY, SYDNEY],
      isReady: true,
    })
  })

  test('a pair that could be either way round follows its heading, or else says how it was read', async () => {
    expect(await hubsFrom('id,lonlat\nA,"2.35,48.85"')).toMatchObject({ rows: [{ lat: 48.85 }], problems: [] })
    const csv = 'id,position\nA,"2.35,48.85"'
    expect(await hubsFrom(csv)).toMatchObject({ rows: [{ lat: 2.35 }], problems: [{ option: 'axis_order' }] })
    expect(await hubsFrom(csv, { axis_order: 'lonlat' })).toMatchObject({ rows: [{ lat: 48.85 }], problems: [] })
  })

  test('two unnamed columns that could be either way round are a question, which each choice answers', async () => {
    const csv = 'id,a,b\nA,2.3522,48.8566'
    const { problems } = await hubsFrom(csv)
    expect(problems).toMatchObject([{ severity: 'question', option: 'map' }])
    const answered = await Promise.all(problems[0].choices.map(({ answer }) => hubsFrom(csv, answer)))
    expect(answered.map(({ rows }) => rows[0].lat)).toEqual([2.3522, 48.8566])
  })

  test('metres need their system', async () => {
    // On the central meridian of UTM zone 32, at the equator.
    const csv = 'id,Easting,Northing\nA,500000,0'
    expect(await hubsFrom(csv)).toMatchObject({ isReady: false, problems: [{ severity: 'question', option: 'crs' }] })
    expect((await hubsFrom(csv, { crs: 'EPSG:32632' })).rows).toEqual([{ hub_id: 'A', lat: 0, lon: 9 }])
    expect((await hubsFrom(csv, { crs: 'EPSG:1' })).messages).toMatch(
      /error: the coordinate system "EPSG:1" is not known/,
    )
  })

  test('a national grid is moved to the datum of GPS', async () => {
    // The Ordnance Survey's worked example, Caister Water Tower.
    const [{ lat, lon }] = (await hubsFrom('id,x,y\nA,651409.903,313177.270', { crs: '27700' })).rows
    expect(lat).toBeCloseTo(52.658, 3)
    expect(lon).toBeCloseTo(1.7161, 3)
  })

  test('a hub far from all others is pointed out', async () => {
    const { problems } = await hubsFrom('id,lat,lon\nA,48.85,2.35\nB,48.86,2.36\nC,2.34,48.87\nD,48.84,2.3')
    expect(problems).toMatchObject([
      { severity: 'error', row: 4, message: expect.stringMatching(/"C" is far.*swapped/) },
    ])
  })
})

describe('ids', () => {
  const idsOf = async (csv) => (await hubsFrom(csv)).rows.map(({ hub_id }) => hub_id)

  test('with no id column, names serve, made unique', async () => {
    expect(await idsOf('name,lat,lon\nMall,1,2\nMall,1,2.01\nMall (2),1,2')).toEqual([
      'Mall',
      'Mall (2)',
      'Mall (2) (2)',
    ])
  })

  test('a leading column of codes serves, but not one of row numbers', async () => {
    expect(await idsOf('PUP,name,lat,lon\n940,A,1,2\n117,B,1,2')).toEqual(['940', '117'])
    expect(await idsOf(',name,lat,lon\n0,A,1,2\n1,B,1,2')).toEqual(['A', 'B'])
  })

  test('a hub may be called Total or NA', async () => {
    expect(await idsOf('id,lat,lon\nNA,1,2\nTotal,1.01,2\nB,1,2.01\nTotal,3.01,6.01')).toEqual(['NA', 'Total', 'B'])
    expect(await idsOf('id,lat,lon\nTotal,48.85,2.35\nB,48.86,2.35')).toEqual(['Total', 'B'])
  })
})

describe('numbers', () => {
  const costs = (...values) => `id;lat;lon;holding_cost\n${values.map((value, id) => `${id};1;2;${value}\n`).join('')}`
  const costsOf = async (csv, mapping?) => (await hubsFrom(csv, mapping)).rows.map(({ holding_cost }) => holding_cost)

  test('a later number settles an earlier one', async () => {
    expect(await costsOf(costs('1.250', '7,5'))).toEqual([1250, 7.5])
    expect(await costsOf(costs('1,250', '7,5'))).toEqual([1.25, 7.5])
    expect(await costsOf(costs('1,250', '7.5'))).toEqual([1250, 7.5])
  })

  test('one that nothing settles is a question', async () => {
    expect((await hubsFrom(costs('1.250'))).problems).toMatchObject([
      { severity: 'question', option: 'decimal', row: 2 },
    ])
    expect(await costsOf(costs('1.250'), { decimal: 'comma' })).toEqual([1250])
  })

  test('like problems are grouped', async () => {
    const { problems, rowsImported, rowsSkipped } = await hubsFrom(costs('a lot', 5, '#REF!', '5 lbs'))
    expect(problems).toMatchObject([{ severity: 'error', column: 'holding_cost', row: 2, count: 3, rows: [2, 4, 5] }])
    expect([rowsImported, rowsSkipped]).toEqual([1, 3])
  })

  test('units in a heading or beside a number are converted', async () => {
    const options = { table: 'distances', network: networkOf('A', 'B') }
    const { rows } = await imported('Origin,Destination,Distance (m)\nA,B,1500\nB,A,2 km', options)
    expect(rows.map(({ km }) => km)).toEqual([1.5, 2])
  })
})

test('a misspelt heading is not passed over in silence', async () => {
  expect((await hubsFrom('id,lat,lon,max_modlues\nA,1,2,3')).messages).toMatch(/Did you mean "max_modules"/)
})

test('opening hours are not taken for opening dates', async () => {
  expect(await hubsFrom('id,lat,lon,opens\nA,1,2,08:00')).toMatchObject({
    isReady: true,
    problems: [{ column: 'opens' }],
  })
})

test('says which sheets were read, and reads only one that is named', async () => {
  const book = workbookOf({ North: TABLE.slice(0, 2), South: [TABLE[0], TABLE[2]] })
  expect(await hubsFrom(book)).toMatchObject({
    rows: HUBS.slice(0, 2),
    sheets: ['North', 'South'],
    problems: [{ option: 'sheet' }],
  })
  expect(await hubsFrom(book, { sheet: 'south' })).toMatchObject({ rows: [HUBS[1]], problems: [] })
  expect((await hubsFrom(book, { sheet: 'West' })).messages).toMatch(
    /no sheet "West". The sheets are "North" and "South"/,
  )
})

test('a file that cannot be mapped still shows its headings and rows', async () => {
  expect(await hubsFrom('foo,bar\nx,1')).toMatchObject({
    isReady: false,
    headings: ['foo', 'bar'],
    sample: [{ row: 2, values: ['x', '1'] }],
  })
})

test.each([
  ['hubs', 'id,lat,lon,opens\nA,1,2,2027-01-04'],
  ['depots', 'depot_id,lat,lon,modules\nD,1,2,3'],
  ['cells', 'cell,area_km2,lat,lon\nC1,2,1,2'],
  ['roster', 'weekday,hour,place,staff\nMonday,8,A,2'],
  ['rules', 'hub_id,from,to,max_modules\nA,2027-01-04,2027-01-05,0'],
  ['distances', 'from,to,km\nA,B,2'],
  ['events', 'from,to,factor\n2027-01-04,2027-01-05,150%'],
  ['scenarios', 'scenario,hour,hub_id,volume_m3\n1,2027-01-04T08:00,A,2'],
  ['history', 'Locker,Time,lat,lon\nA,2027-01-04 08:00,1,2\nA,2027-01-04 09:00,1,2\nA,2027-01-04 10:00,1,2'],
  ['history', 'Date,A,B\n2027-01-04,1,2'],
])('knows %s by its headings', async (table, csv) => {
  expect(await imported(csv, { network: networkOf('A', 'B') })).toMatchObject({ table, isReady: true })
})
