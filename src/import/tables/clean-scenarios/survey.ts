import { timeOf, type Minute } from '../../../model/calendar'
import { LIMITS } from '../../../model/limits'
import type { ScenarioFrame } from '../read-scenarios'
import { checkScenarioSize } from '../scenario-grid'
import { ByteDictionary, fieldEnd } from './byte-dictionary'
import { SEGMENT_BYTES, SegmentReader, type RowRange } from './segments'

const [LF, CR] = [10, 13]
/**
 * A skim skips this many bytes for each hub between the lines that it reads, so it sees each hour of a scenario several
 * times.
 */
const SKIM_BYTES_PER_HUB = 8
/** After two scenarios with no new hour, a skim reads only this many short probes in each further scenario. */
const PROBES_PER_SCENARIO = 4
const PROBE_BYTES = 512

/** A first pass over the file. It finds the scenarios' names, in order, and its hours as they are written. */
export class Survey {
  readonly names = new Set<string>()
  readonly hours = new Map<string, Minute>()
  private knownNames = new ByteDictionary([])
  private knownHours = new ByteDictionary([])
  private unindexed = 0

  constructor(
    private readonly file: string,
    private readonly frame: ScenarioFrame,
  ) {}

  /** Looks at every line, or skims them. Returns false at a line that is not clean. */
  take(body: RowRange, isSkim: boolean): boolean {
    const segments = new SegmentReader(body)
    const skip = isSkim ? SKIM_BYTES_PER_HUB * this.frame.hubIds.length : 0
    let [twoScenarioBytes, lastNewHour] = [Infinity, body.start]
    for (let from = body.start; from < body.end;) {
      const stride = Math.ceil(twoScenarioBytes / 2 / PROBES_PER_SCENARIO)
      const isProbe = isSkim && from - lastNewHour > twoScenarioBytes && stride > 16 * PROBE_BYTES
      const lines = segments.linesFrom(from, isProbe ? PROBE_BYTES : SEGMENT_BYTES)
      if (!lines) return false
      for (let at = 0; at < lines.length; at = lines.indexOf(LF, at + skip) + 1 || lines.length) {
        const hourCount = this.hours.size
        if (!this.note(lines, at)) return false
        if (this.hours.size > hourCount) lastNewHour = from + at
        if (this.names.size > 2) twoScenarioBytes = Math.min(twoScenarioBytes, from + at - body.start)
      }
      from += isProbe ? stride : SEGMENT_BYTES
    }
    return this.names.size > 0
  }

  private note(lines: Buffer, at: number): boolean {
    const { names, hours, knownNames, frame } = this
    if (lines[at] === LF || lines[at] === CR) return true
    if (knownNames.find(lines, at, 0) >= 0 && this.knownHours.find(lines, knownNames.end + 1, 0) >= 0) return true
    const nameEnd = fieldEnd(lines, at)
    const name = lines.toString('utf8', at, nameEnd)
    const hour = lines.toString('utf8', nameEnd + 1, fieldEnd(lines, nameEnd + 1))
    const minute = hours.get(hour) ?? minuteOf(hour, frame)
    if (minute === undefined || !(names.has(name) || /^[\p{L}\p{N}_](?:[\w .-]*\w)?$/u.test(name))) return false
    checkScenarioSize(this.file, names.add(name).size, hours.set(hour, minute).size, frame.hubIds.length)
    // Indexed again only now and then, or a file with many keys would take quadratic time.
    if (++this.unindexed < names.size + hours.size) return true
    this.knownNames = new ByteDictionary([...names])
    this.knownHours = new ByteDictionary([...hours.keys()])
    this.unindexed = 0
    return true
  }
}

/** Undefined unless it is the start of a period, written plainly. */
function minuteOf(hour: string, { periodHours }: ScenarioFrame): Minute | undefined {
  const minute = Date.parse(`${hour.replace(' ', 'T')}Z`) / 60_000
  const isPeriod = minute % (60 * periodHours) === 0 && /^\d{4}.{6}[T ]\d\d:00(?::00)?$/.test(hour)
  const year = Number(hour.slice(0, 4))
  const isInRange = year >= LIMITS.firstYear && year <= LIMITS.lastYear
  return isPeriod && isInRange && timeOf(minute).startsWith(hour.slice(0, 10)) ? minute : undefined
}
