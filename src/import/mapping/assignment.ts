import type { MappedField } from '../../model/import-mapping'
import { fold } from '../../model/sheet-text'
import type { TableField } from '../../model/table-fields'
import { isNumber, type SheetColumn } from './column'
import { fitsPattern } from './headings'

export interface ColumnChoice {
  readonly column: SheetColumn
  readonly by: NonNullable<MappedField['by']>
}

const OWN_NAME = 1000
const PER_PATTERN = 10

/** How strongly a column's heading suggests a field, or 0. */
export function headingScore(field: TableField, column: SheetColumn): number {
  if (column.isNamed(field.name)) return OWN_NAME
  const rank = field.patterns.findIndex((pattern) => fitsPattern(column.sense, pattern))
  return rank < 0 ? 0 : OWN_NAME / 2 - PER_PATTERN * rank - Math.min(column.sense.unknownWords, PER_PATTERN - 1)
}

/** The column with this heading, give or take case, accents and punctuation. */
export function columnHeaded(columns: readonly SheetColumn[], heading: string): SheetColumn | undefined {
  return (
    columns.find((column) => column.heading === heading.trim()) ??
    columns.find((column) => fold(column.heading) === fold(heading))
  )
}

/** The first item with the highest score, unless none scores above 0. */
export function bestOf<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  const scores = items.map(score)
  const best = Math.max(0, ...scores)
  return best > 0 ? items[scores.indexOf(best)] : undefined
}

/** Which column each field is read from, as that is being worked out. */
export class Assignment {
  readonly choices = new Map<string, ColumnChoice>()
  /** Fields that the mapping says the file does not have. */
  readonly refused = new Set<string>()

  /** Columns that are taken, though their field is not yet known. */
  readonly reserved = new Set<SheetColumn>()

  /** Columns that add to a field's count, or give its time where its own column is blank. */
  readonly further = new Map<string, SheetColumn[]>()

  constructor(readonly columns: readonly SheetColumn[]) {}

  get(field: string): SheetColumn | undefined {
    return this.choices.get(field)?.column
  }

  has(field: string): boolean {
    return this.choices.has(field)
  }

  isOpen(field: string): boolean {
    return !this.choices.has(field) && !this.refused.has(field)
  }

  /** Does nothing if the field already has a column, or is refused. */
  offer(field: string, column: SheetColumn | undefined, by: ColumnChoice['by']): void {
    if (column && this.isOpen(field)) this.choices.set(field, { column, by })
  }

  addFurther(field: string, columns: readonly SheetColumn[]): void {
    if (columns.length > 0) this.further.set(field, [...(this.further.get(field) ?? []), ...columns])
    for (const column of columns) this.reserved.add(column)
  }

  /** The columns that no field has. */
  get free(): SheetColumn[] {
    const taken = new Set([...this.choices.values()].map(({ column }) => column))
    return this.columns.filter((column) => !taken.has(column) && !this.reserved.has(column))
  }

  /**
   * Gives open fields the columns whose headings suggest them most, where the values agree. `weigh` may lower a score,
   * or rule the pair out with 0. A column with the field's own name is always taken, so that its faults are reported.
   */
  matchHeadings(
    fields: readonly TableField[],
    weigh = (_: TableField, __: SheetColumn, score: number): number => score,
  ): void {
    const free = new Set(this.free)
    const pairs = fields.flatMap((field) =>
      [...free].map((column) => {
        const score = headingScore(field, column)
        if (score === 0 || score === OWN_NAME) return { field, column, score }
        return { field, column, score: suits(field, column) ? weigh(field, column, score) : 0 }
      }),
    )
    for (const { field, column } of pairs.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)) {
      if (this.isOpen(field.name) && free.delete(column)) this.offer(field.name, column, 'heading')
    }
  }
}

function suits(field: TableField, column: SheetColumn): boolean {
  // "Locker 7" over numbers is one hub's counts, not a column of hubs.
  if (field.kind === 'id' && column.sense.unknownWords > 0 && !column.means('id', 'number')) {
    return column.holds('id') && !column.mostly(isNumber)
  }
  return column.values.length === 0 ? column.sense.unknownWords === 0 : column.holds(field.kind)
}
