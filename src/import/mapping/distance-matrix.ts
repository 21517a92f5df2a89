/** Unfolds a matrix of distances, with sites down the side and across the top, into rows of from, to and km. */
import { msg } from '../../model/message'
import { isNoValue, tidy, type SheetValue } from '../../model/sheet-text'
import type { ProblemLog } from '../problem-log'
import type { Sheet } from '../sheets/sheet'
import { parseWrittenNumber, unitsPerOwn } from '../values/numbers'
import { isNumber, SheetColumn } from './column'
import { senseOf } from './headings'
import type { Row, SheetTable } from './table'

const HEADINGS = ['from', 'to', 'km']
const ROWS_SEARCHED = 50
const SAMPLE_ROWS = 1000

/**
 * Undefined if the sheet is no matrix. `isSite` knows sites that may stand across the top without a row of their own.
 * Without it the sheet could be any table, and must have the same sites both ways, in the same order.
 */
export async function unfoldMatrix(
  sheet: Sheet,
  isSite: ((text: string) => boolean) | undefined,
  log: ProblemLog,
): Promise<SheetTable | undefined> {
  const rows: Row[] = []
  await sheet.scan((values, row) => countFilled(values) === 0 || rows.push({ row, values }) < ROWS_SEARCHED)
  const fullest = Math.max(...rows.map(({ values }) => countFilled(values)))
  const at = rows.findIndex(({ values }) => countFilled(values) >= Math.max(2, fullest - 1))
  if (at < 0 || at === rows.length - 1) return undefined
  const [header, ...body] = rows.slice(at)
  const top = header.values.map(tidy)
  const side = body[0].values.findIndex((value) => tidy(value) !== '')
  const corner = top[side] ?? ''
  const across = top.slice(side + 1).filter(Boolean)
  const down = new Set(body.map(({ values }) => tidy(values[side] ?? '')))
  const sites = across.filter((text) => down.has(text) || isSite?.(text)).length
  // A list with no headings has a site in the corner.
  const isList = corner !== '' && (isNumber(corner) || down.has(corner) || isSite?.(corner))
  if (isList || sites < Math.max(2, Math.min(across.length, down.size) / 2)) return undefined
  if (!isSite && [...down].some((text, index) => text !== across[index])) return undefined

  const unfold = (values: readonly SheetValue[]): SheetValue[][] => {
    const from = values[side] ?? ''
    return values.flatMap((km, index) => (index > side && isDistance(km) ? [[from, top[index] ?? '', km]] : []))
  }
  const unfolded: Sheet = {
    ...sheet,
    scan: (visit) =>
      sheet.scan((values, row) => row <= header.row || unfold(values).every((road) => visit(road, row) !== false)),
  }
  const sample: Row[] = []
  await unfolded.scan((values, row) => sample.push({ row, values }) < SAMPLE_ROWS)
  const preamble = rows.slice(0, at)
  const unit = [corner, ...preamble.map(({ values }) => values.join(' ').trim())]
    .map((text) => senseOf(text).unit)
    .find((name) => name && unitsPerOwn('km', name))
  log.note('warning', msg('mapping.matrix', { unit: unit ?? 'km' }), { row: header.row })
  const columns = HEADINGS.map((heading, index) => {
    const values = sample.map((row) => row.values[index])
    return new SheetColumn(index, heading, heading, values, heading === 'km' ? unit : undefined)
  })
  return { sheet: unfolded, columns, preamble, headerRow: header.row, firstRow: header.row + 1, sample }
}

function countFilled(values: readonly SheetValue[]): number {
  return values.filter((value) => tidy(value) !== '').length
}

/** Zeros, dashes and crosses fill the diagonal, and often the half that is not given. */
function isDistance(value: SheetValue): boolean {
  const text = tidy(value)
  const number = parseWrittenNumber(text)
  return !isNoValue(text) && !/^x$/i.test(text) && number?.point !== 0 && number?.comma !== 0
}
