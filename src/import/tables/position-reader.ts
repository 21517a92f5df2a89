import type { Position } from '../../model/geography'
import type { Mapping } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { quoted, type SheetValue } from '../../model/sheet-text'
import type { Assignment } from '../mapping/assignment'
import type { SheetColumn } from '../mapping/column'
import type { ProblemLog } from '../problem-log'
import { parseCoordinate, parsePair } from '../values/coordinates'
import { parseWrittenNumber } from '../values/numbers'
import { loadProjection } from '../values/projection'
import type { RowReader } from './row-reader'

/** The current row's position. A part is undefined if blank, and NaN if it cannot be read. */
export type PositionReader = (reader: RowReader) => Partial<Position>

/** Whether most of a column's numbers are larger than this. */
const exceeds = (numbers: readonly number[], size: number): boolean =>
  numbers.filter((number) => Math.abs(number) > size).length > numbers.length / 2
const isWithin = (numbers: readonly number[], size: number): boolean => numbers.every((n) => Math.abs(n) <= size)
/** Past this, a coordinate is metres or feet, and not a mistyped number of degrees. */
const PROJECTED = 1000
/** Under "Longitude (W)", 73.9 is -73.9. */
const SOUTH_OR_WEST = /^(?:lat|lon).*[^\p{L}/](?:[sw]|south|west)\W*$/iu

/** Settles the order and the system of a table's coordinates. Undefined if it has none, or a question is open. */
export async function positionReader(
  found: Assignment,
  mapping: Mapping,
  log: ProblemLog,
): Promise<PositionReader | undefined> {
  const [pair, lat, lon] = [found.get('position'), found.get('lat'), found.get('lon')]
  const axes = pair ? pairAxes(pair, mapping, log) : lat && lon && columnAxes(found, lat, lon, log)
  if (!axes) return undefined
  const column = pair ?? (lat as SheetColumn)
  const projection = mapping.crs === undefined ? undefined : await loadProjection(mapping.crs)
  const option = { option: 'crs', example: msg('mapping.example-crs') } as const
  if (mapping.crs !== undefined && !projection) {
    const text = msg('mapping.unknown-crs', { crs: quoted(mapping.crs) })
    log.note('error', { text, ...option })
    return undefined
  }
  if (axes.isProjected && (!projection || projection.isInDegrees)) {
    const text = msg('mapping.projected', { value: quoted(column.values[0]) })
    log.note('question', { text, ...option }, { column: column.heading })
    return undefined
  }
  if (!projection) return axes.read
  if (!axes.isProjected && !projection.isInDegrees) {
    log.note('warning', msg('mapping.crs-not-applied', { crs: mapping.crs }), { column: column.heading })
    return axes.read
  }
  return (reader) => {
    const { lat: north, lon: east } = axes.read(reader)
    const isWhole = north !== undefined && east !== undefined && !Number.isNaN(north + east)
    return isWhole
      ? projection.toPosition(east, north)
      : { lat: north && (Number.isNaN(north) ? NaN : 0), lon: east && (Number.isNaN(east) ? NaN : 0) }
  }
}

/** Reads northing as `lat` and easting as `lon`, in the file's own units. */
interface Axes {
  readonly isProjected: boolean
  readonly read: PositionReader
}

function columnAxes(found: Assignment, lat: SheetColumn, lon: SheetColumn, log: ProblemLog): Axes {
  const [norths, easts] = [lat, lon].map(({ values }) => values.flatMap((value) => parseCoordinate(value) ?? []))
  const isProjected = exceeds(norths, PROJECTED) || exceeds(easts, PROJECTED)
  const isSwapped = norths.length > 1 && exceeds(norths, 90) && isWithin(norths, 180) && isWithin(easts, 90)
  if (isSwapped && found.choices.get('lat')?.by !== 'mapping') {
    found.choices.set('lat', { column: lon, by: 'values' }).set('lon', { column: lat, by: 'values' })
    const message = msg('mapping.axes-swapped', { other: quoted(lon.heading) })
    log.note('warning', message, { column: lat.heading })
  }
  const coordinate = (reader: RowReader, column: SheetColumn): number | undefined => {
    const value = reader.value(column)
    const number = typeof value === 'string' ? parseWrittenNumber(value) : undefined
    if (number) reader.numbers.learn(number, column)
    // 664.157 is no easting, but 664157 is.
    if (isProjected && number?.unit === '' && !Number.isNaN(number.point + number.comma)) {
      return Math.abs(number.point) > Math.abs(number.comma) ? number.point : number.comma
    }
    if (value === undefined) return undefined
    const read = parseCoordinate(value) ?? NaN
    return SOUTH_OR_WEST.test(column.written) ? -Math.abs(read) : read
  }
  const [north, east] = [found.get('lat') as SheetColumn, found.get('lon') as SheetColumn]
  return { isProjected, read: (reader) => ({ lat: coordinate(reader, north), lon: coordinate(reader, east) }) }
}

function pairAxes(column: SheetColumn, mapping: Mapping, log: ProblemLog): Axes {
  const pairs = column.values.flatMap((value) => parsePair(value) ?? [])
  const [firsts, seconds] = [pairs.map(({ first }) => first), pairs.map(({ second }) => second)]
  const isProjected = exceeds(firsts, PROJECTED) || exceeds(seconds, PROJECTED)
  const byValues = isProjected
    ? undefined
    : exceeds(firsts, 90)
      ? 'lonlat'
      : exceeds(seconds, 90)
        ? 'latlon'
        : undefined
  const axis = column.sense.meanings.find((meaning) => ['lat', 'lon', 'x', 'y'].includes(meaning))
  const byHeading = axis && (axis === 'lat' || axis === 'y' ? 'latlon' : 'lonlat')
  const settled = mapping.axis_order ?? byValues ?? pairs[0]?.order ?? byHeading
  // Maps and GPS units put the latitude first. Grids and GeoJSON's square brackets put it second.
  const order = settled ?? (isProjected || String(column.values[0]).startsWith('[') ? 'lonlat' : 'latlon')
  if (!settled && pairs.length > 0) {
    const choices = (['latlon', 'lonlat'] as const).map((axis_order) => ({
      label: msg(`mapping.axis_order.${axis_order}`),
      answer: { axis_order },
    }))
    const text = msg('mapping.usual-axis-order', { value: quoted(column.values[0]), order })
    const example = order === 'latlon' ? 'lonlat' : 'latlon'
    log.note('warning', { text, option: 'axis_order', example, choices }, { column: column.heading })
  }
  const positionOf = (value: SheetValue): Position => {
    const { first, second, order: own } = parsePair(value) ?? { first: NaN, second: NaN }
    const isLatFirst = (mapping.axis_order ?? byValues ?? own ?? order) === 'latlon'
    return isLatFirst ? { lat: first, lon: second } : { lat: second, lon: first }
  }
  return {
    isProjected,
    read: (reader) => (reader.value(column) === undefined ? {} : positionOf(reader.written(column))),
  }
}
