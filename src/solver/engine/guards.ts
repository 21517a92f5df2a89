/** Checks the arguments that HiGHS's C API does not, and corrects its results in edge cases, alike for both engines. */
import { MODEL_STATUS, type Highs } from './highs'

/** `HighsModelStatus::kMemoryLimit`, which the C header leaves out. */
const OUT_OF_MEMORY = 18
/** HiGHS's `primal_feasibility_tolerance`. */
const TOLERANCE = 1e-7

/** HiGHS takes NaN for a cost or an entry, and then calls the result optimal. */
function requireNumbers(what: string, values: ArrayLike<number>): void {
  for (let at = 0; at < values.length; at++) {
    if (Number.isNaN(values[at])) throw new Error(`HiGHS was given ${what} that is not a number.`)
  }
}

/** C cannot see where an array ends, and would read on. */
function requireLength(length: number, ...arrays: ArrayLike<number>[]): void {
  const odd = arrays.find((array) => array.length !== length)
  if (odd) throw new Error(`HiGHS was given ${odd.length} values where it needs ${length}.`)
}

export function guarded(highs: Highs): Highs {
  let columnCount = 0
  let isMip = false
  let status: number | undefined
  // With no column, HiGHS says "empty" and an objective of 0, and looks at neither the offset nor the rows.
  let offset = 0
  let rowsAllowZero: boolean[] = []
  const allowsZero = (lower: number, upper: number): boolean => lower <= TOLERANCE && upper >= -TOLERANCE
  const objective = (): number => (columnCount === 0 ? offset : highs.objective())
  return {
    ...highs,
    clear() {
      ;[columnCount, isMip, status, offset, rowsAllowZero] = [0, false, undefined, 0, []]
      highs.clear()
    },
    setOption(name, value) {
      if (typeof value === 'number') requireNumbers(`a value for ${name}`, [value])
      highs.setOption(name, value)
    },
    addColumns(cost, lower, upper, entries) {
      requireLength(cost.length, lower, upper)
      requireNumbers('a cost', cost)
      requireNumbers('an entry', entries.values)
      highs.addColumns(cost, lower, upper, entries)
      columnCount += cost.length
    },
    addRows(lower, upper, entries) {
      requireLength(lower.length, upper)
      requireNumbers('an entry', entries.values)
      highs.addRows(lower, upper, entries)
      if (columnCount === 0) lower.forEach((least, at) => rowsAllowZero.push(allowsZero(least, upper[at])))
    },
    setColumnBounds(columns, lower, upper) {
      requireLength(columns.length, lower, upper)
      highs.setColumnBounds(columns, lower, upper)
    },
    setRowBounds(rows, lower, upper) {
      requireLength(rows.length, lower, upper)
      highs.setRowBounds(rows, lower, upper)
      if (columnCount === 0) rows.forEach((row, at) => (rowsAllowZero[row] = allowsZero(lower[at], upper[at])))
    },
    setCost(column, cost) {
      requireNumbers('a cost', [cost])
      highs.setCost(column, cost)
    },
    setEntry(row, column, value) {
      requireNumbers('an entry', [value])
      highs.setEntry(row, column, value)
    },
    setOffset(value) {
      requireNumbers('an offset', [value])
      highs.setOffset(value)
      offset = value
    },
    setInteger(columns) {
      highs.setInteger(columns)
      isMip ||= columns.length > 0
    },
    setStart(values) {
      requireLength(columnCount, values)
      requireNumbers('a starting value', values)
      highs.setStart(values)
    },
    run(watcher) {
      status = highs.run(watcher)
      if (status === OUT_OF_MEMORY) throw new Error('HiGHS ran out of memory.')
      if (status === MODEL_STATUS.empty)
        status = rowsAllowZero.every(Boolean) ? MODEL_STATUS.optimal : MODEL_STATUS.infeasible
      return status
    },
    objective,
    // With no integer column HiGHS solves an LP, and leaves `mip_dual_bound` at 0.
    mipBound() {
      if (isMip && status !== undefined) return highs.mipBound()
      return status === MODEL_STATUS.optimal ? objective() : -Infinity
    },
  }
}
