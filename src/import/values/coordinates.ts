import type { SheetValue } from '../../model/sheet-text'
import { isMapLink, placeInLink } from './map-links'
import { parseWrittenNumber } from './numbers'

/** Two coordinates in the order that they were written, and that order if the notation fixes it. */
interface WrittenPair {
  readonly first: number
  readonly second: number
  readonly order?: 'latlon' | 'lonlat'
}

const PART = String.raw`(\d+(?:[.,]\d+)?)`
const DEGREES = new RegExp(
  String.raw`^([NSEW-]?) ?${PART} ?(?:[°ºo:d ] ?(?:${PART} ?(?:['′’:m ] ?(?:${PART} ?(?:"|″|′′|''|”)?)?)?)?)? ?([NSEW]?)$`,
)
const MAX_LENGTH = 120

/** Degrees or metres, with either decimal mark, or degrees, minutes and seconds such as 48°51'24"N. */
export function parseCoordinate(value: SheetValue): number | undefined {
  if (typeof value === 'number') return value
  const number = parseWrittenNumber(value)
  if (number && /^(?:|°|deg|degrees|m)$/.test(number.unit)) {
    // Of the two readings of 48.857, the smaller is the one with decimals.
    const readings = [number.point, number.comma].filter(Number.isFinite)
    return readings.sort((a, b) => Math.abs(a) - Math.abs(b))[0]
  }
  const [, before, ...rest] = (value.length <= MAX_LENGTH && DEGREES.exec(value.normalize('NFKC'))) || []
  const after = rest.pop()
  if (before === undefined || (before && after)) return undefined
  const parts = rest.filter((part) => part !== undefined).map((part) => Number(part.replace(',', '.')))
  const [degrees, minutes = 0, seconds = 0] = parts
  if (minutes >= 60 || seconds >= 60 || !parts.slice(0, -1).every(Number.isInteger)) return undefined
  return (/[SW-]/.test(before + after) ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600)
}

const WKT = /^(?:SRID=\d+;)? ?(?:MULTI)?POINT ?Z?M? ?\(+ ?([^\s()]+) +([^\s()]+)(?: [^()]+)? ?\)+$/i
const GEOJSON = /"coordinates" ?: ?\[ ?([^\s,]+) ?, ?([^\s,\]]+)/
/** Tried in turn, so that a decimal comma is not taken for the separator. */
const SEPARATORS = [/ ?[;|/] ?/, /, /, /(?<=[NSEW]) (?=\d)/, / (?=[NSEW] ?\d)/, / /, /,/]

/** WKT, GeoJSON, a link to a map, or two coordinates with something between them. */
export function parsePair(value: SheetValue): WrittenPair | undefined {
  if (typeof value === 'number') return undefined
  const place = isMapLink(value) ? placeInLink(value) : undefined
  if (place) return { first: place.lat, second: place.lon, order: 'latlon' }
  if (value.length > MAX_LENGTH) return undefined
  const [, x, y] = WKT.exec(value) ?? GEOJSON.exec(value) ?? []
  if (x !== undefined) return pairOf([x, y], 'lonlat')
  const text = value.replace(/^(?:[([] ?|geo:)| ?[)\]]$/g, '')
  // Without decimals or degrees, 48,85 is one number and not two.
  if (!/[.°]|\d,\d+\D+\d+,\d|\d{5}\D+\d{5}/.test(text) || /^[\d.]+,\d+$|^\d{1,3},\d{3}\.\d*$/.test(text))
    return undefined
  for (const separator of SEPARATORS) {
    const parts = text.split(separator)
    const order = /[NS]/.test(parts[0]) ? 'latlon' : /[EW]/.test(parts[0]) ? 'lonlat' : undefined
    const pair = parts.length === 2 ? pairOf(parts, order) : undefined
    if (pair) return pair
  }
  return undefined
}

function pairOf(parts: readonly string[], order: WrittenPair['order']): WrittenPair | undefined {
  const [first, second] = parts.map((part) => parseCoordinate(part.trim()))
  return first === undefined || second === undefined ? undefined : { first, second, order }
}
