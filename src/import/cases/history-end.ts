/** A quick look at where a history ends, so that a case with scenarios need not read years of it for that alone. */
import type { IsoDate } from '../../model/calendar'
import type { ByteSource } from '../sheets/source'
import type { TablePart } from './case-source'

const MAX_LINE_LENGTH = 1 << 20

/** True only if every row is seen to lie before `day`. False means unknown, and the history must then be read. */
export async function surelyEndsBefore(parts: readonly TablePart[], day: IsoDate): Promise<boolean> {
  for (const { mapping, open } of parts) {
    // A time with an offset may fall on another day by the depot's clock.
    if (mapping.time_zone !== undefined) return false
    for (const { text } of await open()) if (!text || !(await hasOnlyDatesBefore(text.source, day))) return false
  }
  return true
}

/** Whether each line after the first has a date written year-month-day, and none is `day` or later. */
async function hasOnlyDatesBefore(source: ByteSource, day: IsoDate): Promise<boolean> {
  const undated = /\n(?![^\n]*?-\d\d-\d\d|\r?\n)[^\n]*\n/
  const tooLate = datesFrom(day)
  let [rest, hasRows] = ['', false]
  const isEarly = (lines: string): boolean => !undated.test(lines) && !tooLate.test(lines)
  for await (const chunk of source.chunks()) {
    const text = rest + chunk.toString('latin1')
    const end = text.lastIndexOf('\n')
    if (end < 0 || text.length - end > MAX_LINE_LENGTH || !isEarly(text.slice(0, end + 1))) return false
    hasRows ||= text.indexOf('\n') < end
    rest = text.slice(end)
  }
  return hasRows && isEarly(`${rest}\n`)
}

/** Matches `day` and each later date, and anything like a date that does not begin with a year of four digits. */
function datesFrom(day: IsoDate): RegExp {
  const digits = day.replaceAll('-', '').split('')
  const asDate = (places: readonly string[]): string =>
    [places.slice(0, 4), places.slice(4, 6), places.slice(6)].map((part) => part.join('')).join('-')
  // A later date shares the first digits, and has a higher one next.
  const later = digits.flatMap((digit, at) =>
    digit === '9'
      ? []
      : asDate(digits.map((same, place) => (place < at ? same : place === at ? `[${Number(digit) + 1}-9]` : '\\d'))),
  )
  // The search stops only at a date's hyphens, and looks back from there.
  return new RegExp(`-\\d\\d-\\d\\d(?:(?<=${[day, ...later].join('|')})|(?<!\\d{4}-\\d\\d-\\d\\d))`)
}
