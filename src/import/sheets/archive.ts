/** Checks what a zipped workbook unpacks to, before a parser is let loose on it. */
import { gzipSync, inflateRawSync } from 'node:zlib'
import { LIMITS, megabytes, refusal } from '../../model/limits'
import { checkStoredValues } from './stored-values'

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1')
const [STORED, DEFLATED] = [0, 8]
/** A size that is really in the entry's ZIP64 field. */
const SEE_ZIP64 = 0xffffffff

export const SAVE_AS_CSV = ' Save the sheet as CSV, which may be far larger.'

/**
 * Refuses an archive that unpacks past the limit, whatever sizes it declares. Throws a plain error if it is damaged.
 * Says whether it has a formula with no result, as a program that writes workbooks leaves them.
 */
export function checkArchive(file: string, bytes: Buffer): { lacksResults: boolean } {
  const tooLarge = (): Error =>
    refusal(file, `the workbook unpacks to more than the limit of ${megabytes(LIMITS.unpackedBytes)}.${SAVE_AS_CSV}`)
  const entries = listEntries(bytes)
  if (entries.reduce((sum, { declared }) => sum + declared, 0) > LIMITS.unpackedBytes) throw tooLarge()
  if (!entries.some(({ name }) => /^(?:content\.xml|\[Content_Types\]\.xml)$/i.test(name))) {
    throw refusal(file, 'this is a zip archive, not a workbook. Unpack it, and use the files inside.')
  }
  let room = LIMITS.unpackedBytes
  let lacksResults = false
  for (const { name, method, packed, checksum } of entries) {
    let content = packed
    try {
      if (method === DEFLATED) content = inflateRawSync(packed, { maxOutputLength: Math.max(1, room) })
    } catch (error) {
      throw error instanceof RangeError ? tooLarge() : error
    }
    if ((room -= content.length) < 0) throw tooLarge()
    if (/^content\.xml$/i.test(name)) checkRepeats(file, content)
    // SheetJS never looks at the checksums, so a changed digit would pass for the carrier's own.
    if (checksum && crc32(content) !== checksum) throw new Error(`${name} fails its checksum`)
    if (checkStoredValues(file, name, content).lacksResults) lacksResults = true
  }
  return { lacksResults }
}

/** From gzip's trailer, since `zlib.crc32` is newer than some of the runtimes that we support. */
function crc32(content: Buffer): number {
  const wrapped = gzipSync(content, { level: 0, chunkSize: 2 ** 20 })
  return wrapped.readUInt32LE(wrapped.length - 8)
}

interface Entry {
  readonly name: string
  readonly method: number
  readonly declared: number
  /** 0 where it cannot be checked. */
  readonly checksum: number
  readonly packed: Buffer
}

/** The offsets are those of PKWARE's central directory and local headers. */
function listEntries(bytes: Buffer): Entry[] {
  const end = bytes.lastIndexOf(END_OF_DIRECTORY)
  if (end < 0) throw new Error('its end is missing')
  const entries: Entry[] = []
  for (let at = bytes.readUInt32LE(end + 16), count = bytes.readUInt16LE(end + 8); count > 0; count--) {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((offset) => bytes.readUInt16LE(at + offset))
    const [packedSize, size, local] = [20, 24, 42].map((offset) => bytes.readUInt32LE(at + offset))
    const method = bytes.readUInt16LE(local + 8)
    const start = local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28)
    entries.push({
      name: bytes.toString('utf8', at + 46, at + 46 + nameLength),
      method,
      checksum: method === DEFLATED || packedSize !== SEE_ZIP64 ? bytes.readUInt32LE(at + 16) : 0,
      declared: size === SEE_ZIP64 ? 0 : size,
      packed: bytes.subarray(start, method === STORED && packedSize !== SEE_ZIP64 ? start + packedSize : undefined),
    })
    at += 46 + nameLength + extraLength + commentLength
  }
  return entries
}

/** OpenDocument packs a second time: one value can be repeated over any number of rows and columns, and so can a space. */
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
      const limit = LIMITS.workbookValues.toLocaleString('en-US')
      throw refusal(file, `the workbook holds more than the limit of ${limit} values.${SAVE_AS_CSV}`)
    }
  }
}
