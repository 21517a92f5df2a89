/** Columns that hold more of what a mapped one does: a further count of parcels, or the time where the first is blank. */
import type { ColumnUse, FileShape, Mapping } from '../../model/import-mapping'
import { msg, someOf, type Message } from '../../model/message'
import { isNoValue, quoted, tidy } from '../../model/sheet-text'
import type { Finding, ProblemLog } from '../problem-log'
import type { Assignment } from './assignment'
import { isNumber, isWrittenTime, type SheetColumn } from './column'
import { byFolded } from './directions'
import { isBrand } from './guess-source'
import { phraseTest, stepOf } from './step-words'
import type { SheetTable } from './table'
import { holdsClock, holdsDates } from './time-kinds'
import { numberColumns } from './wide-tables'

type UseOf = (column: SheetColumn) => ColumnUse | undefined

const COUNTS = ['parcels', 'deliveries', 'pickups'] as const
/** Each is a way to divide parcels so that none is in two parts. */
const DIVISIONS = [
  isBrand,
  phraseTest('xs, s, m, l, xl, xxl, small, medium, large, klein*, mittel*, gross*, petit*, moyen*, grand, grands'),
  phraseTest('am, pm, morning, afternoon, evening, night, vormittag*, nachmittag*, matin, apres midi, soir'),
]
const saysPlanned = phraseTest('plan*, expect*, due, deadline, promis*, estimat*, eta, until, latest')
const saysNotYet = (heading: string): boolean => saysPlanned(heading) || /[ _]by(?:[ _]date)?$/i.test(heading)
/** A column that stands in for another is filled in fewer than this share of the rows that have the other. */
const MAX_SHARE_IN_BOTH = 0.1

export const usesIn = ({ columns }: Mapping): UseOf => {
  const use = byFolded(columns)
  return ({ heading }) => use(heading)
}

export function answerFor(columns: readonly SheetColumn[], use: ColumnUse): Mapping {
  return { columns: Object.fromEntries(columns.map(({ heading }) => [heading, use])) }
}

/** Takes those that surely belong to a field, and asks about those that may. */
export function findFurtherColumns(
  found: Assignment,
  table: SheetTable,
  shape: FileShape,
  mapping: Mapping,
  log: ProblemLog,
): void {
  if (shape === 'wide' || log.isBlocked) return
  const useOf = usesIn(mapping)
  if (shape === 'stays') for (const field of ['arrived', 'left'] as const) findTimes(found, table, field, useOf, log)
  else if (shape !== 'steps') findCounts(found, table, useOf, log)
}

function question(text: Message, columns: readonly SheetColumn[], use: ColumnUse): Finding {
  const choices = [use, 'ignore' as const].map((each) => ({
    label: msg('column-use.choice', { use: each, count: columns.length }),
    answer: answerFor(columns, each),
  }))
  const example = msg('column-use.example', { heading: quoted(columns[0].heading), use })
  return { text, option: 'columns', example, choices }
}

function taken(text: Message, columns: readonly SheetColumn[]): Finding {
  const choices = columns.map((column) => ({
    label: msg('column-use.leave-out', { heading: quoted(column.heading) }),
    answer: answerFor([column], 'ignore'),
  }))
  const example = msg('column-use.example-none', { heading: quoted(columns[0].heading) })
  return { text, option: 'columns', example, choices }
}

const headingsOf = (columns: readonly SheetColumn[]): Message => someOf(columns.map(({ heading }) => quoted(heading)))

function findCounts(found: Assignment, table: SheetTable, useOf: UseOf, log: ProblemLog): void {
  const fieldOf = (column: SheetColumn): string | undefined =>
    [column.means('pickup') ? 'pickups' : column.means('delivery') ? 'deliveries' : 'parcels', ...COUNTS].find((name) =>
      found.has(name),
    )
  for (const field of COUNTS) {
    const first = found.get(field)
    if (!first) continue
    const added = found.free.filter((column) => useOf(column) === 'add' && fieldOf(column) === field)
    found.addFurther(field, added)
    const numbers = numberColumns(found)
    // A column that is blank in the first rows may be a carrier's that starts later.
    const like = found.free.filter(
      (column) =>
        (numbers.includes(column) || (column.values.length === 0 && isOfOneDivision([first, column]))) &&
        !useOf(column) &&
        fieldOf(column) === field &&
        countsAlike(first, column),
    )
    const isSumOf = (total: SheetColumn, parts: readonly SheetColumn[]): boolean =>
      parts.length > 1 && inEveryRow(table, total, parts, (whole, amounts) => whole === amounts.reduce((a, b) => a + b))
    const parts = like.filter((one) => !isSumOf(one, [first, ...like.filter((other) => other !== one)]))
    const isWhole = !isQualified(first) && inEveryRow(table, first, parts, (whole, some) => whole >= Math.max(...some))
    if (parts.length === 0 || isWhole || isSumOf(first, parts)) continue
    const all = [first, ...parts]
    const hasTotal = found.free.some((column) => column.means('total') && isSumOf(column, all))
    if (hasTotal || isOfOneDivision(all)) {
      found.addFurther(field, parts)
      log.note('warning', taken(msg('column-use.added', { headings: headingsOf(all) }), parts))
    } else {
      const text = msg('column-use.may-add', { first: quoted(first.heading), headings: headingsOf(parts) })
      // Whoever has named the column of counts has chosen among them.
      log.note(found.choices.get(field)?.by === 'mapping' ? 'warning' : 'question', question(text, parts, 'add'))
    }
  }
}

/** Whether its heading narrows down which parcels it counts. */
const isQualified = ({ sense, unit }: SheetColumn): boolean => sense.unknownWords > 0 || Boolean(unit)

const isOfOneDivision = (columns: readonly SheetColumn[]): boolean =>
  DIVISIONS.some((isPart) => {
    const wordsOf = ({ written }: SheetColumn): string[] => written.split(/[^\p{L}\p{N}]+/u)
    const [parts, rests] = [true, false].map(
      (wanted) => new Set(columns.map((column) => String(wordsOf(column).filter((word) => isPart(word) === wanted)))),
    )
    return parts.size === columns.length && !parts.has('') && rests.size === 1
  })

function countsAlike(first: SheetColumn, column: SheetColumn): boolean {
  if (column.means('id', 'lat', 'lon', 'postcode', 'volume', 'cost', 'modules', 'occupancy', 'derived')) return false
  if (DIVISIONS.some((isPart) => isPart(first.written) && isPart(column.written))) return true
  // Pickups beside deliveries have a field of their own.
  if ((['pickup', 'delivery'] as const).some((stop) => first.means(stop) !== column.means(stop))) return false
  if (column.means('parcels') || (column.means('count') && first.means('count'))) return true
  return first.means('pickup', 'delivery') || (first.means('parcels', 'count') && isQualified(first) && isBare(column))
}

/** Whole numbers under a heading that says nothing that we know. */
const isBare = ({ sense, values }: SheetColumn): boolean =>
  sense.meanings.length === 0 && values.every((value) => /^\d{1,5}$/.test(String(value)))

function inEveryRow(
  { sample }: SheetTable,
  whole: SheetColumn,
  parts: readonly SheetColumn[],
  test: (whole: number, parts: number[]) => boolean,
): boolean {
  return sample.every(({ values }) => {
    const [own, ...others] = [whole, ...parts].map(({ index }) => Number(values[index]) || 0)
    return test(own, others)
  })
}

function findTimes(
  found: Assignment,
  { sample }: SheetTable,
  field: 'arrived' | 'left',
  useOf: UseOf,
  log: ProblemLog,
): void {
  const first = found.get(field)
  if (!first) return
  const filledIn = (rows: typeof sample, { index }: SheetColumn): typeof sample =>
    rows.filter(({ values }) => !isNoValue(tidy(values[index] ?? '')) && values[index] !== '0')
  const having = filledIn(sample, first)
  const standsIn = (column: SheetColumn): boolean =>
    filledIn(having, column).length <= MAX_SHARE_IN_BOTH * having.length
  const steps = field === 'left' ? ['left', 'returned'] : ['stored', 'sent']
  for (const column of found.free.filter((one) => useOf(one) === field || (!useOf(one) && !saysNotYet(one.written)))) {
    const isBlank = column.values.length === 0
    const isDated = isBlank ? !holdsClock(column) : holdsDates(column) && !column.mostly(isNumber)
    if (useOf(column) !== field && !(isDated && standsIn(column))) continue
    const isHeaded = steps.includes(stepOf(column.written) ?? '') && !column.means('other', 'hub', 'note', 'name')
    const isWhen = !isBlank || column.means('date', 'time') || /\b(?:at|on|am|le)$/i.test(column.written)
    const values = { heading: quoted(column.heading), first: quoted(first.heading), field }
    if (useOf(column) || (isHeaded && isWhen)) {
      found.addFurther(field, [column])
      if (useOf(column) || isBlank) continue
      log.note('warning', taken(msg('column-use.stands-in', values), [column]))
    } else if (column.mostly(isWrittenTime) && mayEndStays(found, sample, column, field)) {
      log.note('question', question(msg('column-use.may-stand-in', values), [column], field))
    }
  }
}

/** Whether it stands in rows that have the stay's other time. */
function mayEndStays(found: Assignment, sample: SheetTable['sample'], column: SheetColumn, field: string): boolean {
  const other = found.get(field === 'left' ? 'arrived' : 'left')
  return sample.some(({ values }) => [column, other].every((one) => one && isWrittenTime(values[one.index] ?? '')))
}
