/** Recognises a log with a row for each step of a parcel's way, and finds its steps and its parcels' numbers. */
import { group } from 'd3-array'
import type { Mapping } from '../../model/import-mapping'
import { tidy } from '../../model/sheet-text'
import { bestOf, type Assignment } from './assignment'
import { isNumber, isWrittenTime, type SheetColumn } from './column'
import { directionOf, givenDirections } from './directions'
import { namesStop, stepOf, type StepKind } from './step-words'
import type { SheetTable } from './table'

/** A column with more different words than this does not name steps. */
export const MAX_STEP_WORDS = 60
/** In a log, a parcel's number is distinct in about half the rows or fewer. */
const REPEATED_SHARE = 0.75

const wordsOf = ({ values }: SheetColumn): string[] => [...new Set(values.map(String))]
const isStepWord = (value: string | number): boolean => stepOf(String(value)) !== undefined
const isHeadedAsSteps = (column: SheetColumn): boolean =>
  column.means('status', 'scan', 'type', 'direction') && !column.means('hub', 'size')

/** By its heading or by its words. */
export function mayNameSteps(column: SheetColumn): boolean {
  if (wordsOf(column).length > MAX_STEP_WORDS || column.mostly(isWrittenTime)) return false
  return isHeadedAsSteps(column) || (!column.means('hub', 'name', 'address') && column.mostly(isStepWord))
}

/** Whether a column with these words can only be a log's, even if no parcel's number is seen twice. */
export function tellsOfSteps(column: SheetColumn, words: readonly string[], mapping: Mapping): boolean {
  const given = givenDirections(mapping)
  if (words.some((word) => given(word) === 'left')) return true
  const open = words.filter((word) => !given(word))
  const having = (...kinds: StepKind[]): string[] => open.filter((word) => kinds.includes(stepOf(word) as StepKind))
  const [ins, outs] = [having('stored', 'ready', 'sent', 'delivered'), having('left', 'returned')]
  // Under "direction", a bare in and out may be the two kinds of stop.
  const isTelling = (word: string): boolean => word.length > 3 && !namesStop(word)
  if (ins.length === 0 || (column.means('direction') && !having('stored').some(isTelling))) return false
  const stops = open.filter(namesStop)
  const areStops = having('left').length > 0 && [...ins, ...having('left')].every((word) => stops.includes(word))
  if (areStops) return false
  if (having('left').length > 0 || (outs.length > 0 && having('stored', 'ready').length > 0)) return true
  if (having('ready', 'stored').length > 0 && having('delivered').some((word) => !namesStop(word))) return true
  return column.means('scan') && having('underway', 'notice', 'returned').length > 0
}

/** The column that is headed as the parcels' own numbers. */
export function parcelNumbers(found: Assignment): SheetColumn | undefined {
  const isCode = (value: string | number): boolean =>
    /\d/.test(String(value)) && (!isNumber(value) || String(value).length > 3)
  // "Colis" heads numbers as well as counts.
  const isLong = (value: string | number): boolean => !isNumber(value) || String(value).length > 5
  const fits = (column: SheetColumn): boolean => {
    if (column.means('hub', 'size', 'type', 'count', 'status', 'volume') || column.mostly(isWrittenTime)) return false
    if (column.means('tracking')) return true
    if (column.means('parcel') && column.means('id', 'number')) return !column.means('other')
    if (column.sense.unknownWords > 0 || !column.mostly(isCode)) return false
    return column.means('parcel') || (column.means('parcels') && column.values.every(isLong))
  }
  return found.get('parcel_id') ?? (found.isOpen('parcel_id') ? found.free.find(fits) : undefined)
}

export const repeats = (numbers: SheetColumn): boolean => numbers.shareDistinct <= REPEATED_SHARE

/** Of the further rows of each number, the share that have a word of their own. 0 if no number is repeated. */
function shareOfNewWords({ sample }: SheetTable, numbers: SheetColumn, steps: SheetColumn): number {
  const rows = sample.map(({ values }) => [numbers, steps].map(({ index }) => tidy(values[index] ?? '')))
  let [further, changed] = [0, 0]
  for (const [number, own] of group(rows, (row) => row[0])) {
    if (number === '') continue
    further += own.length - 1
    changed += new Set(own.map((row) => row[1])).size - 1
  }
  return further === 0 ? 0 : changed / further
}

/** Whether the rows are steps. If so, `step` and `parcel_id` are given their columns. `dated` holds the rows' times. */
export function guessSteps(found: Assignment, table: SheetTable, mapping: Mapping, dated?: SheetColumn): boolean {
  const isTold = mapping.shape === 'steps' || (!mapping.shape && found.has('step'))
  if (!isTold && (mapping.shape || found.refused.has('step'))) return false
  const numbers = parcelNumbers(found)
  const given = givenDirections(mapping)
  const varies = (column: SheetColumn): boolean =>
    numbers !== undefined && repeats(numbers) && shareOfNewWords(table, numbers, column) >= 0.5
  const isFew = (column: SheetColumn): boolean =>
    wordsOf(column).length <= MAX_STEP_WORDS &&
    !column.mostly(isWrittenTime) &&
    !column.means('hub', 'size', 'count', 'parcels', 'volume', 'derived') &&
    (column.shareDistinct < 1 || column.values.length < 4)
  // A mapping that skips all steps but one asks for the arrivals alone.
  const isAnswered = (column: SheetColumn): boolean =>
    wordsOf(column).some((word) => given(word) === 'skip') &&
    wordsOf(column).every((word) => given(word) || !['left', 'returned'].includes(stepOf(word) ?? '')) &&
    wordsOf(column)
      .filter((word) => given(word) !== 'skip')
      .every((word) => given(word) !== 'left' && (given(word) || directionOf(word)))
  const isOfArrival = dated?.means('arrived', 'delivery', 'created', 'received')
  const hasAmounts = found.free.some(
    (column) => column !== numbers && column.means('parcels', 'count') && column.mostly(isNumber),
  )
  const shows = (column: SheetColumn): boolean => {
    const words = wordsOf(column)
    if (words.some((word) => given(word) === 'left')) return true
    if (varies(column)) return !isAnswered(column)
    // Counts of parcels delivered and collected are counts of the two kinds of stop.
    if (hasAmounts && words.every((word) => directionOf(word) && stepOf(word) !== 'stored')) return false
    return !isOfArrival && mayNameSteps(column) && tellsOfSteps(column, words, mapping)
  }
  const direction = found.get('direction')
  const columns = [...found.free, ...(direction ? [direction] : [])].filter(
    (column) => column !== numbers && isFew(column),
  )
  const step =
    found.get('step') ??
    bestOf(columns, (column) => {
      const isShown = shows(column)
      if (!isShown && !(isTold && mayNameSteps(column))) return 0
      return 1 + 4 * Number(isShown) + 2 * Number(column.mostly(isStepWord)) + Number(isHeadedAsSteps(column))
    })
  if (!step && !isTold) return false
  if (step && step === direction) found.choices.delete('direction')
  found.offer('step', step, step && isHeadedAsSteps(step) ? 'heading' : 'values')
  found.offer('parcel_id', numbers, 'heading')
  // Under any other heading, numbers must show that they are the parcels': none has the same step twice.
  const isKey = (column: SheetColumn): boolean =>
    step !== undefined &&
    column.holds('id') &&
    column.sense.meanings.every((meaning) => meaning === 'id' || meaning === 'number' || meaning === 'other') &&
    column.values.length >= 0.9 * table.sample.length &&
    repeats(column) &&
    shareOfNewWords(table, column, step) >= 0.95
  found.offer('parcel_id', found.free.find(isKey), 'values')
  return true
}
