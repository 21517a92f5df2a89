/** A sparse matrix by rows or by columns: line i has the entries `starts[i]` … `starts[i + 1] − 1`. */
export interface SparseLines {
  readonly starts: Int32Array
  readonly indices: Int32Array
  readonly values: Float64Array
}

/**
 * A minimisation model under construction. It is append-only, and each new entry must be in a row or a column that has
 * not yet been sent to HiGHS.
 */
export class LinearModel {
  readonly cost: number[] = []
  readonly columnLower: number[] = []
  readonly columnUpper: number[] = []
  readonly rowLower: number[] = []
  readonly rowUpper: number[] = []
  readonly integerColumns: number[] = []
  readonly entryRow: number[] = []
  readonly entryColumn: number[] = []
  readonly entryValue: number[] = []
  /** A constant added to the objective. */
  offset = 0

  get columnCount(): number {
    return this.cost.length
  }

  get rowCount(): number {
    return this.rowLower.length
  }

  column(cost: number, lower = 0, upper = Infinity): number {
    this.columnLower.push(lower)
    this.columnUpper.push(upper)
    return this.cost.push(cost) - 1
  }

  /** A column that must be integer when the model is solved as a MIP. */
  integerColumn(cost: number, lower: number, upper: number): number {
    const column = this.column(cost, lower, upper)
    this.integerColumns.push(column)
    return column
  }

  /** An integer column that equals the sum of these. It changes no optimum, but lets the search branch on the sum. */
  integerTotal(columns: readonly number[]): number {
    const total = (bounds: readonly number[]): number => columns.reduce((sum, column) => sum + bounds[column], 0)
    const column = this.integerColumn(0, total(this.columnLower), Math.min(2 ** 30, total(this.columnUpper)))
    const row = this.row(0, 0)
    this.entry(row, column, -1)
    for (const part of columns) this.entry(row, part, 1)
    return column
  }

  row(lower: number, upper: number): number {
    this.rowUpper.push(upper)
    return this.rowLower.push(lower) - 1
  }

  entry(row: number, column: number, value: number): void {
    if (value === 0) return
    this.entryRow.push(row)
    this.entryColumn.push(column)
    this.entryValue.push(value)
  }

  /** The rows from `firstRow` on, looking at the entries from `firstEntry` on. */
  rowsFrom(firstRow: number, firstEntry: number): SparseLines {
    return this.lines(this.entryRow, firstRow, this.rowCount, this.entryColumn, Infinity, firstEntry)
  }

  /** The columns from `firstColumn` on, with their entries in the rows before `rowLimit`. */
  columnsFrom(firstColumn: number, firstEntry: number, rowLimit: number): SparseLines {
    return this.lines(this.entryColumn, firstColumn, this.columnCount, this.entryRow, rowLimit, firstEntry)
  }

  private lines(
    lineOf: number[],
    first: number,
    end: number,
    indexOf: number[],
    indexLimit: number,
    firstEntry: number,
  ): SparseLines {
    const starts = new Int32Array(end - first + 1)
    for (let entry = firstEntry; entry < lineOf.length; entry++) {
      if (lineOf[entry] >= first && indexOf[entry] < indexLimit) starts[lineOf[entry] - first + 1]++
    }
    for (let line = 1; line < starts.length; line++) starts[line] += starts[line - 1]
    const indices = new Int32Array(starts[end - first])
    const values = new Float64Array(indices.length)
    const next = starts.slice()
    for (let entry = firstEntry; entry < lineOf.length; entry++) {
      if (lineOf[entry] < first || indexOf[entry] >= indexLimit) continue
      const at = next[lineOf[entry] - first]++
      indices[at] = indexOf[entry]
      values[at] = this.entryValue[entry]
    }
    return { starts, indices, values }
  }
}
