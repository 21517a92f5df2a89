/** Joins degrees, minutes, seconds and a hemisphere, each in a column of its own, into one column for each axis. */
import { fold, isNoValue, tidy, type SheetValue } from '../../model/sheet-text'
import type { Sheet } from '../sheets/sheet'
import { parseCoordinate } from '../values/coordinates'
import { SheetColumn } from './column'
import { senseOf } from './headings'
import { isTotals, type SheetTable } from './table'

type Axis = 'lat' | 'lon'
type Part = 'degrees' | 'minutes' | 'seconds' | 'side'

/** Folded, as headings are. */
const WORDS: Record<Part, RegExp> = {
  degrees: /^(?:d|dd|g|deg\w*|grad\w*|graus?|graden|stop\w*|stup\w*|st|град\w*|градусы|度|도)$/,
  minutes: /^(?:m|mm|min|mins|minut\w*|primi|мин|минуты|分|분)$/,
  seconds: /^(?:s|ss|sec|secs|se[ck][ou]nd\w*|sek|seg|segundos?|сек|секунды|秒|초)$/,
  side: /^(?:h|hem\w*|emisfero|halbkugel|polkula|dir\w*|richtung|ref|sign|side|orient\w*|ns|ew|we|eo|ow|[nsewo])$/,
}
const SYMBOLS = [
  [/["″”]|''/g, ' sec '],
  [/(?<!\p{L})['′’]|['′’](?!\p{L})/gu, ' min '],
  [/[°º]/g, ' deg '],
  [/(\p{Ll})(\p{Lu})/gu, '$1 $2'],
  [/(?<![纬緯经経經위경])[度分秒도분초]$/gu, ' $&'],
  [/\b(lat(?:itude)?|lon(?:g(?:itude)?)?|lng)(deg|min|sec|hem|dir|ref|[dms])\b/gi, '$1 $2'],
] as const
const SIDES = {
  N: /^(?:n|north|nord|norte|noord|с|сш|с ш|北|北緯|北纬)$/,
  S: /^(?:s|z|south|sud|sued|sur|sul|zuid|ю|юш|ю ш|南|南緯|南纬)$/,
  E: /^(?:e|l|east|est|este|leste|ost|oost|в|вд|в д|東|东|東経|东经)$/,
  W: /^(?:w|west|ouest|oeste|ovest|з|зд|з д|西|西経|西经)$/,
  /** East in German and Dutch, and west in French, Spanish, Italian and Portuguese. */
  O: /^o$/,
}
type Side = keyof typeof SIDES

const sideOf = (value: SheetValue): Side | undefined =>
  (Object.keys(SIDES) as Side[]).find((side) => SIDES[side].test(fold(tidy(value))))
const sizeOf = (value: SheetValue): number =>
  Math.abs(
    Number(
      tidy(value)
        .replace(/[°º'′’"″”]/g, '')
        .replace(',', '.'),
    ),
  )
const isWholeDegrees = (value: SheetValue): boolean => Number.isInteger(sizeOf(value)) && sizeOf(value) <= 180
const isSixtieths = (value: SheetValue): boolean => sizeOf(value) <= 60
const isSide = (value: SheetValue): boolean => sideOf(value) !== undefined

interface Heading {
  readonly column: SheetColumn
  readonly words: readonly string[]
  readonly axis?: Axis
}

interface Join {
  readonly axis?: Axis
  readonly degrees: SheetColumn
  readonly minutes?: SheetColumn
  readonly seconds?: SheetColumn
  readonly side?: SheetColumn
}

function axisIn(text: string): Axis | undefined {
  const { meanings } = senseOf(text)
  return (['lat', 'lon'] as const).find((axis) => meanings.includes(axis))
}

/** A heading takes its axis from its own words, or else from a heading above that spans it. */
function headingsOf({ columns, preamble, headerRow }: SheetTable): Heading[] {
  const above = preamble.find(({ row }) => row === headerRow - 1)?.values ?? []
  let group = ''
  return columns.map((column) => {
    group = tidy(above[column.index] ?? '') || group
    const spaced = SYMBOLS.reduce((text, [symbol, word]) => text.replace(symbol, word), column.written)
    const words = fold(`${spaced} ${column.unit ?? ''}`).split(' ')
    return { column, words: words.filter(Boolean), axis: axisIn(spaced) ?? axisIn(group) }
  })
}

function findJoins(table: SheetTable): Join[] {
  const headings = headingsOf(table)
  const taken = new Set<Heading>()
  const names = ({ words }: Heading, part: Part): boolean => words.some((word) => WORDS[part].test(word))
  return headings.flatMap((first, at) => {
    const isLaterPart = first.words.length > 1 && (names(first, 'minutes') || names(first, 'seconds'))
    if (taken.has(first) || !(first.axis || names(first, 'degrees')) || !first.column.holds('coordinate')) return []
    if (
      isLaterPart &&
      !names(first, 'degrees') &&
      first.column.mostly(isSixtieths) &&
      !first.column.mostly(isWholeDegrees)
    )
      return []
    const { axis } = first
    let last = at
    /** A part stands next in line, or anywhere if its heading names the axis too. */
    const take = (part: Part, holds: (value: SheetValue) => boolean, places: number[]): SheetColumn | undefined => {
      const fits = (other: Heading, place: number): boolean => {
        if (other === first || taken.has(other) || (other.axis && other.axis !== axis)) return false
        const isUnnamed = other.words.length === 0 || other.column.written === first.column.written
        const isOfAxis = axis !== undefined && other.axis === axis
        const isNext = places.includes(place)
        const isNamed = names(other, part) && (part === 'side' || !other.column.means('modules'))
        return (isNamed ? isNext || isOfAxis : isNext && isUnnamed) && other.column.mostly(holds)
      }
      const place = headings.findIndex(fits)
      if (place < 0) return undefined
      taken.add(headings[(last = place)])
      return headings[place].column
    }
    const minutes = first.column.mostly(isWholeDegrees) ? take('minutes', isSixtieths, [last + 1]) : undefined
    const seconds = minutes && take('seconds', isSixtieths, [last + 1])
    const isOwnSide = (value: SheetValue): boolean =>
      isSide(value) && (!axis || 'NS'.includes(sideOf(value)!) === (axis === 'lat'))
    const side = take('side', isOwnSide, axis ? headings.map((_, place) => place) : [at - 1, last + 1])
    if (!minutes && !(side && axis)) return []
    taken.add(first)
    const sides = side?.values.flatMap((value) => sideOf(value) ?? [])
    const bySide = sides && ('NS'.includes(sides[0]) ? 'lat' : 'lon')
    return [{ axis: axis ?? bySide, degrees: first.column, minutes, seconds, side }]
  })
}

/** What O stands for, by the other letter in its column or by the heading's language. */
function meaningOfO({ degrees, side }: Join): Side {
  const sides = side?.values.map(sideOf) ?? []
  if (sides.includes('E') !== sides.includes('W')) return sides.includes('E') ? 'W' : 'E'
  const headings = fold(`${degrees.written} ${side?.written}`)
  if (/la?e?nge|lengte|\bo w\b|\bw o\b|richtung/.test(headings)) return 'E'
  return /longitud\b|longitudine|\be o\b|\bo e\b|hemisferio|grados|graus|degres/.test(headings) ? 'W' : 'O'
}

/** A row's coordinate in decimal degrees. Parts that make none are given as written, for the message. */
function joinerOf(join: Join): (values: readonly SheetValue[]) => SheetValue {
  const letterO = meaningOfO(join)
  return (values) => {
    const parts = [join.degrees, join.minutes, join.seconds, join.side]
    const texts = parts.map((column) => tidy(values[column?.index ?? -1] ?? ''))
    if (texts.every(isNoValue)) return ''
    const [degrees, minutes, seconds, letter] = texts
    const side = sideOf(letter) === 'O' ? letterO : sideOf(letter)
    const whole = join.minutes ? sizeOf(degrees || 'blank') : Math.abs(parseCoordinate(degrees) ?? NaN)
    const isSound =
      [minutes, seconds].every(isSixtieths) &&
      (!join.minutes || (Number.isInteger(whole) && minutes !== '')) &&
      (!join.side || (side !== undefined && side !== 'O'))
    const size = whole + sizeOf(minutes) / 60 + sizeOf(seconds) / 3600
    if (!isSound || Number.isNaN(size)) return texts.filter((_, at) => parts[at]).join(' | ')
    const isNegative = side === 'S' || side === 'W' || texts.some((text) => /^[-−]/.test(text))
    return `${isNegative ? '-' : ''}${size.toFixed(7)}`
  }
}

/** Each joined column stands in place of its degrees, and the other parts go. */
export function joinCoordinateParts(table: SheetTable): SheetTable {
  const joins = findJoins(table)
  if (joins.length === 0) return table
  const partsOf = ({ degrees, minutes, seconds, side }: Join): SheetColumn[] =>
    [degrees, minutes, seconds, side].filter((column) => column !== undefined)
  const gone = new Set(joins.flatMap((join) => partsOf(join).slice(1)))
  const kept = table.columns.filter((column) => !gone.has(column))
  const joiners = kept.map((column) => joins.filter(({ degrees }) => degrees === column).map(joinerOf)[0])
  const rewrite = (values: readonly SheetValue[]): SheetValue[] => [
    ...kept.map(({ index }, at) => joiners[at]?.(values) ?? values[index] ?? ''),
    ...values.slice(table.columns.length),
  ]
  const sample = table.sample.map(({ row, values }) => ({ row, values: rewrite(values) }))
  const body = sample.filter(({ values }) => !isTotals(values))
  const columns = kept.map((column, index) => {
    const values = body.map((row) => row.values[index])
    const join = joins.find(({ degrees }) => degrees === column)
    if (!join) return new SheetColumn(index, column.heading, column.written, values, column.unit)
    const heading = partsOf(join).map((part) => part.heading)
    // "Longitude (W)" keeps its meaning.
    const named = /\(([SW])\)/.exec(column.written)?.[0] ?? ''
    return new SheetColumn(index, heading.join(' + '), `${join.axis ?? ''} ${named}`.trim(), values)
  })
  const sheet: Sheet = {
    ...table.sheet,
    percentageAt: (row, column) => table.sheet.percentageAt?.(row, kept[column].index),
    scan: (visit) => table.sheet.scan((values, row) => visit(rewrite(values), row)),
  }
  return { ...table, sheet, columns, sample }
}
