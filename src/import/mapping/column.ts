import { fold, isNoValue, tidy, type SheetValue } from '../../model/sheet-text'
import type { FieldKind } from '../../model/table-fields'
import { weekdayNamed } from '../values/calendar-names'
import { clockFormOf, damageOf, parseClockIn } from '../values/clock-forms'
import { parseCoordinate, parsePair } from '../values/coordinates'
import { parseWrittenNumber } from '../values/numbers'
import { withoutTimeNotes } from '../values/time-notes'
import { parseTime } from '../values/times'
import { senseOf, type ParsedHeading } from './headings'
import type { Meaning } from './vocabulary'

/** The share of a column's values that must be of a kind. The rest may be mistakes, or a row of totals. */
const MIN_SHARE_OF_KIND = 0.6
const VALUES_TO_JUDGE = 100
const WHEN: readonly Meaning[] = ['date', 'time', 'hour', 'arrived', 'left', 'pickup', 'delivery', 'received', 'scan']

export const isNumber = (value: SheetValue): boolean =>
  typeof value === 'number' || parseWrittenNumber(value)?.unit === ''
/** A date that is written as one, as opposed to a number that could be one. */
export const isWrittenTime = (value: SheetValue): boolean => !isNumber(value) && parseTime(value) !== undefined

const IS_OF_KIND: Record<Exclude<FieldKind, 'clock'>, (value: SheetValue) => boolean> = {
  id: (value) => !parsePair(value) && !isWrittenTime(value),
  text: (value) => !parsePair(value),
  number: (value) => typeof value === 'number' || parseWrittenNumber(value) !== undefined,
  coordinate: (value) => parseCoordinate(value) !== undefined,
  position: (value) => parsePair(value) !== undefined && !isWrittenTime(value),
  date: (value) => parseTime(value) !== undefined,
  time: (value) => parseTime(value) !== undefined,
  weekday: (value) => isNumber(value) || weekdayNamed(String(value)) !== undefined,
}

/** A note such as "(UTC+1)" or "(hhmm)" adds nothing to what a time is the time of. */
function senseWithoutNotes(heading: string): ParsedHeading {
  const plain = withoutTimeNotes(heading)
  const sense = senseOf(plain)
  const isOfTime = sense.meanings.some((meaning) => WHEN.includes(meaning))
  return plain === heading || isOfTime ? sense : senseOf(/^hh?mm(?:ss)?$/i.test(heading) ? 'time' : heading)
}

/** A column of a file: its heading, and what its first values look like. */
export class SheetColumn {
  readonly sense: ParsedHeading
  /** Those of the first rows that are not blank. */
  readonly values: readonly SheetValue[]
  private isClock?: (value: SheetValue) => boolean
  private readonly verdicts = new Map<unknown, boolean>()

  constructor(
    readonly index: number,
    /** Unique in its table. */
    readonly heading: string,
    /** As the file has it, which may be blank or the same as another's. */
    readonly written: string,
    sample: readonly SheetValue[],
    /** From a row of units under the headings. */
    readonly unit?: string,
  ) {
    this.sense = senseWithoutNotes(written)
    this.unit ||= this.sense.unit
    this.values = sample
      .map((value) => (typeof value === 'number' ? value : tidy(value)))
      .filter((value) => typeof value === 'number' || !isNoValue(value))
  }

  /** Whether its heading is this field's own name, give or take case and punctuation. */
  isNamed(field: string): boolean {
    return fold(this.written).replaceAll(' ', '') === field.replaceAll('_', '')
  }

  means(...meanings: Meaning[]): boolean {
    return meanings.some((meaning) => this.sense.meanings.includes(meaning))
  }

  holds(kind: FieldKind): boolean {
    return this.mostly(kind === 'clock' ? (this.isClock ??= this.clockTest()) : IS_OF_KIND[kind])
  }

  private clockTest(): (value: SheetValue) => boolean {
    // 45010 is a serial date, unless other values show that it is 04:50:10.
    const serials = this.values.filter((value) => /^[3-5]\d{4}(?:[.,]|$)/.test(String(value)))
    if (serials.length >= MIN_SHARE_OF_KIND * this.values.length && !this.means('hour')) {
      const days = serials.map((value) => parseInt(String(value)))
      if (Math.max(...days) - Math.min(...days) < 4000 || this.means('date')) return () => false
    }
    const form = clockFormOf(this.values)
    return (value) => !damageOf(value) && parseClockIn(form, value) !== undefined
  }

  /** False for a column with no values. */
  mostly(test: (value: SheetValue) => boolean): boolean {
    if (!this.verdicts.has(test)) {
      const step = Math.ceil(this.values.length / VALUES_TO_JUDGE)
      const judged = this.values.filter((_, at) => at % step === 0)
      this.verdicts.set(test, judged.length > 0 && judged.filter(test).length >= MIN_SHARE_OF_KIND * judged.length)
    }
    return this.verdicts.get(test) as boolean
  }

  /** 1 where no value repeats. */
  get shareDistinct(): number {
    return this.values.length === 0 ? 1 : new Set(this.values).size / this.values.length
  }
}
