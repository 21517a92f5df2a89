/** Finds a parcel's length, width and height, in three columns or in one. */
import { LENGTH_UNITS, type ImportProblem, type Mapping } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { quoted, type SheetValue } from '../../model/sheet-text'
import type { ProblemLog } from '../problem-log'
import { lengthUnitIn, parseSides, type LengthUnit } from '../values/lengths'
import type { Assignment } from './assignment'
import type { SheetColumn } from './column'
import { phraseTest } from './step-words'

const letter = (name: string): string => ['', ...LENGTH_UNITS].map((unit) => `=${name} ${unit}`.trim()).join(', ')
const SIDES = {
  length:
    phraseTest(`${letter('l')}, length*, len, lange, laenge, paketlange, longueur, largo, longitud, lunghezza, comprimento,
    lengte, dlugosc, delka, langd, длина, 长, 長さ, 길이`),
  width:
    phraseTest(`${letter('w')}, ${letter('b')}, width*, breadth, breite, paketbreite, largeur, ancho, anchura, larghezza,
    largura, breedte, szerokosc, sirka, bredd, ширина, 宽, 幅, 너비`),
  height:
    phraseTest(`${letter('h')}, height*, hohe, hoehe, pakethohe, hauteur, alto, altura, altezza, hoogte, wysokosc, vyska,
    hojd, высота, 高, 높이`),
}
/** Stands in for whichever side is not named. */
const saysDepth = phraseTest(
  `${letter('d')}, depth*, tiefe, profondeur, profundidad*, fondo, profondita, diepte, glebokosc, глубина, 奥行`,
)

const isBox = (value: SheetValue): boolean => parseSides(value)?.length === 3
const isSide = (value: SheetValue): boolean => parseSides(value)?.length === 1

/** The columns that give the sides: one, three or none. */
export function sideColumns(found: Assignment): SheetColumn[] {
  const box = found.get('dimensions')
  const sides = Object.keys(SIDES).flatMap((field) => found.get(field) ?? [])
  return box ? [box] : sides.length === 3 ? sides : []
}

/** As its heading or the row of units says, or that of another side. */
export function unitOfSides(column: SheetColumn, sides: readonly SheetColumn[]): LengthUnit | undefined {
  return [column, ...sides].map(({ written, unit = '' }) => lengthUnitIn(written) ?? lengthUnitIn(unit)).find(Boolean)
}

export function guessDimensions(found: Assignment, mapping: Mapping, log: ProblemLog): void {
  // The sides of a locker are not those of its parcels.
  const columns = found.free.filter((column) => !column.means('hub') || column.means('parcel'))
  const hasVolumes =
    found.has('volume_m3') ||
    columns.some(
      (column) =>
        column.means('volume') &&
        column.sense.unknownWords === 0 &&
        column.values.length > 0 &&
        found.isOpen('volume_m3'),
    )
  if (!hasVolumes) {
    const headed = (fits: (heading: string) => boolean): SheetColumn | undefined =>
      columns.find((column) => fits(column.written) && column.mostly(isSide))
    const sides = Object.entries(SIDES).map(([field, fits]) => found.get(field) ?? headed(fits) ?? headed(saysDepth))
    if (new Set(sides.filter(Boolean)).size === 3 && !Object.keys(SIDES).some((field) => found.refused.has(field))) {
      Object.keys(SIDES).forEach((field, at) => found.offer(field, sides[at], 'heading'))
    } else {
      found.offer(
        'dimensions',
        columns.find((column) => column.mostly(isBox)),
        'values',
      )
    }
  }
  const sides = sideColumns(found)
  const missing = Object.keys(SIDES).filter((field) => !found.has(field))
  if (sides.length === 0 && missing.length < 3) {
    const example = msg('mapping.example-field', { field: missing[0] })
    log.note('error', { text: msg('history-file.missing-side', { field: missing[0] }), option: 'map', example })
  }
  if (sides.length > 0 && !mapping.length_unit) askForUnit(found, sides, log)
}

export function unitChoices(found: Assignment, units: readonly LengthUnit[]): ImportProblem['choices'] {
  const fields = found.has('dimensions') ? ['dimensions'] : Object.keys(SIDES)
  return [
    ...units.map((unit) => ({ label: msg('history-file.length-unit', { unit }), answer: { length_unit: unit } })),
    { label: msg('history-file.leave-out'), answer: { map: Object.fromEntries(fields.map((field) => [field, null])) } },
  ]
}

function askForUnit(found: Assignment, sides: readonly SheetColumn[], log: ProblemLog): void {
  const isBare = (value: SheetValue): boolean => parseSides(value)?.every(({ unit }) => !unit) ?? false
  const bare = sides.find((column) => !unitOfSides(column, sides) && column.mostly(isBare))
  if (!bare) return
  const choices = unitChoices(found, LENGTH_UNITS)
  const text = msg('history-file.which-length-unit', { value: quoted(bare.values[0]) })
  log.note(
    'question',
    { text, option: 'length_unit', example: LENGTH_UNITS.join('|'), choices },
    { column: bare.heading },
  )
}
