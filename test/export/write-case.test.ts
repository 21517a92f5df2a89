import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as XLSX from '@e965/xlsx'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { writeCase } from '../../src/export/cases/write-case'
import { caseWorkbook } from '../../src/export/cases/case-workbook'
import { tidy } from '../../src/model/sheet-text'
import { demandHistory } from '../../src/demand/history/history'
import { HistoryBuilder, withFacts } from '../../src/demand/history/history-builder'
import { completeNetwork } from '../../src/model/network'
import { emptyScenarioWeek } from '../../src/model/scenarios'
import { NO_TABLES } from '../../src/model/tables'
import { folderWith } from '../import/scratch'

const CASES = join(import.meta.dirname, '../cases')
const readWorkbook = (bytes) => readCase({ bytes, name: 'case.xlsx' }, { demand: 'both' })
const ROUND_TRIPS = {
  async folder(content) {
    const folder = folderWith()
    await writeCase(folder, content)
    return readCase(folder, { demand: 'both' })
  },
  workbook: async (content) => readWorkbook(await caseWorkbook(content)),
}
const demandOf = (blocks, network) => ({ ...demandHistory(blocks, network), staysOf: undefined })
const hubsCalled = (...ids) => ({ ...NO_TABLES, hubs: ids.map((hub_id) => ({ hub_id, lat: 1.234, lon: 2 })) })

describe.each(Object.entries(ROUND_TRIPS))('a case written as a %s', (_, roundTrip) => {
  test.each(['by-hand', 'daily', 'ruled'])('%s reads back unchanged', async (name) => {
    const { tables, scenarios } = await readCase(join(CASES, name))
    const again = await roundTrip({ tables, scenarios })
    expect(again.tables).toEqual(tables)
    expect(again.scenarios).toEqual(scenarios)
    expect(again.warnings).toEqual([])
  })

  test('keeps sources, stated stretches, refusals, answers and past stock', async () => {
    const exported = (shape, facts, parcels) => {
      const builder = new HistoryBuilder('export.csv', shape, ['parcels'])
      for (let day = 20_822; day < 20_836; day++) builder.add('A', { time: 1440 * day + 600, parcels })
      return withFacts(builder.finish(), facts)
    }
    const history = [
      ...exported('scans', { carrier: '=Red, Inc', coversTo: '2027-01-18' }, 3),
      ...exported('scans', { carrier: 'manual', coversFrom: '2027-01-05', coversTo: '2027-01-18' }, 3),
      ...exported('refusals', {}, 2),
    ]
    const tables = {
      ...NO_TABLES,
      hubs: [{ hub_id: 'A', lat: 1, lon: 2, past_modules: [{ until: '2027-01-11', modules: 2 }] }],
      settings: { period_hours: 24, silences: [{ hub_id: 'A', from: '2027-01-06', was: 'quiet' }] },
    }
    const again = await roundTrip({ tables, history })
    expect(again.tables).toMatchObject(tables)
    const [read, written] = [again.history, history].map((blocks) => demandOf(blocks, completeNetwork(tables)))
    expect([...written.deliveries]).toEqual([...Array(14).fill(6), 0])
    expect(read).toEqual(written)
  })

  test('keeps every column and setting', async () => {
    const signed = { by: 'Night shift', date: '2026-12-01', note: 'Line one\nline "two", too' }
    const tables = {
      ...NO_TABLES,
      settings: { period_hours: 24, size_m3: { S: 0.01 }, currency: '1', no_removals_until: '2027-01-11' },
      hubs: [
        {
          hub_id: '007',
          lat: 1,
          lon: 2,
          opens: '2027-03-04',
          closes: '2027-04-03',
          demand_to: '8',
          stop_density: 1.234,
        },
        { hub_id: '8', lat: 1, lon: 2, like: '007', name: 'Total', address: '1 High St', consignment_cost: 1e-7 },
      ],
      depots: [{ depot_id: 'Total', lat: 1, lon: 2, modules: 3, name: 'Yard' }],
      rules: [{ hub_id: '007', from: '2027-03-04', to: '2027-03-05', max_modules: 0, ...signed }],
      events: [{ from: '2027-03-04', to: '2027-03-05', factor: 1.125, cell: 'C1', ...signed }],
    }
    expect((await roundTrip({ tables })).tables).toEqual(tables)
  })

  test('keeps any text as text', async () => {
    const awkward = [
      '=1+1',
      "'=1",
      '-1',
      'NULL',
      'n/a',
      '__proto__',
      '"A" St',
      '<b>&amp;',
      '_x0041_',
      '1e3',
      '서울',
      'Total',
      'lat',
    ]
    const text = fc.oneof(fc.constantFrom(...awkward), fc.string({ minLength: 1 }).map(tidy).filter(Boolean))
    const property = fc.asyncProperty(fc.uniqueArray(text, { minLength: 1 }), async (ids) => {
      const tables = { ...NO_TABLES, hubs: ids.map((id) => ({ hub_id: id, lat: 1, lon: 2, name: id, cell: id })) }
      expect((await roundTrip({ tables })).tables).toEqual(tables)
    })
    await fc.assert(property, { seed: 1, numRuns: 30, examples: [[awkward]] })
  })

  test('keeps scenarios, periods and weeks that have no demand, and every digit', async () => {
    const weeks = [
      emptyScenarioWeek('2027-01-04', [0, 30], 2, 2),
      emptyScenarioWeek('2027-01-11', [], 2, 2),
      emptyScenarioWeek('2027-01-18', [167], 2, 2),
    ]
    weeks[0].volumeM3.set([0.1 + 0.2, 1e-7, 1234.5678901234567], 5)
    weeks[2].pickups[1] = 1 / 3
    const scenarios = { names: ['quiet', 'busy'], weeks }
    const tables = hubsCalled('A, north', '=B')
    expect((await roundTrip({ tables, scenarios: { ...scenarios, weeks: weeks.values() } })).scenarios).toEqual(
      scenarios,
    )
  })

  test.each([
    'hub_id,arrived,left,direction,size\nA,2027-01-04T08:01,2027-01-05T00:00,pickup,S\nB,2027-01-12T09:00,,,\n',
    'hub_id,arrived,left\nA,2027-01-04,2027-01-05\nB,2027-01-12,\n',
    'hub_id,time,parcels,volume_m3\nA,2027-01-04T08:00,2,0.5\nB,2027-01-05T09:00,-1,\nB,2027-01-06T09:00,,\n',
    'hub_id,hour,pickups,volume_m3\nA,2027-01-04T08:00,-1,0.5\nB,2027-01-05T09:00,2,\nB,2027-01-06T09:00,,\n',
    'hour,A,B\n2027-01-04T08:00,0,n/a\n2027-01-04T09:00,3,4\n',
  ])('keeps the demand of two overlapping exports like %j', async (csv) => {
    const hubs = 'hub_id,lat,lon\nA,0,0\nB,0,0\n'
    const part = csv.split('\n').slice(0, 2).join('\n')
    const original = await readCase(folderWith({ 'hubs.csv': hubs, 'history.csv': csv, 'history-2.csv': part }))
    const network = completeNetwork(original.tables)
    const { history } = await roundTrip(original)
    expect(demandOf(history, network)).toEqual(demandOf(original.history, network))
  })
})

test('a formula in a name is not live in the CSV', async () => {
  const folder = folderWith()
  await writeCase(folder, { tables: hubsCalled('=1+1') })
  expect(readFileSync(join(folder, 'hubs.csv'), 'utf8')).toBe("\ufeffhub_id,lat,lon\n'=1+1,1.234,2\n")
})

test("a case replaces an earlier one, but not among the planner's own files", async () => {
  const folder = folderWith({ 'rules.csv': 'old', 'history-002.csv': 'old', 'notes.txt': 'mine' })
  await writeCase(folder, { tables: hubsCalled('A') })
  expect(readdirSync(folder).sort()).toEqual(['hubs.csv', 'notes.txt', 'settings.json'])
  await expect(writeCase(folderWith({ 'hubs.xlsx': 'mine' }), { tables: hubsCalled('A') })).rejects.toThrow(
    /holds hubs.xlsx/,
  )
})

describe('a workbook of too many values', () => {
  const TOO_MANY = /more than 2,000,000 values/

  test('is refused before any row of its history is made', async () => {
    const records = 700_000
    const block = {
      week: '2027-01-04',
      exportId: 'a',
      shape: 'counts',
      hubs: ['A'],
      time: new Int32Array(records),
      parcels: new Float64Array(records),
      get hubStarts() {
        throw new Error('A row was made.')
      },
    }
    await expect(caseWorkbook({ tables: hubsCalled('A'), history: [block] })).rejects.toThrow(TOO_MANY)
  })

  test('counts only the hubs that have demand in a scenario', async () => {
    const tables = hubsCalled(...Array.from({ length: 1000 }, (_, hub) => `H${hub}`))
    const names = Array.from({ length: 340 }, (_, name) => `S${name}`)
    const week = emptyScenarioWeek('2027-01-04', [8], names.length, tables.hubs.length)
    const write = () => caseWorkbook({ tables, scenarios: { names, weeks: [week].values() } })
    expect(XLSX.utils.sheet_to_json(XLSX.read(await write()).Sheets.scenarios)[339].scenario).toBe('S339')
    week.volumeM3.fill(1)
    await expect(write()).rejects.toThrow(TOO_MANY)
  })
})

describe('the template', () => {
  async function filledIn(entries) {
    const book = XLSX.read(await caseWorkbook({ tables: NO_TABLES }))
    for (const [sheet, origin, row] of entries) XLSX.utils.sheet_add_aoa(book.Sheets[sheet], [row], { origin })
    return readWorkbook(XLSX.write(book, { type: 'buffer', bookType: 'xlsx' }))
  }

  test('is a case once it has a hub', async () => {
    const { tables, history, scenarios } = await filledIn([
      ['hubs', 'A2', ['007', 48.85, 2.35]],
      ['settings', 'B2', ['1,5']],
      ['history 1', 'A2', ['007', '2027-01-04 08:00']],
    ])
    expect(tables).toEqual({
      ...NO_TABLES,
      settings: { pooling_km: 1.5, derived: expect.objectContaining({ period_hours: 24 }) },
      hubs: [{ hub_id: '007', lat: 48.85, lon: 2.35, modules: 0 }],
    })
    expect(history).toMatchObject([{ shape: 'stays', hubs: ['007'] }])
    expect(scenarios).toBeUndefined()
  })

  test('names the sheet and row of a fault', async () => {
    await expect(filledIn([])).rejects.toThrow(/no sheet "hubs" with rows in it/)
    await expect(filledIn([['settings', 'B2', ['far']]])).rejects.toThrow(
      /sheet "settings", row 2: setting "pooling_km"/,
    )
  })
})

test('every CSV file of a case begins with a byte-order mark', async () => {
  const folder = folderWith()
  await writeCase(folder, await readCase(join(CASES, 'daily')))
  const files = readdirSync(folder).filter((name) => name.endsWith('.csv'))
  expect(files).toContain('scenarios.csv')
  expect(files.filter((name) => readFileSync(join(folder, name), 'utf8')[0] !== '\ufeff')).toEqual([])
})
