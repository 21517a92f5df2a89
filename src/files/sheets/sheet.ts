import type { Value } from '../values/text'
import type { ByteSource } from './source'

/** Takes a row and its number, counting from 1. Returns false to stop. */
export type RowVisitor = (values: readonly Value[], row: number) => boolean | void

/** Rows of values: a sheet of a workbook, or the whole of a text file. */
export interface Sheet {
  readonly file: string
  /** A text file's has none. */
  readonly name?: string
  readonly isHidden?: boolean
  readonly dateSystem?: 1900 | 1904
  readonly text?: {
    readonly source: ByteSource
    readonly separator: string
    readonly encoding: string
    /** Where the encoding is a guess: a word from the file, as it then reads. */
    readonly guessedWord?: string
  }
  /** Visits the rows in order, any number of times. */
  scan(visit: RowVisitor): Promise<void>
}
