/** What a heading, a title or a column of zones says about times: their zone, their format, the span that they stand for. */
import { fold, type SheetValue } from '../../model/sheet-text'
import { offsetOf, type DateOrder } from './times'

/** Minutes ahead of UTC, or a name such as `Europe/Paris`. */
export type Zone = number | string

export type PeriodUnit = 'week' | 'month'

/** People write CET all the year round, so each stands for a place's clock rather than for an offset. */
const ABBREVIATIONS = new Map(
  Object.entries({
    'Europe/Berlin': 'CET CEST MEZ MESZ',
    'Europe/Athens': 'EET EEST',
    'Europe/London': 'BST WET WEST',
    'America/New_York': 'ET EST EDT',
    'America/Chicago': 'CT CDT',
    'America/Denver': 'MDT',
    'America/Los_Angeles': 'PT PST PDT',
    'Asia/Tokyo': 'JST KST',
    'Australia/Sydney': 'AEDT',
  }).flatMap(([zone, names]) => names.split(' ').map((name) => [name, zone] as const)),
)
const UTC = /(?:(?<![A-Z])(?:UTC|GMT)|(?<![A-Za-z])(?:utc|gmt|[Zz]ulu)|Utc|Gmt)(?![A-Za-z]) ?([+-] ?\d\d?(?::?\d\d)?)?/
const PLACE = /\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US)(?:\/[\w+-]+)+/
const BRACKETED = /[([](Z|[+-]\d\d:?\d\d|[A-Z]{1,3}[TZ])[)\]]/
const DATE_FORMAT = /\b(?:(dd?|tt|jj|gg)[-/. ]?mm?|mm?[-/. ]?dd?)(?:[-/. ]?(?:y+|j+|a+))?\b|\byyyy[-/.]?mm[-/.]?dd\b/i
const NOTES = [
  UTC,
  PLACE,
  BRACKETED,
  DATE_FORMAT,
  /(?<![a-z])(?:hh?[:.]?mm(?:[:.]?ss)?|(?:12|24)[ -]?h(?:our|r)?|epoch|unix|ms|millis(?:econds)?)(?![a-z])/i,
  /[([](?:s|sec|seconds|decimal)[)\]]|(?<![a-z])(?:local|lokal)(?=[)\]]?$|[ _]?(?:time|date))|Local$/i,
]

/** "Arrived" for "Arrived (UTC+1, dd/mm/yyyy)". */
export function withoutTimeNotes(heading: string): string {
  return NOTES.reduce((text, note) => text.replace(note, ' '), heading)
}

/** The zone that a heading or a title names. */
export function zoneIn(text: string): Zone | undefined {
  const utc = UTC.exec(text)
  const zone = PLACE.exec(text)?.[0] ?? (utc ? `UTC${utc[1] ?? ''}` : BRACKETED.exec(text)?.[1])
  return zone === undefined ? undefined : parseZone(zone)
}

/** A value in a column of zones. A bare number is in hours, minutes or seconds, as its size shows. */
export function parseZone(value: SheetValue): Zone | undefined {
  const text = String(value).replace('−', '-').replaceAll(' ', '')
  if (/^(?:Z|UTC|GMT|(?:UTC|GMT)[+-]\d\d?(?::?\d\d)?|[+-]\d\d?:\d\d|[+-][01]\d[034][05])$/i.test(text)) {
    const offset = offsetOf(text.toUpperCase())
    return Number.isNaN(offset) ? undefined : offset
  }
  if (/^[+-]?\d+(?:[.,]\d+)?$/.test(text)) {
    const size = Number(text.replace(',', '.'))
    const minutes = Math.abs(size) <= 14 ? 60 * size : Math.abs(size) <= 14 * 60 ? size : size / 60
    return minutes % 15 === 0 && Math.abs(minutes) <= 14 * 60 ? minutes : undefined
  }
  return ABBREVIATIONS.get(text) ?? (PLACE.test(text) && isKnownPlace(text) ? text : undefined)
}

function isKnownPlace(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en-US', { timeZone }))
  } catch {
    return false
  }
}

/** The order in a heading such as "Date (MM/DD/YYYY)". */
export function dateOrderIn(heading: string): DateOrder | undefined {
  const [format, day] = DATE_FORMAT.exec(heading) ?? []
  if (format === undefined || /^y/i.test(format)) return undefined
  return day ? 'dmy' : 'mdy'
}

/** A heading as folded words, with "hourEnding" as two. */
export const wordsOf = (heading: string): string => fold(heading.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))

const END =
  /\b(?:end(?:s|ed|ing)?|he|w e|until|till|to|bis|fin|final|hasta|fine|fim|tot|eind\w*|koniec|konec|slut\w*|\w*ende)\b|конец|окончан|结束|截止|終了|종료/
const START = /\b(?:start\w*|\w*begin\w*|from|von|ab|debut|desde|inicio|inizio|van|od)\b|начал|开始|開始|시작/
const UNITS: Record<PeriodUnit, RegExp> = {
  week: /\b(?:(?:iso|year)?week(?:ly|no|nr|num|nummer)?|wk|[ck]w|w [ec]|\w*woche(?:nende|nbeginn)?|semaine|semana|settimana|tydzien|tyden|vecka|uge|uke|viikko)\b|недел|^(?:周|週|주|주차)$/,
  month: /\b(?:(?:year)?month(?:ly)?|monat|mois|mes|mese|maand|miesiac|mesic|manad|kuukausi)\b|месяц|^(?:年?月份?|월)$/,
}

/** Which edge of its interval a heading such as "Hour ending" says that a time is. */
export function edgeIn(heading: string): 'start' | 'end' | undefined {
  const words = wordsOf(heading)
  return START.test(words) ? 'start' : END.test(words) ? 'end' : undefined
}

export function periodUnitIn(heading: string): PeriodUnit | undefined {
  const words = wordsOf(heading)
  if (/\b(?:day|jour|dia|giorno|dzien)\b/.test(words)) return undefined
  return UNITS.week.test(words) ? 'week' : UNITS.month.test(words) ? 'month' : undefined
}
