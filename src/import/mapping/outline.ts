/** Pivot tables and reports, which write a hub or a date once for all the rows under it, with sums in between. */
import { sum } from 'd3-array'
import { isNoValue, tidy, type SheetValue } from '../../model/sheet-text'
import type { Sheet } from '../sheets/sheet'
import { isNumber, isWrittenTime, type SheetColumn } from './column'
import { namesPeriod } from './period-names'
import { isSubtotalLabel, isTotalLabel, isTotals, type Row, type SheetTable } from './table'

/** Labels stand on the left. */
const MAX_LABEL_COLUMNS = 4
/** Unless there are sums to show that a table is an outline, blanks that are rarer than this are missing values. */
const MIN_BLANK_SHARE = 0.4
/** What pivot tables call the group of rows that have no label. */
const NO_LABEL = /^\((?:blank|empty|leer|vide|en blanco|vuoto|leeg|puste|пусто|空白)\)$/i

type Rewrite = (values: readonly SheetValue[]) => readonly SheetValue[] | undefined

const textAt = ({ values }: Pick<Row, 'values'>, index: number): string => tidy(values[index] ?? '')

/** The sheet with every row's labels written out, and without the sums. Undefined if the table is no outline. */
export function unfoldOutline(table: SheetTable): Sheet | undefined {
  const { sheet, headerRow } = table
  if (headerRow === 0 || table.columns.length < 2) return undefined
  // A label alone in the first row looks like a row of units.
  const rows = [...table.preamble.filter(({ row }) => row > headerRow), ...table.sample].filter(
    ({ values }) => !isTotals(values),
  )
  const rewritten = (begin: () => Rewrite, headings: Rewrite = (values) => values): Sheet => ({
    ...sheet,
    scan(visit) {
      const rewrite = begin()
      return sheet.scan((values, row) => {
        const result = row < headerRow ? values : row === headerRow ? headings(values) : rewrite(values)
        return result === undefined || visit(result, row)
      })
    },
  })
  const labels = labelColumns(table.columns, rows)
  if (labels.length > 0) return rewritten(() => fillingDown(labels))
  const hasHubColumn = table.columns.some(
    (column) => column.index > 0 && column.means('hub') && column.sense.unknownWords === 0,
  )
  if (hasHubColumn || !isCompact(rows)) return undefined
  const isDateOuter = isWrittenTime(textAt(rows[0], 0))
  const shift = (places?: ReadonlySet<number>): Set<number> => new Set([...(places ?? [])].map((at) => at + 1))
  return {
    ...rewritten(
      () => splitting(isDateOuter),
      ([, ...others]) => ['Hub', 'Date', ...others],
    ),
    hiddenColumns: shift(sheet.hiddenColumns),
  }
}

/** The columns that are blank wherever their value is the same as above. */
function labelColumns(columns: readonly SheetColumn[], rows: readonly Row[]): number[] {
  const labels: number[] = []
  let hasDate = false
  for (const column of columns.slice(0, Math.min(MAX_LABEL_COLUMNS, columns.length - 2))) {
    const { index } = column
    const texts = rows.map((row) => textAt(row, index))
    const isDate = column.mostly((value) => isWrittenTime(value) || isSubtotalLabel(String(value)))
    const outer = labels.at(-1)
    const mayBeLabel =
      !column.means('left', 'pickup', 'note') &&
      (isDate && column.values.some(isWrittenTime)
        ? !hasDate
        : index === 0 ||
          column.means('hub', 'name', 'cell') ||
          (outer !== undefined && (!column.mostly(isNumber) || column.means('hour', 'time', 'calendar', 'id'))))
    hasDate ||= column.values.some(isWrittenTime)
    if (!mayBeLabel) continue
    const filled = rows.filter((_, at) => texts[at] !== '')
    // A label is written again only where the one to its left changes.
    const isRepeat = (row: Row, at: number): boolean =>
      at > 0 &&
      textAt(row, index) === textAt(filled[at - 1], index) &&
      !rows.some(
        (between) =>
          outer !== undefined &&
          between.row > filled[at - 1].row &&
          between.row <= row.row &&
          textAt(between, outer) !== '',
      )
    const startsFilled = texts.slice(0, labels.length + 1).some(Boolean)
    const blanks = rows.filter((row, at) => texts[at] === '' && (outer === undefined || textAt(row, outer) === ''))
    const isUnderOuter =
      outer === undefined ||
      rows.every((row, at) => texts[at] !== '' || textAt(row, outer) === '' || textAt(row, index + 1) === '')
    const isShown =
      outer !== undefined || rows.some((row) => isSubtotalLabel(textAt(row, index)) && textAt(row, index + 1) === '')
    const isSparse = blanks.length >= (isShown ? 1 : Math.max(2, MIN_BLANK_SHARE * rows.length))
    if (startsFilled && isSparse && isUnderOuter && !filled.some(isRepeat)) labels.push(index)
  }
  return labels
}

function fillingDown(labels: readonly number[]): Rewrite {
  const current: SheetValue[] = labels.map(() => '')
  const inner = labels.at(-1)! + 1
  return (values) => {
    if (values.every((value) => tidy(value) === '')) return undefined
    const texts = labels.map((index) => textAt({ values }, index))
    const isGroupRow = textAt({ values }, inner) === ''
    const isSum = (text: string): boolean => isSubtotalLabel(text) || isTotalLabel(text)
    if (isGroupRow && texts.some(isSum)) return undefined
    if (texts.every((text) => text === '') && isTotals(values)) return undefined
    texts.forEach((text, at) => {
      if (text !== '') current.fill('', at)[at] = NO_LABEL.test(text) ? '' : values[labels[at]]
    })
    // A label with no row of its own heads the rows below, and any figures beside it are their sums.
    const holdsOnlySums = values.slice(inner).every((value) => isNoValue(tidy(value)) || isNumber(value))
    if (isGroupRow && holdsOnlySums && texts.some(Boolean)) return undefined
    const filled = [...values]
    labels.forEach((index, at) => (filled[index] = current[at]))
    return Array.from(filled, (value) => value ?? '')
  }
}

/** Whether hubs and dates share the first column: one kind heads each group, with the group's sums or nothing beside it. */
function isCompact(rows: readonly Row[]): boolean {
  if (rows.length < 2) return false
  const isDateOuter = isWrittenTime(textAt(rows[0], 0))
  const isOuter = (row: Row): boolean => isWrittenTime(textAt(row, 0)) === isDateOuter
  if (isOuter(rows[1]) || textAt(rows[0], 0) === '' || textAt(rows[1], 0) === '') return false
  if (!isDateOuter && namesPeriod(textAt(rows[0], 0))) return false
  const end = rows.findIndex((row, at) => at > 0 && isOuter(row))
  const group = rows.slice(1, end < 0 ? undefined : end)
  const amountAt = (row: Row, index: number): number => Number(textAt(row, index).replace(/[\s,.']/g, ''))
  const isSumOfGroup = (_: unknown, index: number): boolean =>
    index === 0 ||
    textAt(rows[0], index) === '' ||
    (end < 0
      ? isNumber(textAt(rows[0], index))
      : amountAt(rows[0], index) === sum(group, (row) => amountAt(row, index)))
  const isAlone = rows[0].values.slice(1).every((value) => tidy(value) === '')
  const namesHubs = rows[1].values
    .slice(1)
    .some((value) => !isNoValue(tidy(value)) && !isNumber(value) && !isWrittenTime(value))
  return rows[0].values.every(isSumOfGroup) && !(isAlone && end < 0) && !(namesHubs && end < 0)
}

function splitting(isDateOuter: boolean): Rewrite {
  let outer: SheetValue = ''
  return ([label = '', ...others]) => {
    const text = tidy(label)
    if (text === '' && others.every((value) => tidy(value) === '')) return undefined
    if (isTotalLabel(text) || (outer !== '' && isSubtotalLabel(text) && text.includes(tidy(outer)))) return undefined
    if (text !== '' && isWrittenTime(text) === isDateOuter) return void (outer = NO_LABEL.test(text) ? '' : label)
    return isDateOuter ? [label, outer, ...others] : [outer, label, ...others]
  }
}
