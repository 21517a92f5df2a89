/** Works out how a text file's bytes stand for characters. */
import { isAscii, isUtf8 } from 'node:buffer'
import { StringDecoder } from 'node:string_decoder'
import { refusal } from '../../model/limits'
import { wholeLines, type ByteSource } from './source'

export interface Decoder {
  write(bytes: Buffer): string
  end(): string | undefined
}

export interface Encoding {
  readonly name: string
  /** Where the name is a guess: a word from the file, as it then reads. */
  readonly guessedWord?: string
}

const BYTE_ORDER_MARKS = { efbbbf: 'utf-8', fffe0000: 'utf-32le', fffe: 'utf-16le', feff: 'utf-16be' }
const SAMPLE_BYTES = 1 << 15
const ASCII_CHUNK_BYTES = 1 << 21

/** The encoding that a byte-order mark names, or that the zero in every other byte of UTF-16 gives away. */
export function evidentEncoding(start: Buffer): string | undefined {
  const hex = start.toString('hex', 0, 4)
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => hex.startsWith(mark))
  if (marked) return marked[1]
  const first = start.subarray(0, 2000)
  const [even, odd] = [0, 1].map((side) => first.filter((byte, at) => byte === 0 && at % 2 === side).length)
  if (odd > first.length / 8 && even < odd / 8) return 'utf-16le'
  return even > first.length / 8 && odd < even / 8 ? 'utf-16be' : undefined
}

/** UTF-8 if the whole file is valid as such, or else the likeliest code page. */
export async function detectEncoding(source: ByteSource): Promise<Encoding> {
  if (await isAllAscii(source)) return { name: 'utf-8' }
  let isValid = true
  let sample = ''
  for await (const lines of wholeLines(source)) {
    if (isAscii(lines)) continue
    if (isValid && !isUtf8(lines)) [isValid, sample] = [false, '']
    if (isValid) continue
    // No code page uses these bytes inside a character.
    const pieces = lines.toString('latin1').split(/[\n\r\t,;"]/)
    sample += `${[...new Set(pieces.filter((piece) => /[\x80-\xff]/.test(piece)))].join('\n')}\n`
    if (sample.length > SAMPLE_BYTES) break
  }
  if (isValid) return { name: 'utf-8' }
  const { guessCodePage } = await import('./code-pages')
  return guessCodePage(Buffer.from(sample.slice(0, SAMPLE_BYTES), 'latin1'))
}

/** Most large files are, and this finds out without splitting them into lines. */
async function isAllAscii(source: ByteSource): Promise<boolean> {
  for await (const chunk of source.chunks(ASCII_CHUNK_BYTES)) if (!isAscii(chunk)) return false
  return true
}

export async function decoderFor(file: string, encoding: string): Promise<() => Decoder> {
  if (/^utf-?8(?:-sig)?$/i.test(encoding)) return () => new StringDecoder('utf8')
  const { default: iconv } = await import('iconv-lite')
  if (iconv.encodingExists(encoding) && !/^(?:base64|hex)$/i.test(encoding)) return () => iconv.getDecoder(encoding)
  throw refusal(file, `there is no encoding "${encoding}". Use a name such as utf-8, windows-1252, shift_jis or cp949.`)
}
