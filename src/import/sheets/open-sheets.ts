import { LIMITS, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import { hasWorkspaceMark } from '../../model/workspace-mark'
import { decoderFor, detectEncoding } from './encoding'
import type { Sheet } from './sheet'
import { readAll, readStart, type ByteSource } from './source'
import { openText } from './text-sheet'

/** By their first bytes, in hex: a zip archive, and the container of XLS. */
const WORKBOOKS = /^(?:504b0304|d0cf11e0)/
const OTHER_KINDS = {
  '25504446': 'pdf',
  '1f8b': 'gzip',
  '89504e47': 'picture',
  ffd8ff: 'picture',
  '53514c697465': 'database',
}

/** Opens a file by what it holds, whatever its name says. `encoding` overrides the guess for a text file. */
export async function openSheets(source: ByteSource, encoding?: string): Promise<Sheet[]> {
  const file = source.name
  const start = await readStart(source)
  const hex = start.toString('hex', 0, 8)
  const whole = (): Promise<Buffer> => readAll(source, LIMITS.workbookBytes, true)
  // SheetJS is loaded on demand, so that planning from CSV starts fast.
  if (WORKBOOKS.test(hex)) return (await import('./workbook')).openWorkbook(file, await whole())

  const notATable = (kind: string): Error => refusal(file, msg('sheet.not-a-table', { kind }))
  const other = Object.entries(OTHER_KINDS).find(([mark]) => hex.startsWith(mark))
  if (other && hasWorkspaceMark(start)) throw refusal(file, msg('sheet.is-workspace'))
  if (other) throw notATable(other[1])

  const found = encoding === undefined ? await detectEncoding(source) : { name: encoding }
  const opening = decoderFor(file, found.name).write(start).trimStart()
  // oxlint-disable-next-line no-control-regex -- text has few of these
  const controls = opening.slice(0, 4096).replace(/[^\0-\b\u000e-\u001a]/g, '').length
  if (encoding === undefined && controls > Math.min(opening.length, 4096) / 16) throw notATable('binary')
  if (opening === '' && source.size === start.length) throw refusal(file, msg('sheet.empty'))
  if (/^(?:\{\s*"|\[\s*[{[])/.test(opening)) throw notATable('json')
  if (/^<(?:\?xml|!doctype|html|table|meta|head|body|div|style)/i.test(opening)) {
    const markup = decoderFor(file, found.name).write(await whole())
    return (await import('./workbook')).openWorkbook(file, markup.trimStart())
  }
  return [openText(source, start, found)]
}
