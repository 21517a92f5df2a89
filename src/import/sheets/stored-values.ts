/** Values in a workbook's XML that SheetJS would silently misread. Programs that write workbooks leave them. */
import { refusal } from '../../model/limits'
import { msg } from '../../model/message'

/** Any tag may have a prefix, as in `<x:c>`. */
const pattern = (source: string): RegExp => new RegExp(source.replaceAll('~', String.raw`(?:\w+:)?`))

/** One whose result is empty text has the type `str`. */
const NO_RESULT = pattern(
  String.raw`<~c (?![^<>]*t="str")[^<>]*>\s*<~f[^<>]*>[^<]*</~f>\s*(?:<~v></~v>|<~v ?/>)?\s*</~c>`,
)
/** A writer that cannot calculate, such as XlsxWriter, gives each formula the result 0, and asks Excel to do it. */
const TO_BE_CALCULATED = /fullCalcOnLoad="(?:1|true)"/
const NO_RESULT_IN_ODS = pattern(String.raw`<~table-cell (?![^<>]*value-type=)[^<>]*:formula=[^<>]*/>`)
/** SheetJS reads a number up to its comma. */
const DECIMAL_COMMA = pattern(String.raw`<~c(?: (?![^<>]*\bt="[^n])[^<>]*)?>\s*<~v>-?\d+,\d|:value="-?\d+,\d`)

const PIECE_BYTES = 2 ** 22
const OVERLAP_BYTES = 2 ** 15

/** In pieces, since a sheet may be hundreds of megabytes. */
function holds(content: Buffer, wanted: RegExp): boolean {
  for (let at = 0; at < content.length; at += PIECE_BYTES) {
    if (wanted.test(content.toString('latin1', at, at + PIECE_BYTES + OVERLAP_BYTES))) return true
  }
  return false
}

/** Refuses a part whose values cannot be read correctly. Says whether it shows that some formulas have no result. */
export function checkStoredValues(file: string, part: string, content: Buffer): { lacksResults: boolean } {
  if (/(?:^|\/)workbook\.xml$/i.test(part)) return { lacksResults: holds(content, TO_BE_CALCULATED) }
  const isOds = /^content\.xml$/i.test(part)
  if (!isOds && !/worksheets\/[^/]+\.xml$/i.test(part)) return { lacksResults: false }
  if (content.includes(',') && holds(content, DECIMAL_COMMA)) {
    throw refusal(file, msg('sheet.stored-commas'))
  }
  // There SheetJS keeps no trace of the formula, so it cannot be reported by its row.
  if (isOds && holds(content, NO_RESULT_IN_ODS)) {
    throw refusal(file, msg('sheet.never-calculated'))
  }
  return { lacksResults: !isOds && content.includes('f>') && holds(content, NO_RESULT) }
}

/** SheetJS tells which are hidden only if it reads all the styles too, which is slow. So it is asked only where some are. */
export function hidesRowsOrColumns(part: string, content: Buffer): boolean {
  return /worksheets\/[^/]+\.xml$/i.test(part) && (content.includes('hidden="1"') || content.includes('hidden="true"'))
}
