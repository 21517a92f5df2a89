/** What a workbook keeps out of sight. A filter may be the planner's choice, or just how the file was last left. */
import type { Mapping } from '../../model/import-mapping'
import { msg, type Message } from '../../model/message'
import { tidy } from '../../model/sheet-text'
import type { FilePlace, Finding } from '../problem-log'
import type { Sheet } from '../sheets/sheet'
import type { Assignment } from './assignment'
import { describeNonData, type SheetTable } from './table'

/** A problem of one sheet, kept so that it can be told of a table that the sheet is part of. */
export interface Note {
  readonly severity: 'question' | 'warning'
  readonly finding: Finding
  readonly place?: FilePlace
}

export function askAboutHidden(text: Message): Finding {
  const choices = (['read', 'skip'] as const).map((hidden_rows) => ({
    label: msg(`structure.hidden_rows.${hidden_rows}`),
    answer: { hidden_rows },
  }))
  return { text, option: 'hidden_rows', example: msg('structure.example-hidden'), choices }
}

/** Asks about a table's hidden rows. If they are to be skipped, gives the sheet without them. */
export async function applyHiddenRows(table: SheetTable, given: Mapping, notes: Note[]): Promise<Sheet | undefined> {
  const { sheet, firstRow } = table
  const { hiddenRows } = sheet
  if (!hiddenRows?.size || given.hidden_rows === 'read') return undefined
  const isHidden = (row: number): boolean => row >= firstRow && hiddenRows.has(row)
  if (given.hidden_rows === 'skip') {
    return { ...sheet, scan: (visit) => sheet.scan((values, row) => isHidden(row) || visit(values, row)) }
  }
  const rows: number[] = []
  await sheet.scan((values, row) => {
    if (isHidden(row) && values.some((value) => tidy(value) !== '') && !describeNonData(table, values)) rows.push(row)
  })
  if (rows.length > 0) {
    const finding = askAboutHidden(msg('structure.hidden-rows', { count: rows.length }))
    notes.push({ severity: 'question', finding, place: { row: rows[0] } })
  }
  return undefined
}

export function hiddenColumnsRead({ sheet, columns }: SheetTable, found: Assignment): Note[] {
  return [...found.choices].flatMap(([field, { column, by }]): Note[] => {
    const index = columns.find(({ heading }) => heading === column.heading)?.index ?? -1
    if (by === 'mapping' || !sheet.hiddenColumns?.has(index)) return []
    const finding = { text: msg('structure.hidden-column', { field }), option: 'map', example: `${field}=` } as const
    return [{ severity: 'warning', finding, place: { column: column.heading } }]
  })
}
