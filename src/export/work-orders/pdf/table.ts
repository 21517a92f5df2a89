/** Tables whose headings repeat on each page. A row stays whole unless it is very tall. */
import { sum } from 'd3-array'
import { t } from '../../../text/say'
import type { Pages } from './pages'
import { heightOf, INK, STYLES, type Align, type TextLine, type TextStyle } from './typesetter'

export interface TableColumn {
  readonly heading: string
  /** Columns without one share what is left. */
  readonly width?: number
  readonly align?: Align
  /** Whether a line sets this column off from the one before. */
  readonly isRuled?: boolean
}

export type Paragraph = readonly [text: string, style: TextStyle]

export interface TableRow {
  /** For each column, its paragraphs. */
  readonly entries: readonly (readonly Paragraph[])[]
  /** Runs under the entries, from the first column without a fixed width to the right edge. */
  readonly notes?: readonly Paragraph[]
  /** Drawn in the last column. */
  readonly box?: 'empty' | 'ticked'
}

/** Lines that stand one under the other. */
interface Stack {
  readonly x: number
  readonly align: Align
  readonly lines: readonly TextLine[]
}

const PADDING = 3
const BOX_SIDE = 11
const MAX_WHOLE_ROW_HEIGHT = 250

export class PdfTable {
  readonly #pages: Pages
  readonly #columns: readonly (TableColumn & { left: number; width: number })[]
  readonly #headings: readonly Stack[]
  readonly #rows: readonly { entries: Stack[]; notes: Stack[]; box: TableRow['box']; height: number }[]

  constructor(pages: Pages, columns: readonly TableColumn[], rows: readonly TableRow[]) {
    const fixed = sum(columns, ({ width }) => width)
    const share = (pages.width - fixed) / columns.filter(({ width }) => width === undefined).length
    let right = pages.left
    this.#pages = pages
    this.#columns = columns.map(({ width = share, ...column }) => ({
      ...column,
      width,
      left: (right += width) - width,
    }))
    this.#headings = this.#stacksOf(columns.map(({ heading }) => [[heading, STYLES.label]]))
    const notesLeft = this.#columns[columns.findIndex(({ width }) => width === undefined)].left
    this.#rows = rows.map((row) => {
      const entries = this.#stacksOf(row.entries)
      const notes = [this.#stackOf(row.notes ?? [], notesLeft, pages.right - notesLeft, 'left')]
      return { entries, notes, box: row.box, height: tallestOf(entries) + tallestOf(notes) + 2 * PADDING }
    })
  }

  /** The headings and the first row, which should never be parted from what introduces them. */
  get leadHeight(): number {
    return tallestOf(this.#headings) + 2 * PADDING + Math.min(this.#rows[0].height, MAX_WHOLE_ROW_HEIGHT)
  }

  /** `title` is repeated above the headings on later pages. */
  draw(title: string): void {
    const pages = this.#pages
    const turnPage = (): void => {
      pages.addPage()
      pages.writeLines(pages.type.wrap(t('crew.continued', { title }), STYLES.heading, pages.width).slice(0, 3))
      pages.y += 4
      this.#drawHeadings()
    }
    pages.reserve(this.leadHeight)
    this.#drawHeadings()
    for (const { entries, notes, box, height } of this.#rows) {
      if (Math.min(height, MAX_WHOLE_ROW_HEIGHT) > pages.room) turnPage()
      if (box) this.#drawBox(box)
      this.#drawRules(Math.min(tallestOf(entries) + 2 * PADDING, pages.room), tallestOf(notes) > 0)
      pages.y += PADDING
      for (const stacks of [entries, notes]) {
        for (let rest = this.#drawWhatFits(stacks); rest.length > 0; rest = this.#drawWhatFits(rest)) turnPage()
      }
      pages.y += PADDING
      pages.rule(0.5, INK.faint)
    }
  }

  #stacksOf(entries: TableRow['entries']): Stack[] {
    return entries.map((paragraphs, index) => {
      const { left, width, align = 'left' } = this.#columns[index]
      return this.#stackOf(paragraphs, left, width, align)
    })
  }

  #stackOf(paragraphs: readonly Paragraph[], left: number, width: number, align: Align): Stack {
    return {
      x: left + { left: PADDING, centre: width / 2, right: width - PADDING }[align],
      align,
      lines: paragraphs.flatMap(([text, style]) => this.#pages.type.wrap(text, style, width - 2 * PADDING)),
    }
  }

  /** Draws stacks side by side down to the foot of the page, and returns what is left of them. */
  #drawWhatFits(stacks: readonly Stack[]): Stack[] {
    const pages = this.#pages
    let tallest = 0
    const rest = stacks.map((stack) => {
      let used = 0
      let count = 0
      for (const line of stack.lines) {
        if (used + line.height > pages.room) break
        pages.type.draw(line, stack.x, pages.y + used, stack.align)
        used += line.height
        count++
      }
      tallest = Math.max(tallest, used)
      return { ...stack, lines: stack.lines.slice(count) }
    })
    pages.y += tallest
    return rest.filter(({ lines }) => lines.length > 0)
  }

  #drawHeadings(): void {
    const pages = this.#pages
    pages.pdf.rect(pages.left, pages.y, pages.width, tallestOf(this.#headings) + 2 * PADDING).fill(INK.shade)
    pages.y += PADDING
    this.#drawWhatFits(this.#headings)
    pages.y += PADDING
    pages.rule(0.7, INK.black)
  }

  #drawRules(height: number, stopsShort: boolean): void {
    const { pdf, y } = this.#pages
    for (const { left } of this.#columns.filter(({ isRuled }) => isRuled)) {
      const bottom = y + height - (stopsShort ? PADDING : 0)
      pdf.moveTo(left, y).lineTo(left, bottom).lineWidth(0.4).stroke(INK.rule)
    }
  }

  #drawBox(box: NonNullable<TableRow['box']>): void {
    const { pdf } = this.#pages
    const { left, width } = this.#columns.at(-1)!
    const x = left + (width - BOX_SIDE) / 2
    const y = this.#pages.y + PADDING + 1
    pdf.rect(x, y, BOX_SIDE, BOX_SIDE).lineWidth(0.9).stroke(INK.black)
    if (box === 'empty') return
    pdf.moveTo(x + 2, y + 6)
    pdf.lineTo(x + 4.5, y + 8.5)
    pdf.lineTo(x + 9, y + 2.5)
    pdf.lineWidth(1.3).stroke(INK.black)
  }
}

function tallestOf(stacks: readonly Stack[]): number {
  return Math.max(...stacks.map(({ lines }) => heightOf(lines)))
}
