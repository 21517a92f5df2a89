import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readingThreads } from '../../src/jobs/plan/solver-paths'
import { csvField } from '../../src/export/csv'
import { openBytes } from '../../src/import/sheets/source'
import { readCleanScenarios } from '../../src/import/tables/scenario-bytes'
import { installation, scratchFolder } from '../support/product'
import { imported, networkOf } from './importing'

const HUB_IDS = ['H1', 'H10', 'Gare, Est', '서울']
const HEADINGS = ['scenario', 'hour', 'hub_id', 'pickups', 'deliveries', 'volume_m3']
const hourAt = (count) => new Date(Date.UTC(2027, 0, 4, count)).toISOString().slice(0, 16)
const csvOf = (rows, end = '\n') => [HEADINGS, ...rows].map((row) => row.map(csvField).join()).join(end)

async function fast(csv) {
  const source = await openBytes({ bytes: Buffer.from(csv), name: 'scenarios.csv' })
  return (await readCleanScenarios(source, { hubIds: HUB_IDS, periodHours: 1 }))?.scenarios
}

test('the fast path agrees with the general one, for rows in any order', async () => {
  const amount = fc.oneof(
    fc.nat(50),
    fc.nat(9999).map((count) => count / 1000),
    fc.double({ min: 0, max: 99, noNaN: true }),
  )
  const row = fc.tuple(
    fc.constantFrom('1', '10', 'wet week'),
    fc.nat(400).map(hourAt),
    fc.constantFrom(...HUB_IDS),
    amount,
    amount,
    amount,
  )
  const rows = fc.uniqueArray(row, { minLength: 1, selector: (values) => values.slice(0, 3).join() })
  const property = fc.asyncProperty(rows, fc.constantFrom('\n', '\r\n'), async (values, end) => {
    const reversed = [HEADINGS, ...values].map((line) => line.map(csvField).reverse().join()).join('\n')
    const general = await imported(reversed, { table: 'scenarios', network: networkOf(...HUB_IDS) })
    expect(general.problems).toEqual([])
    expect(await fast(csvOf(values, end))).toEqual(general.scenarios)
  })
  await fc.assert(property, { seed: 1 })
})

test('a name and an hour that occur once in a file of several chunks are not missed', async () => {
  const rows = Array.from({ length: 80_000 }, (_, at) => [
    1 + Math.floor(at / 800),
    hourAt((at >> 2) % 200),
    HUB_IDS[at % 4],
    1,
    2,
    0.5,
  ])
  rows.splice(2, 0, ['rare', hourAt(300), 'H10', 0, 0, 7])
  const { names, weeks } = await fast(csvOf(rows))
  expect(names.slice(0, 3)).toEqual(['1', 'rare', '2'])
  expect(weeks[1].periodStarts.at(-1)).toBe(300 - 168)
  expect(weeks.reduce((total, { volumeM3 }) => volumeM3.reduce((a, b) => a + b, total), 0)).toBe(40_007)
})

test('threads read a large file as one does, week after week, and see a row that is there twice', async () => {
  const hubIds = Array.from({ length: 100 }, (_, hub) => `H${hub}`)
  const lines = [HEADINGS.join()]
  for (let block = 0; block < 2 * 30 * 50; block++) {
    const [week, scenario, hour] = [Math.floor(block / 1500), Math.floor(block / 50) % 30, block % 50]
    const key = `${scenario + 1},${hourAt(168 * week + hour)}`
    for (const hub of hubIds) lines.push(`${key},${hub},1,2,${lines.length}`)
  }
  const path = join(scratchFolder(), 'scenarios.csv')
  const read = async (rows) => {
    writeFileSync(path, rows.join('\n'))
    return readCleanScenarios(await openBytes({ path }), { hubIds, periodHours: 1 }, readingThreads(installation, 2))
  }
  const { scenarios, rows } = await read(lines)
  expect(rows).toBe(300_000)
  expect(scenarios.names).toEqual(Array.from({ length: 30 }, (_, at) => String(at + 1)))
  const volumes = scenarios.weeks.flatMap(({ volumeM3 }) => [...volumeM3])
  expect(volumes.length).toBe(rows)
  expect(volumes.findIndex((volume, at) => volume !== at + 1)).toBe(-1)
  expect(await read([...lines, lines[1]])).toBeUndefined()
})

test.each([
  '1,2027-01-04T08:00,H2,1,1,1',
  '1,2027-01-04T08:00,H1,1,1,-1',
  '1,2027-01-04T08:00,H1,1,1,1,1',
  '1,2027-01-04T08:00,H1,1,1,1x',
  '1,0027-01-04T08:00,H1,1,1,1',
  '1,2207-01-04T08:00,H1,1,1,1',
  'Total',
])('it leaves %s to the general path', async (line) =>
  expect(await fast(`${HEADINGS.join()}\n${line}\n`)).toBeUndefined(),
)
