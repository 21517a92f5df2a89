import { hasWorkspaceMark } from '../../model/workspace-mark'
import { LIMITS, refusal } from '../../model/limits'
import { SAVE_AS_CSV } from './archive'
import { decoderFor, detectEncoding, evidentEncoding } from './encoding'
import type { Sheet } from './sheet'
import { readAll, readStart, type ByteSource } from './source'
import { openText } from './text-sheet'

/** By their first bytes, in hex: a zip archive, and the container of XLS. */
const WORKBOOKS = /^(?:504b0304|d0cf11e0)/
const OTHER_KINDS = {
  '25504446': 'a PDF',
  '1f8b': 'a gzip archive, which must be unpacked first',
  '89504e47': 'a picture',
  ffd8ff: 'a picture',
  '53514c697465': 'a database',
}
const A_WORKSPACE =
  'this is a hubshift workspace. Open it with File › Open Workspace in the desktop app, or with "hubshift serve --workspace".'

/** Opens a file by what it holds, whatever its name says. `encoding` overrides the guess for a text file. */
export async function openSheets(source: ByteSource, encoding?: string): Promise<Sheet[]> {
  const file = source.name
  const start = await readStart(source)
  const hex = start.toString('hex', 0, 8)
  const whole = (): Promise<Buffer> => readAll(source, LIMITS.workbookBytes, SAVE_AS_CSV)
  // SheetJS is loaded on demand, so that planning from CSV starts fast.
  if (WORKBOOKS.test(hex)) return (await import('./workbook')).openWorkbook(file, await whole())

  const notATable = (kind: string): Error => refusal(file, `this is ${kind}. Use a CSV, TSV, XLSX, XLS or ODS file.`)
  const other = Object.entries(OTHER_KINDS).find(([mark]) => hex.startsWith(mark))
  if (other && hasWorkspaceMark(start)) throw refusal(file, A_WORKSPACE)
  if (other) throw notATable(other[1])
  const named = encoding ?? evidentEncoding(start)
  // oxlint-disable-next-line no-control-regex -- text has few of these
  const controls = named ? 0 : start.toString('latin1', 0, 4096).replace(/[^\0-\b\u000e-\u001a]/g, '').length
  if (controls > Math.min(start.length, 4096) / 16) throw notATable('not text, nor a workbook')

  const found = named === undefined ? await detectEncoding(source) : { name: named }
  const newDecoder = await decoderFor(file, found.name)
  const opening = newDecoder().write(start).trimStart()
  if (opening === '' && source.size === start.length) throw refusal(file, 'the file is empty. Export it again.')
  if (/^(?:\{\s*"|\[\s*[{[])/.test(opening)) throw notATable('JSON')
  if (/^<(?:\?xml|!doctype|html|table|meta|head|body|div|style)/i.test(opening)) {
    const markup = newDecoder().write(await whole())
    return (await import('./workbook')).openWorkbook(file, markup.trimStart())
  }
  return [await openText(source, start, found)]
}
