/** Joins a year, a month and a day in three columns into one of dates, and an hour and a minute into one of times. */
import { fold, isNoValue, tidy, type SheetValue } from '../../model/sheet-text'
import type { Sheet } from '../sheets/sheet'
import { monthNamed } from '../values/calendar-names'
import { columnHeaded } from './assignment'
import { isWrittenTime, SheetColumn } from './column'
import { isTotals, type SheetTable } from './table'

type Part = 'year' | 'month' | 'day' | 'hour' | 'minute'

/** Folded, as headings are. */
const WORDS: Record<Part, RegExp> = {
  year: /^(?:year|yr|yyyy|yy|jahr|annee|an|ano|anno|jaar|rok|ar|vuosi|год|年|년|연도)$/,
  month: /^(?:month|mon|mo|mm|monat|mois|mes|mese|maand|miesiac|mesic|manad|kuukausi|месяц|月|월)$/,
  day: /^(?:day|dd|dom|mday|mdate|date|tag|jour|dia|giorno|dag|dzien|den|paiva|день|日|일)$/,
  hour: /^(?:hour|hr|hh|stunde|heure|hora|ora|uur|godzina|hodina|timme|tunti|час|時|时|시)$/,
  minute: /^(?:minute|min|mi|mm|minuto|minuut|minuta|minut|minuutti|минута|分|분)$/,
}
const RANGES: Record<Part, readonly [number, number]> = {
  year: [1000, 9999],
  month: [1, 12],
  day: [1, 31],
  hour: [0, 24],
  minute: [0, 59],
}

interface Join {
  /** What the joined column is, as a word of a heading. */
  readonly noun: string
  readonly parts: readonly Part[]
  readonly separator: string
}

const DATE: Join = { noun: 'date', parts: ['year', 'month', 'day'], separator: '-' }
const CLOCK: Join = { noun: 'time', parts: ['hour', 'minute'], separator: ':' }

/** NaN for what cannot be that part. A year of two digits lies in 1970–2069. */
function numberOf(part: Part, value: SheetValue): number {
  const text = tidy(value)
  let number = /^\d+(?:\.0+)?$/.test(text) ? Number(text) : part === 'month' ? (monthNamed(text) ?? NaN) : NaN
  if (part === 'year' && text.length === 2) number += number < 70 ? 2000 : 1900
  return number >= RANGES[part][0] && number <= RANGES[part][1] ? number : NaN
}

/** The columns that hold a part, each with the rest of its heading: "arrival" for "Arrival year". */
function columnsOf(part: Part, columns: readonly SheetColumn[]): { column: SheetColumn; rest: string }[] {
  return columns.flatMap((column) => {
    const words = fold(column.written.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
      .replace(/\bday of (?:the )?month\b/, 'day')
      .replace(/\bhour of (?:the )?day\b/, 'hour')
      .split(' ')
    const rest = words.filter((word) => !WORDS[part].test(word))
    if (rest.length === words.length || !column.mostly((value) => !Number.isNaN(numberOf(part, value)))) return []
    return [{ column, rest: rest.filter((word) => !/^(?:name|no|nr|num|number)$/.test(word)).join(' ') }]
  })
}

/** Whether a column is headed as that part and nothing else, but for which time it belongs to. */
export function holdsPart(part: Part, column: SheetColumn): boolean {
  const [found] = columnsOf(part, [column])
  return found !== undefined && (found.rest === '' || (column.means('arrived', 'left') && !found.rest.includes(' ')))
}

/** Leaves alone a date that the file also has whole, and any column that the mapping names, in `mapped`. */
export function joinDateParts(table: SheetTable, mapped: readonly string[]): SheetTable {
  const named = new Set(mapped.map((heading) => columnHeaded(table.columns, heading)))
  const columns = table.columns.filter((column) => !named.has(column))
  const years = columnsOf('year', columns)
  if (years.length === 0) return table
  const hasWhole = table.columns.some(
    (column) => !column.means('other', 'created', 'opens') && !column.holds('clock') && column.mostly(isWrittenTime),
  )
  if (hasWhole) return table
  let joined = table
  for (const { rest } of years) {
    for (const join of [DATE, CLOCK]) {
      const open = joined.columns.filter(({ heading }) => columns.some((column) => column.heading === heading))
      const found = join.parts.map((part) => columnsOf(part, open).filter((one) => one.rest === rest))
      const parts = found.flat().map(({ column }) => column)
      if (found.some((some) => some.length !== 1) || new Set(parts).size < parts.length) break
      joined = withJoined(joined, join, parts, `${rest} ${join.noun}`.trim())
    }
  }
  return joined
}

/** The joined column stands in place of the first part, and the others go. */
function withJoined(table: SheetTable, join: Join, parts: readonly SheetColumn[], meaning: string): SheetTable {
  const [first, ...others] = parts
  const gone = others.map(({ index }) => index)
  const textOf = (values: readonly SheetValue[]): string => {
    const numbers = parts.map(({ index }, at) => numberOf(join.parts[at], values[index] ?? ''))
    if (!numbers.some(Number.isNaN))
      return numbers.map((number) => String(number).padStart(2, '0')).join(join.separator)
    // As written, for the message, and joined so that it cannot pass for a time.
    const texts = parts.map(({ index }) => tidy(values[index] ?? ''))
    if (texts.every(isNoValue)) return ''
    return texts.slice(1).every((text) => text === '') && /^\p{L}/u.test(texts[0]) ? texts[0] : texts.join(' | ')
  }
  // Rows mostly come in order of time, so a row often has the date of the one before.
  let last: { values: readonly SheetValue[]; text: string } | undefined
  const rewrite = (values: readonly SheetValue[]): SheetValue[] => {
    if (!last || parts.some(({ index }) => values[index] !== last?.values[index]))
      last = { values, text: textOf(values) }
    const row: SheetValue[] = []
    for (let index = 0; index < Math.max(values.length, first.index + 1); index++) {
      if (!gone.includes(index)) row.push(index === first.index ? last.text : (values[index] ?? ''))
    }
    return row
  }
  const kept = table.columns.filter(({ index }) => !gone.includes(index))
  const sample = table.sample.map(({ row, values }) => ({ row, values: rewrite(values) }))
  const body = sample.filter(({ values }) => !isTotals(values))
  const columns = kept.map((column, index) => {
    const values = body.map((row) => row.values[index] ?? '')
    return column === first
      ? new SheetColumn(index, parts.map(({ heading }) => heading).join(' + '), meaning, values)
      : new SheetColumn(index, column.heading, column.written, values, column.unit)
  })
  const sheet: Sheet = {
    ...table.sheet,
    percentageAt: (row, column) => table.sheet.percentageAt?.(row, kept[column].index),
    scan: (visit) => table.sheet.scan((values, row) => visit(rewrite(values), row)),
  }
  return { ...table, sheet, columns, sample }
}
