/** Copies clean rows into the grid. It works on bytes and allocates nothing for a row. */
import { claim, MAX_DEMAND, type GridPeriod } from '../scenario-grid'
import { ByteDictionary } from './byte-dictionary'
import { SEGMENT_BYTES, SegmentReader, type RowRange } from './segments'

const [LF, CR, COMMA, POINT, ZERO] = [10, 13, 44, 46, 48]
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))

/** Plain data. Another thread's copy shares the grid's demand, but has its own `filled` bits. */
export interface FillTask {
  readonly body: RowRange
  readonly hasStops: boolean
  /** The fields as they are written. */
  readonly names: readonly string[]
  readonly hours: readonly string[]
  readonly hubs: readonly string[]
  /** For each of the hours. */
  readonly periods: readonly GridPeriod[]
  /** In shared memory: the next segment that no thread has claimed. */
  readonly next: Int32Array
}

type FillOutcome = 'filled' | 'not-surveyed' | 'unusual'

/** What one thread has done. */
export interface FillReport {
  readonly outcome: FillOutcome
  readonly rows: number
  /** For each scenario, a sort key for the position of its first row. Infinity if this thread saw none. */
  readonly firstRowAt: Float64Array
  /** Each week's `filled` bits. */
  readonly marks: readonly Uint8Array[]
}

/** Claims segments of the file until none is left, or one is not clean. */
export function fillGrid(task: FillTask): FillReport {
  const { body, periods, next } = task
  const filler = new GridFiller(task)
  const segments = new SegmentReader(body)
  const count = Math.ceil((body.end - body.start) / SEGMENT_BYTES)
  let outcome: FillOutcome = 'filled'
  for (let segment; outcome === 'filled' && (segment = Atomics.add(next, 0, 1)) < count;) {
    const lines = segments.linesFrom(body.start + segment * SEGMENT_BYTES)
    outcome = lines ? filler.fill(lines, segment) : 'unusual'
  }
  Atomics.store(next, 0, count)
  return {
    outcome,
    rows: filler.rows,
    firstRowAt: filler.firstRowAt,
    marks: [...new Set(periods.map(({ filled }) => filled))],
  }
}

class GridFiller {
  rows = 0
  readonly firstRowAt: Float64Array
  private readonly names: ByteDictionary
  private readonly hours: ByteDictionary
  private readonly hubs: ByteDictionary
  private readonly periods: readonly GridPeriod[]
  private readonly hasStops: boolean
  /** Where the last number ended. */
  private end = 0

  constructor({ names, hours, hubs, periods, hasStops }: FillTask) {
    this.firstRowAt = new Float64Array(names.length).fill(Infinity)
    this.names = new ByteDictionary(names)
    this.hours = new ByteDictionary(hours)
    this.hubs = new ByteDictionary(hubs)
    this.periods = periods
    this.hasStops = hasStops
  }

  fill(lines: Buffer, segment: number): FillOutcome {
    const { names, hours, hubs, hasStops } = this
    const words = new DataView(lines.buffer, lines.byteOffset, lines.length)
    // Most lines start with the same key (scenario and hour) as the line before, which saves looking it up.
    let [keyStart, keyLength, first, hub] = [0, 0, 0, -1]
    let period = this.periods[0]
    for (let at = 0; at < lines.length; at++) {
      if (lines[at] === LF || lines[at] === CR) continue
      if (keyLength === 0 || !isSame(words, keyStart, at, keyLength)) {
        const scenario = names.find(lines, at, 0)
        const hour = scenario < 0 ? -1 : hours.find(lines, names.end + 1, 0)
        if (hour < 0) return 'not-surveyed'
        this.firstRowAt[scenario] = Math.min(this.firstRowAt[scenario], segment * 2 * SEGMENT_BYTES + at)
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
      if (!(pickups + deliveries + volumeM3 <= MAX_DEMAND) || lines[at] !== LF) return 'unusual'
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
