/** Turns a text file's bytes into characters. */
import { isUtf8 } from 'node:buffer'
import { refusal } from '../../model/limits'
import { msg } from '../../model/message'
import { readStart, wholeLines, type ByteSource } from './source'
import iconv from 'iconv-lite'

export interface Encoding {
  readonly name: string
  /** Where the name is a guess: a word from the file, as it then reads. */
  readonly guessedWord?: string
}

/** What spreadsheets and carriers' systems write. Left to choose among all that it knows, the detector errs more. */
const ENCODINGS = `utf-8 utf-8-sig utf-16 utf-16le utf-16be utf-32 windows-1250 windows-1251 windows-1252 windows-1253
  windows-1254 windows-1255 windows-1256 windows-1257 iso-8859-2 macroman cp850 cp866 koi8-r cp932 cp949 euc-jp gb18030
  big5`.split(/\s+/)

export async function detectEncoding(source: ByteSource): Promise<Encoding> {
  const sample = await sampleUnlessUtf8(source)
  if (!sample) return { name: 'utf-8' }
  // Loaded on demand, as its models take a tenth of a second to unpack.
  const { detect } = await import('jschardet')
  const name = detect(sample, { detectEncodings: ENCODINGS }).encoding?.toLowerCase()
  if (!name) throw refusal(source.name, msg('sheet.not-a-table', { kind: 'binary' }))
  if (/^utf-(?:16|32)/.test(name)) return { name }
  const words = iconv.decode(sample, name).split(/[\s,;"]+/)
  return {
    name,
    guessedWord: words.find((word) => word.includes('\ufffd')) ?? words.find((word) => /\P{ASCII}/u.test(word)) ?? '',
  }
}

/** The values that are not ASCII, which the detector would miss among a large file's numbers. */
async function sampleUnlessUtf8(source: ByteSource): Promise<Buffer | undefined> {
  const start = await readStart(source)
  // Zero bytes are valid UTF-8, but are a sign of UTF-16.
  if (start.subarray(0, 200).includes(0)) return start
  for await (const lines of wholeLines(source)) {
    if (isUtf8(lines)) continue
    // The start may hold a byte-order mark. No code page uses the separators' bytes inside a character.
    const values = Buffer.concat([start.subarray(0, start.indexOf('\n') + 1), lines])
      .toString('latin1')
      .split(/[\n\r\t,;"]/)
    return Buffer.from(`${[...new Set(values.filter((value) => /[\x80-\xff]/.test(value)))].join('\n')}\n`, 'latin1')
  }
  return undefined
}

/** A decoder for a stream of chunks. It drops a byte-order mark. */
export function decoderFor(file: string, encoding: string): ReturnType<typeof iconv.getDecoder> {
  const name = encoding.replace(/-sig$/i, '')
  if (iconv.encodingExists(name) && !/^(?:base64|hex)$/i.test(name)) return iconv.getDecoder(name)
  throw refusal(file, msg('sheet.unknown-encoding', { encoding }))
}
