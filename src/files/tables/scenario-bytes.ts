/**
 * The fast path for a clean scenarios.csv, which can run to gigabytes. It works on bytes and allocates nothing for a
 * row. It reports no faults: at anything unusual it gives up, and the general reader finds the row and says why.
 */
import { timeOf, type Minute } from '../../model/calendar'
import type { Scenarios } from '../../model/scenarios'
import { csvField } from '../cases/csv'
import { readStart, wholeLines, type ByteSource } from '../sheets/source'
import { ByteDictionary, fieldEnd } from './byte-dictionary'
import type { ScenarioFrame } from './read-scenarios'
import { checkScenarioSize, claim, MOST_DEMAND, ScenarioGrid, type GridPeriod } from './scenario-grid'

const HEADER = /^\ufeff?scenario,hour,hub_id,(pickups,deliveries,)?volume_m3\r?\n/
const [LF, CR, COMMA, POINT, ZERO] = [10, 13, 44, 46, 48]
const CHUNK_BYTES = 1 << 21
/** A survey of a file larger than this first looks only at a line in every so many bytes for each hub. */
const [SKIM_FROM_BYTES, SKIM_BYTES_PER_HUB] = [1 << 20, 8]
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))

interface Survey {
  readonly names: readonly string[]
  readonly hours: ReadonlyMap<string, Minute>
}

/** Undefined unless the file is clean and free of faults. */
export async function readCleanScenarios(
  source: ByteSource,
  frame: ScenarioFrame,
): Promise<{ scenarios: Scenarios; rows: number } | undefined> {
  const [header, stops] = HEADER.exec((await readStart(source)).toString('utf8', 0, 100)) ?? []
  if (header === undefined) return undefined
  const bodyStart = Buffer.byteLength(header)
  // Each name and hour recurs so often that a skim nearly always meets them all. Filling the grid shows if it did not.
  const skips = source.size > SKIM_FROM_BYTES ? [SKIM_BYTES_PER_HUB * frame.hubIds.length, 0] : [0]
  for (const skip of skips) {
    const survey = await surveyKeys(source, bodyStart, skip, frame)
    if (!survey) return undefined
    const grid = new ScenarioGrid(source.name, survey.names, new Set(survey.hours.values()), frame.hubIds.length)
    const filler = new GridFiller(grid, survey, frame, stops !== undefined)
    let [start, outcome]: [number, Outcome] = [bodyStart, 'filled']
    for await (const lines of wholeLines(source, CHUNK_BYTES)) {
      if ((outcome = filler.fill(lines, start)) !== 'filled') break
      start = 0
    }
    if (outcome === 'filled') return { scenarios: grid.scenarios, rows: filler.rows }
    if (outcome === 'unusual') break
  }
  return undefined
}

/** The names and hours of every line, or of one after each `skip` bytes. */
async function surveyKeys(
  source: ByteSource,
  bodyStart: number,
  skip: number,
  frame: ScenarioFrame,
): Promise<Survey | undefined> {
  const names = new Set<string>()
  const hours = new Map<string, Minute>()
  let [knownNames, knownHours] = [new ByteDictionary([]), new ByteDictionary([])]
  let unindexed = 0
  let at = bodyStart
  for await (const lines of wholeLines(source, CHUNK_BYTES)) {
    for (; at < lines.length; at = lines.indexOf(LF, at + skip) + 1 || lines.length) {
      if (lines[at] === LF || lines[at] === CR) continue
      if (knownNames.find(lines, at, 0) >= 0 && knownHours.find(lines, knownNames.end + 1, 0) >= 0) continue
      const nameEnd = fieldEnd(lines, at)
      const [name, hour] = [
        lines.toString('utf8', at, nameEnd),
        lines.toString('utf8', nameEnd + 1, fieldEnd(lines, nameEnd + 1)),
      ]
      const minute = Date.parse(`${hour.replace(' ', 'T')}Z`) / 60_000
      const isPeriod = minute % (60 * frame.periodHours) === 0 && /^\d{4}.{6}[T ]\d\d:00(?::00)?$/.test(hour)
      if (!/^[\p{L}\p{N}_](?:[\w .-]*\w)?$/u.test(name) || !isPeriod || !timeOf(minute).startsWith(hour.slice(0, 10)))
        return undefined
      checkScenarioSize(source.name, names.add(name).size, hours.set(hour, minute).size, frame.hubIds.length)
      // Indexed again only now and then, or a file with many keys would take quadratic time.
      if (++unindexed < names.size + hours.size) continue
      ;[knownNames, knownHours, unindexed] = [new ByteDictionary([...names]), new ByteDictionary([...hours.keys()]), 0]
    }
    at = 0
  }
  return names.size > 0 ? { names: [...names], hours } : undefined
}

type Outcome = 'filled' | 'not-surveyed' | 'unusual'

class GridFiller {
  rows = 0
  private readonly names: ByteDictionary
  private readonly hours: ByteDictionary
  private readonly hubs: ByteDictionary
  private readonly periods: GridPeriod[]
  private namesMet = 0
  /** Where the last number ended. */
  private end = 0

  constructor(
    grid: ScenarioGrid,
    { names, hours }: Survey,
    { hubIds }: ScenarioFrame,
    private readonly hasStops: boolean,
  ) {
    this.names = new ByteDictionary(names)
    this.hours = new ByteDictionary([...hours.keys()])
    this.hubs = new ByteDictionary(hubIds.map(csvField))
    this.periods = [...hours.values()].map((minute) => grid.periods.get(minute) as GridPeriod)
  }

  fill(lines: Buffer, start: number): Outcome {
    const { names, hours, hubs, hasStops } = this
    const words = new DataView(lines.buffer, lines.byteOffset, lines.length)
    // Most lines open with the same scenario and hour as the one before: its key.
    let [keyStart, keyLength, first, hub] = [0, 0, 0, -1]
    let period = this.periods[0]
    for (let at = start; at < lines.length; at++) {
      if (lines[at] === LF || lines[at] === CR) continue
      if (keyLength === 0 || !isSame(words, keyStart, at, keyLength)) {
        const scenario = names.find(lines, at, 0)
        const hour = scenario < 0 ? -1 : hours.find(lines, names.end + 1, 0)
        // Names must come in the order of their first rows.
        if (hour < 0 || scenario > this.namesMet) return 'not-surveyed'
        if (scenario === this.namesMet) this.namesMet++
        period = this.periods[hour]
        first = period.offset + scenario * period.stride
        keyStart = at
        keyLength = hours.end + 1 - at
      }
      hub = hubs.find(lines, at + keyLength, hub + 1)
      if (hub < 0 || !claim(period, first + hub)) return 'unusual'
      this.end = hubs.end
      const pickups = hasStops ? this.nextNumber(lines) : 0
      const deliveries = hasStops ? this.nextNumber(lines) : 0
      const volumeM3 = this.nextNumber(lines)
      at = lines[this.end] === CR ? this.end + 1 : this.end
      if (!(pickups + deliveries + volumeM3 <= MOST_DEMAND) || lines[at] !== LF) return 'unusual'
      period.pickups[first + hub] = pickups
      period.deliveries[first + hub] = deliveries
      period.volumeM3[first + hub] = volumeM3
      this.rows++
    }
    return 'filled'
  }

  /** The unsigned number after the comma at `end`, or NaN. */
  private nextNumber(lines: Buffer): number {
    if (lines[this.end] !== COMMA) return NaN
    const start = this.end + 1
    let at = start
    let digits = 0
    let point = -1
    let byte = lines[at]
    for (; (byte >= ZERO && byte <= ZERO + 9) || (byte === POINT && point < 0); byte = lines[++at]) {
      if (byte === POINT) point = at
      else digits = 10 * digits + byte - ZERO
    }
    this.end = at
    if (at - start === (point < 0 ? 0 : 1)) return NaN
    // Up to 15 digits, both numbers are exact, so their quotient is the nearest double, as Number() would give.
    if (at - start <= 15 && byte <= COMMA) return point < 0 ? digits : digits / POWERS_OF_TEN[at - point - 1]
    while (lines[this.end] > COMMA) this.end++
    const text = lines.toString('latin1', start, this.end)
    return /^[\d.]+(?:e-?\d+)?$/i.test(text) ? Number(text) : NaN
  }
}

/** Compares four bytes at a time; the last step overlaps the one before. */
function isSame(words: DataView, a: number, b: number, length: number): boolean {
  if (b + length > words.byteLength) return false
  for (let at = 0; at < length - 4; at += 4)
    if (words.getInt32(a + at, true) !== words.getInt32(b + at, true)) return false
  return words.getInt32(a + length - 4, true) === words.getInt32(b + length - 4, true)
}
