import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { countRecords } from '../../src/model/history-blocks'
import { InputError } from '../../src/model/problems'
import { say, worded } from '../../src/text/say'
import { folderWith } from './scratch'

const CASES = join(import.meta.dirname, '../cases')
const HUBS = 'hub_id,lat,lon,cell\nWEST,0,0,C1\nEAST,0,0.005,C1\n'
const SCENARIOS = 'scenario,hour,hub_id,pickups,deliveries,volume_m3\n'
const read = (files, options?) => readCase(folderWith({ 'hubs.csv': HUBS, ...files }), options)

test('reads the worked example', async () => {
  const { tables, scenarios, warnings } = await readCase(join(CASES, 'by-hand'))
  expect(tables.hubs[0]).toMatchObject({ hub_id: 'WEST', cell: 'C1', lat: 0, lon: 0, modules: 3, holding_cost: 90 })
  expect(tables.depots).toEqual([{ depot_id: 'DEPOT', lat: 0, lon: 0.1, modules: 0 }])
  expect(scenarios.names).toEqual(['1', '2'])
  expect(scenarios.weeks).toMatchObject([{ week: '2027-01-04', periodStarts: [9] }])
  expect([...scenarios.weeks[0].volumeM3]).toEqual([0.9, 0.3, 0.3, 0.9])
  expect([...scenarios.weeks[0].pickups]).toEqual([2, 1, 1, 2])
  expect(warnings).toEqual([])
})

test.each(readdirSync(CASES).filter((name) => !name.includes('.')))('reads %s with no warning', async (name) => {
  expect((await readCase(join(CASES, name))).warnings).toEqual([])
})

test('overrides beat settings.json, and an undefined one restores the default', async () => {
  const files = { 'settings.json': '\ufeff{"pooling_km": 1, "tail_weeks": 2, "road_factor": 1.3}' }
  const { tables } = await read(files, { settings: { pooling_km: 3, tail_weeks: undefined } })
  expect(tables.settings).toEqual({ pooling_km: 3, road_factor: 1.3 })
})

test('reads only the demand that is asked for', async () => {
  const files = {
    'scenarios.csv': `${SCENARIOS}1,2027-01-04T09:00,WEST,0,0,1\n`,
    'history.csv': 'hub_id,time\nWEST,2026-12-01T09:00\n',
  }
  const kinds = async (demand) => Object.keys(await read(files, { demand })).filter((key) => /scen|hist/.test(key))
  expect(await kinds('either')).toEqual(['scenarios'])
  expect(await kinds('history')).toEqual(['history'])
  expect(await kinds('both')).toEqual(['scenarios', 'history'])
  expect(await kinds('none')).toEqual([])
})

describe('history', () => {
  test('import.json names files by pattern, maps their headings and gives aliases', async () => {
    const { history, warnings } = await read({
      'exports/week 1.csv': 'Box,Stamp\nWestern,03/04/2027 09:00\n',
      'exports/week 2.csv': 'Box,Stamp\nEAST,03/05/2027 09:00\n',
      'import.json': JSON.stringify({
        history: {
          files: ['exports/*.csv'],
          date_order: 'mdy',
          map: { hub_id: 'Box', time: 'Stamp' },
          aliases: { Western: 'WEST' },
        },
      }),
    })
    expect(history.map(({ week, hubs }) => [week, hubs])).toEqual([
      ['2027-03-01', ['WEST']],
      ['2027-03-01', ['EAST']],
    ])
    expect(warnings).toEqual([])
  })

  test('one export settles the order of dates for another with the same headings', async () => {
    const { history } = await read({
      'history-1.csv': 'hub_id,time\nWEST,03/12/2027 09:00\n',
      'history-2.csv': 'hub_id,time\nWEST,03/13/2027 09:00\n',
    })
    expect(history.map(({ week }) => week)).toEqual(['2027-03-08', '2027-03-08'])
  })

  test('rows for an unknown hub or with no time are skipped with a warning', async () => {
    const { history, warnings } = await read({
      'history.csv': 'hub_id,time\nWEST,2027-01-04T09:00\nWETS,2027-01-04T09:00\nEAST,\n',
    })
    expect(countRecords(history)).toBe(1)
    expect(worded(warnings)).toMatchObject([
      { file: 'history.csv', row: 4, column: 'time' },
      { file: 'history.csv', row: 3, column: 'hub_id', message: expect.stringContaining('Did you mean "WEST"?') },
    ])
  })
})

const hubs = (columns, ...rows) => ({ 'hubs.csv': `hub_id,lat,lon,${columns}\n${rows.join('\n')}\n` })
const scenarios = (...rows) => ({ 'scenarios.csv': `${SCENARIOS}1,2027-01-04T09:00,WEST,0,0,1\n${rows.join('\n')}\n` })
const rule = (row) => ({ 'rules.csv': `hub_id,from,to,min_modules,max_modules\n${row}\n` })

test.each([
  [{ 'hubs.csv': 'hub_id,lat\nA,1\n' }, /hubs.csv, row 1: there is no column for lon/],
  [{ 'hubs.csv': 'hub_id,lat,lon\n' }, /hubs.csv: there are no rows/],
  [{ 'hubs.tsv': HUBS }, /has both hubs.csv and hubs.tsv/],
  [hubs('modules', 'A,0,0,1', 'A,0,1,1'), /hubs.csv, row 3, column "hub_id": duplicate: the id "A" is also in row 2/],
  [hubs('modules', 'A,0,0,2.5'), /row 2, column "modules": found "2.5"; enter a whole number/],
  [hubs('modules', 'A,0,0,-1'), /row 2, column "modules": found "-1"/],
  [hubs('modules', 'A,0,0,1', 'B,95,0,1'), /row 3, column "lat": found "95"; enter a number from -90 to 90/],
  [hubs('modules', 'A,0,0,1', 'B,,,'), /row 3, column "lat": it is blank/],
  [hubs('modules', 'A,0,0,1', 'B,0,5,0,5,1'), /row 3: the row has 6 values, but there are 4 headings/],
  [hubs('min_modules,max_modules', 'A,0,0,3,2'), /row 2, column "min_modules": min_modules \(3\) is above max_modules/],
  [hubs('opens,closes', 'A,0,0,2027-02-01,2027-01-01'), /column "opens": opens \(2027-02-01\) is after closes/],
  [hubs('opens', 'A,0,0,2027-02-30'), /column "opens": found "2027-02-30"; enter a date/],
  [hubs('demand_to', 'A,0,0,B', 'B,0,0,A'), /row 2, column "demand_to": .*circle: "A" → "B" → "A"/],
  [hubs('like', 'A,0,0,Z'), /row 2, column "like": there is no hub "Z"/],
  [
    { 'depots.csv': 'depot_id,lat,lon,modules\nEAST,0,0,1\n' },
    /depots.csv, row 2, .*"EAST" is also in row 3 of hubs.csv/,
  ],
  [{ 'depots.csv': 'depot_id,lat,lon\nD,0,0\n' }, /depots.csv, row 1: there is no column for modules/],
  [{ 'cells.csv': 'cell,lat,lon\nC1,0,\n' }, /cells.csv, row 2, column "lon": it is blank/],
  [
    rule('WETS,2027-01-04,2027-01-05,1,'),
    /rules.csv, row 2, column "hub_id": there is no hub "WETS". Did you mean "WEST"/,
  ],
  [rule('WEST,2027-01-06,2027-01-05,1,'), /rules.csv, row 2, column "from": from .* is after to/],
  [rule('WEST,2027-01-04,2027-01-05,3,2'), /rules.csv, row 2, column "min_modules"/],
  [
    { 'roster.csv': 'weekday,hour,place,staff\n1,8,C9,1\n' },
    /roster.csv, row 2, column "place": there is no hub or cell/,
  ],
  [
    { 'roster.csv': 'weekday,hour,place,staff\n1,8,C1,1\nMon,08:00,C1,2\n' },
    /roster.csv, row 3, .*duplicate: "C1" on weekday 1 at hour 8 is also in row 2\./,
  ],
  [
    { 'roster.csv': 'weekday,hour,place,staff\n1,8,C1,1\n', 'settings.json': '{"period_hours":24}' },
    /8 is not the start/,
  ],
  [
    { 'distances.csv': 'from,to,km\nWEST,DEPOT,1\nWEST,X,1\n' },
    /^distances.csv, row 3, column "to": there is no hub or/,
  ],
  [{ 'distances.csv': 'from,to,km\nWEST,EAST,1\nWEST,EAST,2\n' }, /row 3, column "to": .*way from "WEST" to "EAST"/],
  [{ 'events.csv': 'from,to,factor,cell\n2027-01-04,2027-01-05,2,C7\n' }, /events.csv, row 2, column "cell"/],
  [scenarios('1,2027-01-04T09:00,NORTH,0,0,1'), /scenarios.csv, row 3, column "hub_id": there is no hub "NORTH"/],
  [scenarios('1,2027-01-04T09:00,EAST,0,0,-1'), /scenarios.csv, row 3, column "volume_m3": found "-1"/],
  [scenarios('1,2027-01-04T09:00,EAST,0,0,'), /scenarios.csv, row 3, column "volume_m3": it is blank/],
  [scenarios('1,2027-01-04T09:00,WEST,0,0,2'), /scenarios.csv, row 3, .*an earlier row is also for scenario "1"/],
  [scenarios('1,2027-01-04T09:30,EAST,0,0,1'), /row 3, column "hour": 2027-01-04T09:30 is not the start of a period/],
  [scenarios('1,2027-02-30T09:00,EAST,0,0,1'), /row 3, column "hour": found "2027-02-30T09:00"/],
  [scenarios('1,2207-01-04T09:00,EAST,0,0,1'), /Look for a mistyped year/],
  [
    { 'scenarios.csv': 'scenario,hour,hub_id\n1,2027-01-04T09:00,WEST\n' },
    /scenarios.csv, row 1: there is no column for volume_m3/,
  ],
  [{ 'history.csv': 'hub_id,time\nX,2027-01-04T09:00\n' }, /none of its rows could be used.\n.*there is no hub "X"/],
  [
    { 'history.csv': 'hub_id,time\nWEST,03/04/2027 09:00\n' },
    /could be 3 April 2027 .* or 4 March 2027 .*"date_order"/,
  ],
  [
    { 'settings.json': '{"poolng_km": 1}' },
    /settings.json: there is no setting "poolng_km". Did you mean "pooling_km"/,
  ],
  [{ 'settings.json': '{"pooling_km": 1,}' }, /settings.json.*not valid JSON/],
  [{ 'import.json': '{"histroy": {}}' }, /import.json: there is no key "histroy". Did you mean "history"/],
  [{ 'import.json': '{"history": {"date_order": "ymd"}}' }, /"history.date_order" is "ymd"; enter one of "dmy", "mdy"/],
  [{ 'import.json': '{"history": {"files": ["gone.csv"]}}' }, /import.json: there is no file "gone.csv"/],
  [
    { 'import.json': '{"hubs": {"map": {"lat": "Lats"}}}' },
    /there is no column "Lats", which the mapping names for lat/,
  ],
])('refuses %j', async (files, message) => {
  const error = await read(files).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  expect(say(error.text)).toMatch(message)
})

test('refuses what is no case', async () => {
  const folder = folderWith({ 'sites.csv': HUBS })
  await expect(readCase(folder)).rejects.toThrow(/has no hubs.csv/)
  await expect(readCase(join(folder, 'gone'))).rejects.toThrow(/no such file or folder/)
  await expect(readCase(join(folder, 'sites.csv'))).rejects.toThrow(/a case is a folder of tables, or one workbook/)
})
