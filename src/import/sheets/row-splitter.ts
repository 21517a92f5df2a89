import { CsvError, parse } from 'csv-parse/sync'
import { LIMITS, megabytes, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import type { RowVisitor } from './sheet'

/** Stands in for a separator inside quotes while a line is split. */
const MASK = '\u001f'

/** Feeds delimited text to csv-parse as it arrives, a block of whole lines at a time. */
export class RowSplitter {
  private rest = ''
  private row = 0
  private readonly patterns: Record<'quotedSeparator' | 'spaceAfterQuote' | 'backslashQuotes', RegExp>

  constructor(
    private readonly file: string,
    private readonly separator: string,
    private readonly visit: RowVisitor,
  ) {
    const between = `\\u{${separator.charCodeAt(0).toString(16)}}`
    const ends = String.raw`${between}\r\n`
    this.patterns = {
      quotedSeparator: new RegExp(String.raw`(?:^|[${ends}])"[^"${ends}]*${between}[^"\r\n]*"`, 'gu'),
      spaceAfterQuote: new RegExp(String.raw`"(?<!"")(?:(?![${ends}])[ \t])+(?=[${ends}])`, 'gu'),
      backslashQuotes: new RegExp(String.raw`\\"(?=[^"${ends}])(?:[^"\r\n]*\\")?`, 'gu'),
    }
  }

  /** Returns false once the visitor has had enough. */
  push(chunk: string): boolean {
    const text = this.rest + chunk
    // A final \r may be the first half of \r\n.
    const end = Math.max(text.lastIndexOf('\n'), text.slice(0, -1).lastIndexOf('\r')) + 1
    const lines = text.slice(0, end)
    const { rows, unfinished } = this.splitSimple(lines) ?? this.parse(lines)
    for (const values of rows) {
      this.row++
      if (values.length > LIMITS.columns)
        throw refusal(this.file, msg('sheet.too-many-columns', { limit: LIMITS.columns }), this.row)
      if (this.visit(values, this.row) === false) return false
    }
    this.rest = unfinished + text.slice(end)
    if (this.rest.length <= LIMITS.rowCharacters) return true
    throw refusal(this.file, msg('sheet.row-too-long', { limit: megabytes(LIMITS.rowCharacters) }), this.row + 1)
  }

  end(): void {
    if (this.rest !== '' && this.push('\n') && this.rest !== '')
      throw refusal(this.file, msg('sheet.open-quote'), this.row + 1)
  }

  /** The fast path for a history's millions of rows. Undefined unless every quote just wraps a value on one line. */
  private splitSimple(lines: string): Block | undefined {
    const { separator, patterns } = this
    if (lines.includes(MASK)) return undefined
    const hasQuotes = lines.includes('"')
    const text = hasQuotes
      ? lines.replace(patterns.quotedSeparator, (found) => found[0] + found.slice(1).replaceAll(separator, MASK))
      : lines
    const rows = text
      .split(/\r\n?|\n/)
      .slice(0, -1)
      .map((line) => line.split(separator))
    for (const values of hasQuotes ? rows : []) {
      for (let at = 0; at < values.length; at++) {
        const value = values[at]
        if (!value.includes('"')) continue
        if (value[0] !== '"' || value.indexOf('"', 1) !== value.length - 1) return undefined
        values[at] = value.includes(MASK) ? value.slice(1, -1).replaceAll(MASK, separator) : value.slice(1, -1)
      }
    }
    return { rows, unfinished: '' }
  }

  private parse(lines: string): Block {
    // Exports write `"a" ,b` and `"say \"hi\""`, which no setting of csv-parse reads along with `"A" Street`.
    const { spaceAfterQuote, backslashQuotes } = this.patterns
    const bytes = Buffer.from(
      lines.replace(spaceAfterQuote, '"').replace(backslashQuotes, (text) => text.replaceAll('\\"', '""')),
    )
    const rows: string[][] = []
    let parsed = 0
    try {
      parse(bytes, {
        delimiter: this.separator,
        record_delimiter: ['\r\n', '\n', '\r'],
        ltrim: true,
        relax_quotes: true,
        relax_column_count: true,
        on_record(values: string[], { bytes: end }) {
          rows.push(values)
          parsed = end
          return null
        },
      })
    } catch (error) {
      if (!(error instanceof CsvError && error.code === 'CSV_QUOTE_NOT_CLOSED')) throw error
    }
    return { rows, unfinished: bytes.toString('utf8', parsed) }
  }
}

interface Block {
  readonly rows: readonly string[][]
  /** The last row, if a quoted value in it goes on past these lines. */
  readonly unfinished: string
}
