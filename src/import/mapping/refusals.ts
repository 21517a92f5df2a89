/** Recognises a carrier's list of the parcels that full hubs turned away. */
import type { Assignment } from './assignment'
import { isNumber, isWrittenTime, type SheetColumn } from './column'
import { phraseTest, stepOf } from './step-words'
import type { SheetTable } from './table'

const hasRefusalWord = phraseTest(`turned away, turn away*, turnaway*, reject*, overflow*, abweis*, ablehn*, uberlauf*`)
const saysRefused = (text: string): boolean => hasRefusalWord(text) || ['full', 'rejected'].includes(stepOf(text) ?? '')
/** As in "parcels without refusals". */
const isQualified = phraseTest('with, without, incl*, excl*, and, ohne, mit, und, inkl, sans, avec, sin, con')
const saysYes = phraseTest('=1, =y, =yes, =true, =x, =ja, =wahr, =oui, =vrai, =si, =sim, =tak, =да, =是')
const saysNo = phraseTest('=0, =n, =no, =false, =nein, =falsch, =non, =faux, =nao, =nee, =nie, =нет, =否')

export { saysNo, saysRefused, saysYes }

/** Whether its name says so, or the heading of its times or of its only count, or a reason for refusing that every row has. */
export function listsRefusals({ sheet, columns, sample }: SheetTable): boolean {
  const dated = columns.filter((column) => column.mostly(isWrittenTime))
  const isHeaded = (column: SheetColumn): boolean => saysRefused(column.written)
  const isFilled = (column: SheetColumn): boolean => column.values.length >= 0.95 * sample.length
  if (dated.some(isHeaded)) return dated.some((column) => isHeaded(column) && isFilled(column))
  const hasOtherRows =
    dated.some((column) => column.means('left', 'pickup')) ||
    columns.some(
      (column) =>
        column.means('status', 'scan') &&
        column.values.some((word) => ['stored', 'delivered', 'left'].includes(stepOf(String(word)) ?? '')),
    )
  if (hasOtherRows) return false
  const counts = columns.filter(
    (column) =>
      column.mostly(isNumber) && !column.means('hub', 'id', 'number', 'lat', 'lon', 'calendar', 'hour', 'time', 'date'),
  )
  if (counts.length > 0 && counts.every((column) => isHeaded(column) && !isFlag(column))) return true
  // Counts of arrivals beside those of refusals make a table of counts, whatever its name.
  if (
    counts.some(isHeaded) &&
    counts.some((column) => !isHeaded(column) && column.means('parcels', 'delivery', 'pickup'))
  )
    return false
  const titles = [sheet.file.replace(/^.*[\\/]|\.\w+$/g, ''), sheet.name ?? '']
  return (
    titles.some((title) => saysRefused(title) && !isQualified(title)) ||
    columns.some((column) => isHeaded(column) && isFilled(column) && !column.mostly(isNumber) && !isFlag(column))
  )
}

export function isFlag({ values }: SheetColumn): boolean {
  return [...new Set(values.map(String))].every((word) => saysYes(word) || saysNo(word))
}

/** A column that counts the parcels turned away, or marks their rows. Rates and volumes are neither. */
export function refusedColumn(found: Assignment): SheetColumn | undefined {
  const isCount = (column: SheetColumn): boolean => column.mostly((value) => /^\d+$/.test(String(value)))
  return found.free.find(
    (column) =>
      saysRefused(column.written) &&
      !column.means('volume', 'id', 'hub', 'cost') &&
      !/%|rate|share/i.test(column.written) &&
      stepOf(column.written) !== 'notice' &&
      column.values.length > 0 &&
      (stepOf(column.written) !== 'full' || !isFlag(column) || hasRefusalWord(column.written)) &&
      (isCount(column) || isFlag(column)),
  )
}
