/** Reads an event's factor on demand, which may be written 1.2, 120% or +20%. */
import { listOf, msg } from '../../model/message'
import type { SheetColumn } from '../mapping/column'
import type { Percentage } from '../sheets/sheet'
import type { RowReader } from './row-reader'

/** In a workbook, a smaller number is a factor as it stands, whatever its heading says. */
const MIN_BARE_PERCENT = 10

export function readFactor(reader: RowReader, column: SheetColumn): number | undefined {
  const number = reader.number(column, 'factor')
  if (number === undefined || Number.isNaN(number)) return number
  const percentage = percentageIn(reader, column, number)
  if (!percentage) return number
  const { percent, isSigned } = percentage
  // A spreadsheet drops the plus from a number as it is typed. Text keeps it.
  const mayHaveLostSign = !isSigned && typeof reader.value(column) === 'number'
  if (mayHaveLostSign && percent > 0 && !reader.mapping.percent) reportLostSign(reader, column, percent)
  const isChange = isSigned || (mayHaveLostSign && reader.mapping.percent === 'change')
  return (percent + (isChange ? 100 : 0)) / 100
}

/** The sign of percent may stand in a workbook's format, beside the number, or in the heading. */
function percentageIn(reader: RowReader, column: SheetColumn, number: number): Percentage | undefined {
  const { sheet } = reader.table
  const formatted = sheet.percentageAt?.(reader.row, column.index)
  if (formatted) return formatted
  const written = reader.written(column)
  const isSigned = /^[+\-−–]/.test(written)
  if (written.endsWith('%')) return { percent: Number((number * 100).toPrecision(15)), isSigned }
  if (!/%|percent|prozent/i.test(column.written)) return undefined
  if (sheet.text || Math.abs(number) >= MIN_BARE_PERCENT) return { percent: number, isSigned }
  return isSigned ? { percent: number * 100, isSigned } : undefined
}

/** Up to 100%, one reading is a rise and the other a fall, so the planner is asked. */
function reportLostSign(reader: RowReader, column: SheetColumn, percent: number): void {
  const [share, change] = [percent / 100, (100 + percent) / 100]
  const severity = percent <= 100 ? 'question' : 'warning'
  reader.report(severity, `lost sign ${severity}`, column, () => ({
    text: msg('row.lost-sign', { percent, severity, share, change }),
    option: 'percent',
    example: listOf(['share', 'change'], 'or'),
    choices: [
      { label: msg('row.percent-more', { percent, change }), answer: { percent: 'change' } },
      { label: msg('row.percent-of', { percent, share }), answer: { percent: 'share' } },
    ],
  }))
}
