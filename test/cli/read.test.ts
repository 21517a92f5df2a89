import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { folderWith } from '../import/scratch'
import { bin, testCase } from '../support/product'

const run = (cwd, ...args) =>
  spawnSync(process.execPath, [bin, ...args], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, TZ: 'America/New_York' },
  })

const EXPORT = 'Box,In,Gone\n"B ""2""",03/04/2025 9:10 PM,\nA,03/04/2025 8:10 PM,03/04/2025 9:30 PM\n'
const MAP = ['--map', 'hub_id=Box', '--map', 'arrived=In', '--map', 'left=Gone']

test('read prints the mapping, the rows by hub and hour, and the problems', () => {
  const { status, stdout } = run(
    folderWith({ 'x.csv': EXPORT }),
    'read',
    'x.csv',
    '--as',
    'history',
    ...MAP,
    '--date-order',
    'mdy',
  )
  expect(status).toBe(0)
  expect(JSON.parse(stdout)).toEqual({
    table: 'history',
    mapping: { map: { hub_id: 'Box', arrived: 'In', left: 'Gone' }, shape: 'stays', date_order: 'mdy' },
    rows: [
      { hub_id: 'A', hour: '2025-03-04T20:00', pickups: 0, deliveries: 1, volume_m3: 0.03 },
      { hub_id: 'A', hour: '2025-03-04T21:00', pickups: 0, deliveries: 0, volume_m3: 0.03 },
      { hub_id: 'B "2"', hour: '2025-03-04T21:00', pickups: 0, deliveries: 1, volume_m3: 0.03 },
    ],
    problems: [],
  })
})

test('an open question gives status 2, no rows, and the flag that answers it', () => {
  const { status, stdout, stderr } = run(folderWith({ 'x.csv': EXPORT }), 'read', 'x.csv', '--as', 'history', ...MAP)
  expect(status).toBe(2)
  expect(JSON.parse(stdout)).toMatchObject({ rows: [], problems: [{ severity: 'question', row: 2, column: 'In' }] })
  expect(stderr).toMatch(/^x.csv, row 2, column "In": .* Give --date-order dmy or mdy/)
})

test('flags take what import.json takes, and a named source is shown with its stretch', () => {
  const folder = folderWith({ 'x.csv': 'Locker,Delivered\nA,09-25 15:08\n' })
  const flags = ['--year', '2025', '--source', '007', '--covers-from', '2025-09-22']
  expect(JSON.parse(run(folder, 'read', 'x.csv', ...flags).stdout)).toMatchObject({
    mapping: { year: 2025, source: '007' },
    exports: [{ source: '007', shape: 'scans', covers_from: '2025-09-22', records: 1 }],
    rows: [{ hour: '2025-09-25T15:00' }],
  })
  expect(run(folder, 'read', 'x.csv', '--year', '25').stderr).toMatch(/--year.* Enter a whole number from 1,?971/)
})

test('read converts projected coordinates', () => {
  const folder = folderWith({ 'x.csv': 'name;geom\nA;POINT (500000 0)\n' })
  const { rows } = JSON.parse(run(folder, 'read', 'x.csv', '--as', 'hubs', '--crs', 'EPSG:32632').stdout)
  expect(rows).toEqual([{ hub_id: 'A', name: 'A', lat: 0, lon: 9 }])
})

test('a case written as a workbook plans as its folder does, and each sheet can be read', () => {
  const folder = folderWith()
  expect(run(folder, 'workbook', testCase('by-hand'), '--out', 'case.xlsx').status).toBe(0)
  expect(run(folder, 'plan', 'case.xlsx', '--out', 'plan').stdout).toContain('239')
  const { mapping, rows } = JSON.parse(run(folder, 'read', 'case.xlsx', '--as', 'depots').stdout)
  expect([mapping.sheet, rows]).toEqual(['depots', [{ depot_id: 'DEPOT', lat: 0, lon: 0.1, modules: 0 }]])
})

test('with no case, workbook writes the template, but never over a workbook that is there', () => {
  const folder = folderWith()
  expect(run(folder, 'workbook', '--out', 'network.xlsx').status).toBe(0)
  expect(readdirSync(folder)).toEqual(['network.xlsx'])
  expect(run(folder, 'workbook', '--out', 'network.xlsx')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already'),
  })
})
