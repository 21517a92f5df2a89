import { readAt, type FileLocation } from '../../sheets/source'

const LF = 10
/** No line of a clean file is longer. */
const MAX_LINE_BYTES = 2048
export const SEGMENT_BYTES = 1 << 20

/** The rows of a file: all after its header line. */
export interface RowRange {
  readonly location: FileLocation
  readonly start: number
  readonly end: number
}

/** Reads any segment of a file's rows, so that threads can share them. */
export class SegmentReader {
  private readonly buffer = Buffer.allocUnsafe(SEGMENT_BYTES + MAX_LINE_BYTES + 1)

  constructor(private readonly body: RowRange) {}

  /** The whole lines that start within `length` bytes of `from`. Undefined if one of them is too long. */
  linesFrom(from: number, length = SEGMENT_BYTES): Buffer | undefined {
    const { buffer, body } = this
    let filled = readAt(body.location, from - 1, buffer.subarray(0, length + MAX_LINE_BYTES)).length
    if (from - 1 + filled >= body.end) filled = buffer.writeUInt8(LF, filled)
    const bytes = buffer.subarray(0, filled)
    const last = bytes.indexOf(LF, Math.min(length, filled - 1))
    return last < 0 ? undefined : bytes.subarray(bytes.indexOf(LF) + 1, last + 1)
  }
}
