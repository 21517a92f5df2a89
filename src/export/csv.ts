import { stringify } from 'csv-stringify/sync'
import { protect, type SheetValue } from '../model/sheet-text'

/** Text stays text in a spreadsheet, and a number keeps every digit. */
export function csvLine(values: readonly (SheetValue | undefined)[]): string {
  return stringify([values], { cast: { string: (text) => protect(text) }, quoted_match: /\r/ })
}

export function csvField(value: SheetValue): string {
  return csvLine([value]).slice(0, -1)
}
