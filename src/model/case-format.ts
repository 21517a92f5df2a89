/** What reading a case and writing one must agree on. */
import type { TableName } from './import-mapping'
import type { GivenSettings } from './settings'

/** The endings of the files that a table is read from. */
const TABLE_ENDINGS = 'csv tsv xlsx xlsm xls ods json jsonl ndjson geojson kml kmz zip gz'.split(' ')
/** As in `hubs.csv` and `history.csv.gz`. */
export const TABLE_EXTENSION = new RegExp(`\\.(?:${TABLE_ENDINGS.join('|')})(?:\\.(?:gz|zip))?$`, 'i')

/** As a mapping's `sheet`: all the sheets that have the table's layout. No workbook allows this name. */
export const ALL_SHEETS = '*'

/** A spreadsheet's serial number for 1970-01-01. */
export const DAYS_FROM_1900_TO_1970 = 25_569

/** Whether a file or sheet with this title belongs to a table. A history may be in many: `history-2`, `History March`. */
export function isNamedFor(table: TableName, title: string): boolean {
  return table === 'history' ? /^(?:history|refusals)(?![a-z])/i.test(title) : title.trim().toLowerCase() === table
}

export function isFileOf(table: TableName, name: string): boolean {
  return TABLE_EXTENSION.test(name) && isNamedFor(table, name.replace(TABLE_EXTENSION, ''))
}

export function settingsJson(settings: GivenSettings): string {
  return `${JSON.stringify(settings, null, 2)}\n`
}
