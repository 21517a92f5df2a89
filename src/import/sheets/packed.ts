/** Files inside gzip and zip. They are unpacked afresh, as a stream, each time that they are read. */
import { pipeline, Readable } from 'node:stream'
import { crc32, createGunzip, type Gunzip } from 'node:zlib'
import { sum } from 'd3-array'
import { fromBufferPromise } from 'yauzl'
import { LIMITS, megabytes, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import type { ByteSource } from './source'

const CHUNK_BYTES = 1 << 18

/** Tables shrink to a tenth or so. Only a file that is built to exhaust its reader shrinks this much. */
function checkGrowth(file: string, packed: number, unpacked: number): void {
  if (unpacked > LIMITS.textBytes) {
    throw refusal(file, msg('container.too-large', { limit: megabytes(LIMITS.textBytes) }))
  }
  if (unpacked > Math.max(LIMITS.freelyUnpackedBytes, LIMITS.timesPacked * packed)) {
    throw refusal(file, msg('container.grows-too-much', { limit: LIMITS.timesPacked }))
  }
}

async function orDamaged<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work()
  } catch (error) {
    throw error instanceof InputError ? error : refusal(file, msg('container.damaged'))
  }
}

/** Readers judge a file by its first chunk, so each but the last is full. */
async function* inChunks(stream: AsyncIterable<Buffer>, length = CHUNK_BYTES): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(length)
  let filled = 0
  for await (const piece of stream) {
    for (let at = 0; at < piece.length;) {
      const copied = piece.copy(buffer, filled, at)
      at += copied
      filled = (filled + copied) % length
      if (filled === 0) yield buffer
    }
  }
  if (filled > 0) yield buffer.subarray(0, filled)
}

/** Reads it through once, for its size and its checksum. */
export async function openGzip(source: ByteSource): Promise<ByteSource> {
  async function* copies(): AsyncGenerator<Buffer> {
    for await (const chunk of source.chunks()) yield Buffer.from(chunk)
  }
  const unpack = (): Gunzip => pipeline(Readable.from(copies()), createGunzip({ chunkSize: CHUNK_BYTES }), () => {})
  let size = 0
  await orDamaged(source.name, async () => {
    const stream = unpack()
    for await (const chunk of stream) checkGrowth(source.name, stream.bytesWritten, (size += chunk.length))
  })
  return { name: source.name, size, chunks: (length) => inChunks(unpack(), length) }
}

export interface ZipMember {
  readonly path: string
  /** Named after the archive. */
  open(): Promise<ByteSource>
}

/** The files of an archive, without those that systems add. Undefined if it is a workbook, or cannot be told from one. */
export async function listZip(file: string, bytes: Buffer): Promise<ZipMember[] | undefined> {
  const entries = []
  const zip = await fromBufferPromise(bytes).catch(() => undefined)
  try {
    for await (const entry of zip?.eachEntry() ?? []) {
      if (/^(?:content\.xml|\[Content_Types\]\.xml)$/i.test(entry.fileName)) return undefined
      if (entry.uncompressedSize > 0 && !/(?:^|\/)(?:\.|~\$|__MACOSX)/.test(entry.fileName)) entries.push(entry)
    }
  } catch {
    return undefined
  }
  if (!zip) return undefined
  // yauzl stops a file that unpacks to more than it declares.
  checkGrowth(
    file,
    bytes.length,
    sum(entries, (entry) => entry.uncompressedSize),
  )
  return entries.map((entry) => ({
    path: entry.fileName,
    async open() {
      if (entry.isEncrypted()) throw refusal(file, msg('container.password'))
      await orDamaged(file, async () => {
        let checksum = 0
        for await (const chunk of await zip.openReadStreamPromise(entry)) checksum = crc32(chunk, checksum)
        if (checksum !== entry.crc32) throw new Error(`${entry.fileName} fails its checksum`)
      })
      return {
        name: file,
        size: entry.uncompressedSize,
        async *chunks(length) {
          yield* inChunks(await zip.openReadStreamPromise(entry), length)
        },
      }
    },
  }))
}
