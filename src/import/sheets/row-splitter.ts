import { LIMITS, megabytes, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import type { RowVisitor } from './sheet'

const [TAB, LF, CR, SPACE, QUOTE, BACKSLASH] = [9, 10, 13, 32, 34, 92]

/**
 * Splits delimited text into rows, as it arrives. It is ours because history runs to millions of rows, and because
 * files mix their line ends and leave quotes unescaped, which a strict parser refuses.
 */
export class RowSplitter {
  private rest = ''
  private row = 0
  private readonly separator: number

  constructor(
    private readonly file: string,
    separator: string,
    private readonly visit: RowVisitor,
  ) {
    this.separator = separator.charCodeAt(0)
  }

  /** Returns false once the visitor has had enough. */
  push(chunk: string): boolean {
    const text = this.rest + chunk
    let start = 0
    for (;;) {
      const values: string[] = []
      const next = this.splitRow(text, start, values)
      if (next < 0) break
      if (values.length > LIMITS.columns) {
        throw refusal(this.file, msg('sheet.too-many-columns', { limit: LIMITS.columns }), this.row + 1)
      }
      if (this.visit(values, ++this.row) === false) return false
      start = next
    }
    this.rest = text.slice(start)
    if (this.rest.length > LIMITS.rowCharacters) {
      throw refusal(this.file, msg('sheet.row-too-long', { limit: megabytes(LIMITS.rowCharacters) }), this.row + 1)
    }
    return true
  }

  end(): void {
    if (this.rest === '' || !this.push('\n') || this.rest === '') return
    throw refusal(this.file, msg('sheet.open-quote'), this.row + 1)
  }

  /** Where the next row starts, or -1 if this one is not all here yet. */
  private splitRow(text: string, start: number, values: string[]): number {
    const { separator } = this
    const { length } = text
    for (let at = start; at < length; at++) {
      while (at < length && text.charCodeAt(at) === SPACE) at++
      const after = text.charCodeAt(at) === QUOTE ? this.takeQuoted(text, at, values) : at
      if (after < 0) return -1
      let code = text.charCodeAt(after)
      if (after === at) {
        while (at < length && (code = text.charCodeAt(at)) !== separator && code !== LF && code !== CR) at++
        values.push(text.slice(after, at))
      } else at = after
      if (at >= length) return -1
      if (code === LF) return at + 1
      if (code === CR) return at + 1 === length ? -1 : at + (text.charCodeAt(at + 1) === LF ? 2 : 1)
    }
    return -1
  }

  /** Where the value ends; -1 if it is not all here yet; or `open` itself if its quotes are only text, as in "A" Street. */
  private takeQuoted(text: string, open: number, values: string[]): number {
    let escape = ''
    for (let close = text.indexOf('"', open + 1); close >= 0; close = text.indexOf('"', close + 1)) {
      const isAfterBackslash = text.charCodeAt(close - 1) === BACKSLASH
      if (text.charCodeAt(close + 1) === QUOTE && !(isAfterBackslash && escape === '\\"')) {
        escape = '""'
        close++
        continue
      }
      let after = close + 1
      let code = text.charCodeAt(after)
      while ((code === SPACE || code === TAB) && code !== this.separator) code = text.charCodeAt(++after)
      if (after >= text.length) return -1
      if (code === this.separator || code === LF || code === CR) {
        const value = text.slice(open + 1, close)
        values.push(escape ? value.replaceAll(escape, '"') : value)
        return after
      }
      if (!isAfterBackslash) return open
      escape = '\\"'
    }
    return -1
  }
}
