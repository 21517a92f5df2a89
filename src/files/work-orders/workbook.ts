/** Writes plain tables as an XLSX workbook that is ready to read, filter and print. */
import type { Blob } from 'node:buffer'
import type { Stream } from 'node:stream'
import writeXlsxFile, { type Cell, type CellObject, type Feature } from 'write-excel-file/node'
import {
  getCellAddress,
  getOrderOfSiblings,
  insertElementMarkupAccordingToOrderOfSiblings,
} from 'write-excel-file/utility'
import type { Paper } from './options'

type Value = string | number | Date | undefined

export interface SheetColumn<Row> {
  readonly heading: string
  readonly value: (row: Row) => Value
  /** A number format, such as `0.0`. */
  readonly format?: string
}

export interface Sheet {
  readonly name: string
  readonly widths: readonly number[]
  readonly rows: Cell[][]
}

/** In characters. Longer text wraps. */
const WIDEST_COLUMN = 36
const DATE_WIDTH = 10
const PAPER_CODES: Record<Paper, number> = { Letter: 1, A4: 9 }
const RULED: CellObject = { alignVertical: 'top', bottomBorderStyle: 'thin', bottomBorderColor: '#D0D0D0' }
const HEADING: CellObject = { fontWeight: 'bold', backgroundColor: '#E8E8E8', wrap: true, alignVertical: 'top' }

/** A heading row and a row for each item, or `whenEmpty` in their place. */
export function sheetOf<Row>(
  name: string,
  columns: readonly SheetColumn<Row>[],
  items: readonly Row[],
  whenEmpty: string,
): Sheet {
  const values = items.map((item) => columns.map(({ value }) => value(item)))
  const headings = columns.map(({ heading }) => ({ ...HEADING, type: String, value: escapeText(heading) }))
  const body = values.map((row) => row.map((value, column) => cellOf(value, columns[column].format)))
  const widths = columns.map(({ heading }, column) => {
    // A heading may wrap, but needs room for its filter button.
    const least = Math.max(...heading.split(' ').map((word) => word.length)) + 2
    return Math.min(WIDEST_COLUMN, values.reduce((most, row) => Math.max(most, widthOf(row[column])), least) + 2)
  })
  return { name, widths, rows: [headings, ...(body.length > 0 ? body : [[whenEmpty]])] }
}

export function writeWorkbook(sheets: readonly Sheet[], paper: Paper): Promise<Uint8Array> {
  const contents = sheets.map(({ name, widths, rows }) => ({
    sheet: name,
    data: rows,
    columns: widths.map((width) => ({ width })),
    stickyRowsCount: 1,
    orientation: 'landscape' as const,
  }))
  const options = { fontFamily: 'Calibri', fontSize: 11, features: [filtersAndPrinting(sheets, paper)] }
  return writeXlsxFile(contents, options).toBuffer()
}

function cellOf(value: Value, format: string | undefined): CellObject {
  if (value === undefined) return RULED
  if (value instanceof Date) return { ...RULED, type: Date, value, format: 'yyyy-mm-dd', align: 'left' }
  if (typeof value === 'number') return { ...RULED, type: Number, value, format }
  // The text format keeps "=1+1" and "007" as they are even after someone edits them.
  return { ...RULED, type: String, value: escapeText(value), format: '@', wrap: true }
}

/**
 * XLSX reads `_x0041_` as "A", so text that looks like that is escaped. So is a name such as `constructor`, which the
 * library would look up in a plain object and mistake for a string that it has already stored.
 */
function escapeText(text: string): string {
  const escape = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).padStart(4, '0').toUpperCase()}_`
  return text in Object.prototype ? text.replace(/^./, escape) : text.replace(/_(?=x[\da-f]{4}_)/gi, escape)
}

/** Chinese, Japanese and Korean characters are twice as wide as others. */
function widthOf(value: Value): number {
  if (value instanceof Date) return DATE_WIDTH
  if (typeof value === 'number') return value.toFixed(2).length
  return value?.replace(/[\u2E80-\uD7AF]/g, '..').length ?? 0
}

/** Gives each sheet filter buttons, and prints it one page wide with its headings on every page. */
function filtersAndPrinting(sheets: readonly Sheet[], paper: Paper): Feature<Buffer | Blob | Stream> {
  const insert = (xml: string, markup: string, file: Parameters<typeof getOrderOfSiblings>[0], root: string): string =>
    insertElementMarkupAccordingToOrderOfSiblings(xml, markup, getOrderOfSiblings(file, root)!, root)
  const titles = sheets.map(
    ({ name }, index) => `<definedName name="_xlnm.Print_Titles" localSheetId="${index}">'${name}'!$1:$1</definedName>`,
  )
  return {
    files: {
      transform: {
        'xl/workbook.xml': {
          transform: (xml) =>
            insert(
              xml.replace('<definedNames/>', ''),
              `<definedNames>${titles.join('')}</definedNames>`,
              'xl/workbook.xml',
              'workbook',
            ),
        },
        'xl/worksheets/sheet{id}.xml': {
          transformElementAttributes: (tag, attributes) =>
            tag === 'pageSetup' ? { ...attributes, paperSize: PAPER_CODES[paper], fitToHeight: 0 } : attributes,
          transform: (xml, _options, { sheetIndex }) => {
            const { rows, widths } = sheets[sheetIndex]
            return [
              '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>',
              `<autoFilter ref="A1:${getCellAddress(rows.length - 1, widths.length - 1)}"/>`,
            ].reduce((sheet, markup) => insert(sheet, markup, 'xl/worksheets/sheet{id}.xml', 'worksheet'), xml)
          },
        },
      },
    },
  }
}
