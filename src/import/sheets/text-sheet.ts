import { tidy } from '../../model/sheet-text'
import { isKnownHeading } from '../mapping/headings'
import { decoderFor, type Encoding } from './encoding'
import { RowSplitter } from './row-splitter'
import type { Sheet } from './sheet'
import type { ByteSource } from './source'

/** Of two that split the rows equally well, the earlier is the less likely to be there by chance. */
const SEPARATORS = ['\t', ';', '|', ',']
/** Excel's way of naming the separator. It does not show as a row. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(?:\r\n?|\n)/i
const ROWS_TO_JUDGE = 60

export function openText(source: ByteSource, start: Buffer, encoding: Encoding): Sheet {
  const file = source.name
  // The decoder drops one byte-order mark, but some exports have two.
  const withoutMark = (text: string): string => text.replace(/^\ufeff+/, '')
  const opening = withoutMark(decoderFor(file, encoding.name).write(start))
  const separator = SEPARATOR_LINE.exec(opening)?.[1] ?? likeliestSeparator(file, opening)
  return {
    file,
    text: { source, separator, encoding: encoding.name, guessedWords: encoding.guessedWords },
    async scan(visit) {
      const decoder = decoderFor(file, encoding.name)
      const splitter = new RowSplitter(file, separator, visit)
      let isFirst = true
      for await (const chunk of source.chunks()) {
        const text = decoder.write(chunk)
        if (!splitter.push(isFirst ? withoutMark(text).replace(SEPARATOR_LINE, '') : text)) return
        isFirst = false
      }
      if (splitter.push(decoder.end() ?? '')) splitter.end()
    },
  }
}

/** The separator that gives the most known headings, and then the most rows of one width. */
function likeliestSeparator(file: string, opening: string): string {
  // Leaves room for quoted values that span lines.
  const firstLines = opening.split(/\r\n?|\n/, 4 * ROWS_TO_JUDGE).join('\n')
  const scores = SEPARATORS.map((separator) => {
    const rowsOfWidth = new Map<number, number>()
    let known = 0
    new RowSplitter(file, separator, (values, row) => {
      if (values.length < 2) return row < ROWS_TO_JUDGE
      rowsOfWidth.set(values.length, 1 + (rowsOfWidth.get(values.length) ?? 0))
      known = Math.max(known, values.slice(0, 100).filter((value) => isKnownHeading(tidy(value))).length)
      return row < ROWS_TO_JUDGE
    }).push(`${firstLines}\n`)
    return (known > 1 ? known * ROWS_TO_JUDGE : 0) + Math.max(0, ...rowsOfWidth.values())
  })
  const best = Math.max(...scores)
  return best === 0 ? ',' : SEPARATORS[scores.indexOf(best)]
}
