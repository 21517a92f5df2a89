import { closeSync, openSync, readSync } from 'node:fs'
import { open, stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { explainFileError } from '../../model/file-errors'
import { LIMITS, megabytes, refusal } from '../../model/limits'
import { msg } from '../../model/message'

/** A file on disk, perhaps with another name to show, or one that is already in memory. */
export type FileSource =
  { readonly path: string; readonly name?: string } | { readonly bytes: Uint8Array; readonly name: string }

/** A file that can be read any number of times. */
export interface ByteSource {
  readonly name: string
  readonly size: number
  /** Each chunk may be overwritten by the next. */
  chunks(length?: number): AsyncIterable<Buffer>
  /** Where it lies on disk, or its bytes, for reading it out of order. */
  readonly location?: FileLocation
}

/** How much the workbooks of one file may still unpack to, as all are held in memory together. */
export interface Room {
  bytes: number
}

export type FileLocation = string | Uint8Array

const CHUNK_BYTES = 1 << 18

export async function openBytes(source: FileSource): Promise<ByteSource> {
  if ('bytes' in source) return inMemory(source.name, source.bytes)
  const { path, name = basename(path) } = source
  const stats = await stat(path).catch((error: unknown) => Promise.reject(explainFileError(error, 'read', path)))
  if (stats.isDirectory()) throw refusal(name, msg('sheet.is-folder'))
  // A pipe can be read only once.
  if (!stats.isFile()) return inMemory(name, await readAll({ name, size: 0, chunks: (n) => chunksOf(path, n) }))
  if (stats.size > LIMITS.textBytes) {
    throw refusal(
      name,
      msg('sheet.text-too-large', { size: megabytes(stats.size), limit: megabytes(LIMITS.textBytes) }),
    )
  }
  return { name, size: stats.size, location: path, chunks: (length) => chunksOf(path, length) }
}

function inMemory(name: string, bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  return {
    name,
    size: buffer.length,
    location: bytes,
    async *chunks(length = CHUNK_BYTES) {
      for (let at = 0; at < buffer.length; at += length) yield buffer.subarray(at, at + length)
    },
  }
}

async function* chunksOf(path: string, length = CHUNK_BYTES): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(length)
  try {
    const file = await open(path)
    try {
      for (let read; (read = (await file.read(buffer, 0, length, null)).bytesRead) > 0;) yield buffer.subarray(0, read)
    } finally {
      await file.close()
    }
  } catch (error) {
    throw explainFileError(error, 'read', path)
  }
}

/** Fills `buffer` from a position in the file, and returns the part that was filled. */
export function readAt(location: FileLocation, position: number, buffer: Buffer): Buffer {
  if (typeof location !== 'string') {
    const bytes = location.subarray(position, position + buffer.length)
    buffer.set(bytes)
    return buffer.subarray(0, bytes.length)
  }
  try {
    const file = openSync(location, 'r')
    try {
      let filled = 0
      for (let read = -1; read !== 0 && filled < buffer.length; filled += read) {
        read = readSync(file, buffer, filled, buffer.length - filled, position + filled)
      }
      return buffer.subarray(0, filled)
    } finally {
      closeSync(file)
    }
  } catch (error) {
    throw explainFileError(error, 'read', location)
  }
}

export async function readStart(source: ByteSource): Promise<Buffer> {
  for await (const chunk of source.chunks()) return chunk
  return Buffer.alloc(0)
}

/** The whole file, unless it is larger than `maxBytes`. */
export async function readAll(
  source: ByteSource,
  maxBytes: number = LIMITS.workbookBytes,
  isWorkbook = false,
): Promise<Buffer> {
  const parts: Buffer[] = []
  let size = 0
  for await (const chunk of source.chunks()) {
    size += chunk.length
    if (Math.max(size, source.size) > maxBytes) {
      throw refusal(source.name, msg('sheet.file-too-large', { limit: megabytes(maxBytes), isWorkbook }))
    }
    parts.push(Buffer.from(chunk))
  }
  return Buffer.concat(parts)
}

/** Chunks that each end with a line feed. A line longer than the limit on rows is cut, and given one. */
export async function* wholeLines(source: ByteSource, length = CHUNK_BYTES): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(length + LIMITS.rowCharacters + 1)
  let kept = 0
  for await (const chunk of source.chunks(length)) {
    let filled = kept + chunk.copy(buffer, kept)
    let end = buffer.lastIndexOf(10, filled - 1) + 1
    if (filled - end > LIMITS.rowCharacters) end = filled = buffer.writeUInt8(10, filled)
    if (end > 0) yield buffer.subarray(0, end)
    kept = buffer.copy(buffer, 0, end, filled)
  }
  if (kept > 0) yield buffer.subarray(0, buffer.writeUInt8(10, kept))
}
