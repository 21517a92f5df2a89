/** Guesses the columns of a list of hubs, depots or cells. */
import { msg } from '../../model/message'
import { fold, quoted, type SheetValue } from '../../model/sheet-text'
import type { TableField } from '../../model/table-fields'
import type { ProblemLog } from '../problem-log'
import { parseCoordinate } from '../values/coordinates'
import { isMapLink } from '../values/map-links'
import { guessAccess, hoursParts } from './access-columns'
import type { Assignment } from './assignment'
import { isNumber, type SheetColumn } from './column'

/** A bare "Location" or "No." that repeats more than this is no id. */
const MIN_DISTINCT_SHARE = 0.8

/** Some carriers give each locker a postcode of its own. In a shorter list, postcodes differ by chance. */
const MIN_OWN_POSTCODES = 20

const isCode = (value: SheetValue): boolean => /^[\w./-]*\d[\w./-]*$/.test(String(value))
/** Three decimals or more place a point to within a street; prices and sizes have fewer. */
const isDegrees = (value: SheetValue): boolean =>
  /[.,]\d{3}|°/.test(String(value)) && Math.abs(parseCoordinate(value) ?? Infinity) <= 180

const isLink = (value: SheetValue): boolean => isMapLink(String(value))
/** Codes of the area that a site lies in, which its neighbours may share. */
const AREA_CODE =
  /post(?:al|code|cod|nu?m|nr|inumero|leitz|ovni)|\b(?:post|zip|plz|cp|psc|pin|area|region\w*|commune|municip\w*|provinc\w*|gmin\w*|ort)\b|poczt|почт|邮政|郵[便遞]|우편/
const isAreaCode = (column: SheetColumn): boolean => column.means('postcode') || AREA_CODE.test(fold(column.written))

export function guessSites(found: Assignment, fields: readonly TableField[], log: ProblemLog): void {
  const [{ name: idField }] = fields
  if (found.has('position')) for (const field of ['lat', 'lon']) found.refused.add(field)
  found.matchHeadings(fields, (field, column, score) => {
    if (field.name === 'name' && !column.mostly(isLink)) return column.mostly(isCode) ? score / 2 : score
    if (column.mostly(isLink) || (field.name === 'hub_id' && isAreaCode(column) && !column.means('hub'))) return 0
    const isPlainlyId = column.means('id') && column.sense.unknownWords === 0
    return field.name !== idField || isPlainlyId || column.shareDistinct >= MIN_DISTINCT_SHARE ? score : 0
  })
  if (found.has('lat') && found.has('lon')) found.choices.delete('position')
  else guessPosition(found, log)
  if (idField !== 'cell' && found.isOpen(idField)) guessId(found, idField, log)
  // "Opens" over 08:00 is the shop's hours, not its first day.
  const clocks: SheetColumn[] = []
  for (const field of ['opens', 'closes']) {
    const { column, by } = found.choices.get(field) ?? {}
    if (by !== 'heading' || !column?.holds('clock')) continue
    found.choices.delete(field)
    found.refused.add(field)
    clocks.push(column)
  }
  const used = hoursParts(found.free).map(({ column }) => column)
  if (idField === 'hub_id') guessAccess(found)
  for (const { heading } of clocks.filter((column) => !found.has('access_hours') || !used.includes(column))) {
    log.note('warning', msg('mapping.times-not-dates'), { column: heading })
  }
}

function guessPosition(found: Assignment, log: ProblemLog): void {
  const pairs = found.free.filter((column) => column.holds('position'))
  const degrees = found.free.filter((column) => column.mostly(isDegrees))
  // Links that hold no position are taken too, where nothing else does, so that the error names the cause.
  const links = degrees.length === 2 ? undefined : found.free.find((column) => column.mostly(isLink))
  found.offer('position', pairs.find((column) => column.means('position', 'lat', 'x')) ?? pairs[0] ?? links, 'values')
  if (found.has('position')) {
    for (const field of ['lat', 'lon']) found.choices.delete(field)
    return
  }
  if (degrees.length !== 2 || !found.isOpen('lat') || !found.isOpen('lon')) return
  const isPast90 = (value: SheetValue): boolean => Math.abs(parseCoordinate(value) ?? 0) > 90
  const [lon, ...others] = degrees.filter((column) => column.mostly(isPast90))
  const [a, b] = degrees.map(({ heading }) => heading)
  const isSettled = lon !== undefined && others.length === 0
  const [lat, other] = isSettled && lon === degrees[0] ? [degrees[1], degrees[0]] : degrees
  found.offer('lat', lat, 'values')
  found.offer('lon', other, 'values')
  if (isSettled) return
  log.note('question', {
    text: msg('mapping.which-latitude', { a: quoted(a), b: quoted(b) }),
    option: 'map',
    example: msg('mapping.example-position'),
    choices: [
      { lat: a, lon: b },
      { lat: b, lon: a },
    ].map((map) => ({
      label: msg('mapping.is-latitude', { heading: quoted(map.lat) }),
      answer: { map },
    })),
  })
}

/** The first column is usually the id, whatever its heading. If it is not, the name is used. */
function guessId(found: Assignment, idField: string, log: ProblemLog): void {
  const { free, columns } = found
  const rows = Math.max(...columns.map(({ values }) => values.length))
  const isKey = (column: SheetColumn): boolean => column.values.length === rows && column.shareDistinct === 1
  const [first] = columns
  const isRowNumber = first.values.every((value, at) => Number(value) - Number(first.values[0]) === at)
  const isOtherThing =
    first.means('other', 'derived', 'address') ||
    (isAreaCode(first) && rows < MIN_OWN_POSTCODES) ||
    first.values.some((value) => /^-?\d+\.\d+$/.test(String(value)))
  if (free.includes(first) && isKey(first) && first.mostly(isCode) && !isRowNumber && !isOtherThing) {
    found.offer(idField, first, 'values')
  } else if (!found.has('name')) {
    const texts = free.filter(
      (column) =>
        column.holds('id') &&
        !column.mostly(isNumber) &&
        !column.means('other') &&
        !isAreaCode(column) &&
        !column.mostly(isLink),
    )
    const named = texts.find((column) => column.shareDistinct >= MIN_DISTINCT_SHARE && column.values.length === rows)
    found.offer('name', named ?? found.get('address'), 'values')
  }
  const guess = [idField, 'name'].map((field) => found.choices.get(field)).find((choice) => choice?.by === 'values')
  if (!guess) return
  const text = msg('mapping.id-guessed')
  log.note(
    'warning',
    { text, option: 'map', example: msg('mapping.example-field', { field: idField }) },
    { column: guess.column.heading },
  )
}
