import { greatest } from 'd3-array'
import type { Position } from '../../model/geography'
import type { Mapping } from '../../model/import-mapping'
import { msg, type Message } from '../../model/message'
import { quoted, type SheetValue } from '../../model/sheet-text'
import type { Assignment } from '../mapping/assignment'
import type { SheetColumn } from '../mapping/column'
import type { ProblemLog } from '../problem-log'
import { parseCoordinate, parsePair } from '../values/coordinates'
import { parseWrittenNumber } from '../values/numbers'
import { isMapLink } from '../values/map-links'
import { loadProjection, type Projection } from '../values/projection'
import type { RowReader } from './row-reader'

/** The current row's position. A part is undefined if blank, and NaN if it cannot be read. `wanted` may say why. */
export type PositionReader = (reader: RowReader) => Partial<Position> & { readonly wanted?: Message }

/** Whether most of a column's numbers are larger than this. */
const exceeds = (numbers: readonly number[], size: number): boolean =>
  numbers.filter((number) => Math.abs(number) > size).length > numbers.length / 2
const isWithin = (numbers: readonly number[], size: number): boolean => numbers.every((n) => Math.abs(n) <= size)
/** Past this, a coordinate is metres or feet, and not a mistyped number of degrees. */
const PROJECTED = 1000
/** In place of a coordinate system: degrees and minutes run together, so that 5224.487 is 52° 24.487′. */
const NMEA = 'NMEA'
const SAMPLE_SIZE = 50
const GRID_AXIS = /(?:north|east|south|west)ing|wert|utm|\(m\)/i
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
  const place = { column: column.heading }
  const { crs } = mapping
  if (crs?.toUpperCase() === NMEA)
    return inMinutes(lat && lon && !pair ? (reader) => plainPosition(reader, lat, lon) : axes.read)
  const projection = crs === undefined ? undefined : await loadProjection(crs)
  const option = { option: 'crs', example: msg('mapping.example-crs') } as const
  if (typeof projection === 'string') {
    const text =
      projection === 'unknown'
        ? msg('mapping.unknown-crs', { crs: quoted(crs!) })
        : msg('position.unplaceable-crs', { crs: quoted(crs!), fault: projection })
    log.note('error', { text, ...option })
    return undefined
  }
  const value = quoted(column.values[0] ?? '')
  if (axes.isProjected && (!projection || projection.isInDegrees)) {
    if (lat && lon && haveLostPoints(lat, lon)) log.note('error', msg('position.lost-points', { value }), place)
    else if (lat && lon && mayBeMinutes(lat, 90) && mayBeMinutes(lon, 180)) {
      const choices = [{ label: msg('position.are-minutes'), answer: { crs: NMEA } }]
      log.note(
        'question',
        { text: msg('position.may-be-minutes', { value }), option: 'crs', example: NMEA, choices },
        place,
      )
    } else log.note('question', { text: msg('mapping.projected', { value }), ...option }, place)
    return undefined
  }
  if (lat && lon && haveLostMinutes(found, lat, lon)) log.note('error', msg('position.whole-degrees'), place)
  if (projection && !axes.isProjected && !projection.isInDegrees) {
    log.note('warning', msg('mapping.crs-not-applied', { crs }), place)
  } else if (projection) return projected(axes, projection, quoted(crs!), log, column)
  axes.warnOfOrder?.()
  return axes.read
}

/** Reads northing as `lat` and easting as `lon`, in the file's own units. */
interface Axes {
  readonly isProjected: boolean
  readonly read: PositionReader
  /** Those of the first rows. */
  readonly sample: readonly Position[]
  /** What says which axis is which: the planner, words such as Easting, or nothing but custom, as for X and Y. */
  readonly orderBy: 'mapping' | 'words' | 'custom'
  /** Reads them the other way round from now on. */
  swap(): void
  askOrder(): void
  warnOfOrder?(): void
}

/** The system's area settles the order of the axes, and shows up a wrong system. */
function projected(
  axes: Axes,
  projection: Projection,
  crs: string,
  log: ProblemLog,
  column: SheetColumn,
): PositionReader {
  const fits = (isSwapped: boolean, strictly: boolean): boolean => {
    const placed = axes.sample.map(({ lat, lon }) =>
      isSwapped ? projection.toPosition(lat, lon) : projection.toPosition(lon, lat),
    )
    return placed.filter((position) => projection.covers(position, strictly)).length > placed.length / 2
  }
  const place = { column: column.heading }
  // Surveyors there call the northing X, and map programs call it Y.
  const isInDoubt = axes.isProjected && axes.orderBy === 'custom' && projection.isNorthFirst
  if (axes.orderBy !== 'mapping' && fits(true, true) && (isInDoubt || !fits(false, false))) {
    if (fits(false, true)) axes.askOrder()
    else {
      axes.swap()
      if (!isInDoubt) log.note('warning', msg('position.swapped-by-area', { crs }), place)
    }
  } else if (axes.sample.length > 0 && !fits(false, false)) {
    const text = msg('position.outside-area', { crs, value: quoted(column.values[0]) })
    log.note('error', { text, option: 'crs', example: msg('mapping.example-crs') }, place)
  } else axes.warnOfOrder?.()
  return (reader) => {
    const { lat: up, lon: across } = axes.read(reader)
    if (up === undefined || across === undefined || Number.isNaN(up + across))
      return { lat: up && (Number.isNaN(up) ? NaN : 0), lon: across && (Number.isNaN(across) ? NaN : 0) }
    const position = projection.toPosition(across, up)
    return projection.covers(position)
      ? position
      : { lat: NaN, lon: 0, wanted: msg('position.wanted-in-area', { crs }) }
  }
}

const signedIn = (column: SheetColumn, value: SheetValue): number => {
  const read = parseCoordinate(value) ?? NaN
  return SOUTH_OR_WEST.test(column.written) ? -Math.abs(read) : read
}

function fromMinutes(written: number): number {
  const minutes = Math.abs(written) % 100
  return minutes < 60 ? Math.sign(written) * (Math.floor(Math.abs(written) / 100) + minutes / 60) : NaN
}

function mayBeMinutes(column: SheetColumn, maxDegrees: number): boolean {
  const fits = (value: SheetValue): boolean => Math.abs(fromMinutes(signedIn(column, value))) <= maxDegrees
  return column.means('lat', 'lon') && !GRID_AXIS.test(column.written) && column.values.every(fits)
}

function plainPosition(reader: RowReader, ...columns: SheetColumn[]): Partial<Position> {
  const [lat, lon] = columns.map((column) =>
    reader.value(column) === undefined ? undefined : signedIn(column, reader.value(column)!),
  )
  return { lat, lon }
}

function inMinutes(read: PositionReader): PositionReader {
  return (reader) => {
    const { lat, lon } = read(reader)
    return { lat: lat && fromMinutes(lat), lon: lon && fromMinutes(lon) }
  }
}

/** As a spreadsheet that expects a decimal comma leaves 52.40812: as 5240812, or 5.240.812. */
function hasLostPoint(value: SheetValue): boolean {
  return /^-?(?:\d{4,}|\d{1,3}(?:[.,' ]\d{3}){2,})$/.test(String(value))
}

function haveLostPoints(...columns: SheetColumn[]): boolean {
  return (
    columns.every(
      (column) => column.means('lat', 'lon') && !GRID_AXIS.test(column.written) && !column.means('x', 'y'),
    ) && columns.some((column) => column.mostly(hasLostPoint))
  )
}

/** Whole degrees are a hundred kilometres apart. The columns beside them then hold the rest, whatever they are called. */
function haveLostMinutes(found: Assignment, ...columns: SheetColumn[]): boolean {
  const isSixtieths = (value: SheetValue): boolean => Math.abs(parseCoordinate(value) ?? Infinity) <= 60
  return columns.every(
    ({ values, index }) =>
      values.every((value) => /^-?\d{1,3}$/.test(String(value))) &&
      found.free.some((next) => next.index === index + 1 && next.mostly(isSixtieths)),
  )
}

function columnAxes(found: Assignment, lat: SheetColumn, lon: SheetColumn, log: ProblemLog): Axes {
  const [norths, easts] = [lat, lon].map(({ values }) => values.flatMap((value) => parseCoordinate(value) ?? []))
  const isProjected = exceeds(norths, PROJECTED) || exceeds(easts, PROJECTED)
  const isSwapped = norths.length > 1 && exceeds(norths, 90) && isWithin(norths, 180) && isWithin(easts, 90)
  const isGiven = found.choices.get('lat')?.by === 'mapping'
  let [north, east] = [lat, lon]
  const swap = (): void => {
    ;[north, east] = [east, north]
    found.choices.set('lat', { column: north, by: 'values' }).set('lon', { column: east, by: 'values' })
  }
  if (isSwapped && !isGiven) {
    swap()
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
    return value === undefined ? undefined : signedIn(column, value)
  }
  const largest = (value: SheetValue): number => {
    const number = isProjected && typeof value === 'string' ? parseWrittenNumber(value) : undefined
    const readings = [number?.point, number?.comma, parseCoordinate(value)].filter((one) => one !== undefined)
    return greatest(readings, Math.abs) ?? NaN
  }
  const [ups, acrosses] = [north, east].map(({ values }) => values.slice(0, SAMPLE_SIZE).map(largest))
  return {
    isProjected,
    sample: acrosses.slice(0, ups.length).map((across, at) => ({ lat: ups[at], lon: across })),
    orderBy: isGiven ? 'mapping' : lat.means('lat', 'north') ? 'words' : 'custom',
    swap,
    askOrder() {
      const choices = [lat, lon].map(({ heading }, at) => ({
        label: msg('position.is-northing', { heading: quoted(heading) }),
        answer: { map: { lat: heading, lon: [lon, lat][at].heading } },
      }))
      const text = msg('position.which-northing', { a: quoted(lon.heading), b: quoted(lat.heading) })
      log.note('question', { text, option: 'map', example: msg('mapping.example-position'), choices })
    },
    read(reader) {
      const position = { lat: coordinate(reader, north), lon: coordinate(reader, east) }
      const isPointLost = !isProjected && [north, east].some((column) => hasLostPoint(reader.written(column)))
      return isPointLost ? { ...position, wanted: msg('position.wanted-point') } : position
    },
  }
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
  let order = settled ?? (isProjected || String(column.values[0]).startsWith('[') ? 'lonlat' : 'latlon')
  let imposed = mapping.axis_order ?? byValues
  const noteOrder = (severity: 'warning' | 'question'): void => {
    const choices = (['latlon', 'lonlat'] as const).map((axis_order) => ({
      label: msg(`mapping.axis_order.${axis_order}`),
      answer: { axis_order },
    }))
    const value = quoted(column.values[0])
    const text =
      severity === 'warning'
        ? msg('mapping.usual-axis-order', { value, order })
        : msg('position.which-first', { value })
    const example = order === 'latlon' ? 'lonlat' : 'latlon'
    log.note(severity, { text, option: 'axis_order', example, choices }, { column: column.heading })
  }
  const positionOf = (value: SheetValue): Position => {
    const { first, second, order: own } = parsePair(value) ?? { first: NaN, second: NaN }
    return (imposed ?? own ?? order) === 'latlon' ? { lat: first, lon: second } : { lat: second, lon: first }
  }
  return {
    isProjected,
    sample: column.values.slice(0, SAMPLE_SIZE).map(positionOf),
    orderBy: mapping.axis_order ? 'mapping' : pairs[0]?.order || column.means('lat', 'lon') ? 'words' : 'custom',
    swap() {
      imposed = order = order === 'latlon' ? 'lonlat' : 'latlon'
    },
    askOrder: () => noteOrder('question'),
    warnOfOrder() {
      if (!settled && pairs.length > 0) noteOrder('warning')
    },
    read(reader) {
      if (reader.value(column) === undefined) return {}
      const written = reader.written(column)
      return { ...positionOf(written), wanted: isMapLink(written) ? msg('position.wanted-link') : undefined }
    },
  }
}
