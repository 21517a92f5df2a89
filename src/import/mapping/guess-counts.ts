/** Counts whose heading does not say parcels: a bare "value", a counter, or a value whose measure another column names. */
import type { SheetValue } from '../../model/sheet-text'
import { HISTORY_FIELDS } from '../../model/table-fields'
import { bestOf, headingScore, type Assignment } from './assignment'
import { isNumber, SheetColumn } from './column'
import { saysRefused } from './refusals'
import { phraseTest } from './step-words'

export const saysRunning = phraseTest(`cumul*, cum, running, accumulated, ytd, mtd, to date, lifetime, so far, odometer,
  meter reading, counter reading, kumul*, zahlerstand, zaehlerstand, fortlaufend, acumulad*, progressiv*, tellerstand,
  narastaj*, skumulow*, нарастающ*, 累计, 累計, 누적`)
const saysValue =
  phraseTest(`=y, =value, =values, =val, =target, =demand, =amount, =observed, =actual, =wert, =valeur, =valor,
  =valore, =waarde, =wartosc, =hodnota, =значение, =值, =値, =값`)
const saysMeasure =
  phraseTest(`measure*, metric*, variable, kpi, indicator, attribute, kennzahl, messgrosse, merkmal, mesure,
  indicateur, medida, metrica, indicador, misura, indicatore, wskaznik, показатель, 指标, 指標, 지표`)

export type MeasureName = 'pickups' | 'deliveries' | 'parcels' | 'volume_m3' | 'refused'

const MAX_MEASURES = 30
const asHeading = (word: string): SheetColumn => new SheetColumn(0, word, word, [])

/** The count that a word would stand for as a heading, and the unit that it names. */
export function measureOf(word: string): { name: MeasureName; unit?: string } | undefined {
  if (saysRefused(word)) return { name: 'refused' }
  const column = asHeading(word)
  const fields = HISTORY_FIELDS.counts.filter(({ kind, patterns }) => kind === 'number' && patterns.length > 0)
  const field = bestOf(fields, (candidate) => headingScore(candidate, column))
  // Carriers say "volume" for the number of parcels as often as for their bulk.
  if (!field || (field.name === 'volume_m3' && !column.unit)) return undefined
  return { name: field.name as MeasureName, unit: column.unit }
}

const valueColumn = (found: Assignment): SheetColumn | undefined =>
  found.free.find((column) => (saysValue(column.written) || saysRunning(column.written)) && column.mostly(isNumber))

/** Takes the two columns of a table with a row for each hub, time and measure. */
export function guessMeasure(found: Assignment): void {
  const value = valueColumn(found)
  const isMeasure = (word: SheetValue): boolean => measureOf(String(word)) !== undefined
  const namesMeasures = (column: SheetColumn): boolean => {
    const words = [...new Set(column.values)]
    if (words.length > MAX_MEASURES || column.means('hub')) return false
    if (saysMeasure(column.written)) return words.some(isMeasure) || found.free.some((other) => other.means('hub'))
    return value !== undefined && words.filter(isMeasure).length > words.length / 2
  }
  const counted =
    value ?? found.free.find((column) => column.means('count', 'parcels', 'total') && column.mostly(isNumber))
  if (counted || found.has('parcels')) found.offer('measure', found.free.find(namesMeasures), 'values')
  if (found.has('measure')) found.offer('parcels', counted, 'heading')
}

/** For a table with one row to a hub and time, and no other count. */
export function guessValue(found: Assignment, isKeyed: boolean): void {
  if (['parcels', 'pickups', 'deliveries', 'volume_m3'].some((field) => found.has(field))) return
  for (const column of found.free.filter(({ written }) => saysRunning(written) && !saysRefused(written))) {
    const field = column.means('pickup') ? 'pickups' : column.means('delivery') ? 'deliveries' : 'parcels'
    if (column.mostly(isNumber) && !column.means('volume', 'number', 'id')) found.offer(field, column, 'heading')
  }
  if (isKeyed) found.offer('parcels', valueColumn(found), 'heading')
}
