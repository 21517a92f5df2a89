import { fold } from '../../model/sheet-text'
import { monthNamed } from '../values/calendar-names'
import { isWrittenTime } from './column'
import { senseOf } from './headings'

/** Whether a sheet's title or a group's label is a stretch of time: "Nov", "KW 45", "2026". */
export function namesPeriod(title: string): boolean {
  const words = fold(title).split(/ |(?<=\p{L})(?=\d)/u)
  const isPeriod = (word: string): boolean =>
    /^(?:(?:19|20)\d\d|[qw]|wk|cw|\d+[月월])$/.test(word) ||
    senseOf(word).meanings.includes('calendar') ||
    monthNamed(word) !== undefined
  return isWrittenTime(title) || words.some(isPeriod)
}
