/** Limits on size, each well above real use. Input past one is refused before it can use up the memory. */
import { msg, type Message } from './message'
import { InputError } from './problems'

const MB = 2 ** 20

export const LIMITS = {
  textBytes: 8192 * MB,
  jsonBytes: 10 * MB,
  /** A workbook is read whole, and takes some six times its unpacked size in memory. */
  workbookBytes: 100 * MB,
  unpackedBytes: 300 * MB,
  /** Values that an OpenDocument workbook holds once its repeated rows and columns are written out. */
  workbookValues: 20_000_000,
  /** Rows × columns up to each row's last value, blanks included. */
  workbookPlaces: 100_000_000,
  /** Values in a workbook that we write. It keeps every sheet within the rows that Excel allows. */
  valuesWritten: 2_000_000,
  /** Past `freelyUnpackedBytes`, a gzip or zip archive may unpack to only so many times its size. */
  timesPacked: 200,
  freelyUnpackedBytes: 32 * MB,
  /** Tables in one archive, or lists in one JSON or KML file. */
  sheets: 500,
  rowCharacters: MB,
  columns: 16_384,
  /** Hubs, depots or cells. */
  sites: 50_000,
  /** Rows of a roster, or of rules, distances or events. */
  tableRows: 2_000_000,
  /** In one file. Each count of a wide table is a record. */
  historyRecords: 40_000_000,
  scenarios: 10_000,
  scenarioWeeks: 520,
  /** Scenarios × periods × hubs, at 16 bytes each. */
  scenarioValues: 200_000_000,
  /** Times outside these years are typing errors or placeholders. */
  firstYear: 1971,
  lastYear: 2099,
} as const

export function megabytes(bytes: number): Message {
  return msg('sheet.megabytes', { count: Math.ceil(bytes / MB) })
}

/** A file that cannot be read at all. */
export function refusal(file: string, message: Message, row?: number): InputError {
  return new InputError([{ severity: 'error', file, row, message }])
}
