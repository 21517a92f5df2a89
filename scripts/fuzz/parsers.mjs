// Feeds our parsers seeded mutations of real values, alone and inside tables. Throws on anything but a usable value,
// no value, or a clear refusal. run.mjs bundles it, since it imports the source.
import { randomInt, randomLcg } from 'd3-random'
import { importFile } from '../../src/import/import-file'
import { senseOf } from '../../src/import/mapping/headings'
import { parseCoordinate, parsePair } from '../../src/import/values/coordinates'
import { parseWrittenNumber } from '../../src/import/values/numbers'
import { parseTime, parseTimeOfDay } from '../../src/import/values/times'
import { NO_TABLES } from '../../src/model/tables'
import { say } from '../../src/text/say'

const [seed, rounds] = process.argv.slice(2).map(Number)
const integers = randomInt.source(randomLcg(seed))
const below = (limit) => integers(limit)()
const pick = (list) => list[below(list.length)]

const SAMPLES = {
  time: [
    '2027-01-04T08:30:00+01:00',
    '04/01/2027 8:30 PM',
    'Mon, 4 Jan 2027 08:30 GMT',
    'January 4th, 2027 at 8 am',
    '2027年1月4日 下午3時',
    '20270104T0830Z',
    '46391.354167',
    '1799051400000',
    '4.1.27 8.30 Uhr',
    '8-9 am',
    '0.35',
  ],
  number: ['1,234.5', '1.234,5 €', "-1'234", '12,34,567', 'USD 12', '1.5e3', '0.36 m3', '12 %', '７', '3 pcs'],
  coordinate: [
    '48.8566',
    '-2,3522',
    `48°51'24.5"N`,
    'W 2 21.1',
    '652469.02',
    'POINT (2.35 48.85)',
    '48.85, 2.35',
    '{"type":"Point","coordinates":[2.35,48.85]}',
    `48°51'N 2°21'E`,
    'geo:48.85,2.35',
  ],
  heading: ['Locker ID', 'Standortname', 'Latitude (deg N)', 'pickedUpAt', '店舗名', 'Volume m3', 'Nombre de colis'],
}
const ODDITIES = [
  ...'0123456789-+/.,:; T°\'"()[]eE%\0\n\t\u00a0\u202e\u0301\ufeff٣²½ßİﷺ𝟗',
  '\ud800',
  '99',
  '0000',
  '1e308',
  'e-400',
  '24:00',
  '60',
  '+99:99',
  '__proto__',
  'constructor',
  '=',
  '$&',
]

function mutated(text) {
  for (let edits = below(4); edits > 0; edits--) {
    const [at, length] = [below(text.length + 1), below(3)]
    const other = pick(Object.values(SAMPLES).flat())
    const repeated = () => text.slice(at, at + 1 + length).repeat(pick([2, 20, 70, 2000]))
    const piece = pick([
      () => pick(ODDITIES),
      () => pick(ODDITIES),
      () => '',
      () => other.slice(below(other.length)),
      repeated,
    ])()
    text = (text.slice(0, at) + piece + text.slice(at + length)).slice(0, 10_000)
  }
  return text
}

const isOneFinite = (...numbers) =>
  numbers.some(Number.isFinite) && !numbers.some((number) => Math.abs(number) === Infinity)
const isClock = ({ minutes = 0, offset = 0 }) =>
  Number.isInteger(minutes) && minutes >= 0 && minutes <= 1440 && Math.abs(offset) <= 14 * 60

/** Each parser, with what its answer must satisfy if it gives one. */
const PARSERS = [
  [parseTime, 'time', (time) => isOneFinite(time.dmy, time.mdy) && isClock(time)],
  [parseTimeOfDay, 'time', isClock],
  [parseWrittenNumber, 'number', ({ point, comma }) => isOneFinite(point, comma)],
  [parseCoordinate, 'coordinate', Number.isFinite],
  [parsePair, 'coordinate', ({ first, second }) => Number.isFinite(first) && Number.isFinite(second)],
  [senseOf, 'heading', ({ meanings }) => meanings.every((meaning) => typeof meaning === 'string')],
]

const TABLES = [
  ['hubs', 'hub_id;lat;lon;modules', 'A;48.85;2.35;3', "B;48°51'N;2,36;1", 'C;48.87;2.37;0'],
  ['hubs', 'Name;Position;Rent per month', 'A;POINT (2.35 48.85);12 €', 'B;POINT (2.36 48.86);1.234,5'],
  ['history', 'Locker;Delivered at;Collected at', 'A;2027-01-04T08:30Z;2027-01-05 09:00', 'B;14 Jan 2027 8 am;'],
  ['history', 'hub_id;date;hour;parcels', 'A;14/01/2027;8;3', 'B;15/01/2027;09:00;1,200'],
  ['history', 'hour;A;B', '2027-01-04T08:00;1;2', '2027-01-04T09:00;3;4'],
  ['scenarios', 'scenario;hour;hub_id;volume_m3', '1;2027-01-04T08:00;A;1.5', '2;2027-01-04T08:00;B;0.5'],
  ['events', 'from;to;factor', '2027-01-04;2027-01-10;+20 %', '2027-02-14;2027-02-15;1.5'],
]
const network = { ...NO_TABLES, hubs: ['A', 'B'].map((hub_id) => ({ hub_id, lat: 48, lon: 2 })) }

const tally = { read: 0, unread: 0, imported: 0, refused: 0, slowestMs: 0 }

function fuzzValue() {
  const [parse, kind, isUsable] = pick(PARSERS)
  const text = mutated(pick(SAMPLES[kind]))
  const answer = parse(text)
  if (answer !== undefined && !isUsable(answer))
    throw new Error(`${parse.name}(${JSON.stringify(text)}) gave ${JSON.stringify(answer)}`)
  tally[answer === undefined ? 'unread' : 'read']++
}

async function fuzzTable() {
  const [table, ...rows] = pick(TABLES)
  const vary = (value) => (below(8) > 0 ? value : mutated(below(2) ? value : pick(Object.values(SAMPLES).flat())))
  const text = rows
    .map((row) =>
      row
        .split(';')
        .map((value) => `"${vary(value).replaceAll('"', '""')}"`)
        .join(';'),
    )
    .join('\n')
  const fail = (what, cause) =>
    Promise.reject(new Error(`${what}, for the ${table} ${JSON.stringify(text)}`, { cause }))
  const source = { bytes: Buffer.from(text), name: 'fuzz.csv' }
  const { isReady, preview, content } = await importFile(source, { table, network }).catch((error) =>
    fail('It threw', error),
  )
  const messages = preview.problems.map(({ message }) => say(message)).join('\n')
  if (!isReady && preview.problems.every(({ severity }) => severity === 'warning')) await fail('It gave no reason')
  const slip = /undefined|NaN|Infinity|\[object|Invalid/.exec(messages)
  if (slip && !text.includes(slip[0])) await fail(`It said ${JSON.stringify(messages)}`)
  const numbers = (content?.rows ?? []).flatMap(Object.values).filter((value) => typeof value === 'number')
  if (isReady && !numbers.every(Number.isFinite)) await fail('It took a number that is none')
  tally[isReady ? 'imported' : 'refused']++
}

for (let round = 0; round < rounds; round++) {
  const started = performance.now()
  for (let value = 0; value < 50; value++) fuzzValue()
  await fuzzTable()
  tally.slowestMs = Math.max(tally.slowestMs, Math.round(performance.now() - started))
}
console.log(JSON.stringify({ ...tally, peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024) }))
