// A long run of the fuzzer, and how quickly input just past each stated limit is refused, with a capped heap.
import { spawnSync } from 'node:child_process'
import { appendFileSync, mkdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fuzzParsers, HEAP_MEGABYTES } from '../../scripts/fuzz/run.mjs'
import { root } from '../../scripts/toolchain.mjs'
import * as XLSX from '@e965/xlsx'

const FUZZ_ROUNDS = 20_000
const MAX_SECONDS = 5
const LIMIT_HEAP_MEGABYTES = 512
const MB = 2 ** 20

const many = (count, item) => Array.from({ length: count }, (_, index) => item(index))
const hour = (count) => new Date(Date.UTC(2027, 0, 4, count)).toISOString().slice(0, 16)

const sized = (start, bytes) => (path) => {
  writeFileSync(path, start)
  truncateSync(path, bytes)
}

const repeated = (start, row, thousands) => (path) => {
  writeFileSync(path, start)
  const piece = Buffer.from(row.repeat(1000))
  for (let written = 0; written < thousands; written++) appendFileSync(path, piece)
  appendFileSync(path, row)
}

const text = (content) => (path) => writeFileSync(path, content())

function zipped(name, content) {
  const zip = XLSX.CFB.utils.cfb_new()
  XLSX.CFB.utils.cfb_add(zip, name, Buffer.from(content))
  return Buffer.from(XLSX.CFB.write(zip, { fileType: 'zip', type: 'buffer' }))
}

function declaringTooMuch() {
  const bytes = zipped('[Content_Types].xml', '<Types/>')
  bytes.writeUInt32LE(301 * MB, bytes.lastIndexOf('PK\x01\x02') + 24)
  return bytes
}

const REPEATS = '<table:table-row table:number-rows-repeated="20000001"><table:table-cell office:value="1"/>'
const FAR_DOWN = `<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="Hubs"><Table>
  <Row ss:Index="100000001"><Cell><Data ss:Type="Number">1</Data></Cell></Row></Table></Worksheet></Workbook>`
const scenarios = (rows) => text(() => `scenario,hour,hub_id,volume_m3\n${rows().join('\n')}\n`)

/** What is past its limit, the file of a case that has it, how to write that, what the refusal must say, and any command but `plan`. */
const TOO_MUCH = [
  ['a text file', 'history.csv', sized('hub_id,hour,parcels\n', 8192 * MB + 1), /limit is 8,192 MB/],
  ['a row', 'hubs.csv', text(() => `hub_id,lat,lon\n${'x'.repeat(2 * MB)}`), /longer than the limit/],
  ['columns', 'hubs.csv', text(() => `${'x,'.repeat(16_384)}x\n`), /more than 16384 columns/],
  ['settings', 'settings.json', sized('{}', 10 * MB + 1), /limit of 10 MB/],
  ['a workbook', 'hubs.csv', sized('PK\x03\x04', 100 * MB + 1), /limit of 100 MB/],
  ['a workbook, unpacked', 'hubs.csv', text(declaringTooMuch), /limit of 300 MB/],
  ['values in an ODS', 'hubs.csv', text(() => zipped('content.xml', REPEATS)), /20,000,000 values/],
  [
    'hubs',
    'hubs.csv',
    text(() => `hub_id,lat,lon\n${many(50_001, (hub) => `H${hub},50,8`).join('\n')}`),
    /50,000 rows/,
  ],
  ['rows of distances', 'distances.csv', repeated('from,to,km\n', 'H0,H1,1\n', 2000), /2,000,000 rows/],
  [
    'a long history',
    'history.csv',
    repeated('hub_id,hour,parcels\n', 'H0,2027-01-04,1\n', 40_000),
    /40,000,000 records/,
  ],
  [
    'a wide history',
    'history.csv',
    text(() =>
      [`hour,${many(1000, (hub) => `H${hub}`)}`, ...many(40_001, (at) => hour(at) + ',1'.repeat(1000)), ''].join('\n'),
    ),
    /40,000,000 records/,
  ],
  [
    'scenarios',
    'scenarios.csv',
    scenarios(() => many(10_001, (name) => `${name},${hour(0)},H0,1`)),
    /10,000 scenarios/,
  ],
  [
    'weeks of scenarios',
    'scenarios.csv',
    scenarios(() => [0, 520].map((week) => `1,${hour(168 * week)},H0,1`)),
    /limit is 520/,
  ],
  ['values of scenarios', 'scenarios.csv', scenarios(() => many(450, (at) => `${at},${hour(at)},H0,1`)), /200,000,000/],
  ['places in a workbook', 'hubs.csv', text(() => FAR_DOWN), /100,000,000 places/],
  ['years', 'history.csv', text(() => 'hub_id,hour,parcels\nH0,2100-01-04T08:00,1\n'), /2099/],
  [
    'values to write in a workbook',
    'history.csv',
    text(() =>
      [`hour,${many(1000, (hub) => `H${hub}`)}`, ...many(700, (at) => hour(at) + ',1'.repeat(1000))].join('\n'),
    ),
    /2,000,000 values/,
    'workbook',
  ],
]

function timeRefusal(scratch, [what, file, write, refusal, command = 'plan']) {
  const folder = join(scratch, 'case')
  mkdirSync(folder)
  writeFileSync(
    join(folder, 'hubs.csv'),
    `hub_id,lat,lon\n${many(1000, (hub) => `H${hub},50,${8 + hub / 1e4}`).join('\n')}`,
  )
  writeFileSync(join(folder, 'depots.csv'), 'depot_id,lat,lon,modules\nD,50,8,1')
  write(join(folder, file))
  const env = { ...process.env, NODE_OPTIONS: `--max-old-space-size=${LIMIT_HEAP_MEGABYTES}` }
  const args = [join(root, 'bin/hubshift.js'), command, folder, '--out', join(scratch, 'out.xlsx')]
  const started = performance.now()
  const { status, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8', timeout: 120_000 })
  const seconds = (performance.now() - started) / 1000
  rmSync(folder, { recursive: true })
  const isRefused = status === 2 && refusal.test(stderr)
  return {
    name: `Past the limit: ${what}`,
    measured: isRefused
      ? `refused in ${seconds.toFixed(1)} s`
      : `not refused: ${stderr.slice(0, 200).replaceAll('\n', ' ')}`,
    target: `within ${MAX_SECONDS} s`,
    met: isRefused && seconds <= MAX_SECONDS,
  }
}

export default async function badInput({ scratch }) {
  const tally = await fuzzParsers({ scratch, seed: 2, rounds: FUZZ_ROUNDS })
  const [values, tables] = [tally.read + tally.unread, tally.imported + tally.refused]
  const fuzzing = {
    name: `Fuzzing ${values.toLocaleString('en-US')} values and ${tables.toLocaleString('en-US')} tables`,
    measured: `no fault, ${tally.peakMegabytes} MB in all, slowest round ${tally.slowestMs} ms`,
    target: `a heap of ${HEAP_MEGABYTES} MB, and no round over 1 s`,
    met: tally.slowestMs <= 1000,
  }
  return [fuzzing, ...TOO_MUCH.map((input) => timeRefusal(scratch, input))]
}
