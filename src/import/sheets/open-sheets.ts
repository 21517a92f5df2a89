import { TABLE_EXTENSION } from '../../model/case-format'
import { LIMITS, megabytes, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import { hasWorkspaceMark } from '../../model/workspace-mark'
import { decoderFor, detectEncoding } from './encoding'
import type { ZipMember } from './packed'
import type { Sheet } from './sheet'
import { readAll, readStart, type ByteSource, type Room } from './source'
import { openText } from './text-sheet'

/** By their first bytes, in hex. XLSX and ODS are zip archives. */
const [ZIP, XLS, GZIP] = ['504b0304', 'd0cf11e0', '1f8b']
const OTHER_KINDS = {
  '25504446': 'pdf',
  '89504e47': 'picture',
  ffd8ff: 'picture',
  '53514c697465': 'database',
}

/**
 * Opens a file by what it holds, whatever its name says. `encoding` overrides the guess for a text file. Each kind's
 * library is loaded on demand, so that planning from CSV starts fast.
 */
export function openSheets(source: ByteSource, encoding?: string): Promise<Sheet[]> {
  return open(source, encoding, { bytes: LIMITS.unpackedBytes }, false)
}

async function open(source: ByteSource, encoding: string | undefined, room: Room, isInner: boolean): Promise<Sheet[]> {
  const file = source.name
  const start = await readStart(source)
  const hex = start.toString('hex', 0, 8)
  const whole = (): Promise<Buffer> => readAll(source, LIMITS.workbookBytes, !/\.(?:zip|kmz)$/i.test(file))
  const openWorkbook = async (content: Buffer | string): Promise<Sheet[]> => {
    if (isInner && (room.bytes -= content.length) < 0) {
      throw refusal(file, msg('sheet.unpacks-too-large', { limit: megabytes(LIMITS.unpackedBytes) }))
    }
    return (await import('./workbook')).openWorkbook(file, content, room)
  }
  if (hex.startsWith(XLS)) return openWorkbook(await whole())
  if (hex.startsWith(ZIP)) {
    const bytes = await whole()
    const members = await (await import('./packed')).listZip(file, bytes)
    if (!members) return openWorkbook(bytes)
    if (isInner) throw refusal(file, msg('container.nested'))
    return openMembers(file, members, encoding, room)
  }
  if (hex.startsWith(GZIP)) {
    if (isInner) throw refusal(file, msg('container.nested'))
    return open(await (await import('./packed')).openGzip(source), encoding, room, true)
  }

  const notATable = (kind: string): Error => refusal(file, msg('sheet.not-a-table', { kind }))
  const other = Object.entries(OTHER_KINDS).find(([mark]) => hex.startsWith(mark))
  if (other && hasWorkspaceMark(start)) throw refusal(file, msg('sheet.is-workspace'))
  if (other) throw notATable(other[1])
  if (start.toString('latin1', 257, 262) === 'ustar') throw refusal(file, msg('container.nested'))

  const found = encoding === undefined ? await detectEncoding(source) : { name: encoding }
  const opening = decoderFor(file, found.name).write(start).trimStart()
  // oxlint-disable-next-line no-control-regex -- text has few of these
  const controls = opening.slice(0, 4096).replace(/[^\0-\b\u000e-\u001a]/g, '').length
  if (encoding === undefined && controls > Math.min(opening.length, 4096) / 16) throw notATable('binary')
  if (opening === '' && source.size === start.length) throw refusal(file, msg('sheet.empty'))
  async function* texts(): AsyncGenerator<string> {
    const decoder = decoderFor(file, found.name)
    for await (const chunk of source.chunks()) yield decoder.write(chunk)
  }
  if (/^(?:\{\s*"|\[\s*[{[\]])/.test(opening)) return (await import('./json-sheets')).openJson(file, opening, texts)
  if (opening.startsWith('<') && /<(?:\w+:)?kml[\s>]/.test(opening.slice(0, 4096))) {
    return (await import('./kml-sheets')).openKml(file, texts)
  }
  if (/^<(?:\?xml|!doctype|html|table|meta|head|body|div|style)/i.test(opening)) {
    return openWorkbook(
      decoderFor(file, found.name)
        .write(await whole())
        .trimStart(),
    )
  }
  return [openText(source, start, found)]
}

/** Each table of an archive is a sheet, named by its file. */
async function openMembers(
  file: string,
  members: readonly ZipMember[],
  encoding: string | undefined,
  room: Room,
): Promise<Sheet[]> {
  const tables = members.filter(({ path }) => TABLE_EXTENSION.test(path) || /(?<!readme|licen[cs]e)\.txt$/i.test(path))
  if (tables.length === 0) throw refusal(file, msg('container.no-tables'))
  if (tables.length > LIMITS.sheets) throw refusal(file, msg('container.too-many-tables', { limit: LIMITS.sheets }))
  const sheets: Sheet[] = []
  for (const member of tables.sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }))) {
    const inner = await open(await member.open(), encoding, room, true)
    const nameOf = ({ name }: Sheet): string => (inner.length > 1 ? `${member.path}/${name}` : member.path)
    sheets.push(...(tables.length > 1 ? inner.map((sheet) => ({ ...sheet, name: nameOf(sheet) })) : inner))
  }
  return sheets
}
