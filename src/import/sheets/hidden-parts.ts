/** The rows and columns that an OpenDocument workbook hides, which SheetJS does not report. */
import { LIMITS } from '../../model/limits'

/** Counting from 0. */
export interface HiddenParts {
  readonly rows: Set<number>
  readonly columns: Set<number>
}

/** A run of hidden rows as long as this is the empty rest of the sheet. */
const MAX_RUN = LIMITS.columns

/** For each sheet, in order. */
export function hiddenInOds(content: Buffer): HiddenParts[] {
  if (!content.includes(':visibility=')) return []
  const sheets: HiddenParts[] = []
  const next = { rows: 0, columns: 0 }
  let room = LIMITS.workbookValues / 10
  for (const [, tag, attributes] of content.toString('latin1').matchAll(/<table:table(|-row|-column)(\s[^<>]*|)>/g)) {
    if (tag === '') {
      sheets.push({ rows: new Set(), columns: new Set() })
      next.rows = next.columns = 0
      continue
    }
    const kind = tag === '-row' ? 'rows' : 'columns'
    const count = Number(/-repeated="(\d+)"/.exec(attributes)?.[1] ?? 1)
    if (count < MAX_RUN && /:visibility="(?:collapse|filter)"/.test(attributes) && (room -= count) > 0) {
      for (let at = 0; at < count; at++) sheets.at(-1)?.[kind].add(next[kind] + at)
    }
    next[kind] += count
  }
  return sheets
}
