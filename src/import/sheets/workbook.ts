/** XLSX, XLS and ODS, and the HTML and XML tables that some systems pass off as XLS. */
import {
  read,
  set_cptable,
  SSF,
  type CellObject,
  type Range,
  type RowInfo,
  type WorkBook,
  type WorkSheet,
} from '@e965/xlsx'
import { DAYS_FROM_1900_TO_1970 } from '../../model/case-format'
import { LIMITS, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import { quoted, type SheetValue } from '../../model/sheet-text'
import { DAYS_FROM_1900_TO_1904 } from '../values/times'
import { checkArchive, checkRepeats } from './archive'
import type { HiddenParts } from './hidden-parts'
import type { Percentage, Sheet } from './sheet'
import type { Room } from './source'
import iconv from 'iconv-lite'

type Rows = readonly ((CellObject | undefined)[] | undefined)[]

// Workbooks from before Excel 97 keep their text in a code page.
const codePage = (page: number): string =>
  ({ 1200: 'utf-16le', 65001: 'utf-8', 10000: 'macintosh' })[page] ?? `cp${page}`
set_cptable({
  utils: {
    decode: (page: number, bytes: ArrayLike<number> | string) =>
      iconv.decode(typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : Buffer.from(bytes), codePage(page)),
    encode: (page: number, text: string) => iconv.encode(text, codePage(page)),
  },
})

/** `content` is text for HTML and XML, whose encoding has been worked out already. */
export async function openWorkbook(file: string, content: Buffer | string, room: Room): Promise<Sheet[]> {
  const { book, hiddenInOds = [] } = await parse(file, content, room)
  checkSheets(file, book)
  const dateSystem = book.Workbook?.WBProps?.date1904 ? 1904 : 1900
  return book.SheetNames.map((name, index) => {
    const rows: Rows = book.Sheets[name]?.['!data'] ?? []
    fillMergedDown(rows, book.Sheets[name]?.['!merges'] ?? [], dateSystem)
    const hidden = hiddenInOds[index] ?? hiddenIn(book.Sheets[name])
    return {
      file,
      name,
      hiddenRows: new Set([...hidden.rows].map((at) => at + 1)),
      hiddenColumns: hidden.columns,
      dateSystem,
      isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
      percentageAt: (row, column) => percentageOf(rows[row - 1]?.[column]),
      async scan(visit) {
        // Unlike a counting loop, `every` passes quickly over the holes in a sparse sheet.
        rows.every(
          (row = [], at) =>
            visit(
              Array.from(row, (entry) => valueOf(entry, dateSystem)),
              at + 1,
            ) !== false,
        )
      },
    }
  })
}

/** A folded group is only a way of looking at its rows, so they do not count as hidden. */
function hiddenIn(sheet: WorkSheet | undefined): HiddenParts {
  const placesIn = (lines: readonly (RowInfo | undefined)[] = []): Set<number> =>
    new Set(lines.flatMap((line, at) => (line?.hidden && !line.level ? [at] : [])))
  return { rows: placesIn(sheet?.['!rows']), columns: placesIn(sheet?.['!cols']) }
}

/** SheetJS leaves out a sheet that it fails on, with no error, and accepts any row or column number. */
function checkSheets(file: string, book: WorkBook): void {
  const { charts = [], dialogs = [], macros = [] } = (book as { Directory?: Record<string, string[]> }).Directory ?? {}
  const unread = book.SheetNames.filter((name) => !book.Sheets[name])
  if (unread.length > charts.length + dialogs.length + macros.length) {
    throw refusal(file, msg('sheet.damaged-sheet', { sheet: quoted(unread[0]) }))
  }
  let places = 0
  for (const name of book.SheetNames) {
    const rows: Rows = book.Sheets[name]?.['!data'] ?? []
    places += rows.length
    if (places <= LIMITS.workbookPlaces) {
      rows.forEach((row = [], at) => {
        if (row.length > LIMITS.columns)
          throw refusal(file, msg('sheet.row-too-wide', { limit: LIMITS.columns }), at + 1)
        places += row.length
      })
    }
    if (places > LIMITS.workbookPlaces) {
      throw refusal(file, msg('sheet.too-many-places', { limit: LIMITS.workbookPlaces }))
    }
  }
}

/** A hub or a date that is merged down the side stands for each of those rows. A merged number still counts once. */
function fillMergedDown(rows: Rows, merges: readonly Range[], dateSystem: 1900 | 1904): void {
  for (const { s: start, e: end } of merges) {
    const entry = rows[start.r]?.[start.c]
    if (start.c !== end.c || typeof valueOf(entry, dateSystem) !== 'string') continue
    for (const row of rows.slice(start.r + 1, end.r + 1)) if (row) row[start.c] = entry
  }
}

async function parse(
  file: string,
  content: Buffer | string,
  room: Room,
): Promise<{ book: WorkBook; hiddenInOds?: HiddenParts[] }> {
  try {
    if (typeof content === 'string') checkRepeats(file, Buffer.from(content))
    else if (content.toString('latin1', 0, 2) === 'PK') {
      const { checked, lacksResults, hides, hiddenInOds } = await checkArchive(file, content, room)
      const bytes = Buffer.from(checked.buffer, checked.byteOffset, checked.length)
      return { book: readQuietly(bytes, lacksResults, hides), hiddenInOds }
    }
    return { book: readQuietly(content, false, typeof content !== 'string') }
  } catch (error) {
    if (error instanceof InputError) throw error
    const isLocked = error instanceof Error && /password|encrypt/i.test(error.message)
    throw refusal(file, isLocked ? msg('sheet.password') : msg('sheet.damaged-workbook'))
  }
}

function readQuietly(content: Buffer | string, lacksResults: boolean, cellStyles: boolean): WorkBook {
  // SheetJS prints a line for each ODS number format that it cannot copy, which means nothing to a planner.
  const { error: print } = console
  console.error = () => {}
  try {
    // Without the last two options, SheetJS drops a formula that has no result, which would then be read as a blank.
    const only = { cellNF: true, cellText: false, cellHTML: false, cellFormula: lacksResults, sheetStubs: lacksResults }
    const type = typeof content === 'string' ? 'string' : 'buffer'
    return read(content, { type, dense: true, raw: true, UTC: true, cellStyles, ...only })
  } finally {
    console.error = print
  }
}

const ERRORS: Record<number, string> = { 0: '#NULL!', 7: '#DIV/0!', 23: '#REF!', 29: '#NAME?', 36: '#NUM!', 42: '#N/A' }
const UNCALCULATED = '#FORMULA NEVER CALCULATED'

function valueOf(entry: CellObject | undefined, dateSystem: 1900 | 1904): SheetValue {
  if (entry?.t === 'e') return ERRORS[entry.v as number] ?? '#VALUE!'
  // Where results are lacking, SheetJS or the workbook's writer has made each one 0.
  if ((entry?.f || entry?.F) && (entry.t === 'z' || entry.v === 0)) return UNCALCULATED
  const value = entry?.v ?? ''
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '#VALUE!' : value.toISOString().slice(0, 19)
  if (typeof value !== 'number') return String(value)
  if (!Number.isFinite(value)) return '#NUM!'
  const format = String(entry?.z ?? 'General')
  if (format === 'General') return value
  // The format 00000 is how a spreadsheet keeps an id's leading zeros.
  if (/^00+$/.test(format) && Number.isInteger(value) && value >= 0) return String(value).padStart(format.length, '0')
  return isDateFormat(format) && value >= 0 && value < 2_958_466 ? timeText(value, format, dateSystem) : value
}

function percentageOf(entry: CellObject | undefined): Percentage | undefined {
  if (entry?.t !== 'n' || typeof entry.v !== 'number') return undefined
  // A format has sections for numbers above, below and at zero. Brackets hold colours, and _ and * start padding.
  const sections = String(entry.z ?? '')
    .replace(/\[[^\]]*\]|[_*]./g, '')
    .split(';')
  const format = sections[entry.v > 0 ? 0 : entry.v < 0 ? 1 : 2] ?? sections[0]
  if (!sections.some((section) => section.includes('%'))) return undefined
  // A sign of percent in quotes, or after a backslash, is only a label.
  const isScaled = sections[0].replace(/"[^"]*"|\\./g, '').includes('%')
  return {
    percent: isScaled ? Number((entry.v * 100).toPrecision(15)) : entry.v,
    isSigned: entry.v < 0 || format.includes('+') || (entry.v === 0 && sections[0].includes('+')),
  }
}

const dateFormats = new Map<string, boolean>()

function isDateFormat(format: string): boolean {
  if (!dateFormats.has(format)) dateFormats.set(format, SSF.is_date(format))
  return dateFormats.get(format) as boolean
}

/** Serials are rounded to the second, as 08:00 is stored as slightly less. */
function timeText(serial: number, format: string, dateSystem: 1900 | 1904): string {
  const seconds = Math.round(serial * 86_400)
  if (seconds === 86_400 && !/[dy]/i.test(format)) return '24:00'
  const zero = (dateSystem === 1904 ? DAYS_FROM_1900_TO_1904 : 0) - DAYS_FROM_1900_TO_1970
  const iso = new Date((zero * 86_400 + seconds) * 1000).toISOString()
  if (serial < 1) return iso.slice(11, 19)
  return seconds % 86_400 === 0 && !/h/i.test(format) ? iso.slice(0, 10) : iso.slice(0, 19)
}
