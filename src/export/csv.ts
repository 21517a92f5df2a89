import { protect, type Value } from '../model/sheet-text'

/** Text stays text in a spreadsheet, and a number keeps every digit. */
export function csvField(value: Value | undefined): string {
  if (typeof value !== 'string') return String(value ?? '')
  const text = protect(value)
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

export function csvLine(values: readonly (Value | undefined)[]): string {
  return `${values.map(csvField).join(',')}\n`
}
