/** A study as a workbook: a summary that stands alone, then a sheet for each further table. */
import type { Cell, CellObject } from 'write-excel-file/node'
import { decimalsOf, formatValue, headingOf, scopeOf } from '../../model/study'
import type { StudyColumn, StudyResult, StudyRow, StudyTable } from '../../model/study'
import { paragraphRow, sheetOf, writeWorkbook, type Sheet, type SheetColumn } from '../work-orders/workbook'

const SUMMARY = 'Summary'
/** In characters. */
const MIN_SUMMARY_WIDTH = 100
const MIN_COLUMN_WIDTH = 15
const LONGEST_SHEET_NAME = 31

export function studyWorkbook(result: StudyResult): Promise<Uint8Array> {
  const names = [SUMMARY]
  const further = result.tables.slice(1).map((table) => {
    const name = sheetName(table.title, names)
    names.push(name)
    return { name, table }
  })
  const sheetNotes = further.flatMap(({ name, table }) => (table.note ? `On the sheet "${name}": ${table.note}` : []))
  const summary = summarySheet({ ...result, notes: [...result.notes, ...sheetNotes] })
  return writeWorkbook([summary, ...further.map(({ name, table }) => tableSheet(name, table, result.currency))], 'A4')
}

function summarySheet(result: StudyResult): Sheet {
  const { title, question, headlines, notes, warnings, currency } = result
  const main = result.tables.at(0)
  const table = main ? tableSheet('', main, currency) : { widths: [MIN_SUMMARY_WIDTH], rows: [] }
  const least = Math.max(MIN_COLUMN_WIDTH, Math.ceil(MIN_SUMMARY_WIDTH / table.widths.length))
  const widths = table.widths.map((width) => Math.max(width, least))
  const paragraph = (text: string, style?: CellObject): Cell[] => paragraphRow(text, widths, style)
  const section = (heading: string, rows: readonly Cell[][]): Cell[][] =>
    rows.length === 0 ? [] : [[], paragraph(heading, { fontWeight: 'bold', fontSize: 12 }), ...rows]
  // Headings are indented to clear filter buttons, which this sheet has none of.
  const tableRows = table.rows.map((row, at) =>
    at > 0 ? row : row.map((cell) => ({ ...(cell as CellObject), indent: 0 })),
  )
  const muted = { textColor: '#566070' }
  const rows = [
    paragraph(title, { fontWeight: 'bold', fontSize: 16 }),
    paragraph(scopeOf(result), muted),
    ...section(
      question,
      headlines.map((text, at) =>
        paragraph(text, { backgroundColor: '#E7EFFB', ...(at === 0 && { fontWeight: 'bold' }) }),
      ),
    ),
    ...section(main?.title ?? '', [...(main?.note ? [paragraph(main.note, muted)] : []), ...tableRows]),
    ...section(
      'Before you rely on this',
      warnings.map((text) => paragraph(text, { backgroundColor: '#FDF2DC' })),
    ),
    ...section(
      'How to read this',
      notes.map((text) => paragraph(text, muted)),
    ),
  ]
  return { name: SUMMARY, widths, rows, isPage: true }
}

function tableSheet(name: string, { columns, rows }: StudyTable, currency: string): Sheet {
  const sheetColumn = (column: StudyColumn): SheetColumn<StudyRow> => ({
    heading: headingOf(column, currency),
    format: numberFormatOf(column),
    value(row) {
      const value = row[column.key] ?? undefined
      if (typeof value === 'boolean') return formatValue(value, column)
      return column.unit === 'date' && typeof value === 'string' ? new Date(value) : value
    },
  })
  return sheetOf(name, columns.map(sheetColumn), rows, 'Nothing to list')
}

function numberFormatOf(column: StudyColumn): string {
  const decimals = decimalsOf(column)
  return `#,##0${decimals > 0 ? `.${'0'.repeat(decimals)}` : ''}${column.unit === 'share' ? '%' : ''}`
}

/** Sheets' names are short, unique whatever their case, and barred from most punctuation. */
function sheetName(title: string, earlier: readonly string[]): string {
  const words = title.replace(/[^\p{L}\p{N},-]+/gu, ' ').trim()
  const cut = (length: number): string =>
    words.length <= length
      ? words
      : words
          .slice(0, length + 1)
          .replace(/,? \S*$/, '')
          .slice(0, length)
  const name = cut(LONGEST_SHEET_NAME)
  const isTaken = earlier.some((other) => other.toLowerCase() === name.toLowerCase())
  return isTaken ? `${cut(LONGEST_SHEET_NAME - 3)} ${earlier.length + 1}` : name
}
