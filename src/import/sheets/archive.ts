/** Checks what a zipped workbook unpacks to, before SheetJS parses it. */
import { crc32 } from 'node:zlib'
import { sum } from 'd3-array'
import { zipSync } from 'fflate'
import { fromBufferPromise, type Entry } from 'yauzl'
import { LIMITS, megabytes, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import { hiddenInOds, type HiddenParts } from './hidden-parts'
import type { Room } from './source'
import { checkStoredValues, hidesRowsOrColumns } from './stored-values'

/**
 * Refuses an archive that unpacks past the limit, whatever sizes it declares. Throws a plain error if it is damaged.
 * `checked` holds the same parts uncompressed, so that SheetJS can read only what was checked, and need not inflate it.
 * `lacksResults` says whether some formula has no result, as programs that write workbooks leave them.
 */
export async function checkArchive(
  file: string,
  bytes: Buffer,
  room: Room,
): Promise<{ checked: Uint8Array; lacksResults: boolean; hides: boolean; hiddenInOds: HiddenParts[] }> {
  const tooLarge = (): Error =>
    refusal(file, msg('sheet.unpacks-too-large', { limit: megabytes(LIMITS.unpackedBytes) }))
  const zip = await fromBufferPromise(withoutTrailer(bytes), { decodeStrings: false, validateEntrySizes: false })
  const entries = new Map<string, Entry>()
  for await (const entry of zip.eachEntry()) entries.set(entry.fileNameRaw.toString(), entry)
  if (sum(entries.values(), (entry) => entry.uncompressedSize) > LIMITS.unpackedBytes) throw tooLarge()
  if (![...entries.keys()].some((name) => /^(?:content\.xml|\[Content_Types\]\.xml)$/i.test(name))) {
    throw new Error('It is no workbook')
  }
  const parts: Record<string, Buffer> = Object.create(null)

  let lacksResults = false
  for (const [name, entry] of entries) {
    const chunks: Buffer[] = []
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      if ((room.bytes -= chunk.length) < 0) throw tooLarge()
      chunks.push(chunk)
    }
    const content = (parts[name] = Buffer.concat(chunks))
    if (/^content\.xml$/i.test(name)) checkRepeats(file, content)
    // Neither library checks this, so a changed digit would pass for the carrier's own.
    if (entry.crc32 && crc32(content) !== entry.crc32) throw new Error(`${name} fails its checksum`)
    if (checkStoredValues(file, name, content).lacksResults) lacksResults = true
  }
  return {
    checked: zipSync(parts, { level: 0 }),
    lacksResults,
    hides: Object.entries(parts).some(([name, content]) => hidesRowsOrColumns(name, content)),
    hiddenInOds: parts['content.xml'] ? hiddenInOds(parts['content.xml']) : [],
  }
}

/** Web servers often append a line end or a page to a download. Excel opens such a workbook, but yauzl refuses it. */
function withoutTrailer(bytes: Buffer): Buffer {
  const end = bytes.lastIndexOf('PK\x05\x06')
  return end < 0 ? bytes : bytes.subarray(0, end + 22 + bytes.readUInt16LE(end + 20))
}

/**
 * OpenDocument has a compression of its own: one value can be repeated over any number of rows and columns, and so can
 * a space.
 */
export function checkRepeats(file: string, content: Buffer): void {
  let [values, rows] = [0, 1]
  // SheetJS takes any prefix, and any number that JavaScript reads.
  const tags = /<(?:[\w.-]+:)?(table-row|table-cell|s)\s([^<>]*)>|<(?:[\w.-]+:)?table-(row|cell)>/g
  for (const [, name, attributes = '', bare] of content.toString('latin1').matchAll(tags)) {
    const written = /(?:-repeated|:c)=["']([^"']*)/.exec(attributes)?.[1] ?? ''
    const repeats = Math.max(1, Number(written) || Number.parseInt(written) || 1)
    if (name === 'table-row' || bare === 'row') rows = repeats
    else if (name === 's') values += repeats
    else if (attributes.includes('value') || !attributes.endsWith('/')) values += rows * repeats
    if (values > LIMITS.workbookValues) {
      throw refusal(file, msg('sheet.too-many-values', { limit: LIMITS.workbookValues }))
    }
  }
}
